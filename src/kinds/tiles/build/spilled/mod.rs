//! The way to a table that keeps only the search's bits in memory, and that ranks can share.
//!
//! The search writes each level's new states to a [`journal`]. Then each part's levels are read
//! back and [`coded`], and last the leader puts the codes in the table's order. Every step is a
//! checkpoint.

mod coded;
mod journal;

use std::ops::Range;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::Cost;

use super::PatternJob;
use super::graph::Nodes;
use crate::cluster::Cluster;
use crate::error::Result;
use crate::jobs::scratch::{Checkpoint, Scratch};
use crate::jobs::{JobContext, Output};
pub use coded::BATCH;
use pdbforge_core::units;
use pdbforge_store::writing::Step;

/// With fewer tiles a run of codes is all of a set's, and cannot be filed by its first tile.
pub const FEWEST_TILES: usize = 5;
/// About how many bytes of blocks a part has.
pub const PART_BYTES: usize = 2 << 20;

/// What the steps share.
struct Spill<'a> {
    nodes: &'a Nodes,
    context: &'a JobContext<'a>,
    scratch: &'a Scratch,
    cluster: &'a dyn Cluster,
    /// Every part's sets. They do not depend on the threads, so neither do the checkpoints.
    ranges: Vec<Range<usize>>,
    /// Each rank's first part, and last the count of parts.
    bounds: Vec<usize>,
}

impl Spill<'_> {
    fn own(&self) -> Range<usize> {
        self.bounds[self.cluster.rank()]..self.bounds[self.cluster.rank() + 1]
    }
}

pub fn build(
    job: &PatternJob,
    nodes: &Nodes,
    (scratch, cluster): (&Scratch, &dyn Cluster),
    context: &JobContext<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let before = |sets: usize| nodes.nodes_of(&(0..sets), 0).end + nodes.nodes_of(&(0..sets), 1).end;
    let (sets, indexer) = (nodes.all_sets().end, job.indexer(nodes)?);
    let ranges = nodes.cut(64.max(before(sets) * nodes.shape.bytes() / PART_BYTES), usize::MAX);
    let bound = |rank: usize| ranges.partition_point(|part| before(part.start) * cluster.size() < before(sets) * rank);
    let spill = Spill { bounds: (0..=cluster.size()).map(bound).collect(), nodes, context, scratch, cluster, ranges };

    scratch.files.tidy();
    let header = |coded: &Checkpoint| job.header(&indexer, coded.notes[1..].to_vec(), coded.notes[0] as u32);
    let earlier = scratch.open(Step::Codes, context.progress);
    let coded = match (cluster.each(earlier.is_some().into()).all(|found| found == 1), earlier) {
        (true, Some(coded)) => {
            context.progress.note("going on from the checkpoint after the search");
            coded
        }
        _ => search_and_code(&spill, job, |histogram, nibble| job.header(&indexer, histogram, nibble))?,
    };
    coded::write(&spill, &coded, &header(&coded)?, &indexer, output)
}

/// The checkpoint of codes. Its notes are the largest code of a nibble, and the histogram.
fn search_and_code(
    spill: &Spill<'_>,
    job: &PatternJob,
    header: impl Fn(Vec<u64>, u32) -> Result<Header>,
) -> Result<Checkpoint> {
    let journal = journal::search(spill)?;
    // What `auto` gives is known only after the codes are, so a wrong guess makes them again.
    let likeliest = if job.pattern.cost == Cost::Pattern { Encoding::Nibble } else { Encoding::Byte };
    let mut encoding = job.encoding.encoding.unwrap_or(likeliest);
    loop {
        let writer = spill.scratch.create(Step::Codes, 1)?;
        let (histogram, nibble) = coded::make(spill, &journal, encoding, &writer)?;
        let settled = header(histogram.clone(), nibble)?.encoding;
        if std::mem::replace(&mut encoding, settled) != settled {
            continue;
        }
        let coded = writer.finish([nibble.into()].into_iter().chain(histogram).collect())?;
        // Only when every rank has its codes can any do without its journal.
        let bytes: u64 = spill.cluster.each(journal.levels.iter().chain([&coded]).map(Checkpoint::bytes).sum()).sum();
        spill.context.progress.note(&format!("the scratch files came to {}", units::bytes(bytes)));
        journal.levels.into_iter().for_each(Checkpoint::remove);
        return Ok(coded);
    }
}
