//! Hashes, compresses and writes a table as its bytes arrive.

use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use pdbforge_loader::Id;
use pdbforge_loader::internal::hash::{self, PIECE, PieceHash};
use pdbforge_loader::internal::{Draft, Header, Object, packed};
use rayon::prelude::*;

use super::Store;
use crate::error::{OnFile, Result};

const LEVEL: i32 = 3;
const PIECES_PER_THREAD: usize = 2;

type Frames = Vec<Vec<u8>>;

/// A table on its way into a temporary file.
pub struct Packer {
    draft: Draft,
    folder: PathBuf,
    pending: Vec<u8>,
    hashes: Vec<PieceHash>,
    /// A thread that writes and syncs frames while the next are made, and returns their hash.
    disk: Option<(SyncSender<Frames>, JoinHandle<io::Result<blake3::Hasher>>)>,
}

impl Packer {
    /// The most memory that packing a table of `bytes` takes.
    pub fn memory(bytes: u64) -> u64 {
        bytes.saturating_mul(2).min(((2 * PIECES_PER_THREAD + 1) * PIECE * rayon::current_num_threads()) as u64)
    }

    pub fn new(store: &Store) -> Result<Self> {
        let folder = store.root().to_owned();
        let draft = Draft::new(&folder).on_file("write in", &folder)?;
        let mut file = draft.file().try_clone().on_file("write", draft.path())?;
        let (sender, batches) = sync_channel::<Frames>(2);
        let writer = thread::Builder::new().spawn(move || {
            let mut hasher = blake3::Hasher::new();
            for frames in batches {
                for frame in frames {
                    hasher.update(&frame);
                    file.write_all(&frame)?;
                }
                file.sync_data()?;
            }
            Ok(hasher)
        });
        let disk = Some((sender, writer.on_file("write", draft.path())?));
        Ok(Self { draft, folder, pending: Vec::new(), hashes: Vec::new(), disk })
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        let batch = PIECES_PER_THREAD * PIECE * rayon::current_num_threads();
        while !bytes.is_empty() {
            let taken = bytes.split_off(..bytes.len().min(batch - self.pending.len())).unwrap_or_default();
            self.pending.extend_from_slice(taken);
            if self.pending.len() == batch {
                self.flush()?;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let first = self.hashes.len();
        let pack = |(number, piece)| Ok((PieceHash::new(first + number, piece), zstd::bulk::compress(piece, LEVEL)?));
        let packed: io::Result<(Vec<_>, Vec<_>)> = self.pending.par_chunks(PIECE).enumerate().map(pack).collect();
        let (hashes, frames) = packed.on_file("compress a table for", &self.folder)?;
        self.hashes.extend(hashes);
        self.pending.clear();
        match &self.disk {
            Some((sender, _)) if sender.send(frames).is_ok() => Ok(()),
            _ => self.wait_for_disk().map(drop),
        }
    }

    fn wait_for_disk(&mut self) -> Result<blake3::Hasher> {
        let writer = self.disk.take().map(|(_, writer)| writer);
        let result = writer.and_then(|writer| writer.join().ok());
        result
            .unwrap_or_else(|| Err(io::Error::other("the writer has stopped")))
            .on_file("write a table in", &self.folder)
    }

    pub fn finish(mut self) -> Result<StagedTable> {
        self.flush()?;
        let (id, frames) = (hash::join(&self.hashes), self.wait_for_disk()?);
        self.draft.file().write_all(&packed::seal(id, &frames)).on_file("write a table in", &self.folder)?;
        let mut file = self.draft.file();
        file.rewind().on_file("read", self.draft.path())?;
        Ok(StagedTable { id, header: packed::peek_header(file)?, draft: self.draft })
    }
}

/// A whole table that has no name yet. Dropping it leaves the store as it was.
pub struct StagedTable {
    pub id: Id,
    pub header: Header,
    draft: Draft,
}

impl StagedTable {
    pub fn keep(self, store: &Store) -> Result<()> {
        let path = store.shelf.path(Object::Table(self.id));
        self.draft.keep(&path).on_file("write", &path)
    }
}
