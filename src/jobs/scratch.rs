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
const LAYOUT: &str = concat!(env!("CARGO_PKG_VERSION"), " 1");

/// One rank's scratch files for one table.
pub struct Scratch {
    folder: PathBuf,
    pub files: Checkpoints,
}

impl Scratch {
    pub fn new(folder: &Path, key: &[u8], cluster: &dyn Cluster) -> Self {
        let files = Checkpoints::new(folder, &[LAYOUT.as_bytes(), key].concat(), cluster.rank(), cluster.size());
        Self { folder: folder.to_owned(), files }
    }

    /// Starts a step's checkpoint, whose frames get this level of zstd.
    pub fn create(&self, step: Step, level: i32) -> Result<Writer> {
        let draft =
            self.files.create(step).map_err(|cause| Error::on_file(&cause, "write scratch in", &self.folder))?;
        let path = self.files.path(step);
        Ok(Writer { written: Mutex::new((hasher(&path), BTreeMap::new())), draft, path, level })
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
    blake3::Hasher::new_keyed(blake3::hash(path.file_name().unwrap_or_default().as_encoded_bytes()).as_bytes())
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each frame's offset and length, by its key.
type Index = BTreeMap<u64, [u64; 2]>;

/// A checkpoint on its way. Threads may share it.
pub struct Writer {
    draft: CheckpointDraft,
    path: PathBuf,
    level: i32,
    written: Mutex<(blake3::Hasher, Index)>,
}

impl Writer {
    pub fn put(&self, key: u64, bytes: &[u8]) -> Result<()> {
        let put = || {
            let mut compressor = zstd::bulk::Compressor::new(self.level)?;
            compressor.set_parameter(CParameter::ChecksumFlag(true))?;
            let frame = compressor.compress(bytes)?;
            let (hasher, index) = &mut *lock(&self.written);
            index.insert(key, [hasher.count(), frame.len() as u64]);
            hasher.update(&frame);
            self.draft.file().write_all(&frame)
        };
        put().map_err(|cause| unwritable(&self.path, &cause))
    }

    pub fn finish(self, notes: Vec<u64>) -> Result<Checkpoint> {
        let (mut hasher, index) = lock(&self.written).clone();
        let entries = index.iter().flat_map(|(&key, &[offset, length])| [key, offset, length]);
        let words = entries.chain(notes.iter().copied()).chain([index.len(), notes.len()].map(|count| count as u64));
        let trailer: Vec<u8> = words.flat_map(u64::to_le_bytes).collect();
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
    fn read(mut file: File, path: &Path) -> Option<Self> {
        let (length, mut hash) = (file.metadata().ok()?.len().checked_sub(32)?, [0; 32]);
        let found = hasher(path).update_reader((&file).take(length)).ok()?.finalize();
        file.read_exact(&mut hash).ok().filter(|()| found == hash)?;
        let mut last = |count: u64| -> Option<Vec<u64>> {
            let bytes = read_at(&mut file, length.checked_sub(8 * count)?, 8 * count).ok()?;
            Some(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
        };
        let [frames, notes] = last(2)?.try_into().ok()?;
        let words = last(3 * frames + notes + 2)?;
        let (entries, notes) = words[..words.len() - 2].split_at(3 * frames as usize);
        let index = entries.as_chunks().0.iter().map(|&[key, offset, length]| (key, [offset, length])).collect();
        Some(Self { file: file.into(), path: path.to_owned(), index, notes: notes.to_vec() })
    }

    pub fn bytes(&self) -> u64 {
        self.index.values().map(|[_, length]| length).sum()
    }

    /// A frame as it is stored. One that was never put is empty.
    pub fn packed(&self, key: u64) -> Result<Vec<u8>> {
        let [offset, length] = self.index.get(&key).copied().unwrap_or_default();
        read_at(&mut lock(&self.file), offset, length).map_err(|cause| Error::on_file(&cause, "read", &self.path))
    }

    /// Unpacks frames, of this or of another rank, into `bytes`, which they must fill.
    pub fn unpack(&self, frames: &[u8], bytes: &mut [u8]) -> Result<()> {
        match zstd::bulk::decompress_to_buffer(frames, bytes) {
            Ok(length) if length == bytes.len() => Ok(()),
            _ => Err(self.damaged()),
        }
    }

    /// A frame's content, in a buffer that grows if need be.
    pub fn get<'b, T: Pod>(&self, key: u64, buffer: &'b mut Vec<T>) -> Result<&'b mut [T]> {
        let frame = self.packed(key)?;
        let bytes =
            if frame.is_empty() { Some(0) } else { zstd::zstd_safe::get_frame_content_size(&frame).ok().flatten() };
        // No frame is packed more tightly than this.
        let length = bytes.filter(|&bytes| bytes >> 16 <= frame.len() as u64).ok_or_else(|| self.damaged())? as usize
            / size_of::<T>();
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

    pub fn remove(self) {
        remove(self.path);
    }
}

fn read_at(file: &mut File, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes).map(|()| bytes)
}
