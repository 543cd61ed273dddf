use std::cell::Cell;
use std::path::Path;

use pdbforge_loader::internal::Catalogue;
use pdbforge_loader::internal::fetch::{Download, Moved, PublicKey};
use pdbforge_loader::{ErrorKind, Id};
use serde_json::json;

use super::{Session, network};
use crate::error::{Error, OnFile, Result, refuse};
use crate::progress::Progress;
use crate::{machine, remote, units};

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
        let (remote, key) =
            (remote::reader(&self.remote, self.network.patience())?, self.key.as_deref().map(read_key).transpose()?);
        let wanted = if self.locked { self.wanted(&store.shelf)? } else { self.wanted(&remote)? };
        let mut failures = Vec::new();
        for (name, id) in &wanted {
            let title = name.as_ref().map_or_else(|| format!("{id:.12}"), |name| format!("{name}@{id:.12}"));
            let (meter, last) = (console.progress(title.clone()), Cell::new(None::<Moved>));
            let watch = |moved: Moved| {
                let before = last
                    .replace(Some(moved))
                    .filter(|last| (last.id, last.total) == (moved.id, moved.total) && last.done <= moved.done);
                if before.is_none() {
                    check_room(store.root(), moved)?;
                    meter.stage(&format!("table {:.12}", moved.id), moved.total.unwrap_or(0));
                }
                meter.advance(moved.done - before.map_or(0, |before| before.done));
                Ok(())
            };
            let download = Download {
                remote: &remote,
                shelf: &store.shelf,
                options: &store.options,
                key: key.as_ref(),
                unpack: self.unpack,
                watch: &watch,
            };
            let fetched = download.database(name.as_deref().filter(|_| !self.locked), *id);
            drop(meter);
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
        match &failures[..] {
            [] => Ok(()),
            _ => Err(Error::Failed(format!("could not fetch {}", failures.join(", ")))),
        }
    }

    fn wanted(&self, catalogue: &impl Catalogue) -> Result<Vec<(Option<String>, Id)>> {
        if !self.references.is_empty() {
            return Ok(self.references.iter().map(|reference| catalogue.find(reference)).collect::<Result<_, _>>()?);
        }
        let mut wanted = Vec::new();
        for name in catalogue.names()? {
            let lock = catalogue.lock(&name)?.ok_or_else(|| catalogue.unknown(&name))?;
            wanted.push((Some(name), lock.current()));
        }
        if wanted.is_empty() && self.locked {
            refuse!("{} has no lock file, so --locked pins nothing", catalogue.place());
        } else if wanted.is_empty() {
            return Err(Error::Failed(format!(
                "{}/index.txt is not there (404) or lists nothing; is this a published store?",
                catalogue.place()
            )));
        }
        Ok(wanted)
    }
}

fn read_key(key: &str) -> Result<PublicKey> {
    PublicKey::parse(key).or_else(|_| {
        let text = pdbforge_solve::decode_text(&std::fs::read(key).on_input(key.as_ref())?).unwrap_or_default();
        PublicKey::parse(&text).map_err(|error| error.at(key.as_ref()).into())
    })
}

fn check_room(root: &Path, Moved { id, done, total }: Moved) -> pdbforge_loader::Result<()> {
    let (needed, free) = (total.unwrap_or(0).saturating_sub(done), machine::free_disk(root));
    if needed > free {
        let cause = format!(
            "table {id:.12} needs {} of disk, and {} has {} free",
            units::bytes(needed),
            root.display(),
            units::bytes(free)
        );
        return Err(pdbforge_loader::Error::new(ErrorKind::Io, cause));
    }
    Ok(())
}
