//! `plan`: what some specs need.

use std::path::PathBuf;

use pdbforge::DatabasePlan;
use serde_json::{Value, json};

use crate::error::Result;
use crate::session::{Session, read_specs};
use crate::{budget, units};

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
    pub fn run(self, Session { store, console, .. }: &Session<'_>) -> Result<()> {
        let plan = self.budget.builder(console).plan(store.root(), &read_specs(&self.specs)?)?;
        let headings = ["name", ">entries", ">memory", ">disk, unpacked", ">scratch", ">tables to build"];
        console.table(headings, plan.databases.iter().map(row).collect())?;
        console.flush()?;
        for warning in &plan.warnings {
            console.note(warning);
        }
        if let Some(refusal) = plan.refusal {
            console.note(&format!("`build` would refuse: {refusal}"));
        }
        Ok(())
    }
}

fn row(plan: &DatabasePlan) -> (Value, [String; 6]) {
    let object = json!({
        "name": plan.name,
        "entries": plan.entries,
        "memory_bytes": plan.memory_bytes,
        "disk_bytes": plan.disk_bytes,
        "scratch_bytes": plan.scratch_bytes,
        "tables": plan.tables,
        "missing": plan.missing,
    });
    let cells = [
        plan.name.clone(),
        units::count(plan.entries),
        units::bytes(plan.memory_bytes),
        units::bytes(plan.disk_bytes),
        units::bytes(plan.scratch_bytes),
        format!("{} of {}", plan.missing, plan.tables),
    ];
    (object, cells)
}
