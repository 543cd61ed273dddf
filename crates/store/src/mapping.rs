//! A file's bytes, mapped or read: all of the store's `unsafe`.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{Read, Seek};

use memmap2::Mmap;
use pdbforge_core::Result;
use pdbforge_core::memory::Memory;

use crate::files::damaged;

pub enum FileBytes {
    Mapped(Mmap),
    Read(Memory),
}

impl FileBytes {
    /// Maps a file of the store.
    pub fn map(file: &File) -> Result<Self> {
        nonzero_length(file)?;
        // SAFETY: a store's files never change. They are replaced or removed by name, which leaves a
        // mapping as it was. `Store::in_memory` is there for callers who cannot rely on that.
        let map = unsafe { Mmap::map(file) }?;
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self::Mapped(map))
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
