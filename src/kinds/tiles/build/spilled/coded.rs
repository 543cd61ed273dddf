//! Each part's codes, filed so that the table can be written a little at a time.
//!
//! A table of regions is in the search's own order, so a part has one frame. Any other is in the
//! order of its first tile's cell, so a part has a frame for each cell, with the runs that have the
//! first tile there.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::{Blank, Indexer, MAX_CELLS, cells_of};
use rayon::prelude::*;

use super::super::codes::{self, Codes, RUN_TILES};
use super::super::graph::{Nodes, Part};
use super::super::levels::Levels;
use super::super::orders::factorial;
use super::super::reorder::{Reordered, chunk_shape, pack_run};
use super::super::sweep::Record;
use super::Spill;
use super::journal::{Journal, replay};
use crate::error::Result;
use crate::jobs::Output;
use crate::jobs::kernel::{Lane, Vectors, Work};
use crate::jobs::payload::{self, Chunks};
use crate::jobs::scratch::{Checkpoint, Writer};

/// The parts of a table of regions that are written at once.
pub const BATCH: usize = 4;

fn key(part: usize, cell: u8) -> u64 {
    (part * MAX_CELLS) as u64 + u64::from(cell)
}

/// How runs are filed.
#[derive(Clone, Copy)]
struct Filing {
    by_cell: bool,
    /// The tiles of a run, its encoding, and its bytes.
    last: usize,
    encoding: Encoding,
    record: usize,
    /// The bytes that one slot adds to a frame.
    piece: usize,
}

impl Filing {
    fn new(nodes: &Nodes, encoding: Encoding) -> Self {
        let by_cell = nodes.pattern.blank != Blank::Region;
        let (last, encoding, frames) = match by_cell {
            true => (chunk_shape(&nodes.pattern).0, encoding.max(Encoding::Nibble), nodes.shape.tiles),
            false => (RUN_TILES, encoding, 1),
        };
        let record = encoding.bytes(factorial(last) as u64) as usize;
        Self { by_cell, last, encoding, record, piece: nodes.shape.orders() / factorial(last) / frames * record }
    }

    /// The length of a part's frame for a cell.
    fn length(self, nodes: &Nodes, sets: &Range<usize>, cell: u8) -> usize {
        let listed = sets.clone().zip(nodes.sets.range(sets.start as u64..sets.end as u64));
        let filed = listed.filter(|(_, set)| !self.by_cell || set >> cell & 1 == 1);
        self.piece * filed.map(|(rank, _)| nodes.slots_of(&(rank..rank + 1)).len()).sum::<usize>()
    }
}

/// Codes this rank's parts. Returns the whole table's histogram, and the largest code of a nibble.
pub fn make(spill: &Spill<'_>, journal: &Journal, encoding: Encoding, writer: &Writer) -> Result<(Vec<u64>, u32)> {
    let (nodes, context, filing) = (spill.nodes, spill.context, Filing::new(spill.nodes, encoding));
    let (next, depth) = (AtomicUsize::new(0), journal.levels.len() - 1);
    let most_slots = journal.parts.iter().map(|part| nodes.slots_of(&part.sets).len()).max().unwrap_or(0);
    context.progress.stage("coding", journal.parts.len() as u64);
    // Each thread's findings are the largest nibble, and then the histogram.
    let work = |_| {
        let (mut levels, mut findings, mut buffer) = (Levels::new(nodes, most_slots)?, vec![0; 1 + depth], Vec::new());
        let mut frames = vec![Vec::new(); MAX_CELLS];
        for (number, part) in
            std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).map_while(|at| Some((at, journal.parts.get(at)?)))
        {
            let (number, histogram) = (spill.own().start + number, &mut findings[1..]);
            context.kernel.run(Marking {
                nodes,
                journal,
                number,
                part,
                levels: &mut levels,
                histogram,
                buffer: &mut buffer,
            })?;
            findings[0] =
                findings[0].max(codes::largest_nibble(nodes, &levels, part.sets.clone(), depth as u32 - 1).into());
            let codes = &Codes::new(nodes, &levels, encoding, filing.last);
            context.kernel.run(Coding { nodes, codes, filing, slots: nodes.slots_of(&part.sets), frames: &mut frames });
            for (cell, frame) in (0..).zip(&mut frames).filter(|(_, frame)| !frame.is_empty()) {
                writer.put(key(number, cell), frame)?;
                // Another part's cells may be others, so only a lone frame keeps its memory.
                if filing.by_cell { *frame = Vec::new() } else { frame.clear() }
            }
            context.progress.advance(1);
            context.go_on()?;
        }
        Ok(findings)
    };
    let join = |all: Vec<Vec<u64>>| -> Vec<u64> {
        let column = |at: usize| all.iter().map(move |findings| findings[at]);
        column(0).max().into_iter().chain((1..=depth).map(|at| column(at).sum())).collect()
    };
    let own = join((0..rayon::current_num_threads()).into_par_iter().map(work).collect::<Result<_>>()?);
    let mut histogram = join(spill.cluster.share(&own));
    let nibble = histogram.remove(0) as u32;
    while histogram.pop_if(|count| *count == 0).is_some() {}
    let deepest = histogram.len() as u32 - 1;
    Ok((histogram, nibble.min(deepest)))
}

