//! A census's one checkpoint: the search as it is after some level, with the counts so far and the latest examples.
//!
//! A table's journal keeps every level, since its entries need them. A census needs only the last snapshot.

use std::path::Path;
use std::time::{Duration, Instant};

use pdbforge_core::Progress;
use pdbforge_store::writing::{Step, free_disk};

use super::space::IndexNeeds;
use crate::cluster::Alone;
use crate::error::{Error, Result};
use crate::jobs::scratch::{Checkpoint, Scratch, Writer};
use crate::watcher::Watcher;

/// Each snapshot takes the place of the one before.
const STEP: Step = Step::Level(0);
/// zstd's level. Higher ones save little here.
const PACKING: i32 = -3;
/// The key of the frame of examples. A search's own frames have lower ones.
const EXAMPLES: u64 = u64::MAX;
/// A search that need not spill writes a snapshot once this time has passed, and a second for each so many of its bytes.
/// That keeps snapshots to about a twentieth of the time.
const LEAST_INTERVAL: Duration = Duration::from_secs(5);
const BYTES_PER_SECOND_OF_INTERVAL: u64 = 25_000_000;

/// What a census has found so far.
#[derive(Default)]
pub struct Findings {
    /// For each level. None is 0.
    pub counts: Vec<u64>,
    /// Packed states of the last level.
    pub examples: Vec<Vec<u8>>,
}

pub struct Snapshots<'a> {
    folder: &'a Path,
    scratch: Scratch,
    /// Whether every level gets one.
    is_eager: bool,
    bytes: u64,
    latest: Instant,
}

impl<'a> Snapshots<'a> {
    /// Those in `folder` of the space with this `key`.
    pub fn new(folder: &'a Path, key: &[u8], needs: IndexNeeds, is_eager: bool) -> Self {
        let scratch = Scratch::new(folder, &[b"growth ", needs.layout.as_bytes(), key].concat(), &Alone);
        scratch.files.tidy();
        Self {
            folder,
            scratch,
            is_eager: is_eager || needs.spills,
            bytes: needs.snapshot_bytes,
            latest: Instant::now(),
        }
    }

    /// What an earlier run has left. A packed state has `width` bytes.
    pub fn load(&self, width: usize, progress: &dyn Progress) -> Result<Option<(Findings, Checkpoint)>> {
        let Some(snapshot) = self.scratch.open(STEP, progress) else { return Ok(None) };
        let examples = snapshot.get::<u8>(EXAMPLES, &mut Vec::new())?.chunks(width).map(<[u8]>::to_vec).collect();
        Ok(Some((Findings { counts: snapshot.notes.clone(), examples }, snapshot)))
    }

    /// Starts the next level's snapshot, if one is due.
    pub fn start(&mut self, watcher: &dyn Watcher) -> Result<Option<Writer>> {
        if self.is_eager {
            return self.create().map(Some);
        }
        if self.latest.elapsed() < LEAST_INTERVAL + Duration::from_secs(self.bytes / BYTES_PER_SECOND_OF_INTERVAL) {
            return Ok(None);
        }
        self.latest = Instant::now();
        // Nobody has asked for this one, so the search goes on without it.
        let obstacle = match self.create() {
            Ok(writer) if free_disk(self.folder) >= self.bytes => return Ok(Some(writer)),
            Ok(_) => format!("{} has too little room", self.folder.display()),
            Err(error) => error.to_string(),
        };
        watcher.warn(&format!("no checkpoint is written: {obstacle}"));
        Ok(None)
    }

    fn create(&self) -> Result<Writer> {
        std::fs::create_dir_all(self.folder)
            .map_err(|cause| Error::on_file(&cause, "write scratch in", self.folder))?;
        self.scratch.create(STEP, PACKING)
    }

    pub fn finish(&self, writer: Writer, findings: &Findings) -> Result<Checkpoint> {
        writer.put(EXAMPLES, &findings.examples.concat())?;
        writer.finish(findings.counts.clone())
    }

    pub fn clear(&self) {
        self.scratch.files.clear();
    }
}
