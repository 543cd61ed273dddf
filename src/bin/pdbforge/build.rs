//! `build`: makes the store hold some specs' databases.

use std::path::PathBuf;
use std::time::Duration;

use pdbforge::{Builder, Built, BuiltShard, Ranks, Shard};
use pdbforge_store::Resolver;
use serde_json::{Value, json};

use crate::console::Console;
use crate::error::{Error, Result};
use crate::session::{Session, built_tables, fetched_tables, read_specs};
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
            Err(error) if ranks.count() > 1 => crate::team::abort(&ranks, session.console, error),
            Err(_) => {}
        }
        result
    }

    fn lead(&self, session: &Session<'_>, builder: &Builder<'_>) -> Result<()> {
        let specs = read_specs(&self.specs)?;
        let store = session.store.root();
        let mut receipts = Receipts {
            console: session.console,
            store: session.store.place(),
            name_width: specs.iter().map(|spec| spec.name().chars().count()).max().unwrap_or(0),
            written: Ok(()),
        };
        match self.shard {
            None => builder.build_all(store, &specs, |built| receipts.database(&built))?,
            Some(shard) => builder.build_shard(store, &specs, shard, |built| receipts.shard(&built))?,
        }
        session.console.note(&format!("the store is {}", receipts.store));
        receipts.written
    }
}

/// Prints a line for each database as it is built.
struct Receipts<'a> {
    console: &'a Console,
    store: String,
    name_width: usize,
    /// The first failure to print, which does not stop the build.
    written: Result<()>,
}

impl Receipts<'_> {
    fn database(&mut self, built: &Built) {
        let mut fields = self.fields(&built.name, built.computed, built.elapsed);
        fields["id"] = json!(built.id.to_string());
        fields["fetched"] = json!(built.fetched);
        fields["stored_bytes"] = json!(built.stored_bytes);
        let size = units::bytes(built.stored_bytes);
        let mut text = format!("{:.12}  {size:>7}  {}", built.id, outcome(built.computed, built.elapsed));
        if built.fetched > 0 {
            text += &format!(", with {}", fetched_tables(built.fetched));
        }
        self.print(&built.name, fields, &text);
    }

    fn shard(&mut self, built: &BuiltShard) {
        let fields = self.fields(&built.name, built.computed, built.elapsed);
        self.print(&built.name, fields, &format!("this shard  {}", outcome(built.computed, built.elapsed)));
    }

    fn fields(&self, name: &str, computed: usize, elapsed: Duration) -> Value {
        json!({
            "name": name,
            "id": null,
            "built": computed,
            "fetched": 0,
            "seconds": elapsed.as_secs_f64(),
            "store": self.store,
            "stored_bytes": null,
        })
    }

    fn print(&mut self, name: &str, fields: Value, text: &str) {
        if self.written.is_ok() {
            self.written =
                self.console.receipt(|| fields, || format!("{name:width$}  {text}", width = self.name_width));
        }
    }
}

fn outcome(computed: usize, elapsed: Duration) -> String {
    if computed == 0 { "up to date".to_owned() } else { built_tables(computed, elapsed) }
}
