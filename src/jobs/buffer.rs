//! Large arrays that start as zeros.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use pdbforge_core::memory::Memory;

use crate::error::Result;
use crate::parallel::{self, Grain};

const HUGE_PAGE: usize = 2 << 20;

/// An array on huge pages, whose memory is taken only as it is written.
pub struct Buffer<T> {
    memory: Memory,
    element: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    /// So many zeros, unless the system refuses the memory.
    pub fn zeroed(length: usize) -> Result<Self> {
        let bytes = (length as u64).saturating_mul(size_of::<T>() as u64);
        Ok(Self { memory: Memory::zeroed(bytes)?, element: PhantomData })
    }

    /// The same, for an array that is read before it is written. A first read would only borrow the system's page
    /// of zeros, and replacing that interrupts every other thread.
    pub fn claimed(length: usize) -> Result<Self> {
        let mut buffer = Self::zeroed(length)?;
        parallel::for_each(buffer.memory.chunks_mut(HUGE_PAGE), Grain::Any, |page| page[0] = std::hint::black_box(0));
        Ok(buffer)
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.memory)
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.memory)
    }
}
