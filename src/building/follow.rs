//! What the ranks other than the leader do. The leader sends a table's recipe when it needs them,
//! and nothing when it is done.

use pdbforge_core::Unwatched;

use super::compute::JobRunner;
use super::tables::needed_tables;
use crate::error::{Result, fail};
use crate::jobs::JobContext;
use crate::jobs::kernel::Kernel;
use crate::spec::Spec;

/// Helps with each table that the leader asks for. The specs are read only then, so that the leader
/// alone complains of a bad one.
pub fn follow(runner: &JobRunner<'_>, read_specs: impl FnOnce() -> Result<Vec<Spec>>) -> Result<()> {
    let cluster = runner.budget.cluster;
    let mut wanted = cluster.broadcast(&[]);
    if wanted.is_empty() {
        return Ok(());
    }
    let specs = read_specs()?;
    let tables = needed_tables(&Vec::from_iter(&specs));
    let mut finished = Vec::new();
    while !wanted.is_empty() {
        let Some(table) = tables.iter().find(|table| table.job.recipe().key() == wanted) else {
            fail!(Workers, "rank {} has other specs than rank 0", cluster.rank());
        };
        let scratch = runner.budget.scratch_of(table.job);
        let spill = scratch.as_ref().map(|scratch| (scratch, cluster));
        let memory = runner.budget.memory_of_builder(table.job);
        let context =
            JobContext { kernel: Kernel::choose()?, progress: &Unwatched, spill, stop_flag: runner.stop_flag, memory };
        table.job.run(&context, &mut |_| Ok(()))?;
        finished.push(table.job);

        wanted = cluster.broadcast(&[]);
        // The leader holds such a table back until the spec's others are done.
        if !table.job.recipe().may_overflow() || wanted.is_empty() {
            for job in finished.drain(..) {
                runner.budget.clear_scratch(job);
            }
        }
    }
    Ok(())
}
