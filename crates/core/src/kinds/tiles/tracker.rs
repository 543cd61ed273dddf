//! The incremental path: a board and its estimate, followed move by move.

use super::dynamic::Graphs;
use super::grid::{Direction, MAX_CELLS, cells_of};
use super::puzzle::{Board, Puzzle};
use super::sums::Terms;

/// A move from the current board.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    /// The number of the blank's [`Direction`].
    pub direction: usize,
    pub tile: u8,
    pub from: u8,
    pub to: u8,
}

/// Some moves from the current board.
pub(super) struct Moves<'a> {
    pub depth: usize,
    board: &'a Board,
    neighbours: [u8; 4],
    /// A bit for each.
    directions: u8,
}

impl Moves<'_> {
    #[inline(always)]
    pub fn each(&self) -> impl Iterator<Item = Move> {
        cells_of(self.directions.into()).map(|direction| usize::from(direction % 4)).map(|direction| {
            let from = self.neighbours[direction];
            Move { direction, tile: self.board.tile(from), from, to: self.board.blank() }
        })
    }
}

/// What keeps the estimate.
#[derive(Debug)]
pub(super) enum Engine<'a> {
    /// The largest of these sums.
    Sums(Vec<Terms<'a>>),
    Graphs(Box<Graphs<'a>>),
}

/// What is known of one board on the path, and of the moves from it.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    value: u32,
    /// The estimate after each move that has been read.
    next: [u32; 4],
    /// A bit for each direction: those that have been prepared, those of them that are yet to be
    /// located, those that have been read, and the one that leads back.
    prepared: u8,
    unlocated: u8,
    read: u8,
    back: u8,
}

/// Follows a board through a depth-first search, and redoes only the lookups that a move changes.
///
/// [`slide`](Self::slide) and [`undo`](Self::undo) are all that a solver needs. To be faster,
/// [`prefetch`](Self::prefetch) at each board before you [`peek`](Self::peek) at its moves, so that
/// their cache misses overlap; no work is done twice. See the [module](super) for an example.
#[derive(Debug)]
pub struct Tracker<'a> {
    puzzle: &'a Puzzle,
    board: Board,
    node: Node,
    /// The nodes before this one.
    path: Vec<Node>,
    /// The depths that the engine has room for.
    room: usize,
    /// All ones if a prepared move must also be located.
    two_steps: u8,
    engine: Engine<'a>,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(puzzle: &'a Puzzle, board: &Board, engine: Engine<'a>) -> Self {
        let (value, two_steps) = match &engine {
            Engine::Sums(sums) => {
                (sums.iter().map(Terms::value).max().unwrap_or(0), sums.iter().any(Terms::needs_locating))
            }
            Engine::Graphs(graphs) => (graphs.value(), false),
        };
        let (node, two_steps) = (Node { value, ..Node::default() }, if two_steps { u8::MAX } else { 0 });
        let mut tracker = Self { puzzle, board: board.clone(), node, path: Vec::new(), room: 0, two_steps, engine };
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
        self.node.value
    }

    /// Starts to load the entries of every move but the one that undoes the last.
    #[inline(always)]
    pub fn prefetch(&mut self) {
        self.prepare(!self.node.back);
    }

    /// In a table of regions, an entry is found by a lookup of its own, and `prefetch` starts only
    /// that. A solver with other work to do meanwhile can call this later to start the rest.
    #[inline(always)]
    pub fn prefetch_further(&mut self) {
        if let (directions @ 1.., Engine::Sums(sums)) = (std::mem::take(&mut self.node.unlocated), &mut self.engine) {
            for sum in sums {
                sum.locate(self.path.len(), directions);
            }
        }
    }

    /// The estimate after a move of the blank, without making it; `None` if it leaves the board.
    #[inline(always)]
    pub fn peek(&mut self, direction: Direction) -> Option<u32> {
        let bit = 1 << direction as u8;
        if self.node.read & bit == 0 {
            self.read(bit);
        }
        (self.node.read & bit != 0).then_some(self.node.next[direction as usize])
    }

    /// Moves the blank and returns the new estimate. A move off the board does nothing.
    #[inline(always)]
    pub fn slide(&mut self, direction: Direction) -> Option<u32> {
        let value = self.peek(direction)?;
        self.exchange(direction as usize, true);
        self.board.slide_from(self.neighbours().0[direction as usize]);
        self.path.push(std::mem::replace(
            &mut self.node,
            Node { value, back: 1 << direction.opposite() as u8, ..Node::default() },
        ));
        if self.path.len() == self.room {
            self.grow();
        }
        Some(value)
    }

    /// Takes back the latest move. At the start it does nothing.
    #[inline(always)]
    pub fn undo(&mut self) {
        if let Some(parent) = self.path.pop() {
            let back = self.node.back.trailing_zeros() as usize % 4;
            self.board.slide_from(self.neighbours().0[back]);
            self.exchange(Direction::ALL[back].opposite() as usize, false);
            self.node = parent;
        }
    }

    #[inline(always)]
    fn neighbours(&self) -> ([u8; 4], u8) {
        self.puzzle.neighbours[usize::from(self.board.blank()) % MAX_CELLS]
    }

    /// Prepares those of the `wanted` directions that are legal and not prepared.
    #[inline(always)]
    fn prepare(&mut self, wanted: u8) {
        let (neighbours, legal) = self.neighbours();
        let moves = Moves {
            depth: self.path.len(),
            board: &self.board,
            neighbours,
            directions: wanted & legal & !self.node.prepared,
        };
        self.node.prepared |= moves.directions;
        self.node.unlocated |= moves.directions & self.two_steps;
        match &mut self.engine {
            Engine::Sums(sums) => {
                for sum in sums {
                    sum.prepare(&moves);
                }
            }
            Engine::Graphs(graphs) => graphs.prepare(&moves),
        }
    }

    /// Reads a move. Sums read every other that is prepared with it, which costs them less.
    #[inline(always)]
    fn read(&mut self, wanted: u8) {
        if self.node.prepared & wanted == 0 {
            self.prepare(wanted);
        }
        self.prefetch_further();
        let (depth, mut directions) = (self.path.len(), self.node.prepared & !self.node.read);
        match &mut self.engine {
            Engine::Sums(sums) => {
                for sum in sums {
                    sum.read(depth, directions, &mut self.node.next);
                }
            }
            Engine::Graphs(graphs) => {
                directions &= wanted;
                cells_of(directions.into())
                    .map(usize::from)
                    .for_each(|direction| self.node.next[direction % 4] = graphs.read(depth, direction));
            }
        }
        self.node.read |= directions;
    }

    /// Tells the engine that the move from the path's end is made, or taken back.
    #[inline(always)]
    fn exchange(&mut self, direction: usize, forward: bool) {
        match &mut self.engine {
            Engine::Sums(sums) => {
                for sum in sums {
                    sum.exchange(self.path.len(), direction);
                }
            }
            Engine::Graphs(graphs) if forward => graphs.enter(self.path.len(), direction),
            Engine::Graphs(graphs) => graphs.leave(),
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.room = 2 * self.room.max(32);
        match &mut self.engine {
            Engine::Sums(sums) => sums.iter_mut().for_each(|sum| sum.reserve(self.room)),
            Engine::Graphs(graphs) => graphs.reserve(self.room),
        }
    }
}
