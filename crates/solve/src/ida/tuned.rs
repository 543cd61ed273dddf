//! IDA* that waits neither for memory nor on one core.
//!
//! An iteration is cut into subtrees. Each thread searches several at once, a node from each in
//! turn, so that one's table entries arrive while it works on the others. Subtrees that came nearest
//! to the goal in the iteration before go first, which shortens the last one. Of those that hold a
//! solution the first wins, so the solution is the same on any number of threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::thread::Scope;

use multiversion::multiversion;

use super::{Automaton, Walk, steps};
use crate::effort::{Clock, Effort, Outcome};

/// The subtrees that one thread searches at once.
const LANES: usize = 4;
/// The turns that each lane gets between looks at the clock and at the other threads.
const TURNS: usize = 256;
/// An iteration has a subtree for every so many nodes of the one before, up to a limit.
const NODES_PER_SUBTREE: u64 = 64;
const MOST_SUBTREES: u64 = 1 << 14;
/// With fewer subtrees than this, another thread is not worth starting.
const SUBTREES_TO_SHARE: usize = 256;

/// Searches from where `start` walks begin. Given the nodes expanded so far, `automaton` returns
/// the best one that is worth making by then.
pub fn solve<'a, W: Walk>(
    start: impl Fn() -> W + Sync,
    automaton: impl Fn(u64) -> &'a Automaton,
    effort: &Effort,
) -> Outcome<u8> {
    let (mut lanes, clock) = (vec![Lane::new(start())], effort.start());
    let (mut outcome, mut last_size) = (Outcome::new(lanes[0].walk.value()), 0);
    let mut before = Vec::new();
    loop {
        let mut iteration = Iteration {
            start: &start,
            automaton: automaton(outcome.expanded),
            bound: outcome.lower_bound,
            effort,
            clock,
            subtrees: Vec::new(),
            next: 0.into(),
            winner: usize::MAX.into(),
            expired: false.into(),
            findings: Mutex::new(Findings::new()),
        };
        iteration.split(&mut lanes[0], (last_size / NODES_PER_SUBTREE).min(MOST_SUBTREES) as usize);
        iteration.order(&before);
        std::thread::scope(|scope| iteration.work(&mut lanes, scope));

        let findings = iteration.findings.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        (last_size, before) = (findings.expanded, iteration.subtrees);
        before.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        outcome.generated += findings.generated;
        outcome.expanded += findings.expanded;
        outcome.moves = findings.solution.map(|(_, moves)| moves);
        if outcome.moves.is_some() || iteration.expired.into_inner() || findings.next_bound == u32::MAX {
            return outcome;
        }
        outcome.lower_bound = findings.next_bound;
    }
}

struct Subtree {
    path: Vec<u8>,
    /// The least estimate within it, once it has been searched.
    nearest: AtomicU32,
}

struct Findings {
    generated: u64,
    expanded: u64,
    /// The least cost that exceeded the bound.
    next_bound: u32,
    /// A subtree's number, and its first solution.
    solution: Option<(usize, Vec<u8>)>,
}

impl Findings {
    fn new() -> Self {
        Self { generated: 0, expanded: 0, next_bound: u32::MAX, solution: None }
    }

    fn add_solution(&mut self, solution: Option<(usize, Vec<u8>)>) {
        self.solution = self.solution.take().into_iter().chain(solution).min();
    }
}

struct Iteration<'a, Start> {
    start: &'a Start,
    automaton: &'a Automaton,
    bound: u32,
    effort: &'a Effort,
    clock: Clock<'a>,
    /// In the order that they are searched.
    subtrees: Vec<Subtree>,
    next: AtomicUsize,
    /// The first subtree in which a solution has been found.
    winner: AtomicUsize,
    expired: AtomicBool,
    findings: Mutex<Findings>,
}

