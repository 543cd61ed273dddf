//! The levels of a breadth-first search, each in a checkpoint. Every kind of table spills and resumes by it.
//!
//! A search keeps only its bits in memory. It writes each level's new states here, in a frame for each
//! part of its states, and makes a part's values afterwards by reading that part of every level.

use pdbforge_store::writing::Step;

use super::job::JobContext;
use super::scratch::{Checkpoint, Scratch, Writer};
use crate::cluster::Cluster;
use crate::error::Result;

/// zstd's level. Higher ones save little here.
const PACKING: i32 = -1;

/// Each level keeps a file open, so a job that foresees more levels than this does not spill.
pub const MOST_LEVELS: u64 = 900;

/// The levels so far, from the goal's on. A finished search's last has no states.
pub struct Journal<'a> {
    scratch: &'a Scratch,
    cluster: &'a dyn Cluster,
    /// A level's one note is its count of states on all ranks.
    levels: Vec<Checkpoint>,
}

impl<'a> Journal<'a> {
    /// Starts with the levels that an earlier run has left on every rank.
    pub fn resume(scratch: &'a Scratch, cluster: &'a dyn Cluster, context: &JobContext<'_>) -> Self {
        scratch.files.tidy();
        let mut levels = Vec::new();
        while let Some(level) = scratch.open(Step::Level(levels.len()), context.progress) {
            levels.push(level);
        }
        let fewest = cluster.each(levels.len() as u64).min().unwrap_or(0);
        levels.truncate(fewest as usize);
        if let Some(last) = levels.len().checked_sub(1) {
            context.progress.note(&format!("going on from the checkpoint of level {last}"));
        }
        Self { scratch, cluster, levels }
    }

    /// The journal of a job, if it is to spill.
    pub fn if_spilling(context: &JobContext<'a>) -> Option<Self> {
        context.spill.map(|(scratch, cluster)| Self::resume(scratch, cluster, context))
    }

    pub fn levels(&self) -> &[Checkpoint] {
        &self.levels
    }

    /// Whether the last level has no states.
    pub fn is_finished(&self) -> bool {
        self.levels.last().is_some_and(|last| last.notes == [0])
    }

    /// Adds the next level. `write` puts this rank's frames, and counts its states. Returns all ranks' count.
    pub fn add_level(&mut self, write: impl FnOnce(&Writer) -> Result<u64>) -> Result<u64> {
        let writer = self.scratch.create(Step::Level(self.levels.len()), PACKING)?;
        let states = self.cluster.each(write(&writer)?).sum();
        self.levels.push(writer.finish(vec![states])?);
        Ok(states)
    }

    /// The length of this rank's frames, as they are stored.
    pub fn bytes(&self) -> u64 {
        self.levels.iter().map(Checkpoint::bytes).sum()
    }

    /// Deletes its files.
    pub fn remove(self) {
        for level in self.levels {
            level.remove();
        }
    }
}
