//! The stack of a search in lanes, as a solver sees it.

use super::super::grid::DIRECTIONS;
use super::super::puzzle::Puzzle;
use super::super::tracker::Tracker;
use super::children::Children;
use super::column::BATCH;
use super::root::{self, Goal};
use super::stack::{STATE, Stack, TAG};
use super::views::Views;
use crate::Kernel;

/// The stack of a depth-first search that expands hundreds of boards at a time, in vector lanes. It makes the same
/// nodes as a search with a [`Tracker`], several times as fast. It keeps no paths: each node has its root's tag.
///
/// An *automaton* says which moves to try. It has a row for each state, with a word for each
/// [direction](super::super::Direction::ALL): 16 times the next state, plus a bit for each direction that this allows.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
/// let heuristic = database.tiles()?;
/// let board = heuristic.puzzle().board(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?;
///
/// // One state, in which a move may be followed by any but its opposite.
/// let automaton = [[0b0111, 0b1011, 0b1101, 0b1110]];
/// let mut frontier = heuristic.frontier(pdbforge_loader::Kernel::fastest()).expect("the database is static");
/// frontier.push(&heuristic.track(&board), 2, 0b1111, 7);
/// assert_eq!(frontier.expand(&automaton).estimates, [1]);
/// assert_eq!(frontier.expand(&automaton).solved, [7]);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Debug)]
pub struct Frontier<'a> {
    puzzle: &'a Puzzle,
    views: &'a Views,
    kernel: Kernel,
    stack: Stack,
    children: Box<Children<'a>>,
    goal: Goal,
    solved: Vec<u32>,
}

/// What one call of [`Frontier::expand`] did.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Expansion<'a> {
    /// How many children it made.
    pub generated: usize,
    /// The tag of each that is within its moves left, and so is now on the stack.
    pub tags: &'a [u32],
    /// The estimate of each of those.
    pub estimates: &'a [u32],
    /// The tag of each of those that is the goal.
    pub solved: &'a [u32],
}

impl<'a> Frontier<'a> {
    /// How many nodes are expanded at once. Push roots while it has fewer.
    pub const BATCH: usize = BATCH;

    pub(crate) fn new(puzzle: &'a Puzzle, views: &'a Views, kernel: Kernel) -> Self {
        let columns = root::columns(views);
        let goal = Goal::new(puzzle, views);
        let children = Box::new(Children::new(puzzle, views, columns));
        Self { puzzle, views, kernel, stack: Stack::new(columns), children, goal, solved: Vec::new() }
    }

    /// How many nodes wait.
    pub fn len(&self) -> usize {
        self.stack.length
    }

    /// Whether none does.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The tag of each node that waits. A root whose tag is not among them has been searched.
    pub fn tags(&self) -> &[u32] {
        &self.stack.columns[TAG][..self.len()]
    }

    /// Adds a tracker's board as a root, to be searched for so many moves. `state` is a word as the automaton has
    /// them. The tracker must be of the same heuristic; it may panic otherwise.
    pub fn push(&mut self, tracker: &Tracker<'_>, moves_left: u32, state: u32, tag: u32) {
        self.stack.push(root::words(self.puzzle, self.views, tracker, moves_left, state, tag));
    }

    /// Has each of the latest nodes make one more of its moves, and keeps the children whose estimates are within
    /// their moves left.
    ///
    /// # Panics
    ///
    /// If the automaton lacks a state that it is said to be in.
    pub fn expand(&mut self, automaton: &[[u32; DIRECTIONS]]) -> Expansion<'_> {
        let Self { kernel, stack, children, goal, solved, .. } = self;
        let new = children.step(*kernel, stack);
        for state in &mut stack.columns[STATE][new.clone()] {
            *state = automaton.as_flattened()[*state as usize];
        }
        let estimates = &children.kept_estimates[..new.len()];
        solved.clear();
        if estimates.contains(&0) {
            for node in new.clone() {
                if goal.is_at(stack, node) {
                    solved.push(stack.columns[TAG][node]);
                }
            }
        }
        Expansion { generated: children.generated, tags: &stack.columns[TAG][new], estimates, solved }
    }

    /// Has the nodes with the lowest tags expanded next. Call it now and then if the order of the roots matters,
    /// since one root's nodes can bury another's.
    pub fn raise_low_tags(&mut self) {
        self.stack.raise_low_tags();
    }

    /// Drops the nodes whose tags are `limit` or more.
    pub fn keep_tags_below(&mut self, limit: u32) {
        self.stack.keep_tags_below(limit);
    }
}
