//! Each state's *mark*: 0 if it has no solution, and else 1 more than its cost. Plane `p` holds bit `p` of each mark,
//! and is laid out as the search's blocks are.

use std::ops::Range;

use crate::blocks::Design;
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::Strip;

/// The marks of some consecutive parts of a search, for the levels that have been added.
pub struct Marks {
    planes: Vec<Buffer<Strip>>,
    /// Those that it holds, counted through all the blocks.
    pub strips: Range<usize>,
    strips_per_part: usize,
}

/// One part of each plane in which a level's mark has a one.
pub struct Share<'a>(Vec<&'a mut [Strip]>);

impl Marks {
    pub fn new(design: &Design, parts: Range<usize>) -> Self {
        let strips_per_part = design.strips_per_part();
        let all_strips = design.blocks as usize * design.strips;
        let strips = parts.start * strips_per_part..all_strips.min(parts.end * strips_per_part);
        Self { planes: Vec::new(), strips, strips_per_part }
    }

    /// Starts a level, with a share for each part.
    pub fn shares(&mut self, level: usize) -> Result<Vec<Share<'_>>> {
        let mark = level + 1;
        while mark >> self.planes.len() != 0 {
            self.planes.push(Buffer::claimed(self.strips.len())?);
        }
        let parts = self.strips.len().div_ceil(self.strips_per_part);
        let mut shares: Vec<Share<'_>> = (0..parts).map(|_| Share(Vec::new())).collect();
        for (_, plane) in self.planes.iter_mut().enumerate().filter(|(bit, _)| mark >> bit & 1 == 1) {
            for (share, part) in shares.iter_mut().zip(plane.chunks_mut(self.strips_per_part)) {
                share.0.push(part);
            }
        }
        Ok(shares)
    }

    /// The most significant first.
    pub fn planes(&self) -> Vec<&[Strip]> {
        self.planes.iter().rev().map(|plane| &plane[..]).collect()
    }
}

impl Share<'_> {
    /// Marks some states of the level. Their strips start at `first_strip` of the part.
    #[inline(always)]
    pub fn add(&mut self, first_strip: usize, states: &[Strip]) {
        for plane in &mut self.0 {
            for (word, bits) in plane[first_strip..].as_flattened_mut().iter_mut().zip(states.as_flattened()) {
                *word |= bits;
            }
        }
    }
}
