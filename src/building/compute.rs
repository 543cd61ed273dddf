//! Runs one job within a budget.

use std::sync::atomic::AtomicBool;

use super::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::jobs::kernel::Kernel;
use crate::jobs::{Job, JobContext, Output};
use crate::watcher::{TablePlan, Watcher};

/// What every job of a build is run with.
pub struct JobRunner<'a> {
    pub budget: Budget<'a>,
    pub watcher: &'a dyn Watcher,
    pub stop_flag: &'a AtomicBool,
}

impl JobRunner<'_> {
    /// Computes a table of the database `name`, with the other ranks if it spills, and hands over its bytes.
    pub fn run(&self, name: &str, job: &dyn Job, output: &mut Output<'_>) -> Result<()> {
        let kernel = Kernel::choose()?;
        let needs = self.budget.needs(job);
        let progress = self.watcher.table(&TablePlan {
            database: name.to_owned(),
            label: job.label(),
            entries: needs.entries,
            memory_bytes: needs.memory,
            scratch_bytes: needs.scratch,
        });
        let scratch = needs.scratch.and_then(|_| self.budget.scratch_of(job));
        let cluster = self.budget.cluster_for(job);
        let spill = scratch.as_ref().map(|scratch| (scratch, cluster));
        let memory = self.budget.memory_of_builder(job);
        let context = JobContext { kernel, progress: &*progress, spill, stop_flag: self.stop_flag, memory };
        context.go_on()?;
        if spill.is_some() {
            cluster.broadcast(&job.recipe().key());
        }

        let result = job.run(&context, output);
        // No later run can make use of a bad spec's checkpoints.
        if result.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::Spec | ErrorKind::TooLarge)) {
            self.budget.clear_scratch(job);
        }
        result
    }
}
