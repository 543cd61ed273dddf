//! Takes a spilled build through its steps, from the last checkpoint that every rank has.

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Cost, Indexer};
use pdbforge_core::units;
use pdbforge_store::writing::Step;

use super::super::graph::Nodes;
use super::super::table::WantedTable;
use super::spill::Spill;
use super::{coded, logged, write};
use crate::cluster::Cluster;
use crate::error::Result;
use crate::jobs::scratch::{Checkpoint, Scratch};
use crate::jobs::{JobContext, Output};

/// zstd's level for the codes.
const PACKING: i32 = 1;

/// Computes this rank's share of a table. The leader writes the whole to `output`.
pub fn build(
    table: &WantedTable,
    nodes: &Nodes,
    scratch: &Scratch,
    cluster: &dyn Cluster,
    context: &JobContext<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let indexer = table.indexer(nodes)?;
    let spill = Spill::new(nodes, context, scratch, cluster);
    scratch.files.tidy();
    let earlier = scratch.open(Step::Codes, context.progress);
    let all_have_codes = cluster.each(earlier.is_some().into()).all(|found| found == 1);
    let codes = match earlier {
        Some(codes) if all_have_codes => {
            context.progress.note("going on from the checkpoint after the search");
            codes
        }
        _ => search_and_code(&spill, table, &indexer)?,
    };
    let header = table.header(&indexer, coded::from_words(&codes.notes))?;
    write::write(&spill, &codes, &header, &indexer, output)
}

/// The checkpoint of codes. Its notes are the table's summary.
fn search_and_code(spill: &Spill<'_>, table: &WantedTable, indexer: &Indexer) -> Result<Checkpoint> {
    let searched = logged::search(spill)?;
    // What `auto` gives is known only after the codes are, so a wrong guess makes them again.
    let likeliest = if table.pattern.cost == Cost::Pattern { Encoding::Nibble } else { Encoding::Byte };
    let mut encoding = table.encoding.encoding.unwrap_or(likeliest);
    let codes = loop {
        let writer = spill.scratch.create(Step::Codes, PACKING)?;
        let summary = coded::make(spill, &searched, encoding, &writer)?;
        let settled = table.header(indexer, summary.clone())?.encoding;
        if settled == encoding {
            break writer.finish(coded::to_words(&summary))?;
        }
        encoding = settled;
    };
    // Only when every rank has its codes can any do without its journal. This sum waits for them all.
    let own_bytes = codes.bytes() + searched.journal.bytes();
    let bytes: u64 = spill.cluster.each(own_bytes).sum();
    spill.context.progress.note(&format!("the scratch files came to {}", units::bytes(bytes)));
    searched.journal.remove();
    Ok(codes)
}
