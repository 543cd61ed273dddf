//! Breadth-first search backward from the goal. Each block has one writer, so the result is the same on any number of
//! threads. Threads take the blocks in *parts*, which are also the frames of a checkpoint.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::layout::{Design, Layout};
use super::sweep::{Sweep, Wake, count_states};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{STRIP_BITS, Strip};
use crate::parallel::{self, Grain};

/// A part has whole blocks, and about so many strips.
const STRIPS_PER_PART: usize = 1 << 14;
/// A block's count of states, whether it grew at each of two levels, and whether it is awake.
const BYTES_PER_BLOCK: u64 = 5;
/// More than a layout's tables take.
const BYTES_OF_TABLES: u64 = 4 << 20;

/// A search between two levels.
pub struct Search<'a> {
    layout: &'a Layout<'a>,
    /// The states of all levels so far.
    reached: Buffer<Strip>,
    /// Where a level is written, while the blocks read `reached`. Between levels it is the same as that, except in the
    /// blocks that grew.
    next: Option<Buffer<Strip>>,
    counts: Vec<u16>,
    grew: Vec<bool>,
    grows: Vec<bool>,
    awake: Vec<AtomicBool>,
}

/// What a level has done to one part.
pub struct Gain<'a> {
    pub part: usize,
    pub before: &'a [Strip],
    pub after: &'a [Strip],
    /// For each block, whether it differs between the two.
    pub grew: &'a [bool],
}

impl Design {
    pub fn blocks_per_part(&self) -> usize {
        STRIPS_PER_PART / self.strips
    }

    pub fn strips_per_part(&self) -> usize {
        self.blocks_per_part() * self.strips
    }

    pub fn parts(&self) -> usize {
        (self.blocks as usize).div_ceil(self.blocks_per_part())
    }

    /// What a search takes that has so many bits for each state, which is 1 or 2.
    pub fn memory_of_search(&self, bits: u64) -> u64 {
        let part_bytes = self.bytes().min((STRIPS_PER_PART * size_of::<Strip>()) as u64);
        let of_threads = 4 * part_bytes * rayon::current_num_threads() as u64;
        let of_blocks = self.blocks.saturating_mul(BYTES_PER_BLOCK);
        self.bytes().saturating_mul(bits).saturating_add(of_blocks).saturating_add(of_threads + BYTES_OF_TABLES)
    }
}

impl<'a> Search<'a> {
    /// A search with two bits for each state.
    pub fn new(layout: &'a Layout<'a>) -> Result<Self> {
        let search = Self::with_one_bit(layout)?;
        Ok(Self { next: Some(Buffer::claimed(search.reached.len())?), ..search })
    }

    /// A search that keeps no level by itself. After each, the caller must [restore](Self::restore) the parts' gains.
    pub fn with_one_bit(layout: &'a Layout<'a>) -> Result<Self> {
        let blocks = layout.blocks.count() as usize;
        Ok(Self {
            layout,
            reached: Buffer::claimed(blocks * layout.design.strips)?,
            next: None,
            counts: vec![0; blocks],
            grew: vec![false; blocks],
            grows: vec![false; blocks],
            awake: (0..blocks).map(|_| AtomicBool::new(false)).collect(),
        })
    }

    /// Finds the states of a level, and returns their count. `record` gets each part's gain, with that part's item of
    /// `shares`. After an error the search cannot go on.
    pub fn advance<Share>(
        &mut self,
        level: usize,
        shares: impl ExactSizeIterator<Item = Share> + Send,
        record: impl Fn(Share, Gain<'_>) -> Result<()> + Sync,
        context: &JobContext<'_>,
    ) -> Result<u64> {
        let layout = self.layout;
        let awake = self.wake_if_sparse(context).then_some(&self.awake[..]);
        let blocks_per_part = layout.design.blocks_per_part();
        let strips_per_part = layout.design.strips_per_part();
        let outputs: Vec<Option<&mut [Strip]>> = match &mut self.next {
            Some(next) => next.chunks_mut(strips_per_part).map(Some).collect(),
            None => (0..layout.design.parts()).map(|_| None).collect(),
        };
        let reached = &self.reached[..];
        let grew = &self.grew[..];
        let of_blocks = self.counts.chunks_mut(blocks_per_part).zip(self.grows.chunks_mut(blocks_per_part));
        let tasks = outputs.into_iter().zip(of_blocks).zip(shares).enumerate();

        let total = AtomicU64::new(0);
        parallel::try_for_each(tasks, Grain::AtMost(8), |(part, ((output, (counts, grows)), share))| {
            context.go_on()?;
            let before = &reached[part * strips_per_part..][..counts.len() * layout.design.strips];
            let mut copy = if output.is_none() { before.to_vec() } else { Vec::new() };
            let next = output.unwrap_or(&mut copy);
            let first_block = part * blocks_per_part;
            grows.fill(false);
            let sweep = Sweep { layout, reached, grew, awake, first_block, next, counts, grows };
            let found = if level == 0 { add_goal(sweep) } else { context.kernel.run(sweep) };
            total.fetch_add(found, Relaxed);
            record(share, Gain { part, before, after: next, grew: grows })
        })?;

        if let Some(next) = &mut self.next {
            std::mem::swap(&mut self.reached, next);
        }
        std::mem::swap(&mut self.grew, &mut self.grows);
        Ok(total.into_inner())
    }

    /// If few blocks grew, finds the blocks that have a move to one, so that the others need not look for theirs.
    fn wake_if_sparse(&mut self, context: &JobContext<'_>) -> bool {
        let grown = self.grew.iter().filter(|&&grew| grew).count();
        if grown * self.layout.fans.most_moves().max(3) > self.grew.len() {
            return false;
        }
        self.awake.fill_with(AtomicBool::default);
        let Self { layout, grew, awake, .. } = &*self;
        parallel::for_each_range(grew.len(), Grain::AtLeast(1024), &|blocks| {
            context.kernel.run(Wake { layout, grew, awake, blocks });
        });
        true
    }

    /// Takes some further states as reached. `add` gets each part's number and its strips, and sets their bits.
    pub fn restore(&mut self, add: &(dyn Fn(usize, &mut [Strip]) -> Result<()> + Sync)) -> Result<()> {
        let design = self.layout.design;
        let of_blocks =
            self.counts.chunks_mut(design.blocks_per_part()).zip(self.grew.chunks_mut(design.blocks_per_part()));
        let tasks = self.reached.chunks_mut(design.strips_per_part()).zip(of_blocks).enumerate();
        parallel::try_for_each(tasks, Grain::Any, |(part, (strips, (counts, grew)))| {
            add(part, strips)?;
            for ((block, count), grew) in strips.chunks(design.strips).zip(counts).zip(grew) {
                let restored = count_states(block);
                *grew |= restored > *count;
                *count = restored;
            }
            Ok(())
        })
    }
}

/// Level 0 in one part. Returns 1 if the goal is there.
fn add_goal(sweep: Sweep<'_>) -> u64 {
    let goal = sweep.layout.bit_of(&sweep.layout.space.goal());
    let strips = sweep.layout.design.strips;
    let strip = (goal / STRIP_BITS as u64) as usize;
    let Some(strip) = strip.checked_sub(sweep.first_block * strips).filter(|&strip| strip < sweep.next.len()) else {
        return 0;
    };
    let bit = goal as usize % STRIP_BITS;
    sweep.next[strip][bit / 64] = 1 << (bit % 64);
    sweep.counts[strip / strips] = 1;
    sweep.grows[strip / strips] = true;
    1
}
