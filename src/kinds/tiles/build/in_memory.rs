//! The fastest way to a table: every mark stays in memory.

use pdbforge_core::tiles::Blank;

use super::PatternJob;
use super::codes::{self, Codes};
use super::graph::Nodes;
use super::levels::Levels;
use super::reorder::Reordered;
use super::search::Search;
use crate::cluster::Alone;
use crate::error::Result;
use crate::jobs::{JobContext, Output, payload};

pub fn build(job: &PatternJob, nodes: &Nodes, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
    let (pattern, indexer) = (&job.pattern, job.indexer(nodes)?);
    let (levels, histogram) = search(nodes, context)?;
    let nibble = codes::largest_nibble(nodes, &levels, nodes.all_sets(), histogram.len() as u32 - 1);
    let header = job.header(&indexer, histogram, nibble)?;
    if pattern.blank == Blank::Region {
        let codes = Codes::new(nodes, &levels, header.encoding, pattern.tiles().min(codes::RUN_TILES));
        return payload::write(&header, &codes, context, output);
    }
    payload::write(&header, &Reordered::new(nodes, levels, header.encoding, &indexer, context.kernel)?, context, output)
}

/// Every entry's level, and how many each level has.
fn search(nodes: &Nodes, context: &JobContext<'_>) -> Result<(Levels, Vec<u64>)> {
    let (pattern, all) = (&nodes.pattern, nodes.all_sets());
    let slots = nodes.slots_of(&all).end;
    let per_order =
        if pattern.blank == Blank::Cell { all.end * (pattern.grid.cells() - pattern.tiles()) } else { slots };
    context.progress.stage("searching", per_order as u64 * nodes.shape.orders() as u64);

    let ranges = nodes.cut(64 * rayon::current_num_threads(), 4096);
    let (mut search, mut levels) = (Search::new(nodes, &[&ranges], &Alone, context)?, Levels::new(nodes, slots)?);
    let mut histogram = Vec::new();
    loop {
        let recorders = levels.recorders(histogram.len(), ranges.iter().map(|sets| nodes.slots_of(sets)))?;
        let (entries, true) = search.advance(histogram.len(), recorders)? else { break };
        context.progress.advance(entries);
        context.go_on()?;
        histogram.push(entries);
    }
    levels.finish();
    while histogram.pop_if(|count| *count == 0).is_some() {}
    Ok((levels, histogram))
}
