//! The level at which each entry was first reached, kept as planes of bits.
//!
//! Plane `p` has a block for each slot, and holds bit `p` of each entry's *mark*: 0 until it is
//! reached, then 1 more than its level. Where only the pattern's moves count, the Manhattan distance
//! gives a level's parity, and the mark is 1 more than half the level.

use std::ops::Range;

use pdbforge_core::memory::prefetch;
use pdbforge_core::tiles::{Blank, Cost};

use super::graph::{Node, Nodes};
use super::sweep::Record;
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Lane, SPREAD};

/// The most orders that are read at once: those of the last four tiles.
pub const RUN: usize = 24;

pub struct Levels {
    planes: Vec<Buffer<Lane>>,
    /// Which entries have a mark, if several nodes can reach one entry.
    marked: Option<Buffer<Lane>>,
    /// Its first slot, and how many it has room for.
    first: usize,
    slots: usize,
    lanes: usize,
    halved: bool,
}

impl Levels {
    /// For the first so many slots.
    pub fn new(nodes: &Nodes, slots: usize) -> Result<Self> {
        let (lanes, halved) = (nodes.shape.lanes, nodes.pattern.cost == Cost::Pattern);
        let marked = (nodes.pattern.blank == Blank::Compressed).then(|| Buffer::zeroed(slots * lanes)).transpose()?;
        Ok(Self { planes: Vec::new(), marked, first: 0, slots, lanes, halved })
    }

    /// Starts again, for other slots.
    pub fn reset(&mut self, slots: Range<usize>) {
        self.planes.iter_mut().chain(&mut self.marked).for_each(|plane| plane[..slots.len() * self.lanes].fill([0; 2]));
        self.first = slots.start;
    }

    /// Starts a level, with a recorder for each of these consecutive ranges of slots.
    pub fn recorders(&mut self, level: usize, ranges: impl Iterator<Item = Range<usize>>) -> Result<Vec<Recorder<'_>>> {
        let mark = 1 + (level >> u8::from(self.halved));
        while mark >> self.planes.len() != 0 {
            // The spare lane lets the last run be read as a whole word.
            self.planes.push(Buffer::zeroed(self.slots * self.lanes + 1)?);
        }
        let written = self.planes.iter_mut().enumerate().filter(|(plane, _)| mark >> plane & 1 == 1);
        let mut planes: Vec<&mut [Lane]> = written.map(|(_, plane)| &mut plane[..]).collect();
        let mut marked = self.marked.as_deref_mut();
        let recorder = |slots: Range<usize>| {
            let lanes = slots.len() * self.lanes;
            Recorder {
                planes: planes.iter_mut().flat_map(|rest| rest.split_off_mut(..lanes)).collect(),
                marked: marked.as_mut().and_then(|rest| rest.split_off_mut(..lanes)),
            }
        };
        Ok(ranges.map(recorder).collect())
    }

    /// Frees what only the search needs.
    pub fn finish(&mut self) {
        self.marked = None;
    }

    pub fn reader(&self) -> Reader<'_> {
        let planes = self.planes.iter().rev().map(|plane| bytemuck::cast_slice(plane)).collect();
        Reader { planes, first: self.first, block_bits: self.lanes * 128 }
    }
}

/// Marks the entries of some slots with one level.
pub struct Recorder<'a> {
    /// The planes where the mark has a one.
    planes: Vec<&'a mut [Lane]>,
    marked: Option<&'a mut [Lane]>,
}

impl Record for Recorder<'_> {
    #[inline(always)]
    fn prefetch(&self, lane: usize) {
        self.planes.iter().chain(&self.marked).for_each(|plane| prefetch(plane, lane));
    }

    /// Marks those of the `reached` orders that have no mark yet, and counts their entries.
    #[inline(always)]
    fn record(&mut self, _: usize, node: Node, reached: &mut [Lane]) -> u64 {
        let slot = node.slot as usize;
        let block = slot * reached.len()..(slot + 1) * reached.len();
        let reached = reached.as_flattened_mut();
        if let Some(marked) = &mut self.marked {
            for (reached, marked) in reached.iter_mut().zip(marked[block.clone()].as_flattened_mut()) {
                (*reached, *marked) = (*reached & !*marked, *reached | *marked);
            }
        }
        let count: u64 = reached.iter().map(|word| u64::from(word.count_ones())).sum();
        if count > 0 {
            for plane in &mut self.planes {
                for (word, reached) in plane[block.clone()].as_flattened_mut().iter_mut().zip(&*reached) {
                    *word |= reached;
                }
            }
        }
        u64::from(node.weight) * count
    }

    fn finish(self) -> Result<()> {
        Ok(())
    }
}

/// Reads marks back.
pub struct Reader<'a> {
    /// The most significant first.
    planes: Vec<&'a [u64]>,
    first: usize,
    block_bits: usize,
}

impl Reader<'_> {
    /// The marks from one bit of a slot's block on. Those past the end of its lane mean nothing.
    #[inline(always)]
    pub fn marks(&self, slot: usize, bit: usize) -> [u16; RUN] {
        let position = (slot - self.first) * self.block_bits + bit;
        let bytes = |planes: &[&[u64]]| {
            let mut bytes = [0_u64; RUN / 8];
            for plane in planes {
                let words = &plane[position / 64..][..2];
                let bits = ((u128::from(words[1]) << 64 | u128::from(words[0])) >> (position % 64)) as usize;
                bytes = std::array::from_fn(|word| 2 * bytes[word] + SPREAD[bits >> (8 * word) & 255]);
            }
            bytemuck::cast::<_, [u8; RUN]>(bytes.map(u64::to_le_bytes))
        };
        let (high, low) = self.planes.split_at(self.planes.len().saturating_sub(8));
        let mut marks = [0; RUN];
        marks.iter_mut().zip(&bytes(low)).for_each(|(mark, &low)| *mark = low.into());
        if !high.is_empty() {
            marks.iter_mut().zip(&bytes(high)).for_each(|(mark, &high)| *mark |= u16::from(high) << 8);
        }
        marks
    }
}
