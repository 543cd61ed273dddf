//! The heuristic of a permutation database: the largest of some sums of lookups (paper, 2.3.2).

use super::coloured::Views;
use super::index::Indexer;
use super::lanes::Fan;
use super::layout::{Groups, Layout};
use super::pattern::Pattern;
use super::puzzle::Puzzle;
use super::state::State;
use crate::cost_array::CostArray;
use crate::memory::prefetch;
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

impl Group {
    fn cost(&self, state: &State) -> u32 {
        self.table.code(self.indexer.entry(self.pieces.iter().map(|&piece| state.0[piece])))
    }
}

/// A lower bound on the moves that a state needs. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    /// A database of distinct pieces has `groups` and `fans`. With coloured tables they are empty, and it has `views`.
    pub(super) groups: Vec<Group>,
    pub(super) fans: Vec<Fan>,
    views: Option<Views>,
    is_consistent: bool,
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(Layout { puzzle, groups }: Layout, tables: &[Table]) -> Result<Self> {
        match groups {
            Groups::Distinct(partitions) => Self::of_distinct(puzzle, &partitions, tables),
            Groups::Coloured(sums) => {
                let views = Views::new(&puzzle, &sums, tables)?;
                let is_consistent = views.is_consistent();
                Ok(Self { puzzle, groups: Vec::new(), fans: Vec::new(), views: Some(views), is_consistent })
            }
        }
    }

    fn of_distinct(puzzle: Puzzle, partitions: &[Vec<Vec<u8>>], tables: &[Table]) -> Result<Self> {
        let mut groups = Vec::new();
        let mut is_consistent = true;
        for partition in partitions {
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
        Ok(Self { groups, fans: Fan::all(puzzle.move_states()), views: None, puzzle, is_consistent })
    }

    /// Whether no move changes the estimate by more than one.
    pub(crate) fn is_consistent(&self) -> bool {
        self.is_consistent
    }

    /// Its separate lookups, for a search that makes many at once. Only [coloured](super::coloured) groups have them;
    /// for distinct pieces, use [`prune_children`](Self::prune_children).
    #[inline(always)]
    pub fn views(&self) -> Option<&Views> {
        self.views.as_ref()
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
        if let Some(views) = &self.views {
            return views.estimate(self.puzzle.pieces(), state);
        }
        self.combine(|_, group| group.cost(state))
    }

    /// Fills in the sum of all its lookups, for each of the states whose [positions](super::Pieces::positions) lie end to
    /// end. That is no lower bound, but it tells more states apart than the estimate does, so it suits a beam search.
    ///
    /// # Panics
    ///
    /// It may, if a state is not a solvable one of this puzzle.
    pub fn sum_lookups(&self, positions: &[u8], sums: &mut [u32]) {
        let pieces = self.puzzle.pieces();
        if let Some(views) = &self.views {
            return views.sum_lookups(pieces.count(), positions, sums);
        }
        sums.fill(0);
        let mut entries = Vec::with_capacity(sums.len());
        for group in &self.groups {
            for state in positions.chunks(pieces.count()) {
                let entry = group.indexer.entry(group.pieces.iter().map(|&piece| pieces.spot_at(piece, state[piece])));
                prefetch(group.table.padded_payload(), group.table.header().encoding.offset(entry));
                entries.push(entry);
            }
            for (sum, entry) in sums.iter_mut().zip(entries.drain(..)) {
                *sum += group.table.code(entry);
            }
        }
    }

    /// Fills in each group's term of its partition's largest sum.
    pub(super) fn fill_terms(&self, state: &State, values: &mut [u32]) {
        if let Some(views) = &self.views {
            return views.fill_terms(self.puzzle.pieces(), state, values);
        }
        for (value, group) in values.iter_mut().zip(&self.groups) {
            *value = group.cost(state);
        }
    }

    /// The costs of the group with this number.
    pub(super) fn costs_of(&self, group: usize) -> CostArray<'_> {
        match &self.views {
            Some(views) => views.cost_array(group),
            None => CostArray::of_codes(&self.groups[group].table, self.groups[group].table.entries()),
        }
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
