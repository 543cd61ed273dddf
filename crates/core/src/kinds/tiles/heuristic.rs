//! The heuristic of a sliding-tile database.

use std::sync::OnceLock;

use super::dynamic::{Finder, Graphs};
use super::group::Group;
use super::lanes::{self, Beam, Frontier, Views};
use super::layout::{Layout, Method};
use super::partitions::Partitions;
use super::puzzle::{Board, Puzzle};
use super::sums::Terms;
use super::tracker::{Engine, Tracker};
use crate::{Kernel, Result, Table};

/// A lower bound on the moves that a board needs. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    source: Source,
    /// Of a static database, once a batch or a frontier has needed them.
    views: OnceLock<Option<Box<Views>>>,
}

/// Where the estimates come from.
#[derive(Debug)]
enum Source {
    Static(Box<Partitions>),
    Dynamic(Box<Finder>),
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(Layout { puzzle, method }: Layout, tables: &[Table]) -> Result<Self> {
        let source = match method {
            Method::Static(partitions) => Source::Static(Partitions::new(&puzzle, &partitions, tables)?.into()),
            Method::Dynamic { combine, keeps_blank } => {
                Source::Dynamic(Finder::new(&puzzle, combine, keeps_blank, tables)?.into())
            }
        };
        Ok(Self { puzzle, source, views: OnceLock::new() })
    }

    /// The Manhattan distance, as a static heuristic without a table.
    pub fn manhattan(puzzle: Puzzle) -> Self {
        let source = Source::Static(Partitions::without_groups(&puzzle).into());
        Self { puzzle, source, views: OnceLock::new() }
    }

    /// The size and the goal.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// The groups of every partition, in the spec's order. A dynamic database has none.
    pub fn groups(&self) -> &[Group] {
        match &self.source {
            Source::Static(partitions) => &partitions.groups,
            Source::Dynamic(_) => &[],
        }
    }

    /// The groups of each sum: of each partition, and then of its mirror image if it has one. The estimate is the largest
    /// sum. A dynamic database has none.
    pub fn sums(&self) -> Vec<&[Group]> {
        match &self.source {
            Source::Static(partitions) => partitions.sums.iter().map(|sum| &sum.groups[..]).collect(),
            Source::Dynamic(_) => Vec::new(),
        }
    }

    /// A lower bound on the moves that `board` needs.
    ///
    /// # Panics
    ///
    /// If the puzzle does not [accept](Puzzle::accepts) the board.
    pub fn estimate(&self, board: &Board) -> u32 {
        self.expect_own(board);
        match &self.source {
            Source::Static(partitions) => partitions.estimate(&self.puzzle, board),
            Source::Dynamic(finder) => Graphs::new(&self.puzzle, finder, board).value(),
        }
    }

    /// Where a static database's estimate comes from: the groups of the partition or mirror image whose sum is largest,
    /// each with its cost. The rest is the Manhattan distance of the tiles in none. A dynamic database has no groups.
    ///
    /// It panics as [`estimate`](Self::estimate) does.
    pub fn explain(&self, board: &Board) -> Vec<(&Group, u32)> {
        self.expect_own(board);
        match &self.source {
            Source::Static(partitions) => partitions.largest_sum(&self.puzzle, board),
            Source::Dynamic(_) => Vec::new(),
        }
    }

    /// Where a dynamic database's estimate comes from: the tiles of each of the board's conflicts, and the moves that
    /// they need beyond their Manhattan distance. A static database has no conflicts.
    ///
    /// It panics as [`estimate`](Self::estimate) does.
    pub fn conflicts(&self, board: &Board) -> Vec<(Vec<u8>, u32)> {
        self.expect_own(board);
        match &self.source {
            Source::Static(_) => Vec::new(),
            Source::Dynamic(finder) => finder.conflicts(board),
        }
    }

    /// The [`estimate`](Self::estimate) of each of some boards of this puzzle.
    pub(super) fn estimate_many(&self, boards: &[Board], estimates: &mut [u32]) {
        // A table of bits gives a cost only by a walk.
        if let Some(views) = self.views()
            && !views.list.iter().any(|view| view.lookup.gives_residues)
        {
            return lanes::estimate_many(views, boards, estimates);
        }
        for (estimate, board) in estimates.iter_mut().zip(boards) {
            *estimate = self.estimate(board);
        }
    }

    /// Whether vector lanes can read the database: it is static, and has no table of over 16 GiB.
    pub fn has_lanes(&self) -> bool {
        self.views().is_some()
    }

    /// An empty stack for a search in lanes, if it [has any](Self::has_lanes). Each thread needs its own.
    pub fn frontier(&self, kernel: Kernel) -> Option<Frontier<'_>> {
        Some(Frontier::new(&self.puzzle, self.views()?, kernel))
    }

    /// A search from `board` for at most so many moves that keeps `width` boards a level, if it
    /// [has lanes](Self::has_lanes). It panics as [`track`](Self::track) does.
    pub fn beam(&self, board: &Board, width: usize, most_moves: u32, kernel: Kernel) -> Option<Beam<'_>> {
        Some(Beam::new(&self.puzzle, self.views()?, &self.track(board), width, most_moves, kernel))
    }

    /// Those of a static database.
    pub(super) fn partitions(&self) -> Option<&Partitions> {
        match &self.source {
            Source::Static(partitions) => Some(partitions),
            Source::Dynamic(_) => None,
        }
    }

    fn views(&self) -> Option<&Views> {
        let partitions = self.partitions()?;
        // No thread waits for another to make them, since a forked child would wait for ever.
        if self.views.get().is_none() {
            let _ = self.views.set(Views::new(&self.puzzle, partitions).map(Box::new));
        }
        self.views.get()?.as_deref()
    }

    /// Starts to follow `board` move by move. Each thread needs a tracker of its own.
    ///
    /// # Panics
    ///
    /// If the puzzle does not [accept](Puzzle::accepts) the board.
    pub fn track(&self, board: &Board) -> Tracker<'_> {
        self.expect_own(board);
        let engine = match &self.source {
            Source::Static(partitions) => {
                Engine::Sums(partitions.sums.iter().map(|sum| Terms::new(&self.puzzle, sum, board)).collect())
            }
            Source::Dynamic(finder) => Engine::Graphs(Box::new(Graphs::new(&self.puzzle, finder, board))),
        };
        Tracker::new(&self.puzzle, board, engine)
    }

    pub(super) fn is_consistent(&self) -> bool {
        match &self.source {
            Source::Static(partitions) => partitions.is_consistent(),
            Source::Dynamic(finder) => finder.keeps_blank,
        }
    }

    fn expect_own(&self, board: &Board) {
        assert!(self.puzzle.accepts(board), "the board is another puzzle's");
    }
}
