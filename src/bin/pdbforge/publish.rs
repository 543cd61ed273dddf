//! `publish`: copies databases to where others can fetch them.

use std::cell::Cell;
use std::path::PathBuf;

use pdbforge::{Id, Progress, catalogue_files, memory_for_searches};
use pdbforge_solve::problem::{Problem, Task, mean_estimate};
use pdbforge_solve::with_database;
use pdbforge_store::publish::{Listing, Publisher, Sent, Signer};
use pdbforge_store::{Found, Resolver};
use serde_json::json;

use crate::error::{Result, refuse};
use crate::session::Session;
use crate::{network, playground, units};

/// A mean estimate is taken over states of about this length in all, so a large graph has few samples.
const SAMPLED_BYTES: usize = 1 << 19;

/// Copy databases to a folder or an S3 bucket, with a catalogue page, for anyone to fetch
#[derive(clap::Args)]
pub struct Args {
    /// A folder, or s3://BUCKET/PREFIX
    #[arg(value_name = "REMOTE")]
    remote: String,

    /// The databases [default: every name that is built]
    #[arg(value_name = "REF")]
    references: Vec<String>,

    /// Sign them with this minisign secret key; its password may be in PDBFORGE_KEY_PASSWORD
    #[arg(long, visible_alias = "secret-key", value_name = "FILE")]
    sign: Option<PathBuf>,

    /// The address that the catalogue page tells readers to fetch from; later publishes remember it
    #[arg(long, value_name = "URL")]
    url: Option<String>,

    /// Send every table, even if a file of its length is there; and make this key's signatures the first
    #[arg(long)]
    force: bool,

    /// Pack each table again as tightly as zstd can, which takes seconds for each 4 MiB
    #[arg(long)]
    smallest: bool,

    /// Add a page on which visitors slide tiles, see a database's estimate, and solve in their browser
    #[arg(long)]
    playground: bool,

    #[command(flatten)]
    network: network::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let Session { store, console, .. } = session;
        let page_files = if self.playground { playground::files()? } else { &[] };
        let publisher = Publisher::new(store, &self.remote, self.network.retry_policy())?;
        let signer = self.sign.as_deref().map(Signer::load).transpose()?;
        let publisher = publisher.signer(signer).force(self.force).smallest(self.smallest);

        let databases = if self.references.is_empty() { all_built(session)? } else { self.named(session)? };
        if databases.is_empty() {
            refuse!("{} holds no database to publish; run `pdbforge build` first", store.place());
        }
        for &(_, id) in &databases {
            publisher.prepare(id)?;
        }
        if let Some(url) = &self.url {
            publisher.set_address(url)?;
        }
        for (name, id) in databases {
            let progress = console.progress(name.clone());
            let Sent { tables, bytes, .. } = publisher.database(&name, id, &progress)?;
            if publisher.lacks_mean(id)?
                && let Some(mean) = mean_of(session, &name, id, &progress)?
            {
                publisher.set_mean(id, mean)?;
            }
            drop(progress);
            console.receipt(
                || json!({"name": name, "id": id.to_string(), "sent": tables, "sent_bytes": bytes}),
                || format!("{name}@{id:.12}: sent {}, {}", units::counted(tables, "table"), units::bytes(bytes)),
            )?;
        }
        for (name, content) in page_files {
            publisher.page_file(name, content)?;
        }
        let lacks_address = Cell::new(false);
        let pages = |listing: &Listing| {
            lacks_address.set(listing.address.is_empty());
            catalogue_files(listing, &listing.address)
        };
        for fault in publisher.finish(pages)? {
            console.note(&format!("left out of the catalogue page: {fault}"));
        }
        if lacks_address.get() {
            console.note("the catalogue page has ADDRESS in its lines to copy; give the real one once, with --url");
        }
        if self.playground {
            console.note("the playground is playground.html; open it through a web server, and not as a file");
        }
        Ok(())
    }

    fn named(&self, session: &Session<'_>) -> Result<Vec<(String, Id)>> {
        let mut databases = Vec::new();
        for reference in &self.references {
            let Found { name: Some(name), id } = session.find_as_stored(reference)? else {
                refuse!("{reference} has no name, and only a named database can be published")
            };
            databases.push((name, id));
        }
        Ok(databases)
    }
}

/// A database's mean estimate of random states, unless its tables do not fit in memory.
fn mean_of(session: &Session<'_>, name: &str, id: Id, progress: &dyn Progress) -> Result<Option<f64>> {
    let Session { store, console, .. } = session;
    let mut bytes = 0;
    for table in store.manifest(id)?.distinct_tables() {
        bytes += store.claimed_header(table)?.table_bytes();
    }
    if bytes > memory_for_searches() {
        console.note(&format!("the catalogue has no mean estimate of {name}, whose tables do not fit in memory"));
        return Ok(None);
    }
    // Publishing should leave no unpacked copies in the store.
    let database = store.clone().in_memory(true).database(id)?;
    let samples = (SAMPLED_BYTES / database.goal().len().max(1)).clamp(10, 10_000);
    Ok(with_database(&database, MeanEstimate { samples: samples as u64, progress })?.into())
}

struct MeanEstimate<'a> {
    samples: u64,
    progress: &'a dyn Progress,
}

impl Task for MeanEstimate<'_> {
    type Output = f64;

    /// With one seed for all, the databases of a puzzle are measured on the same states.
    fn run<P: Problem>(self, problem: &P) -> f64 {
        mean_estimate(problem, self.samples, 1, self.progress).value
    }
}

fn all_built(Session { store, console, .. }: &Session<'_>) -> Result<Vec<(String, Id)>> {
    let mut databases = Vec::new();
    for Found { name, id } in store.find_all()? {
        let name = name.unwrap_or_default();
        if store.is_built(id) {
            databases.push((name, id));
        } else {
            console.note(&format!("{name} is not built, and is left out"));
        }
    }
    Ok(databases)
}
