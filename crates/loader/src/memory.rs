//! Mappings and prefetching: all of the loader's `unsafe`.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::{Mmap, MmapMut};

use crate::{Error, ErrorKind, Result};

/// Maps a file of the store.
pub(crate) fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: a store's files never change. They are replaced or removed by name, which leaves a
    // mapping as it was. `Options::in_memory` is there for callers who cannot rely on that.
    let map = unsafe { Mmap::map(file) }?;
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(map)
}

/// Zeroed memory, on huge pages where the system has them: a table is read at random, and with
/// small pages nearly every lookup would miss the TLB.
pub fn allocate(bytes: u64) -> Result<MmapMut> {
    let refused = |cause: &dyn std::fmt::Display| {
        Error::new(ErrorKind::Io, format!("cannot allocate {bytes} bytes of memory: {cause}"))
    };
    let length = usize::try_from(bytes).map_err(|cause| refused(&cause))?;
    let map = MmapMut::map_anon(length).map_err(|cause| refused(&cause))?;
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(map)
}

/// Starts to load `items[index]` into the cache. An index out of range does no harm.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
