//! A search that writes each level's new states to the journal. A part's frame has, for each node
//! that grew, its number in a strip of its own, and then its new orders.

use pdbforge_core::units;

use super::super::bits::count_ones;
use super::super::graph::{Node, Part};
use super::super::search::Search;
use super::super::sweep::Record;
use super::spill::Spill;
use crate::error::Result;
use crate::jobs::journal::Journal;
use crate::jobs::kernel::Strip;
use crate::jobs::levels::{self, LevelSearch};
use crate::jobs::pace::Curve;
use crate::jobs::scratch::{Checkpoint, Writer};

/// A finished search.
pub struct Searched<'a> {
    pub journal: Journal<'a>,
    /// This rank's, without their edges.
    pub parts: Vec<Part>,
}

impl Searched<'_> {
    /// How many levels have states.
    pub fn depth(&self) -> usize {
        self.journal.levels().len() - 1
    }
}

/// Searches to the end, from the levels that every rank has already.
pub fn search<'a>(spill: &Spill<'a>) -> Result<Searched<'a>> {
    let Spill { nodes, context, cluster, scratch, .. } = *spill;
    let progress = context.progress;
    let mut journal = Journal::resume(scratch, cluster, context);
    let search = Search::new(nodes, &spill.ranges_by_rank(), cluster, context)?;
    let mut logging = LoggingSearch { spill, search, was_finished: journal.is_finished() };
    let node_count = nodes.nodes_before(nodes.all_sets().end) as u64;
    let states = node_count * nodes.shape.orders() as u64;
    levels::run(&mut logging, Some(&mut journal), states, Curve::STEEP, context)?;

    let search = logging.search;
    if cluster.size() > 1 {
        let sent: u64 = cluster.each(search.halo.sent).sum();
        progress.note(&format!("{} ranks exchanged {}", cluster.size(), units::bytes(sent)));
    }
    let mut parts = search.parts;
    for side in parts.iter_mut().flat_map(|part| &mut part.sides) {
        side.edges = Vec::new();
    }
    Ok(Searched { journal, parts })
}

/// A search that keeps no marks, and writes its levels to the journal.
struct LoggingSearch<'a> {
    spill: &'a Spill<'a>,
    search: Search<'a>,
    /// Whether an earlier run saved every level. Then no state needs to be restored.
    was_finished: bool,
}

impl LevelSearch for LoggingSearch<'_> {
    fn advance(&mut self, level: usize, writer: Option<&Writer>) -> Result<u64> {
        let writer = writer.expect("a spilled search has a journal");
        let mut logs = Vec::new();
        for (key, part) in self.spill.own().zip(&self.search.parts) {
            logs.push(Log { writer, key, nodes: part.sides[level % 2].nodes.len(), strips: Vec::new() });
        }
        Ok(self.search.advance(level, logs)?.recorded)
    }

    fn restore(&mut self, level: usize, saved: &Checkpoint) -> Result<()> {
        if self.was_finished {
            return Ok(());
        }
        let first_part = self.spill.own().start;
        let strips = self.spill.nodes.shape.strips;
        self.search.restore(level, |part, share| {
            replay(saved, first_part + part, strips, &mut Vec::new(), |number, orders| {
                share.add(number, orders);
            })
        })
    }
}

/// Gives `take` the number and the new orders of each node of a part that grew at a level.
#[inline(always)]
pub fn replay(
    level: &Checkpoint,
    part: usize,
    strips: usize,
    buffer: &mut Vec<Strip>,
    mut take: impl FnMut(usize, &mut [Strip]),
) -> Result<()> {
    for entry in level.get(part as u64, buffer)?.chunks_exact_mut(1 + strips) {
        take(entry[0][0] as usize, &mut entry[1..]);
    }
    Ok(())
}

/// One part's frame of one level.
struct Log<'a> {
    writer: &'a Writer,
    key: usize,
    nodes: usize,
    strips: Vec<Strip>,
}

impl Record for Log<'_> {
    /// Returns the count of states.
    #[inline(always)]
    fn record(&mut self, number: usize, _: Node, fresh: &mut [Strip]) -> u64 {
        self.strips.reserve_exact(self.nodes * (1 + fresh.len()) - self.strips.len());
        self.strips.push([number as u64, 0]);
        self.strips.extend_from_slice(fresh);
        count_ones(fresh.as_flattened())
    }

    fn finish(self) -> Result<()> {
        if self.strips.is_empty() {
            Ok(())
        } else {
            self.writer.put(self.key as u64, bytemuck::cast_slice(&self.strips))
        }
    }
}
