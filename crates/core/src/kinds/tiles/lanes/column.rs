//! A number, or a bit, for each board of a batch.

use std::ops::{Deref, DerefMut};

use crate::vectors::{MOST_LANES, Mask, Vector};

/// The boards of a batch. With fewer, each view's list is too short for its loads to overlap.
pub const BATCH: usize = 512;
/// A whole vector can be stored after the last board's number.
pub const LENGTH: usize = BATCH + MOST_LANES;

/// Room for a batch's numbers, wherever it is.
pub type Window = [u32; LENGTH];

#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Column(Window);

impl Column {
    pub const ZEROS: Self = Self([0; LENGTH]);
}

impl Deref for Column {
    type Target = Window;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Column {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// The window that some numbers start with.
#[inline(always)]
pub fn window(numbers: &[u32]) -> &Window {
    numbers.first_chunk().expect("the stack has made room")
}

#[inline(always)]
pub fn window_mut(numbers: &mut [u32]) -> &mut Window {
    numbers.first_chunk_mut().expect("the stack has made room")
}

/// The number and the first board of each vector that it takes to hold `count` boards.
#[inline(always)]
pub fn vectors<V: Vector>(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count.min(BATCH).div_ceil(V::LANES)).map(|number| (number, number * V::LANES))
}

/// Some of a batch's boards.
#[derive(Clone, Debug)]
pub struct Choice {
    /// For each vector, however short they are.
    pub masks: [Mask; BATCH / 4],
    /// How many are chosen in the vectors before each.
    earlier: [u16; BATCH / 4],
    /// How many boards the batch has, and how many are chosen.
    boards: usize,
    pub count: usize,
}

impl Choice {
    pub const NONE: Self = Self { masks: [0; _], earlier: [0; _], boards: 0, count: 0 };

    /// Counts the chosen ones among so many boards, once the masks are final.
    #[inline(always)]
    pub fn settle<V: Vector>(&mut self, boards: usize) {
        let mut count = 0;
        for (vector, _) in vectors::<V>(boards) {
            self.earlier[vector] = count;
            count += self.masks[vector].count_ones() as u16;
        }
        self.boards = boards;
        self.count = count.into();
    }

    /// Where a vector's chosen boards are among all chosen. The remainder changes nothing, and spares a bounds check.
    #[inline(always)]
    pub fn place(&self, vector: usize) -> usize {
        usize::from(self.earlier[vector]) % BATCH
    }

    /// Copies the chosen numbers to the start of `target`, and some others after them.
    #[inline(always)]
    pub fn copy<V: Vector>(&self, source: &Window, target: &mut Window) {
        for (vector, start) in vectors::<V>(self.boards) {
            V::load(source, start).compress(self.masks[vector]).store(target, self.place(vector));
        }
    }

    /// The same within one window.
    #[inline(always)]
    pub fn keep<V: Vector>(&self, numbers: &mut Window) {
        for (vector, start) in vectors::<V>(self.boards) {
            V::load(numbers, start).compress(self.masks[vector]).store(numbers, self.place(vector));
        }
    }
}
