//! A cost for each state, in cells of 1, 2 or 4 bytes that threads share. The cells widen as the costs grow.
//!
//! A cell holds the complement of its cost, so that fresh memory stands for states that have not been reached.
#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError};

use pdbforge_core::weighted::Costs;

use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::parallel::{self, Grain};

const STATES_PER_TASK: usize = 1 << 16;

/// An atomic integer.
///
/// # Safety
///
/// It must be an atomic integer of at most four bytes.
pub unsafe trait Cell: Sync + Sized {
    /// The cost of a state that has not been reached. Any other is less.
    const UNREACHED: u32;

    fn cost(&self) -> u32;

    /// Lowers the cost, and returns whether it was higher.
    fn lower(&self, cost: u32) -> bool;
}

macro_rules! cell {
    ($atomic:ty, $integer:ty) => {
        // SAFETY: it is such an integer.
        unsafe impl Cell for $atomic {
            const UNREACHED: u32 = <$integer>::MAX as u32;

            #[inline(always)]
            fn cost(&self) -> u32 {
                u32::from(!self.load(SeqCst))
            }

            #[inline(always)]
            fn lower(&self, cost: u32) -> bool {
                let complement = !(cost as $integer);
                self.fetch_update(SeqCst, SeqCst, |old| (old < complement).then_some(complement)).is_ok()
            }
        }
    };
}
cell!(AtomicU8, u8);
cell!(AtomicU16, u16);
cell!(AtomicU32, u32);

pub struct CostCells {
    /// It has room for the widest cells that are allowed. Only the pages that are written take memory.
    memory: Buffer<u32>,
    count: usize,
    width: usize,
    widest: usize,
}

impl CostCells {
    /// So many cells of one byte, which may widen while they fit in `memory`.
    pub fn new(count: usize, memory: u64) -> Result<Self> {
        let widest = [4, 2].into_iter().find(|&width| (width * count) as u64 <= memory).unwrap_or(1);
        Ok(Self { memory: Buffer::zeroed((widest * count).div_ceil(4))?, count, width: 1, widest })
    }

    /// The bytes of a cell that holds any cost up to this one.
    pub fn width_for(cost: u64) -> usize {
        [1, 2].into_iter().find(|&width| cost < (1 << (8 * width)) - 1).unwrap_or(4)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The bytes of a cell.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Gives the cells at least so many bytes, and returns whether the memory allows that.
    pub fn widen(&mut self, width: usize) -> bool {
        if width > self.widest {
            return false;
        }
        while self.width < width {
            let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.memory);
            match self.width {
                1 => double::<1>(bytes, self.count),
                _ => double::<2>(bytes, self.count),
            }
            self.width *= 2;
        }
        true
    }

    /// The cells, which must have the size of `C`.
    pub fn shared<C: Cell>(&mut self) -> &[C] {
        assert_eq!(size_of::<C>(), self.width);
        // SAFETY: the memory is aligned to four bytes, and holds `count` cells of the widest size. An atomic integer has
        // the layout of a plain one, and any bits are valid. The exclusive borrow rules out any other access meanwhile.
        unsafe { std::slice::from_raw_parts(self.memory.as_mut_ptr().cast(), self.count) }
    }

    /// Gives `visit` each of some states' positions among them, and its cost or [`Costs::NO_SOLUTION`].
    #[inline(always)]
    pub fn for_each(&self, states: Range<usize>, visit: impl FnMut(usize, u32)) {
        match self.width {
            1 => visit_cells(&bytemuck::cast_slice::<u32, u8>(&self.memory)[states], u8::MAX.into(), visit),
            2 => visit_cells(&bytemuck::cast_slice::<u32, u16>(&self.memory)[states], u16::MAX.into(), visit),
            _ => visit_cells(&self.memory[states], u32::MAX, visit),
        }
    }

    /// The highest cost that is less than `limit`, or else 0.
    pub fn highest_below(&self, limit: u32) -> u32 {
        let of_ranges = parallel::map_ranges(self.count, Grain::AtLeast(STATES_PER_TASK), &|states| {
            let mut highest = 0;
            self.for_each(states, |_, cost| highest = highest.max(if cost < limit { cost } else { 0 }));
            highest
        });
        of_ranges.into_iter().max().unwrap_or(0)
    }

    /// How many states have each cost up to `highest`, once so many low bits are dropped.
    pub fn histogram(&self, highest: u32, low_bits: u32) -> Vec<u64> {
        let length = (highest >> low_bits) as usize + 1;
        let total = Mutex::new(vec![0; length]);
        parallel::for_each_range(self.count, Grain::AtLeast(STATES_PER_TASK.max(64 * length)), &|states| {
            // A last count takes every other state.
            let mut counts = vec![0_u64; length + 1];
            self.for_each(states, |_, cost| {
                counts[if cost <= highest { (cost >> low_bits) as usize } else { length }] += 1
            });
            for (sum, count) in total.lock().unwrap_or_else(PoisonError::into_inner).iter_mut().zip(counts) {
                *sum += count;
            }
        });
        total.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

#[inline(always)]
fn visit_cells<T: Copy + Into<u32>>(cells: &[T], all_ones: u32, mut visit: impl FnMut(usize, u32)) {
    for (at, &cell) in cells.iter().enumerate() {
        let complement: u32 = cell.into();
        visit(at, if complement == 0 { Costs::NO_SOLUTION } else { complement ^ all_ones });
    }
}

/// Doubles the width of so many cells of `N` bytes. It starts with the last, so none is overwritten before it is read.
fn double<const N: usize>(bytes: &mut [u8], count: usize) {
    for number in (0..count).rev() {
        let mut old = [0; N];
        old.copy_from_slice(&bytes[N * number..][..N]);
        // The new high bits of a cost are zeros, so those of its complement are ones.
        let high = if old == [0; N] { [0; N] } else { [u8::MAX; N] };
        let halves = if cfg!(target_endian = "little") { [old, high] } else { [high, old] };
        bytes[2 * N * number..][..2 * N].copy_from_slice(halves.as_flattened());
    }
}
