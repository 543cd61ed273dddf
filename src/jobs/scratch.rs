//! Scratch files, each of which is a checkpoint too: compressed frames that are found by a key.
//!
//! After the frames come, as 64-bit words, each one's key, offset and length; some notes; the counts
//! of both; and the hash of all that, keyed by the file's name. A file has its name only once it is
//! whole. It is not synced, since the hash finds whatever a power cut has done to it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::Pod;
use pdbforge_core::Progress;
use pdbforge_store::writing::{CheckpointDraft, Checkpoints, Step};
use zstd::zstd_safe::CParameter;

use crate::cluster::Cluster;
use crate::error::{Error, ErrorKind, Result};

/// Checkpoints are for one version of this code. Change this with what they hold.
const LAYOUT: &str = concat!(env!("CARGO_PKG_VERSION"), " 2");

const HASH_BYTES: u64 = blake3::OUT_LEN as u64;
/// No frame's content is over 2 to this power times as long as the frame.
const TIGHTEST_PACKING: u32 = 16;

/// One rank's scratch files for one table.
pub struct Scratch {
    folder: PathBuf,
    pub files: Checkpoints,
}

impl Scratch {
    /// The files in `folder` for the table whose recipe has this `key`.
    pub fn new(folder: &Path, key: &[u8], cluster: &dyn Cluster) -> Self {
        let files = Checkpoints::new(folder, &[LAYOUT.as_bytes(), key].concat(), cluster.rank(), cluster.size());
        Self { folder: folder.to_owned(), files }
    }

    /// Starts a step's checkpoint, whose frames get this level of zstd.
    pub fn create(&self, step: Step, level: i32) -> Result<Writer> {
        let draft =
            self.files.create(step).map_err(|cause| Error::on_file(&cause, "write scratch in", &self.folder))?;
        let path = self.files.path(step);
        let written = Written { hasher: hasher(&path), index: Index::new() };
        Ok(Writer { written: Mutex::new(written), draft, path, level })
    }

    /// A step's checkpoint, if it is there and sound. A damaged one is dropped.
    pub fn open(&self, step: Step, progress: &dyn Progress) -> Option<Checkpoint> {
        let path = self.files.path(step);
        let checkpoint = Checkpoint::read(File::open(&path).ok()?, &path);
        if checkpoint.is_none() {
            progress.note(&format!("dropped the damaged checkpoint {}", path.display()));
            remove(path);
        }
        checkpoint
    }
}

fn remove(path: PathBuf) {
    let _ = fs::remove_file(path);
}

