//! Reads each part's levels back from the journal, and [files](super::filing) its codes in a checkpoint.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{MAX_CELLS, cells_of};

use super::super::codes::{self, Coder, Codes, SPARE_BYTES};
use super::super::graph::{Nodes, Part};
use super::super::levels::Levels;
use super::super::sweep::Record;
use super::super::table::{Summary, trim_histogram};
use super::filing::{Filing, frame_key};
use super::logged::{Searched, replay};
use super::spill::Spill;
use crate::error::Result;
use crate::jobs::kernel::{Strip, Vectors, Work};
use crate::jobs::scratch::Writer;
use crate::parallel;

/// A summary as messages and notes hold it: the largest nibble, and then the histogram.
pub fn to_words(summary: &Summary) -> Vec<u64> {
    [&[summary.largest_nibble.into()], &summary.histogram[..]].concat()
}

/// Undoes [`to_words`].
pub fn from_words(words: &[u64]) -> Summary {
    Summary { largest_nibble: words[0] as u32, histogram: words[1..].to_vec() }
}

/// The summary of several threads' or ranks' parts together, each with `depth` levels.
fn join(summaries: Vec<Summary>, depth: usize) -> Summary {
    let mut joined = Summary { largest_nibble: 0, histogram: vec![0; depth] };
    for summary in summaries {
        joined.largest_nibble = joined.largest_nibble.max(summary.largest_nibble);
        for (total, count) in joined.histogram.iter_mut().zip(summary.histogram) {
            *total += count;
        }
    }
    joined
}

/// Codes this rank's parts, and returns the whole table's summary.
pub fn make(spill: &Spill<'_>, searched: &Searched<'_>, encoding: Encoding, writer: &Writer) -> Result<Summary> {
    spill.context.progress.stage("coding", searched.parts.len() as u64);
    let next_part = AtomicUsize::new(0);
    let of_threads =
        parallel::map(rayon::current_num_threads(), &|_| code_parts(spill, searched, encoding, writer, &next_part));
    let of_threads = of_threads.into_iter().collect::<Result<_>>()?;
    let own = join(of_threads, searched.depth());
    let of_ranks = spill.cluster.share(&to_words(&own)).iter().map(|words| from_words(words)).collect();
    let mut summary = join(of_ranks, searched.depth());
    let deepest = trim_histogram(&mut summary.histogram);
    summary.largest_nibble = summary.largest_nibble.min(deepest);
    Ok(summary)
}

/// One thread's work: it takes parts until none is left, and reuses its memory for each.
fn code_parts(
    spill: &Spill<'_>,
    searched: &Searched<'_>,
    encoding: Encoding,
    writer: &Writer,
    next_part: &AtomicUsize,
) -> Result<Summary> {
    let Spill { nodes, context, .. } = *spill;
    let filing = Filing::new(nodes, encoding);
    let coder = Coder::new(nodes);
    let most_slots = searched.parts.iter().map(|part| nodes.slots_of(&part.sets).len()).max().unwrap_or(0);
    let mut levels = Levels::new(nodes, most_slots)?;
    let deepest = searched.depth() as u32 - 1;
    let mut buffer = Vec::new();
    let mut frames = vec![Vec::new(); MAX_CELLS];
    let mut summary = Summary { largest_nibble: 0, histogram: vec![0; searched.depth()] };
    loop {
        let taken = next_part.fetch_add(1, Relaxed);
        let Some(part) = searched.parts.get(taken) else { return Ok(summary) };
        let number = spill.own().start + taken;
        let histogram = &mut summary.histogram;
        context.kernel.run(Marking {
            nodes,
            searched,
            number,
            part,
            levels: &mut levels,
            histogram,
            buffer: &mut buffer,
        })?;
        let nibble = codes::largest_nibble(&coder, &levels, part.sets.clone(), deepest, context.kernel);
        summary.largest_nibble = summary.largest_nibble.max(nibble);

        let codes = &coder.codes(&levels, encoding);
        context.kernel.run(Coding { nodes, codes, filing, slots: nodes.slots_of(&part.sets), frames: &mut frames });
        for (cell, frame) in (0..).zip(&mut frames) {
            if frame.is_empty() {
                continue;
            }
            writer.put(frame_key(number, cell), frame)?;
            // Another part's cells may be others, so only a lone frame keeps its memory.
            if filing.by_cell { *frame = Vec::new() } else { frame.clear() }
        }
        context.progress.advance(1);
        context.go_on()?;
    }
}

/// The marking of one part's entries with their levels.
struct Marking<'a> {
    nodes: &'a Nodes,
    searched: &'a Searched<'a>,
    number: usize,
    part: &'a Part,
    levels: &'a mut Levels,
    histogram: &'a mut [u64],
    buffer: &'a mut Vec<Strip>,
}

impl Work for Marking<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> Result<()> {
        let slots = self.nodes.slots_of(&self.part.sets);
        self.levels.reset(slots.clone());
        for (level, (checkpoint, count)) in self.searched.journal.levels().iter().zip(self.histogram).enumerate() {
            let mut recorder = self.levels.recorders(level, std::iter::once(slots.clone()))?.remove(0);
            let side = &self.part.sides[level % 2];
            replay(
                checkpoint,
                self.number,
                self.nodes.shape.strips,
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
    fn run(self, vectors: impl Vectors) {
        let Filing { by_cell, encoding, piece_bytes } = self.filing;
        let pieces = if by_cell { self.nodes.shape.tiles } else { 1 };
        let mut records = vec![0; pieces * piece_bytes + SPARE_BYTES];
        for (slot, set) in self.slots.clone().zip(self.nodes.sets_of_slots(self.slots.start)) {
            self.codes.pack(vectors, slot, set, encoding, &mut records);
            let frame_cells = if by_cell { set } else { 1 };
            for (cell, piece) in cells_of(frame_cells).zip(records.chunks(piece_bytes)) {
                self.frames[usize::from(cell)].extend_from_slice(piece);
            }
        }
    }
}
