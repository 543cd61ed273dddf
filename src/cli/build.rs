use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;

use super::Session;
use crate::error::Result;
use crate::forge::{Built, Forge, Settings};
use crate::units;

/// Build the tables that the store lacks, and repair any that are damaged
#[derive(clap::Args)]
pub struct Args {
    /// TOML files, whose stems name the databases; or the names of shipped specs
    #[arg(required = true, value_name = "SPEC")]
    specs: Vec<PathBuf>,

    /// Compute every table, even if the store has it
    #[arg(long)]
    force: bool,

    /// Fail if a database is not the one that its lock file pins, and change no lock file
    #[arg(long)]
    locked: bool,

    /// The most memory to use, such as 8GiB [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    memory: Option<u64>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let orders = session.orders(&self.specs)?;
        let mut forge = Forge::new(
            &session.store,
            Settings { force: self.force, locked: self.locked, memory: self.memory },
            session.console,
        )?;
        forge.check_room(&orders)?;
        let width = orders.iter().map(|order| order.spec.name.chars().count()).max().unwrap_or(0);
        for order in &orders {
            let (name, start) = (&order.spec.name, Instant::now());
            let Built { id, computed } = forge.build(order)?;
            let seconds = start.elapsed().as_secs_f64();
            session.console.receipt(
                || json!({"name": name, "id": id.to_string(), "built": computed, "seconds": seconds}),
                || match computed {
                    0 => format!("{name:width$}  {id:.12}  up to date"),
                    _ => format!(
                        "{name:width$}  {id:.12}  built {} in {seconds:.2} s",
                        units::counted(computed, "table")
                    ),
                },
            )?;
        }
        Ok(())
    }
}
