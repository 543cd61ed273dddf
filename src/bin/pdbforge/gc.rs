//! `gc`: removes what is unused.

use pdbforge_store::writing::{Collection, Removed};
use serde_json::json;

use crate::error::Result;
use crate::session::Session;
use crate::units;

/// Remove what no lock file names, and temporary files whose writers have gone
#[derive(clap::Args)]
pub struct Args {
    /// First forget all but each name's N newest versions
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    keep: Option<u32>,

    /// Also remove the checkpoints of builds that were stopped
    #[arg(long)]
    checkpoints: bool,

    /// Only say what would be removed
    #[arg(long)]
    dry_run: bool,
}

impl Args {
    pub fn run(self, Session { store, console, .. }: &Session<'_>) -> Result<()> {
        let mut collection = Collection::default();
        collection.keep = self.keep.map(|keep| keep as usize);
        collection.checkpoints = self.checkpoints;
        collection.dry_run = self.dry_run;
        let removed = store.collect(collection)?;
        let mut total = 0;
        for Removed { path, bytes, .. } in &removed {
            console.result(
                || json!({"path": path.to_string_lossy(), "bytes": bytes, "removed": !self.dry_run}),
                || format!("{:>8}  {}", units::bytes(*bytes), path.display()),
            )?;
            total += bytes;
        }
        console.flush()?;
        let verb = if self.dry_run { "would remove" } else { "removed" };
        console.note(&format!("{verb} {}, {}", units::counted(removed.len(), "file"), units::bytes(total)));
        Ok(())
    }
}
