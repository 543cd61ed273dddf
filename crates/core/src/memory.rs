//! Memory for tables, and prefetching.
#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::Arc;

use crate::{Error, ErrorKind, Result};

#[cfg(not(target_family = "wasm"))]
type Pages = memmap2::MmapMut;
#[cfg(target_family = "wasm")]
type Pages = Vec<u8>;

/// Bytes that start as zeros, on huge pages where the system has them: a table is read at random, and
/// with small pages nearly every lookup would miss the TLB.
#[derive(Debug)]
pub struct Memory(Pages);

impl Memory {
    /// This many bytes, which are taken from the system only as they are written.
    pub fn zeroed(bytes: u64) -> Result<Self> {
        let refused =
            |cause: String| Error::new(ErrorKind::Io, format!("cannot allocate {bytes} bytes of memory: {cause}"));
        let length = usize::try_from(bytes).map_err(|cause| refused(cause.to_string()))?;
        zeroed_pages(length).map(Self).map_err(refused)
    }
}

#[cfg(not(target_family = "wasm"))]
fn zeroed_pages(length: usize) -> Result<Pages, String> {
    let pages = Pages::map_anon(length).map_err(|cause| cause.to_string())?;
    #[cfg(target_os = "linux")]
    let _ = pages.advise(memmap2::Advice::HugePage);
    Ok(pages)
}

#[cfg(target_family = "wasm")]
fn zeroed_pages(length: usize) -> Result<Pages, String> {
    let mut pages = Pages::new();
    pages.try_reserve_exact(length).map_err(|cause| cause.to_string())?;
    pages.resize(length, 0);
    Ok(pages)
}

impl Deref for Memory {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for Memory {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl AsRef<[u8]> for Memory {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// The bytes of any owner, borrowed from it once, so that a lookup makes no call to find them.
pub(crate) struct Bytes {
    borrowed: NonNull<[u8]>,
    _owner: Arc<dyn AsRef<[u8]> + Send + Sync>,
}

// SAFETY: `borrowed` stands for a `&[u8]`, which is `Send`, and so is its owner.
unsafe impl Send for Bytes {}
// SAFETY: `borrowed` stands for a `&[u8]`, which is `Sync`, and so is its owner.
unsafe impl Sync for Bytes {}

impl Bytes {
    pub fn new(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let owner: Arc<dyn AsRef<[u8]> + Send + Sync> = Arc::new(owner);
        Self { borrowed: NonNull::from((*owner).as_ref()), _owner: owner }
    }

    #[inline(always)]
    pub fn get(&self) -> &[u8] {
        // SAFETY: the bytes are valid for as long as their owner is borrowed. It lives as long as `self`, stays
        // where it is in its `Arc`, and is never used again.
        unsafe { self.borrowed.as_ref() }
    }
}

/// Starts to load `items[index]` into the cache. An index out of range does no harm. On processors other than
/// x86-64 and AArch64 it does nothing.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every AArch64 processor has `prfm`. It is only a hint: it never faults, whatever the address, and changes
    // no memory, register or flag. Stable Rust has no intrinsic for it.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