impl<W: Walk, Start: Fn() -> W + Sync> Iteration<'_, Start> {
    /// Expands the top of the tree, level by level, until it has `wanted` subtrees.
    fn split(&mut self, lane: &mut Lane<W>, wanted: usize) {
        let (mut findings, mut paths, mut deepened) = (Findings::new(), vec![Vec::new()], true);
        while paths.len() < wanted && std::mem::take(&mut deepened) {
            for path in std::mem::take(&mut paths) {
                if lane.go_to(&path, self.automaton) == Turn::Goal {
                    paths.push(path);
                    continue;
                }
                let children = lane.expand(self.bound, &mut findings);
                paths.extend(steps(children).map(|step| [&path[..], &[step]].concat()));
                deepened = true;
            }
        }
        self.subtrees = paths.into_iter().map(|path| Subtree { path, nearest: u32::MAX.into() }).collect();
        self.findings = Mutex::new(findings);
    }

    /// Sorts the subtrees by how near the goal they came `before`. Those are in dictionary order.
    fn order(&mut self, before: &[Subtree]) {
        self.subtrees.sort_by_cached_key(|Subtree { path, .. }| {
            let at = before.partition_point(|old| old.path < *path);
            let above = before[..at].last().filter(|old| path.starts_with(&old.path));
            let below = before[at..].iter().take_while(|old| old.path.starts_with(path));
            above.into_iter().chain(below).map(|old| old.nearest.load(Relaxed)).min().unwrap_or(u32::MAX)
        });
    }

    /// Searches subtrees until none is left, and brings in any thread that falls idle.
    fn work<'s>(&'s self, lanes: &mut Vec<Lane<W>>, scope: &'s Scope<'s, '_>) {
        let count = LANES.min(self.subtrees.len());
        lanes.resize_with(count.max(lanes.len()), || Lane::new((self.start)()));
        lanes.iter_mut().for_each(|lane| lane.subtree = usize::MAX);
        let mut findings = Findings::new();
        let mut busy: Vec<_> =
            lanes.iter_mut().filter_map(|lane| self.assign(lane, Turn::Done, &mut findings).then_some(lane)).collect();
        while !busy.is_empty() {
            let winner = self.winner.load(Relaxed);
            let worth_sharing =
                self.subtrees.len() >= SUBTREES_TO_SHARE && self.next.load(Relaxed) < self.subtrees.len().min(winner);
            if let Some(loan) = worth_sharing.then(|| self.effort.borrow()).flatten() {
                scope.spawn(move || (self.work(&mut Vec::new(), scope), drop(loan)));
            }
            take_turns(self, &mut busy, &mut findings);
            let winner = self.winner.load(Relaxed);
            busy.retain(|lane| lane.subtree < winner);
            if !busy.is_empty() && self.clock.expired() {
                self.expired.store(true, Relaxed);
                break;
            }
        }
        let mut all = self.findings.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        all.generated += findings.generated;
        all.expanded += findings.expanded;
        all.next_bound = all.next_bound.min(findings.next_bound);
        all.add_solution(findings.solution);
    }

    /// Notes how a lane's subtree ended, and gives it the next one if any is still of use.
    #[inline(never)]
    fn assign(&self, lane: &mut Lane<W>, mut ending: Turn, findings: &mut Findings) -> bool {
        while ending == Turn::Done {
            if let Some(done) = self.subtrees.get(lane.subtree) {
                done.nearest.store(lane.nearest, Relaxed);
            }
            lane.subtree = self.next.fetch_add(1, Relaxed);
            match self.subtrees.get(lane.subtree) {
                Some(next) if lane.subtree < self.winner.load(Relaxed) => {
                    ending = lane.go_to(&next.path, self.automaton)
                }
                _ => return false,
            }
        }
        if ending == Turn::Goal {
            self.winner.fetch_min(lane.subtree, Relaxed);
            findings.add_solution(Some((lane.subtree, lane.path.iter().map(|frame| frame.step).collect())));
        }
        ending == Turn::More
    }
}

