//! The fastest way to a table: every mark stays in memory.

use std::ops::Range;

use pdbforge_core::tiles::Blank;

use super::codes::{self, Coder};
use super::graph::Nodes;
use super::levels::Levels;
use super::reorder::Reordered;
use super::search::Search;
use super::table::{Summary, WantedTable, trim_histogram};
use crate::cluster::Alone;
use crate::error::Result;
use crate::jobs::levels::{self, LevelSearch, Outcome};
use crate::jobs::pace::Curve;
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::jobs::{JobContext, Output, payload};

/// Threads take parts one at a time, so many small ones keep them all busy.
const PARTS_PER_THREAD: usize = 64;
const MOST_SETS_IN_PART: usize = 4096;

/// Computes a table and writes it to `output`.
pub fn build(table: &WantedTable, nodes: &Nodes, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
    let indexer = table.indexer(nodes)?;
    let (levels, mut histogram) = search(nodes, context)?;
    let deepest = trim_histogram(&mut histogram);
    let coder = Coder::new(nodes);
    let largest_nibble = codes::largest_nibble(&coder, &levels, nodes.all_sets(), deepest, context.kernel);
    let header = table.header(&indexer, Summary { largest_nibble, histogram })?;
    if table.pattern.blank == Blank::Region {
        return payload::write(&header, &coder.codes(&levels, header.encoding), context, output);
    }
    let reordered = Reordered::new(nodes, &coder, levels, header.encoding, &indexer, context.kernel)?;
    payload::write(&header, &reordered, context, output)
}

/// Every entry's level, and how many each level has.
fn search(nodes: &Nodes, context: &JobContext<'_>) -> Result<(Levels, Vec<u64>)> {
    let pattern = &nodes.pattern;
    let slots = nodes.slots_of(&nodes.all_sets()).end;
    let entries_per_order = match pattern.blank {
        Blank::Cell => nodes.all_sets().len() * (pattern.grid.cells() - pattern.tiles()),
        Blank::Compressed | Blank::Region => slots,
    };

    let ranges = nodes.cut(PARTS_PER_THREAD * rayon::current_num_threads(), MOST_SETS_IN_PART);
    let search = Search::new(nodes, &[&ranges], &Alone, context)?;
    let mut levels = Levels::new(nodes, slots)?;
    // Memory that is sure to be needed is claimed now, since the wait for it would upset the time left.
    let all_nodes = search.parts.iter().flat_map(|part| &part.sides).flat_map(|side| &side.nodes);
    levels.reserve(all_nodes.map(|node| node.first_level).max().unwrap_or(0).into())?;

    let mut marking = MarkingSearch { nodes, ranges: &ranges, search, levels, has_states: false };
    let entries = entries_per_order as u64 * nodes.shape.orders() as u64;
    let histogram = levels::run(&mut marking, None, entries, Curve::STEEP, context)?;
    marking.levels.finish();
    Ok((marking.levels, histogram))
}

/// A search that marks each entry with its level, in memory.
struct MarkingSearch<'a> {
    nodes: &'a Nodes,
    /// The sets of each part.
    ranges: &'a [Range<usize>],
    search: Search<'a>,
    levels: Levels,
    /// Whether the latest level has states. It may have states but no new entry, since states can share an entry.
    has_states: bool,
}

impl LevelSearch for MarkingSearch<'_> {
    /// Counts only the states that are the first to reach their entries.
    fn advance(&mut self, level: usize, _: Option<&Writer>) -> Result<u64> {
        let slots = self.ranges.iter().map(|sets| self.nodes.slots_of(sets));
        let recorders = self.levels.recorders(level, slots)?;
        let found = self.search.advance(level, recorders)?;
        self.has_states = found.has_states;
        Ok(found.recorded)
    }

    fn restore(&mut self, _: usize, _: &Checkpoint) -> Result<()> {
        unreachable!("a search in memory has no journal")
    }

    fn outcome(&self, _: usize, entries: u64) -> Outcome {
        Outcome { entries, is_last: !self.has_states }
    }
}
