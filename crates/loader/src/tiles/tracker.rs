//! The incremental path: a board and its estimate, followed move by move.

use super::dynamic::Graphs;
use super::grid::{Direction, cells_of};
use super::puzzle::{Board, Puzzle};
use super::sums::Sums;

/// A move from the current board. Each of the four at each depth has a number of its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub number: usize,
    pub tile: u8,
    pub from: u8,
    pub to: u8,
}

impl Move {
    /// The number of the blank's [`Direction`].
    #[inline(always)]
    pub fn direction(self) -> usize {
        self.number % 4
    }
}

/// What keeps the estimate.
#[derive(Debug)]
pub(super) enum Engine<'a> {
    Sums(Sums<'a>),
    Graphs(Box<Graphs<'a>>),
}

/// What is known of one board on the path, and of the moves from it.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    value: u32,
    /// The estimate after each move that has been read.
    next: [u32; 4],
    /// The number of the move that led here, and where the blank was before it.
    entered: u32,
    blank_before: u8,
    /// A bit for each direction.
    prepared: u8,
    unlocated: u8,
    read: u8,
}

/// Follows a board through a depth-first search, and redoes only the lookups that a move changes.
///
/// [`slide`](Self::slide) and [`undo`](Self::undo) are all that a solver needs. To be faster,
/// [`prefetch`](Self::prefetch) every move from a board before you [`peek`](Self::peek) at any,
/// so that their cache misses overlap; no work is done twice. See the [module](super) for an example.
#[derive(Debug)]
pub struct Tracker<'a> {
    puzzle: &'a Puzzle,
    board: Board,
    depth: usize,
    /// Has a node for each depth that there is room for.
    path: Vec<Node>,
    /// All ones if a prepared move must also be located.
    two_steps: u8,
    engine: Engine<'a>,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(puzzle: &'a Puzzle, board: &Board, engine: Engine<'a>) -> Self {
        let (value, two_steps) = match &engine {
            Engine::Sums(sums) => (sums.value(), if sums.needs_locating() { u8::MAX } else { 0 }),
            Engine::Graphs(graphs) => (graphs.value(), 0),
        };
        let start = Node { value, ..Node::default() };
        let mut tracker = Self { puzzle, board: board.clone(), depth: 0, path: vec![start], two_steps, engine };
        tracker.grow();
        tracker
    }

    /// The board as it is now.
    #[inline(always)]
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The estimate for the board as it is now.
    #[inline(always)]
    pub fn value(&self) -> u32 {
        self.path[self.depth].value
    }

    /// Starts to load the entries that a move of the blank leads to.
    #[inline(always)]
    pub fn prefetch(&mut self, direction: Direction) {
        if let Some(step) = self.step(direction) {
            self.prepare(step, direction);
        }
    }

    /// In a table of regions, an entry is found by a lookup of its own, and `prefetch` starts only
    /// that. A solver with other work to do meanwhile can call this later to start the rest.
    #[inline(always)]
    pub fn prefetch_further(&mut self) {
        for direction in cells_of(std::mem::take(&mut self.path[self.depth].unlocated).into()) {
            if let (Some(step), Engine::Sums(sums)) =
                (self.step(Direction::ALL[usize::from(direction % 4)]), &mut self.engine)
            {
                sums.locate(step);
            }
        }
    }

    /// The estimate after a move of the blank, without making it; `None` if it leaves the board.
    #[inline(always)]
    pub fn peek(&mut self, direction: Direction) -> Option<u32> {
        let step = self.step(direction)?;
        Some(self.read(step, direction))
    }

    /// Moves the blank and returns the new estimate. A move off the board does nothing.
    #[inline(always)]
    pub fn slide(&mut self, direction: Direction) -> Option<u32> {
        let step = self.step(direction)?;
        let value = self.read(step, direction);
        match &mut self.engine {
            Engine::Sums(sums) => sums.enter(step.number),
            Engine::Graphs(graphs) => graphs.enter(step.number),
        }
        self.board.slide_from(step.from);
        self.depth += 1;
        if self.depth == self.path.len() {
            self.grow();
        }
        self.path[self.depth] = Node { value, entered: step.number as u32, blank_before: step.to, ..Node::default() };
        Some(value)
    }

    /// Takes back the latest move. At the start it does nothing.
    #[inline(always)]
    pub fn undo(&mut self) {
        if self.depth > 0 {
            let node = &self.path[self.depth];
            match &mut self.engine {
                Engine::Sums(sums) => sums.leave(node.entered as usize),
                Engine::Graphs(graphs) => graphs.leave(),
            }
            self.board.slide_from(node.blank_before);
            self.depth -= 1;
        }
    }

    #[inline(always)]
    fn step(&self, direction: Direction) -> Option<Move> {
        let to = self.board.blank();
        let from = self.puzzle.neighbour(to, direction)?;
        Some(Move { number: 4 * self.depth + direction as usize, tile: self.board.tile(from), from, to })
    }

    #[inline(always)]
    fn prepare(&mut self, step: Move, direction: Direction) {
        let (node, bit) = (&mut self.path[self.depth], 1 << direction as u8);
        if node.prepared & bit == 0 {
            node.prepared |= bit;
            node.unlocated |= bit & self.two_steps;
            match &mut self.engine {
                Engine::Sums(sums) => sums.prepare(step),
                Engine::Graphs(graphs) => graphs.prepare(step),
            }
        }
    }

    #[inline(always)]
    fn read(&mut self, step: Move, direction: Direction) -> u32 {
        let bit = 1 << direction as u8;
        if self.path[self.depth].read & bit == 0 {
            self.prepare(step, direction);
            self.prefetch_further();
            let node = &mut self.path[self.depth];
            node.read |= bit;
            node.next[direction as usize] = match &mut self.engine {
                Engine::Sums(sums) => sums.read(step),
                Engine::Graphs(graphs) => graphs.read(step),
            };
        }
        self.path[self.depth].next[direction as usize]
    }

    #[cold]
    fn grow(&mut self) {
        self.path.resize(2 * self.path.len().max(32), Node::default());
        match &mut self.engine {
            Engine::Sums(sums) => sums.reserve(4 * self.path.len()),
            Engine::Graphs(graphs) => graphs.reserve(4 * self.path.len()),
        }
    }
}
