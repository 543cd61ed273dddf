//! A file's bytes, mapped or read: all of the store's `unsafe`.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{Read, Seek};
use std::sync::Arc;

use memmap2::Mmap;
use pdbforge_core::Result;
use pdbforge_core::memory::Memory;

use crate::files::damaged;
use crate::free_memory::free_memory;

/// How much of a database can be in memory at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Residence {
    /// Huge pages make its lookups faster.
    Whole,
    /// Huge pages would make each lookup that misses read 2 MiB.
    Partial,
}

impl Residence {
    pub fn of(bytes: u64) -> Self {
        /// So little fits anywhere, and is not worth asking the system about.
        const SMALL: u64 = 16 << 20;
        if bytes > SMALL && free_memory().is_some_and(|free| bytes > free) { Self::Partial } else { Self::Whole }
    }
}

pub enum FileBytes {
    Mapped(Arc<Mmap>),
    Read(Memory),
}

/// A way to advise the system on bytes that have been handed on.
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix takes advice"))]
pub struct Mapping(Option<Arc<Mmap>>);

impl Mapping {
    /// From now on the bytes are read here and there, so reading ahead would only push others out of memory.
    pub fn expect_lookups(self) {
        #[cfg(unix)]
        if let Some(map) = self.0 {
            let _ = map.advise(memmap2::Advice::Random);
        }
    }
}

impl FileBytes {
    /// Maps a file of the store, to be read from start to end.
    pub fn map(file: &File, residence: Residence) -> Result<Self> {
        nonzero_length(file)?;
        // SAFETY: a store's files never change. They are replaced or removed by name, which leaves a
        // mapping as it was. `Store::in_memory` is there for callers who cannot rely on that.
        let map = unsafe { Mmap::map(file) }?;
        if residence == Residence::Whole {
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
        }
        Ok(Self::Mapped(Arc::new(map)))
    }

    pub fn mapping(&self) -> Mapping {
        match self {
            Self::Mapped(map) => Mapping(Some(Arc::clone(map))),
            Self::Read(_) => Mapping(None),
        }
    }

    /// Reads a file into memory.
    pub fn read(mut file: &File) -> Result<Self> {
        let mut memory = Memory::zeroed(nonzero_length(file)?)?;
        file.rewind()?;
        file.read_exact(&mut memory)?;
        Ok(Self::Read(memory))
    }
}

impl AsRef<[u8]> for FileBytes {
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Read(memory) => memory,
        }
    }
}

fn nonzero_length(file: &File) -> Result<u64> {
    match file.metadata()?.len() {
        0 => Err(damaged("it is empty")),
        length => Ok(length),
    }
}
