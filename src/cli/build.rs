use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;

use super::{Session, budget};
use crate::error::Result;
use crate::forge::{self, Built, Forge, Means, Settings, Shard};
use crate::{cluster, units};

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

    /// Build only the I-th of N shares of the tables, and no database; a last plain `build` names them
    #[arg(long, value_name = "I/N", conflicts_with = "locked")]
    shard: Option<Shard>,

    #[command(flatten)]
    budget: budget::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let (cluster, mut means) = (cluster::join()?, self.budget.means(session));
        means.cluster = &*cluster;
        let result = match cluster.rank() {
            0 => self.lead(session, &means).map(|()| drop(cluster.broadcast(&[]))),
            _ => forge::follow(&means, || session.orders(&self.specs)),
        };
        if let (Err(error), 2..) = (&result, cluster.size()) {
            session.console.error(error);
            cluster.abort(error.status());
        }
        result
    }

    fn lead(&self, session: &Session<'_>, means: &Means<'_>) -> Result<()> {
        let (orders, settings) = (session.orders(&self.specs)?, Settings { force: self.force, locked: self.locked });
        let mut forge = Forge::new(&session.store, settings, means, session.console)?;
        let jobs = self.shard.map_or_else(|| forge::jobs(&orders), |shard| shard.jobs(&orders));
        forge.check_room(&jobs)?;
        let width = orders.iter().map(|order| order.spec.name.chars().count()).max().unwrap_or(0);
        for order in &orders {
            let (name, start) = (&order.spec.name, Instant::now());
            let (id, computed, fetched) = match self.shard {
                None => forge.build(order).map(|Built { id, computed, fetched }| (Some(id), computed, fetched))?,
                Some(_) => {
                    let own = jobs.iter().filter(|(owner, _)| owner.spec.name == *name).map(|&(_, job)| job);
                    (None, forge.build_tables(name, &Vec::from_iter(own))?, 0)
                }
            };
            let seconds = start.elapsed().as_secs_f64();
            let place = id.map_or("this shard".to_owned(), |id| format!("{id:.12}"));
            let mut outcome = match computed {
                0 => "up to date".to_owned(),
                _ => format!("built {} in {seconds:.2} s", units::counted(computed, "table")),
            };
            if fetched > 0 {
                outcome += &format!(", with {}", forge::fetched_note(fetched));
            }
            let id = id.map(|id| id.to_string());
            session.console.receipt(
                || json!({"name": name, "id": id, "built": computed, "fetched": fetched, "seconds": seconds}),
                || format!("{name:width$}  {place}  {outcome}"),
            )?;
        }
        Ok(())
    }
}
