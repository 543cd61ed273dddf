//! The incremental path: a board and its estimate, followed move by move.

use super::dynamic::Graphs;
use super::grid::{DIRECTIONS, Direction};
use super::moves::{Directions, Moves, directions_of};
use super::puzzle::{Board, Neighbours, Puzzle};
use super::sums::Terms;

/// The depths that an engine has room for at first.
const FIRST_ROOM: usize = 64;

/// What keeps the estimate.
#[derive(Debug)]
pub(super) enum Engine<'a> {
    /// The largest of these sums.
    Sums(Vec<Terms<'a>>),
    /// Manhattan distance and the weight of a graph of conflicts.
    Graphs(Box<Graphs<'a>>),
}

impl Engine<'_> {
    fn value(&self) -> u32 {
        match self {
            Self::Sums(sums) => sums.iter().map(Terms::value).max().unwrap_or(0),
            Self::Graphs(graphs) => graphs.value(),
        }
    }

    fn needs_locating(&self) -> bool {
        match self {
            Self::Sums(sums) => sums.iter().any(Terms::needs_locating),
            Self::Graphs(_) => false,
        }
    }

    fn reserve(&mut self, depths: usize) {
        match self {
            Self::Sums(sums) => {
                for sum in sums {
                    sum.reserve(depths);
                }
            }
            Self::Graphs(graphs) => graphs.reserve(depths),
        }
    }

    #[inline(always)]
    fn prepare(&mut self, moves: &Moves<'_>) {
        match self {
            Self::Sums(sums) => {
                for sum in sums {
                    sum.prepare(moves);
                }
            }
            Self::Graphs(graphs) => graphs.prepare(moves),
        }
    }

    /// Makes a move that has been read.
    #[inline(always)]
    fn advance(&mut self, depth: usize, direction: usize) {
        match self {
            Self::Sums(sums) => {
                for sum in sums {
                    sum.exchange(depth, direction);
                }
            }
            Self::Graphs(graphs) => graphs.advance(depth, direction),
        }
    }

    /// Takes back the latest move, which was made at this depth and in this direction.
    #[inline(always)]
    fn undo(&mut self, depth: usize, direction: usize) {
        match self {
            Self::Sums(sums) => {
                for sum in sums {
                    sum.exchange(depth, direction);
                }
            }
            Self::Graphs(graphs) => graphs.undo(),
        }
    }
}

/// What is known of one board on the path, and of the moves from it.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    value: u32,
    /// The estimate after each move that has been read.
    next: [u32; DIRECTIONS],
    /// The moves whose entries have started to load.
    prepared: Directions,
    /// Those of them that are yet to be located.
    unlocated: Directions,
    /// The moves that have been read.
    read: Directions,
    /// The move that leads back.
    back: Directions,
}

/// Follows a board through a depth-first search, and redoes only the lookups that a move changes.
///
/// [`advance`](Self::advance) and [`undo`](Self::undo) are all that a solver needs. To be faster,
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
    /// Every direction if a prepared move must also be located, and otherwise none.
    to_locate: Directions,
    engine: Engine<'a>,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(puzzle: &'a Puzzle, board: &Board, mut engine: Engine<'a>) -> Self {
        let node = Node { value: engine.value(), ..Node::default() };
        let to_locate = if engine.needs_locating() { Directions::MAX } else { 0 };
        engine.reserve(FIRST_ROOM);
        Self { puzzle, board: board.clone(), node, path: Vec::new(), room: FIRST_ROOM, to_locate, engine }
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
        let directions = std::mem::take(&mut self.node.unlocated);
        if directions != 0
            && let Engine::Sums(sums) = &mut self.engine
        {
            for sum in sums {
                sum.locate(self.path.len(), directions);
            }
        }
    }

    /// The estimate after a move of the blank, without making it; `None` if it leaves the board.
    #[inline(always)]
    pub fn peek(&mut self, direction: Direction) -> Option<u32> {
        let bit = direction.bit();
        if self.node.read & bit == 0 {
            self.read(bit);
        }
        (self.node.read & bit != 0).then_some(self.node.next[direction as usize])
    }

    /// Moves the blank and returns the new estimate. A move off the board does nothing.
    #[inline(always)]
    pub fn advance(&mut self, direction: Direction) -> Option<u32> {
        let value = self.peek(direction)?;
        self.engine.advance(self.path.len(), direction as usize);
        self.board.slide_from(self.neighbours().cells[direction as usize]);
        let child = Node { value, back: direction.opposite().bit(), ..Node::default() };
        self.path.push(std::mem::replace(&mut self.node, child));
        if self.path.len() == self.room {
            self.grow();
        }
        Some(value)
    }

    /// Another name for [`advance`](Self::advance), which older programs use.
    #[inline(always)]
    pub fn slide(&mut self, direction: Direction) -> Option<u32> {
        self.advance(direction)
    }

    /// Takes back the latest move. At the start it does nothing.
    #[inline(always)]
    pub fn undo(&mut self) {
        let Some(parent) = self.path.pop() else { return };
        let back = self.node.back.trailing_zeros() as usize % DIRECTIONS;
        self.board.slide_from(self.neighbours().cells[back]);
        self.engine.undo(self.path.len(), Direction::ALL[back].opposite() as usize);
        self.node = parent;
    }

    /// The cost of one group of one of the [sums](super::Heuristic::sums), by their numbers. It is 0 in a dynamic database.
    ///
    /// # Panics
    ///
    /// If a static database has no such group.
    pub fn cost_of_group(&self, sum: usize, group: usize) -> u32 {
        match &self.engine {
            Engine::Sums(sums) => sums[sum].cost_of_group(group),
            Engine::Graphs(_) => 0,
        }
    }

    /// The cells next to the blank.
    #[inline(always)]
    fn neighbours(&self) -> Neighbours {
        *self.puzzle.neighbours(self.board.blank())
    }

    /// Prepares those of the `wanted` directions that are legal and not prepared.
    #[inline(always)]
    fn prepare(&mut self, wanted: Directions) {
        let Neighbours { cells, legal } = self.neighbours();
        let directions = wanted & legal & !self.node.prepared;
        self.node.prepared |= directions;
        self.node.unlocated |= directions & self.to_locate;
        let moves = Moves { depth: self.path.len(), board: &self.board, neighbours: cells, directions };
        self.engine.prepare(&moves);
    }

    /// Reads a move. Sums read every other that is prepared with it, which costs them less.
    #[inline(always)]
    fn read(&mut self, wanted: Directions) {
        if self.node.prepared & wanted == 0 {
            self.prepare(wanted);
        }
        self.prefetch_further();
        let depth = self.path.len();
        let mut directions = self.node.prepared & !self.node.read;
        match &mut self.engine {
            Engine::Sums(sums) => {
                for sum in sums {
                    sum.read(depth, directions, &mut self.node.next);
                }
            }
            Engine::Graphs(graphs) => {
                directions &= wanted;
                for direction in directions_of(directions) {
                    self.node.next[direction] = graphs.read(depth, direction);
                }
            }
        }
        self.node.read |= directions;
    }

    #[cold]
    fn grow(&mut self) {
        self.room *= 2;
        self.engine.reserve(self.room);
    }
}
