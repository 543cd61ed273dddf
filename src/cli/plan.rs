use std::path::PathBuf;

use serde_json::json;

use super::{Session, budget};
use crate::error::Result;
use crate::forge::{self, Forge, Order, Settings, Watcher};
use crate::units;

/// Say what specs need: entries, memory and disk. Builds nothing
#[derive(clap::Args)]
pub struct Args {
    /// TOML files, or the names of shipped specs
    #[arg(required = true, value_name = "SPEC")]
    specs: Vec<PathBuf>,

    #[command(flatten)]
    budget: budget::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let (orders, means) = (session.orders(&self.specs)?, self.budget.means(session));
        let mut forge = Forge::looking(&session.store, Settings::default(), &means, session.console)?;
        let mut rows = Vec::new();
        for Order { spec, blueprint } in &orders {
            let jobs = blueprint.distinct_jobs();
            let needs: Vec<_> = jobs.iter().map(|&job| means.needs(job)).collect();
            let of_group = |job: &dyn crate::build::Job| jobs.iter().position(|own| own.recipe() == job.recipe());
            let entries = blueprint
                .jobs
                .iter()
                .flat_map(|job| of_group(&**job))
                .fold(0, |sum, job| needs[job].entries.saturating_add(sum));
            let memory = needs.iter().map(|needs| needs.memory).max().unwrap_or(0);
            let disk = needs.iter().fold(0, |sum, needs| needs.bytes.saturating_add(sum));
            let scratch = needs.iter().flat_map(|needs| needs.scratch).max().unwrap_or(0);
            let missing = jobs
                .iter()
                .map(|&job| Ok(usize::from(forge.find(&spec.name, job)?.is_none())))
                .sum::<Result<usize>>()?;
            rows.push((
                json!({"name": spec.name, "entries": entries, "memory_bytes": memory, "disk_bytes": disk, "scratch_bytes": scratch, "tables": jobs.len(), "missing": missing}),
                [spec.name.clone(), units::count(entries), units::bytes(memory), units::bytes(disk), units::bytes(scratch), format!("{missing} of {}", jobs.len())],
            ));
        }
        session
            .console
            .table(["name", ">entries", ">memory", ">disk, unpacked", ">scratch", ">tables to build"], rows)?;
        session.console.flush()?;
        if let Err(refusal) = forge.check_room(&forge::jobs(&orders)) {
            session.console.note(&format!("`build` would refuse: {refusal}"));
        }
        Ok(())
    }
}
