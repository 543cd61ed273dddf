//! `fetch`: gets published databases into the store.

use std::path::Path;

use pdbforge_store::fetch::{Download, PublicKey};
use pdbforge_store::publish::open_remote;
use pdbforge_store::{Found, Resolver};
use serde_json::json;

use crate::error::{Error, OnFile, Result, refuse};
use crate::session::Session;
use crate::{network, units};

/// Get published databases into the store
#[derive(clap::Args)]
pub struct Args {
    /// A folder, an http:// or https:// address, or s3://BUCKET/PREFIX
    #[arg(value_name = "REMOTE")]
    remote: String,

    /// The databases [default: every name]
    #[arg(value_name = "REF")]
    references: Vec<String>,

    /// Get the versions that the store's own lock files pin, and leave those files as they are
    #[arg(long)]
    locked: bool,

    /// Refuse whatever this minisign public key did not sign: the key, or its file
    #[arg(long, visible_alias = "public-key", value_name = "KEY")]
    key: Option<String>,

    /// Write the tables' unpacked copies now, while they are checked, and not on first use
    #[arg(long)]
    unpack: bool,

    #[command(flatten)]
    network: network::Args,
}

impl Args {
    pub fn run(self, Session { store, console, .. }: &Session<'_>) -> Result<()> {
        let remote = open_remote(&self.remote, self.network.retry_policy())?;
        let key = self.key.as_deref().map(read_key).transpose()?;
        let wanted = if self.locked { self.wanted(store)? } else { self.wanted(&remote)? };
        let download = Download::new(&remote, store).key(key.as_ref()).unpack(self.unpack);

        let mut failures = Vec::new();
        for Found { name, id } in &wanted {
            let title = match name {
                Some(name) => format!("{name}@{id:.12}"),
                None => format!("{id:.12}"),
            };
            let new_name = if self.locked { None } else { name.as_deref() };
            let fetched = download.database(new_name, *id, &console.progress(title.clone()));
            match fetched {
                Ok(fetched) => console.receipt(
                    || json!({"name": name, "id": id.to_string(), "fetched": fetched}),
                    || format!("{title}: fetched {}", units::counted(fetched, "table")),
                )?,
                Err(error) if wanted.len() == 1 => return Err(error.into()),
                Err(error) => {
                    console.error(&format!("{title}: {error}"));
                    failures.push(title);
                }
            }
        }
        if !failures.is_empty() {
            return Err(Error::Failed(format!("could not fetch {}", failures.join(", "))));
        }
        Ok(())
    }

    fn wanted(&self, resolver: &impl Resolver) -> Result<Vec<Found>> {
        if !self.references.is_empty() {
            return Ok(self.references.iter().map(|reference| resolver.find(reference)).collect::<Result<_, _>>()?);
        }
        let all = resolver.find_all()?;
        let place = resolver.place();
        if all.is_empty() && self.locked {
            refuse!("{place} has no lock file, so --locked pins nothing");
        }
        if all.is_empty() {
            let cause = format!("{place}/index.txt is not there (404) or lists nothing; is this a published store?");
            return Err(Error::Failed(cause));
        }
        Ok(all)
    }
}

/// Reads a key's line, or else the file of that name.
fn read_key(key: &str) -> Result<PublicKey> {
    if let Ok(key) = PublicKey::parse(key) {
        return Ok(key);
    }
    let path = Path::new(key);
    let text = pdbforge_solve::decode_text(&std::fs::read(path).on_input(path)?).unwrap_or_default();
    Ok(PublicKey::parse(&text).map_err(|error| error.at(path))?)
}
