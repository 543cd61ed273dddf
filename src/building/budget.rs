//! What a build may use, and so how each table is made.

use std::path::PathBuf;

use pdbforge_core::units;
use pdbforge_store::writing::{Packer, free_disk};

use crate::cluster::{Alone, Cluster, Ranks};
use crate::error::{Result, fail};
use crate::jobs::scratch::Scratch;
use crate::jobs::{Alternative, Job, Needs};
use crate::wording;

/// The memory that the process takes apart from a builder and a packer.
const OVERHEAD: u64 = 16 << 20;
/// A smaller table is packed in a few hundredths of a second anyway.
pub const SMALL_TABLE_BYTES: u64 = 16 << 20;
/// Measuring a job in no more memory takes under a second or so.
const MEMORY_OF_A_QUICK_MEASURE: u64 = 100_000_000;

pub struct Budget<'a> {
    /// For each rank.
    pub memory: u64,
    /// Whether the user chose that, and it is not just what is free.
    is_chosen: bool,
    /// The folder for scratch files. Without one nothing spills.
    pub scratch: Option<PathBuf>,
    /// Whether that is not the store.
    pub is_apart: bool,
    /// Whether even a short build spills.
    pub always_spills: bool,
    pub cluster: &'a dyn Cluster,
}

impl<'a> Budget<'a> {
    /// One process, with so much memory or else what is free.
    pub fn new(memory: Option<u64>, scratch: Option<PathBuf>) -> Self {
        Self {
            memory: memory.unwrap_or_else(|| <dyn Cluster>::free_memory(&Alone)),
            is_chosen: memory.is_some(),
            scratch,
            is_apart: false,
            always_spills: false,
            cluster: &Alone,
        }
    }

    /// Builds on all these ranks, within the memory of the one that has least unless the user chose.
    pub fn share_among(&mut self, ranks: &'a Ranks) {
        self.cluster = &*ranks.cluster;
        if let Some(memory) = ranks.memory
            && !self.is_chosen
        {
            self.memory = memory;
        }
    }

    /// The ranks that build a job if it spills.
    pub fn cluster_for(&self, job: &dyn Job) -> &'a dyn Cluster {
        if job.can_be_shared() { self.cluster } else { &Alone }
    }

    /// What each process needs while it runs a job. It spills if `scratch` is set.
    pub fn needs(&self, job: &dyn Job) -> Needs {
        let in_memory = with_packer(job.needs());
        let ranks = self.cluster_for(job).size();
        let wants_to_spill = self.always_spills || ranks > 1 || in_memory.is_long || in_memory.memory > self.memory;
        if !wants_to_spill || self.scratch.is_none() {
            return in_memory;
        }
        match job.spilled_needs(ranks).map(with_packer) {
            Some(spilled) if spilled.memory <= self.memory.max(in_memory.memory) => spilled,
            _ => in_memory,
        }
    }

    /// What is left for a job's builder, beside the packer and the rest of the process.
    pub fn memory_of_builder(&self, job: &dyn Job) -> u64 {
        self.memory.saturating_sub(with_packer(Needs { memory: 0, ..job.needs() }).memory)
    }

    /// Makes a job's needs exact, if that is quick.
    pub fn measure_quickly(&self, job: &dyn Job) -> Result<()> {
        job.measure(self.memory.min(MEMORY_OF_A_QUICK_MEASURE))
    }

    /// Makes a job's needs exact if its estimate, `wanted`, is more than the `room` that there is, so that no job that
    /// fits is refused.
    pub fn measure_if_short(&self, job: &dyn Job, wanted: u64, room: u64) -> Result<()> {
        if wanted > room { job.measure(self.memory) } else { Ok(()) }
    }

    /// The end of a job's refusal, if another spec would fit in memory and in `disk` bytes. Otherwise it is empty.
    pub fn remedy(&self, job: &dyn Job, disk: u64) -> String {
        let Some(Alternative { change, job }) = job.alternative() else { return String::new() };
        let is_possible = self.measure_quickly(&*job).is_ok();
        let needs = self.needs(&*job);
        if !is_possible || needs.memory > self.memory || needs.bytes > disk {
            return String::new();
        }
        format!("; with {change} it would fit, in about {} of memory", units::bytes(needs.memory))
    }

    /// Where a job's scratch files are, or would be.
    pub fn scratch_of(&self, job: &dyn Job) -> Option<Scratch> {
        let folder = self.scratch.as_ref()?;
        Some(Scratch::new(folder, &job.recipe().key(), self.cluster_for(job)))
    }

    pub fn clear_scratch(&self, job: &dyn Job) {
        if let Some(scratch) = self.scratch_of(job) {
            scratch.files.clear();
        }
    }

    /// Refuses a job that cannot fit, which errors call `table`. Returns a warning if it may not.
    pub fn check(&self, job: &dyn Job, needs: Needs, table: &str) -> Result<Option<String>> {
        if needs.memory > self.memory {
            let limit = match self.cluster.local_size() {
                _ if self.is_chosen => "--memory allows".to_owned(),
                1 => "this machine has free".to_owned(),
                processes => format!("this machine has free, for each of its {processes} processes,"),
            };
            let least = wording::bytes_at_least(needs.memory);
            let memory = units::bytes(self.memory);
            let remedy = self.remedy(job, u64::MAX);
            fail!(
                TooLarge,
                "{table} is too large: it needs {least} of memory at the least, and {limit} {memory}{remedy}"
            );
        }
        let (Some(mut wanted), Some(folder)) = (needs.scratch, &self.scratch) else { return Ok(None) };
        if self.is_apart && job.can_be_shared() {
            // A folder other than the store may be each machine's own.
            wanted = wanted / self.cluster.size() as u64 * self.cluster.local_size() as u64;
        }
        let left_over = self.scratch_of(job).map_or(0, |scratch| scratch.files.bytes());
        let room = free_disk(folder).saturating_add(left_over);
        if wanted <= room {
            return Ok(None);
        }
        let shortage = format!(
            "it needs about {} of disk for scratch, and {} has {} free; --scratch chooses another folder",
            units::bytes(wanted),
            folder.display(),
            units::bytes(room)
        );
        // How well the scratch files compress is only an estimate.
        if wanted / 2 > room {
            fail!(TooLarge, "{table} is too large: {shortage}{}", self.remedy(job, room));
        }
        Ok(Some(format!("{table} may not fit: {shortage}")))
    }
}

/// A builder's needs, and those of the rest of the process.
fn with_packer(needs: Needs) -> Needs {
    let packer = Packer::memory(needs.bytes, rayon::current_num_threads());
    Needs { memory: needs.memory.saturating_add(packer + OVERHEAD), ..needs }
}
