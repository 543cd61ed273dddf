//! The heuristic of a permutation database: the largest of some sums of lookups (paper, 2.3.2).

use super::index::{Fan, Indexer};
use super::layout::Layout;
use super::pattern::Pattern;
use super::pieces::State;
use super::puzzle::Puzzle;
use super::tracker::Tracker;
use crate::error::ensure_sound;
use crate::format::{Encoding, TableKind};
use crate::{Error, Result, Table};

#[derive(Debug)]
pub(super) struct Group {
    pub pieces: Vec<usize>,
    pub indexer: Indexer,
    pub table: Table,
    /// Whether it is the last of its partition.
    pub ends_sum: bool,
}

/// A lower bound on the moves that a state needs. It is consistent. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    pub(super) groups: Vec<Group>,
    pub(super) fans: Vec<Fan>,
}

impl Heuristic {
    pub(crate) fn new(body: &str, tables: &[Table]) -> Result<Self> {
        let Layout { puzzle, partitions } = Layout::parse(body)?;
        ensure_sound!(
            partitions.iter().flatten().count() == tables.len(),
            "its groups and its tables differ in number"
        );
        let listed =
            partitions.iter().flat_map(|groups| (1..).zip(groups).map(|(count, group)| (group, count == groups.len())));
        let group = |((group, ends_sum), table): ((&Vec<u8>, bool), &Table)| {
            let (pattern, header) = (Pattern::new(&puzzle, group)?, table.header());
            header.check_kind(TableKind::Pieces)?;
            let serves = header.description == pattern.to_bytes() && header.encoding != Encoding::Bit;
            ensure_sound!(serves, "table {:.12} is not that of pieces {group:?}", table.id());
            let indexer = Indexer::new(&pattern).map_err(|_| Error::damaged("its pattern is too large to index"))?;
            header.check_entries(indexer.entries())?;
            Ok(Group {
                pieces: group.iter().map(|&piece| piece.into()).collect(),
                indexer,
                table: table.clone(),
                ends_sum,
            })
        };
        let groups = listed.zip(tables).map(group).collect::<Result<_>>()?;
        Ok(Self { groups, fans: Fan::all(&puzzle.moves), puzzle })
    }

    /// The orbits and moves.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// A lower bound on the moves that `state` needs.
    ///
    /// # Panics
    ///
    /// It may, if the state is another puzzle's.
    pub fn estimate(&self, state: &State) -> u32 {
        self.combine(|_, group| group.table.code(group.indexer.entry(group.pieces.iter().map(|&piece| state.0[piece]))))
    }

    /// Starts to follow `state` move by move. Each thread needs a tracker of its own.
    ///
    /// # Panics
    ///
    /// It may, if the state is another puzzle's.
    pub fn track(&self, state: &State) -> Tracker<'_> {
        Tracker::new(self, state)
    }

    #[inline(always)]
    pub(super) fn combine(&self, cost: impl Fn(usize, &Group) -> u32) -> u32 {
        let (mut best, mut sum) = (0, 0);
        for (number, group) in self.groups.iter().enumerate() {
            sum += cost(number, group);
            (best, sum) = (best.max(sum), if group.ends_sum { 0 } else { sum });
        }
        best
    }
}