/// The inner loop, in which each busy lane expands a node in turn.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn take_turns<W: Walk, Start: Fn() -> W + Sync>(
    iteration: &Iteration<'_, Start>,
    busy: &mut Vec<&mut Lane<W>>,
    findings: &mut Findings,
) {
    for _ in 0..TURNS {
        let mut index = 0;
        while let Some(lane) = busy.get_mut(index) {
            let turn = lane.turn(iteration.automaton, iteration.bound, findings);
            if turn == Turn::More || iteration.assign(lane, turn, findings) {
                // That lane is half-way between two of its turns.
                if let Some(lane) = busy.get_mut((index + LANES / 2) % LANES) {
                    lane.walk.prefetch_further();
                }
                index += 1;
            } else {
                busy.swap_remove(index);
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    More,
    Goal,
    Done,
}

/// A node on the path, and the move that was taken from it.
struct Frame {
    /// The children within the bound that are still to be visited.
    waiting: u64,
    state: u32,
    step: u8,
}

/// A depth-first search that stops after each node, with its children's entries on their way.
struct Lane<W> {
    walk: W,
    subtree: usize,
    nearest: u32,
    path: Vec<Frame>,
    /// The depth of the subtree's root.
    floor: usize,
    state: u32,
    moves: u64,
}

impl<W: Walk> Lane<W> {
    fn new(walk: W) -> Self {
        Self {
            walk,
            subtree: usize::MAX,
            nearest: u32::MAX,
            path: Vec::new(),
            floor: 0,
            state: Automaton::START,
            moves: 0,
        }
    }

    fn go_to(&mut self, path: &[u8], automaton: &Automaton) -> Turn {
        let shared = self.path.iter().zip(path).take_while(|&(frame, &step)| frame.step == step).count();
        self.path.drain(shared..).for_each(|_| self.walk.retreat());
        for &step in &path[shared..] {
            self.walk.advance(step);
            self.path.push(Frame { waiting: 0, state: Automaton::START, step });
        }
        (self.floor, self.nearest) = (path.len(), u32::MAX);
        self.arrive(path.iter().fold(Automaton::START, |state, &step| automaton.after(state, step)), automaton)
    }

    #[inline(always)]
    fn arrive(&mut self, state: u32, automaton: &Automaton) -> Turn {
        self.nearest = self.nearest.min(self.walk.value());
        if self.walk.value() == 0 && self.walk.is_goal() {
            return Turn::Goal;
        }
        (self.state, self.moves) = (state, self.walk.legal() & automaton.allowed(state));
        self.walk.prefetch(self.moves);
        Turn::More
    }

    /// The children that are within the bound.
    #[inline(always)]
    fn expand(&mut self, bound: u32, findings: &mut Findings) -> u64 {
        let (depth, mut children) = (self.path.len() as u32 + 1, 0);
        findings.expanded += 1;
        for step in steps(self.moves) {
            let cost = depth + self.walk.peek(step);
            findings.generated += 1;
            findings.next_bound =
                findings.next_bound.min(std::hint::select_unpredictable(cost > bound, cost, u32::MAX));
            children |= u64::from(cost <= bound) << step;
        }
        children
    }

    #[inline(always)]
    fn turn(&mut self, automaton: &Automaton, bound: u32, findings: &mut Findings) -> Turn {
        let (mut waiting, mut state) = (self.expand(bound, findings), self.state);
        while waiting == 0 {
            if self.path.len() == self.floor {
                return Turn::Done;
            }
            let Some(frame) = self.path.pop() else { return Turn::Done };
            (waiting, state) = (frame.waiting, frame.state);
            self.walk.retreat();
        }
        let step = waiting.trailing_zeros() as u8;
        self.path.push(Frame { waiting: waiting & (waiting - 1), state, step });
        self.walk.advance(step);
        self.arrive(automaton.after(state, step), automaton)
    }
}
