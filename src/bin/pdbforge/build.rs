//! `build`: makes the store hold some specs' databases.

use std::path::PathBuf;
use std::time::Duration;

use pdbforge::{Builder, Id, Ranks, Shard};
use serde_json::json;

use crate::console::Console;
use crate::error::{Error, Result};
use crate::session::{Session, fetched_tables, read_specs};
use crate::{budget, units};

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
        let ranks = Ranks::join()?;
        let builder = self.budget.builder(session.console).force(self.force).locked(self.locked).ranks(&ranks);
        let result = if ranks.is_leader() {
            self.lead(session, &builder)
        } else {
            builder.follow(session.store.root(), || read_specs(&self.specs)).map_err(Error::from)
        };
        match &result {
            Ok(()) => ranks.dismiss(),
            Err(error) if ranks.count() > 1 => {
                session.console.error(error);
                ranks.abort(error.status());
            }
            Err(_) => {}
        }
        result
    }

    fn lead(&self, session: &Session<'_>, builder: &Builder<'_>) -> Result<()> {
        let specs = read_specs(&self.specs)?;
        let name_width = specs.iter().map(|spec| spec.name().chars().count()).max().unwrap_or(0);
        let mut receipts = Receipts { console: session.console, name_width, written: Ok(()) };
        let store = session.store.root();
        match self.shard {
            None => builder.build_all(store, &specs, |built| {
                receipts.print(&built.name, Some(built.id), built.computed, built.fetched, built.elapsed);
            })?,
            Some(shard) => builder.build_shard(store, &specs, shard, |built| {
                receipts.print(&built.name, None, built.computed, 0, built.elapsed);
            })?,
        }
        receipts.written
    }
}

/// Prints a line for each database as it is built.
struct Receipts<'a> {
    console: &'a Console,
    name_width: usize,
    /// The first failure to print, which does not stop the build.
    written: Result<()>,
}

impl Receipts<'_> {
    fn print(&mut self, name: &str, id: Option<Id>, computed: usize, fetched: usize, elapsed: Duration) {
        let seconds = elapsed.as_secs_f64();
        let mut outcome = match computed {
            0 => "up to date".to_owned(),
            _ => format!("built {} in {seconds:.2} s", units::counted(computed, "table")),
        };
        if fetched > 0 {
            outcome += &format!(", with {}", fetched_tables(fetched));
        }
        let place = id.map_or("this shard".to_owned(), |id| format!("{id:.12}"));
        let id = id.map(|id| id.to_string());
        if self.written.is_ok() {
            self.written = self.console.receipt(
                || json!({"name": name, "id": id, "built": computed, "fetched": fetched, "seconds": seconds}),
                || format!("{name:width$}  {place}  {outcome}", width = self.name_width),
            );
        }
    }
}
