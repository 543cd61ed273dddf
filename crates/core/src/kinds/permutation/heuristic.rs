//! The heuristic of a permutation database: the largest of some sums of lookups (paper, 2.3.2).

use super::index::Indexer;
use super::lanes::Fan;
use super::layout::Layout;
use super::pattern::Pattern;
use super::puzzle::Puzzle;
use super::state::State;
use crate::{Result, Table};

/// Some pieces, and the table of their costs.
#[derive(Debug)]
pub(super) struct Group {
    pub pieces: Vec<usize>,
    pub indexer: Indexer,
    pub table: Table,
    /// Whether it is the last of its partition.
    pub ends_sum: bool,
}

/// A lower bound on the moves that a state needs. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    pub(super) groups: Vec<Group>,
    pub(super) fans: Vec<Fan>,
    is_consistent: bool,
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(Layout { puzzle, partitions }: Layout, tables: &[Table]) -> Result<Self> {
        let mut groups = Vec::new();
        let mut is_consistent = true;
        for partition in &partitions {
            for (number, group) in partition.iter().enumerate() {
                let pattern = Pattern::new(&puzzle, group)?;
                is_consistent &= pattern.has_every_inverse();
                groups.push(Group {
                    pieces: group.iter().map(|&piece| piece.into()).collect(),
                    indexer: Indexer::of_stored(&pattern)?,
                    table: tables[groups.len()].clone(),
                    ends_sum: number + 1 == partition.len(),
                });
            }
        }
        Ok(Self { groups, fans: Fan::all(puzzle.move_states()), puzzle, is_consistent })
    }

    /// Whether no move changes the estimate by more than one. A move that no other undoes can raise
    /// it by more; none ever lowers it by more.
    pub(crate) fn is_consistent(&self) -> bool {
        self.is_consistent
    }

    /// The orbits and moves.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// A lower bound on the moves that `state` needs.
    ///
    /// # Panics
    ///
    /// If the state is that of a puzzle with other orbits.
    pub fn estimate(&self, state: &State) -> u32 {
        self.puzzle.expect_own(state);
        self.combine(|_, group| {
            let spots = group.pieces.iter().map(|&piece| state.0[piece]);
            group.table.code(group.indexer.entry(spots))
        })
    }

    /// The largest sum of a partition's costs. `cost` gets each group with its number.
    #[inline(always)]
    pub(super) fn combine(&self, cost: impl Fn(usize, &Group) -> u32) -> u32 {
        let mut best = 0;
        let mut sum = 0;
        for (number, group) in self.groups.iter().enumerate() {
            sum += cost(number, group);
            best = best.max(sum);
            sum = if group.ends_sum { 0 } else { sum };
        }
        best
    }
}
