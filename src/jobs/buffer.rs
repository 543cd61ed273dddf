//! Large arrays that start as zeros.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use pdbforge_core::memory::Memory;

use crate::error::Result;

/// An array on huge pages, whose memory is taken only as it is written.
pub struct Buffer<T>(Memory, PhantomData<T>);

impl<T: Pod> Buffer<T> {
    pub fn zeroed(length: usize) -> Result<Self> {
        let bytes = (length as u64).saturating_mul(size_of::<T>() as u64);
        Ok(Self(Memory::zeroed(bytes)?, PhantomData))
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}
