//! A depth-first search of one subtree that stops after each node, so that a thread can run several in turn.

use std::hint::select_unpredictable;

use super::automaton::Automaton;
use super::walk::{Walk, steps, without_lowest};
use crate::schedule::{Findings, NO_SUBTREE, Solution};

/// Where a turn leaves a walker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// At a node that is to be expanded.
    More,
    Goal,
    /// At the end of its subtree.
    Done,
}

/// A node on the path, and the move that was taken from it.
struct Frame {
    /// The children within the bound that are still to be visited.
    waiting: u64,
    /// The automaton's state at the node.
    state: u32,
    step: u8,
}

/// A paused depth-first search. It waits at a node while its children's table entries are being prefetched.
pub struct Walker<W> {
    pub walk: W,
    pub subtree: usize,
    /// The least estimate in the subtree so far.
    pub nearest: u32,
    path: Vec<Frame>,
    root_depth: usize,
    /// The automaton's state at the node, and the moves to try from it.
    pub state: u32,
    moves: u64,
}

impl<W: Walk> Walker<W> {
    pub fn new(walk: W) -> Self {
        Self {
            walk,
            subtree: NO_SUBTREE,
            nearest: u32::MAX,
            path: Vec::new(),
            root_depth: 0,
            state: Automaton::START,
            moves: 0,
        }
    }

    /// The path so far, for a walker that is at the goal.
    pub fn solution(&self) -> Solution {
        Solution { subtree: self.subtree, moves: self.path.iter().map(|frame| frame.step).collect() }
    }

    /// Starts on the subtree at the end of `path`.
    pub fn go_to(&mut self, path: &[u8], automaton: &Automaton) -> Turn {
        let shared = self.path.iter().zip(path).take_while(|&(frame, &step)| frame.step == step).count();
        for _ in self.path.drain(shared..) {
            self.walk.undo();
        }
        for &step in &path[shared..] {
            self.walk.advance(step);
            self.path.push(Frame { waiting: 0, state: Automaton::START, step });
        }
        self.root_depth = path.len();
        self.nearest = u32::MAX;
        let mut state = Automaton::START;
        for &step in path {
            state = automaton.after(state, step);
        }
        let turn = self.arrive(state, automaton);
        if path.is_empty() {
            self.moves &= self.walk.first_moves();
        }
        turn
    }

    #[inline(always)]
    fn arrive(&mut self, state: u32, automaton: &Automaton) -> Turn {
        self.nearest = self.nearest.min(self.walk.value());
        if self.walk.value() == 0 && self.walk.is_goal() {
            return Turn::Goal;
        }
        self.moves = self.walk.legal() & automaton.allowed(state);
        self.state = state;
        self.walk.prefetch(self.moves);
        Turn::More
    }

    /// The children that are within the bound. No branch depends on a cost, since none could be predicted.
    #[inline(always)]
    pub fn expand(&mut self, bound: u32, findings: &mut Findings) -> u64 {
        let depth = self.path.len() as u32 + 1;
        let mut children = 0;
        findings.expanded += 1;
        for step in steps(self.moves) {
            let cost = depth + self.walk.peek(step);
            findings.generated += 1;
            findings.next_bound = findings.next_bound.min(select_unpredictable(cost > bound, cost, u32::MAX));
            children |= u64::from(cost <= bound) << step;
        }
        children
    }

    /// Expands the node, and goes on to the next one that is within the bound.
    #[inline(always)]
    pub fn turn(&mut self, automaton: &Automaton, bound: u32, findings: &mut Findings) -> Turn {
        let mut waiting = self.expand(bound, findings);
        let mut state = self.state;
        while waiting == 0 {
            if self.path.len() == self.root_depth {
                return Turn::Done;
            }
            let Some(frame) = self.path.pop() else { return Turn::Done };
            waiting = frame.waiting;
            state = frame.state;
            self.walk.undo();
        }
        let step = waiting.trailing_zeros() as u8;
        self.path.push(Frame { waiting: without_lowest(waiting), state, step });
        self.walk.advance(step);
        self.arrive(automaton.after(state, step), automaton)
    }
}