/// The marking of one part's entries with their levels.
struct Marking<'a> {
    nodes: &'a Nodes,
    journal: &'a Journal,
    number: usize,
    part: &'a Part,
    levels: &'a mut Levels,
    histogram: &'a mut [u64],
    buffer: &'a mut Vec<Lane>,
}

impl Work for Marking<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> Result<()> {
        let slots = self.nodes.slots_of(&self.part.sets);
        self.levels.reset(slots.clone());
        for (level, (checkpoint, count)) in self.journal.levels.iter().zip(self.histogram).enumerate() {
            let (mut recorder, side) =
                (self.levels.recorders(level, [slots.clone()].into_iter())?.remove(0), &self.part.sides[level % 2]);
            replay(
                checkpoint,
                self.number,
                self.nodes.shape.lanes,
                self.buffer,
                #[inline(always)]
                |number, orders| *count += recorder.record(number, side.nodes[number], orders),
            )?;
        }
        Ok(())
    }
}

/// The filling of one part's frames.
struct Coding<'a> {
    nodes: &'a Nodes,
    codes: &'a Codes<'a>,
    filing: Filing,
    slots: Range<usize>,
    frames: &'a mut [Vec<u8>],
}

impl Work for Coding<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Vectors) {
        let Filing { by_cell, encoding, record, piece, .. } = self.filing;
        let mut records = vec![0; piece * if by_cell { self.nodes.shape.tiles } else { 1 }];
        for (slot, set) in self.slots.clone().zip(self.nodes.sets_of_slots(self.slots.start)) {
            self.codes.runs(
                slot,
                set,
                #[inline(always)]
                |run, codes| pack_run(encoding, codes, &mut records[run * record..][..record]),
            );
            for (cell, piece) in cells_of(if by_cell { set } else { 1 }).zip(records.chunks(piece)) {
                self.frames[usize::from(cell)].extend_from_slice(piece);
            }
        }
    }
}

/// Brings every rank's frames to the leader, a few at a time, and writes the table there.
pub fn write(
    spill: &Spill<'_>,
    coded: &Checkpoint,
    header: &Header,
    indexer: &Indexer,
    output: &mut Output<'_>,
) -> Result<()> {
    let (nodes, filing, parts) = (spill.nodes, Filing::new(spill.nodes, header.encoding), spill.ranges.len());
    let mut writer = payload::Writer::start(header, spill.context, output)?;
    let steps: Vec<(Range<usize>, u8)> = match filing.by_cell {
        true => (0..nodes.pattern.grid.cells() as u8).map(|cell| (0..parts, cell)).collect(),
        false => (0..parts).step_by(BATCH).map(|start| (start..parts.min(start + BATCH), 0)).collect(),
    };
    let (count, mut batch) = (steps.len() as u64, Vec::new());
    for (parts, cell) in steps {
        let frames = gather(spill, coded, parts.clone(), cell)?;
        if spill.cluster.rank() > 0 {
            continue;
        }
        let lengths: Vec<usize> = spill.ranges[parts].par_iter().map(|sets| filing.length(nodes, sets, cell)).collect();
        let unpack = |mut bytes: &mut [u8]| {
            let places: Vec<_> = lengths.iter().flat_map(|&length| bytes.split_off_mut(..length)).collect();
            frames.into_par_iter().zip(places).try_for_each(|(frame, place)| coded.unpack(&frame, place))
        };
        if filing.by_cell {
            let chunks = Reordered::with_first_on(cell, nodes, header.encoding, indexer, unpack)?;
            let each = header.entries / count / chunks.length() as u64;
            writer.chunks(&chunks, u64::from(cell) * each..u64::from(cell + 1) * each)?;
        } else {
            batch.resize(lengths.iter().sum(), 0);
            unpack(&mut batch)?;
            let entries = 8 * batch.len() as u64 / header.encoding as u64;
            writer.packed(&mut batch, entries)?;
        }
    }
    writer.finish()
}

/// On the leader, some parts' frames for a cell. Each travels with its length before it.
fn gather(spill: &Spill<'_>, coded: &Checkpoint, parts: Range<usize>, cell: u8) -> Result<Vec<Vec<u8>>> {
    let (mut message, mut frames) = (Vec::new(), Vec::new());
    for part in parts.filter(|part| spill.own().contains(part)) {
        let frame = coded.packed(key(part, cell))?;
        message.extend((frame.len() as u64).to_le_bytes().into_iter().chain(frame));
    }
    for message in spill.cluster.gather(message) {
        let mut rest = &message[..];
        while let Some((length, after)) = rest.split_first_chunk() {
            let frame;
            (frame, rest) = after.split_at(u64::from_le_bytes(*length) as usize);
            frames.push(frame.to_vec());
        }
    }
    Ok(frames)
}
