use std::path::PathBuf;

use pdbforge_loader::internal::{Catalogue, Pins};
use serde_json::json;

use super::{Session, network};
use crate::error::{Result, refuse};
use crate::forge::Watcher;
use crate::remote::{self, Publisher, Signer};
use crate::units;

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

    /// The address that the catalogue page tells readers to fetch from [default: REMOTE]
    #[arg(long, value_name = "URL")]
    url: Option<String>,

    /// Send every table, even if a file of its length is there
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    network: network::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let (store, console, patience) = (&session.store, session.console, self.network.patience());
        let (destination, remote) =
            (remote::destination(&self.remote, patience)?, remote::reader(&self.remote, patience)?);
        let signer = self.sign.as_deref().map(Signer::load).transpose()?;
        let (mut databases, pins) = (Vec::new(), Pins::new(store.root()));
        for reference in if self.references.is_empty() { store.shelf.names()? } else { self.references.clone() } {
            let found = session.find(&reference)?;
            let Some(name) = found.name else {
                refuse!("{reference} has no name, and only a named database can be published")
            };
            if self.references.is_empty() && !store.is_built(found.id) {
                console.note(&format!("{name} is not built, and is left out"));
                continue;
            }
            pins.pin(found.id)?;
            store.shelf.manifest(found.id)?.tables.into_iter().try_for_each(|table| pins.pin(table))?;
            store.shelf.checked_manifest(found.id)?;
            databases.push((name, found.id));
        }
        if databases.is_empty() {
            refuse!("{} holds no database to publish; run `pdbforge build` first", store.shelf.place());
        }

        let publisher = Publisher {
            store,
            destination: &*destination,
            remote: &remote,
            signer: signer.as_ref(),
            force: self.force,
        };
        for (name, id) in databases {
            let (sent, bytes) = publisher.database(&name, id, &console.progress(name.clone()))?;
            console.receipt(
                || json!({"name": name, "id": id.to_string(), "sent": sent, "sent_bytes": bytes}),
                || format!("{name}@{id:.12}: sent {}, {}", units::counted(sent, "table"), units::bytes(bytes)),
            )?;
        }
        for fault in publisher.front_matter(&self.url.unwrap_or_else(|| destination.address()))? {
            console.note(&format!("left out of the catalogue page: {fault}"));
        }
        Ok(())
    }
}
