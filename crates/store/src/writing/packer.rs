//! Hashes, compresses and writes a table as its bytes arrive.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use pdbforge_core::format::hash::{self, PIECE, PieceHash};
use pdbforge_core::format::{Header, Packed};
use pdbforge_core::{Id, Result, threads};

use super::compress::Packing;
use super::disk::OnFile;
use crate::draft::Draft;
use crate::object::Object;
use crate::store::Store;
use crate::syncing::sync_content;
use crate::threads::ScopedThreads;

const PIECES_PER_THREAD: usize = 2;

type Frames = Vec<Vec<u8>>;

/// A table on its way into a temporary file.
#[derive(Debug)]
pub struct Packer {
    /// Gone once it has been waited for. It is dropped first, so that no thread has the draft open when that is removed.
    disk: Option<DiskThread>,
    draft: Draft,
    folder: PathBuf,
    threads: ScopedThreads,
    packing: Packing,
    pending: Vec<u8>,
    hashes: Vec<PieceHash>,
}

impl Packer {
    /// The most memory that packing a table of `bytes` takes on so many threads.
    pub fn memory(bytes: u64, threads: usize) -> u64 {
        let buffers = (2 * PIECES_PER_THREAD + 1) * PIECE * threads;
        bytes.saturating_mul(2).min(buffers as u64)
    }

    /// How many bytes so many threads pack at once.
    pub fn batch_bytes(threads: usize) -> usize {
        PIECES_PER_THREAD * PIECE * threads
    }

    /// Starts a table in `store`.
    pub fn new(store: &Store, packing: Packing) -> Result<Self> {
        let folder = store.root().to_owned();
        let draft = Draft::new(&folder).on_file("write in", &folder)?;
        let disk = DiskThread::start(draft.file()).on_file("write", draft.path())?;
        Ok(Self {
            draft,
            folder,
            threads: store.threads,
            packing,
            pending: Vec::new(),
            hashes: Vec::new(),
            disk: Some(disk),
        })
    }

    /// Takes the table's next bytes. They are not copied if they come in whole batches.
    pub fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        let batch = Self::batch_bytes(self.threads.0);
        while !bytes.is_empty() {
            let room = batch - self.pending.len();
            let (taken, rest) = bytes.split_at(room.min(bytes.len()));
            if taken.len() == batch {
                self.pack(taken)?;
            } else {
                self.pending.extend_from_slice(taken);
            }
            if self.pending.len() == batch {
                self.flush()?;
            }
            bytes = rest;
        }
        Ok(())
    }

    /// Seals the table.
    pub fn finish(mut self) -> Result<StagedTable> {
        self.flush()?;
        let id = hash::join(&self.hashes);
        let frames_hash = self.wait_for_disk()?;
        let mut file = self.draft.file();
        file.write_all(&Packed::seal(id, frames_hash.as_bytes())).on_file("write a table in", &self.folder)?;
        file.rewind().on_file("read", self.draft.path())?;
        Ok(StagedTable { id, header: Packed::peek_header(file)?, draft: self.draft })
    }

    fn flush(&mut self) -> Result<()> {
        let mut pending = std::mem::take(&mut self.pending);
        self.pack(&pending)?;
        pending.clear();
        self.pending = pending;
        Ok(())
    }

    fn pack(&mut self, bytes: &[u8]) -> Result<()> {
        let first = self.hashes.len();
        let packed = threads::map(&self.threads, bytes.chunks(PIECE), |(), number, piece| {
            let frame = self.packing.compress(piece).on_file("compress a table for", &self.folder)?;
            Ok((PieceHash::new(first + number, piece), frame))
        })?;
        let (hashes, frames): (Vec<_>, Frames) = packed.into_iter().unzip();
        self.hashes.extend(hashes);
        match &self.disk {
            Some(disk) if disk.frames.send(frames).is_ok() => Ok(()),
            // It has stopped, and knows why.
            _ => self.wait_for_disk().map(drop),
        }
    }

    fn wait_for_disk(&mut self) -> Result<blake3::Hash> {
        let result = self.disk.take().and_then(DiskThread::finish);
        let result = result.unwrap_or_else(|| Err(io::Error::other("the writer has stopped")));
        result.on_file("write a table in", &self.folder)
    }
}

/// Writes and syncs frames while the next are made.
#[derive(Debug)]
struct DiskThread {
    frames: SyncSender<Frames>,
    thread: Joined<io::Result<blake3::Hash>>,
}

/// A thread that is waited for when this is dropped, if not before.
#[derive(Debug)]
struct Joined<T>(Option<JoinHandle<T>>);

impl<T> Joined<T> {
    fn join(&mut self) -> Option<T> {
        Some(self.0.take()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

impl<T> Drop for Joined<T> {
    fn drop(&mut self) {
        self.join();
    }
}

impl DiskThread {
    fn start(file: &File) -> io::Result<Self> {
        let mut file = file.try_clone()?;
        let (frames, batches) = sync_channel::<Frames>(2);
        let thread = thread::Builder::new().spawn(move || {
            let mut hasher = blake3::Hasher::new();
            for batch in batches {
                for frame in batch {
                    hasher.update(&frame);
                    file.write_all(&frame)?;
                }
                sync_content(&file)?;
            }
            Ok(hasher.finalize())
        })?;
        Ok(Self { frames, thread: Joined(Some(thread)) })
    }

    /// The hash of all the frames, once they are written.
    fn finish(mut self) -> Option<io::Result<blake3::Hash>> {
        drop(self.frames);
        self.thread.join()
    }
}

/// A whole table that has no name yet. Dropping it leaves the store as it was.
#[derive(Debug)]
pub struct StagedTable {
    id: Id,
    header: Header,
    draft: Draft,
}

impl StagedTable {
    /// Its id.
    pub fn id(&self) -> Id {
        self.id
    }

    /// Its header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Its file, from the start.
    #[cfg(feature = "publish")]
    pub(crate) fn file(&self) -> Result<File> {
        File::open(self.draft.path()).on_file("read", self.draft.path())
    }

    /// Gives it its name, as a table that `store` has computed.
    pub fn keep(self, store: &Store) -> Result<()> {
        let path = store.path(Object::Table(self.id));
        self.draft.keep_unless_sound(&path, || store.check_stored(self.id).is_ok()).on_file("write", &path)?;
        store.mark_proved(self.id)
    }
}