fn hasher(path: &Path) -> blake3::Hasher {
    let name = path.file_name().unwrap_or_default();
    blake3::Hasher::new_keyed(blake3::hash(name.as_encoded_bytes()).as_bytes())
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where a frame lies in its file.
#[derive(Clone, Copy, Default)]
struct Extent {
    offset: u64,
    length: u64,
}

/// The frames, by their keys.
type Index = BTreeMap<u64, Extent>;

/// What a checkpoint holds so far.
#[derive(Clone)]
struct Written {
    hasher: blake3::Hasher,
    index: Index,
}

/// A checkpoint on its way. Threads may share it.
pub struct Writer {
    draft: CheckpointDraft,
    path: PathBuf,
    level: i32,
    written: Mutex<Written>,
}

impl Writer {
    /// Adds a frame.
    pub fn put(&self, key: u64, bytes: &[u8]) -> Result<()> {
        self.compress_and_append(key, bytes).map_err(|cause| unwritable(&self.path, &cause))
    }

    /// Adds a frame of words, unless all are 0.
    pub fn put_unless_zeros(&self, key: u64, words: &[u64]) -> Result<()> {
        if words.iter().all(|&word| word == 0) { Ok(()) } else { self.put(key, bytemuck::cast_slice(words)) }
    }

    fn compress_and_append(&self, key: u64, bytes: &[u8]) -> io::Result<()> {
        let mut compressor = zstd::bulk::Compressor::new(self.level)?;
        compressor.set_parameter(CParameter::ChecksumFlag(true))?;
        let frame = compressor.compress(bytes)?;
        // The lock is held until the frame is written, so the file has the order of the hash.
        let mut written = lock(&self.written);
        let extent = Extent { offset: written.hasher.count(), length: frame.len() as u64 };
        written.index.insert(key, extent);
        written.hasher.update(&frame);
        self.draft.file().write_all(&frame)
    }

    /// Writes what follows the frames, and gives the file its name.
    pub fn finish(self, notes: Vec<u64>) -> Result<Checkpoint> {
        let Written { mut hasher, index } = lock(&self.written).clone();
        let mut words = Vec::new();
        for (&key, extent) in &index {
            words.extend([key, extent.offset, extent.length]);
        }
        words.extend(&notes);
        words.extend([index.len() as u64, notes.len() as u64]);
        let trailer: Vec<u8> = words.into_iter().flat_map(u64::to_le_bytes).collect();
        let hash = hasher.update(&trailer).finalize();
        let Self { draft, path, .. } = self;
        let written = draft.file().write_all(&[&trailer[..], hash.as_bytes()].concat());
        let file = written.and_then(|()| draft.keep()).map_err(|cause| unwritable(&path, &cause))?;
        Ok(Checkpoint { file: file.into(), path, index, notes })
    }
}

fn unwritable(path: &Path, cause: &io::Error) -> Error {
    let remedy = "once there is room, the same command goes on from its last checkpoint";
    Error::new(
        ErrorKind::Io(cause.kind()),
        format!("cannot write the scratch file {}: {cause}; {remedy}", path.display()),
    )
}

/// A whole checkpoint. It stays open, so it can be read even if another process removes it.
pub struct Checkpoint {
    file: Mutex<File>,
    path: PathBuf,
    index: Index,
    pub notes: Vec<u64>,
}

impl Checkpoint {
    /// Nothing, if the file is damaged.
    fn read(mut file: File, path: &Path) -> Option<Self> {
        let length = file.metadata().ok()?.len().checked_sub(HASH_BYTES)?;
        let found = hasher(path).update_reader((&file).take(length)).ok()?.finalize();
        let mut stored = [0; blake3::OUT_LEN];
        file.read_exact(&mut stored).ok()?;
        if found != stored {
            return None;
        }
        let [frame_count, note_count] = words_before(&mut file, length, 2)?.try_into().ok()?;
        let words = words_before(&mut file, length, 3 * frame_count + note_count + 2)?;
        let (entries, notes) = words[..words.len() - 2].split_at(3 * frame_count as usize);
        let mut index = Index::new();
        for &[key, offset, length] in entries.as_chunks().0 {
            index.insert(key, Extent { offset, length });
        }
        Some(Self { file: file.into(), path: path.to_owned(), index, notes: notes.to_vec() })
    }

    /// The length of all its frames, as they are stored.
    pub fn bytes(&self) -> u64 {
        self.index.values().map(|extent| extent.length).sum()
    }

    /// A frame as it is stored. One that was never put is empty.
    pub fn packed(&self, key: u64) -> Result<Vec<u8>> {
        let Extent { offset, length } = self.index.get(&key).copied().unwrap_or_default();
        read_at(&mut lock(&self.file), offset, length).map_err(|cause| Error::on_file(&cause, "read", &self.path))
    }

    /// Unpacks frames, of this or of another rank, into `bytes`, which they must fill.
    pub fn unpack(&self, frames: &[u8], bytes: &mut [u8]) -> Result<()> {
        match zstd::bulk::decompress_to_buffer(frames, bytes) {
            Ok(length) if length == bytes.len() => Ok(()),
            _ => Err(self.damaged()),
        }
    }

    /// Fills in the words of a frame, or zeros if it was never put.
    pub fn get_or_zeros(&self, key: u64, words: &mut [u64]) -> Result<()> {
        let frame = self.packed(key)?;
        if frame.is_empty() {
            words.fill(0);
            return Ok(());
        }
        self.unpack(&frame, bytemuck::cast_slice_mut(words))
    }

    /// A frame's content, in a buffer that grows if need be.
    pub fn get<'b, T: Pod>(&self, key: u64, buffer: &'b mut Vec<T>) -> Result<&'b mut [T]> {
        let frame = self.packed(key)?;
        let Some(bytes) = content_bytes(&frame) else { return Err(self.damaged()) };
        let length = bytes as usize / size_of::<T>();
        buffer.resize(buffer.len().max(length), T::zeroed());
        self.unpack(&frame, bytemuck::cast_slice_mut(&mut buffer[..length]))?;
        Ok(&mut buffer[..length])
    }

    fn damaged(&self) -> Error {
        Error::new(
            ErrorKind::Io(io::ErrorKind::InvalidData),
            format!("the scratch file {} has changed; run the same command again", self.path.display()),
        )
    }

    /// Deletes its file.
    pub fn remove(self) {
        remove(self.path);
    }
}

/// The length that a frame claims for its content, if that can be true.
fn content_bytes(frame: &[u8]) -> Option<u64> {
    if frame.is_empty() {
        return Some(0);
    }
    let bytes = zstd::zstd_safe::get_frame_content_size(frame).ok()??;
    (bytes >> TIGHTEST_PACKING <= frame.len() as u64).then_some(bytes)
}

/// So many words that end at the offset `end`.
fn words_before(file: &mut File, end: u64, count: u64) -> Option<Vec<u64>> {
    let bytes = read_at(file, end.checked_sub(8 * count)?, 8 * count).ok()?;
    Some(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
}

fn read_at(file: &mut File, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
