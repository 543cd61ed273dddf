//! A search that writes each level's new states to a checkpoint. A part's frame has, for each node
//! that grew, its number in a lane of its own, and then its new orders.

use super::super::graph::{Node, Part};
use super::super::search::Search;
use super::super::sweep::Record;
use super::Spill;
use crate::error::Result;
use crate::jobs::kernel::Lane;
use crate::jobs::scratch::{Checkpoint, Writer};
use pdbforge_core::units;
use pdbforge_store::writing::Step;

/// zstd's level. Higher ones save little here.
const PACKING: i32 = -1;

pub struct Journal {
    /// The last has no states on any rank. Each one's note is the count of states on all of them.
    pub levels: Vec<Checkpoint>,
    /// This rank's, without their edges.
    pub parts: Vec<Part>,
}

pub fn search(spill: &Spill<'_>) -> Result<Journal> {
    let (nodes, progress, cluster, first) = (spill.nodes, spill.context.progress, spill.cluster, spill.own().start);
    let mut levels: Vec<_> = (0..).map_while(|level| spill.scratch.open(Step::Level(level), progress)).collect();
    levels.truncate(cluster.each(levels.len() as u64).min().unwrap_or(0) as usize);
    let is_done = |levels: &[Checkpoint]| levels.last().is_some_and(|last| last.notes == [0]);

    let owned: Vec<_> = spill.bounds.windows(2).map(|rank| &spill.ranges[rank[0]..rank[1]]).collect();
    let mut search = Search::new(nodes, &owned, cluster, spill.context)?;
    if let Some(last) = levels.len().checked_sub(1) {
        progress.note(&format!("going on from the checkpoint of level {last}"));
        progress.stage("restoring", levels.len() as u64);
    }
    for (level, checkpoint) in levels.iter().enumerate().filter(|_| !is_done(&levels)) {
        search.restore(level, |part, share| {
            replay(checkpoint, first + part, nodes.shape.lanes, &mut Vec::new(), |number, orders| {
                share.add(number, orders);
            })
        })?;
        progress.advance(1);
        spill.context.go_on()?;
    }

    let count = [0, 1].map(|side| nodes.nodes_of(&nodes.all_sets(), side).end as u64);
    progress.stage("searching", (count[0] + count[1]) * nodes.shape.orders() as u64);
    progress.advance(levels.iter().flat_map(|level| &level.notes).sum());
    while !is_done(&levels) {
        let (level, writer) = (levels.len(), spill.scratch.create(Step::Level(levels.len()), PACKING)?);
        let log = |(key, part): (usize, &Part)| Log {
            writer: &writer,
            key,
            nodes: part.sides[level % 2].nodes.len(),
            lanes: Vec::new(),
        };
        let logs = (first..).zip(&search.parts).map(log).collect();
        let states = cluster.each(search.advance(level, logs)?.0).sum();
        levels.push(writer.finish(vec![states])?);
        progress.advance(states);
        spill.context.go_on()?;
    }
    if cluster.size() > 1 {
        let sent: u64 = cluster.each(search.halo.sent).sum();
        progress.note(&format!("{} ranks exchanged {}", cluster.size(), units::bytes(sent)));
    }
    let mut parts = search.parts;
    parts.iter_mut().flat_map(|part| &mut part.sides).for_each(|side| side.edges = Vec::new());
    Ok(Journal { levels, parts })
}

/// Gives `take` the number and the new orders of each node of a part that grew at a level.
#[inline(always)]
pub fn replay(
    level: &Checkpoint,
    part: usize,
    lanes: usize,
    buffer: &mut Vec<Lane>,
    mut take: impl FnMut(usize, &mut [Lane]),
) -> Result<()> {
    for entry in level.get(part as u64, buffer)?.chunks_exact_mut(1 + lanes) {
        take(entry[0][0] as usize, &mut entry[1..]);
    }
    Ok(())
}

/// One part's frame of one level.
struct Log<'a> {
    writer: &'a Writer,
    key: usize,
    nodes: usize,
    lanes: Vec<Lane>,
}

impl Record for Log<'_> {
    /// Returns the count of states.
    #[inline(always)]
    fn record(&mut self, number: usize, _: Node, fresh: &mut [Lane]) -> u64 {
        self.lanes.reserve_exact(self.nodes * (1 + fresh.len()) - self.lanes.len());
        self.lanes.push([number as u64, 0]);
        self.lanes.extend_from_slice(fresh);
        fresh.as_flattened().iter().map(|word| u64::from(word.count_ones())).sum()
    }

    fn finish(self) -> Result<()> {
        if self.lanes.is_empty() { Ok(()) } else { self.writer.put(self.key as u64, bytemuck::cast_slice(&self.lanes)) }
    }
}
