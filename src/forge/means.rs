//! What a build may use, and so how each table is made.

use std::path::{Path, PathBuf};

use crate::build::scratch::Scratch;
use crate::build::{Job, Needs};
use crate::cluster::{self, Alone, Cluster};
use crate::error::{Result, refuse};
use crate::store::Packer;
use crate::{machine, units};

/// The memory that the process takes apart from a builder and a packer.
const OVERHEAD: u64 = 16 << 20;

pub struct Means<'a> {
    /// For each rank.
    memory: u64,
    is_budget: bool,
    /// The folder for scratch files.
    pub scratch: PathBuf,
    /// Whether that is not the store.
    pub is_apart: bool,
    /// Whether even a short build spills.
    pub always_spills: bool,
    pub cluster: &'a dyn Cluster,
}

impl Means<'_> {
    /// One process, with a budget or else the memory that is free.
    pub fn new(budget: Option<u64>, scratch: &Path) -> Self {
        let memory = budget.unwrap_or_else(|| machine::free_memory() / cluster::local_ranks());
        Self {
            memory,
            is_budget: budget.is_some(),
            scratch: scratch.to_owned(),
            is_apart: false,
            always_spills: false,
            cluster: &Alone,
        }
    }

    /// What each process needs while it runs a job. It spills if `scratch` is set.
    pub fn needs(&self, job: &dyn Job) -> Needs {
        let whole = |needs: Needs| Needs {
            memory: needs.memory.saturating_add(Packer::memory(needs.bytes) + OVERHEAD),
            ..needs
        };
        let (in_memory, ranks) = (whole(job.needs()), self.cluster.size());
        let is_wanted = self.always_spills || ranks > 1 || in_memory.is_long;
        if !is_wanted && in_memory.memory <= self.memory {
            return in_memory;
        }
        let suits = |spilled: &Needs| spilled.memory <= self.memory.max(in_memory.memory);
        job.spilled_needs(ranks).map(whole).filter(suits).unwrap_or(in_memory)
    }

    pub fn scratch_of(&self, job: &dyn Job) -> Scratch {
        Scratch::new(&self.scratch, &job.recipe().key(), self.cluster)
    }

    /// Refuses a job that cannot fit, which errors call `table`. Returns a warning if it may not.
    pub fn check(&self, job: &dyn Job, needs: Needs, table: &str) -> Result<Option<String>> {
        if needs.memory > self.memory {
            let limit = if self.is_budget { "--memory allows" } else { "this machine has free" };
            let (least, memory) = (units::bytes_at_least(needs.memory), units::bytes(self.memory));
            refuse!("{table} is too large: it needs {least} of memory at the least, and {limit} {memory}");
        }
        // A folder other than the store may be each machine's own.
        let (sharing, on_this_disk) =
            if self.is_apart { (self.cluster.size() as u64, cluster::local_ranks()) } else { (1, 1) };
        let Some(scratch) = needs.scratch.map(|bytes| bytes / sharing * on_this_disk) else { return Ok(None) };
        let room = machine::free_disk(&self.scratch).saturating_add(self.scratch_of(job).bytes());
        let (folder, wanted, free) = (self.scratch.display(), units::bytes(scratch), units::bytes(room));
        let shortage = format!(
            "it needs about {wanted} of disk for scratch, and {folder} has {free} free; --scratch chooses another folder"
        );
        // How well the scratch files compress is only an estimate.
        if scratch / 2 > room {
            refuse!("{table} is too large: {shortage}");
        }
        Ok((scratch > room).then(|| format!("{table} may not fit: {shortage}")))
    }
}
