//! The level at which each entry was first reached, kept as planes of bits.
//!
//! Plane `p` has a block for each slot, and holds bit `p` of each entry's *mark*: 0 until it is
//! reached, then 1 more than its level. Where only the pattern's moves count, the Manhattan distance
//! gives a level's parity, and the mark is 1 more than half the level.

use std::ops::Range;

use pdbforge_core::memory::prefetch;
use pdbforge_core::tiles::{Blank, Cost};

use super::bits::{count_ones, keep_new};
use super::graph::{Node, Nodes};
use super::sweep::Record;
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{STRIP_BITS, Strip, Vectors};
use crate::jobs::planes;

/// The marks of some consecutive slots.
pub struct Levels {
    planes: Vec<Buffer<Strip>>,
    /// Which entries have a mark, if several nodes can reach one entry.
    marked: Option<Buffer<Strip>>,
    first_slot: usize,
    /// How many slots it has room for.
    slots: usize,
    strips: usize,
    /// Whether a mark holds half of its level.
    halved: bool,
}

impl Levels {
    /// For the first so many slots.
    pub fn new(nodes: &Nodes, slots: usize) -> Result<Self> {
        let strips = nodes.shape.strips;
        let halved = nodes.pattern.cost == Cost::Pattern;
        let marked = match nodes.pattern.blank {
            Blank::Compressed => Some(Buffer::claimed(slots * strips)?),
            Blank::Region | Blank::Cell => None,
        };
        Ok(Self { planes: Vec::new(), marked, first_slot: 0, slots, strips, halved })
    }

    /// Starts again, for other slots.
    pub fn reset(&mut self, slots: Range<usize>) {
        for plane in self.planes.iter_mut().chain(&mut self.marked) {
            plane[..slots.len() * self.strips].fill([0; 2]);
        }
        self.first_slot = slots.start;
    }

    /// Makes room for the marks of all levels up to this one, and returns its mark.
    pub fn reserve(&mut self, level: usize) -> Result<usize> {
        let mark = 1 + if self.halved { level / 2 } else { level };
        while mark >> self.planes.len() != 0 {
            self.planes.push(Buffer::claimed(self.slots * self.strips)?);
        }
        Ok(mark)
    }

    /// Starts a level, with a recorder for each of these consecutive ranges of slots.
    pub fn recorders(&mut self, level: usize, ranges: impl Iterator<Item = Range<usize>>) -> Result<Vec<Recorder<'_>>> {
        let mark = self.reserve(level)?;
        let mut rest = Recorder { planes: Vec::new(), marked: self.marked.as_deref_mut() };
        for (bit, plane) in self.planes.iter_mut().enumerate() {
            if mark >> bit & 1 == 1 {
                rest.planes.push(plane);
            }
        }
        Ok(ranges.map(|slots| rest.split_off(slots.len() * self.strips)).collect())
    }

    /// Frees what only the search needs.
    pub fn finish(&mut self) {
        self.marked = None;
    }

    pub fn reader(&self) -> Reader<'_> {
        let planes = self.planes.iter().rev().map(|plane| &plane[..]).collect();
        Reader { planes, first_slot: self.first_slot, strips: self.strips }
    }
}

/// Marks the entries of some slots with one level.
pub struct Recorder<'a> {
    /// The planes where the mark has a one.
    planes: Vec<&'a mut [Strip]>,
    marked: Option<&'a mut [Strip]>,
}

impl Recorder<'_> {
    /// Gives the first so many strips to a recorder of their own.
    fn split_off(&mut self, strips: usize) -> Self {
        Self {
            planes: self.planes.iter_mut().flat_map(|rest| rest.split_off_mut(..strips)).collect(),
            marked: self.marked.as_mut().and_then(|rest| rest.split_off_mut(..strips)),
        }
    }
}

impl Record for Recorder<'_> {
    #[inline(always)]
    fn prefetch(&self, strip: usize) {
        for plane in &self.planes {
            prefetch(plane, strip);
        }
        if let Some(marked) = &self.marked {
            prefetch(marked, strip);
        }
    }

    /// Marks those of the `reached` orders that have no mark yet, and counts their entries.
    #[inline(always)]
    fn record(&mut self, _: usize, node: Node, reached: &mut [Strip]) -> u64 {
        let slot = node.slot as usize;
        let block = slot * reached.len()..(slot + 1) * reached.len();
        let reached = reached.as_flattened_mut();
        if let Some(marked) = &mut self.marked {
            for (reached, marked) in reached.iter_mut().zip(marked[block.clone()].as_flattened_mut()) {
                keep_new(reached, marked);
            }
        }
        let count = count_ones(reached);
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
    planes: Vec<&'a [Strip]>,
    first_slot: usize,
    strips: usize,
}

impl Reader<'_> {
    /// The marks of one strip of a slot's block.
    #[inline(always)]
    pub fn marks(&self, vectors: impl Vectors, slot: usize, strip: usize) -> [u16; STRIP_BITS] {
        let position = (slot - self.first_slot) * self.strips + strip;
        planes::marks(vectors, &self.planes, position)
    }
}
