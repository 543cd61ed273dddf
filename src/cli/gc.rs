use serde_json::json;

use super::Session;
use crate::error::Result;
use crate::forge::Watcher;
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
        let removed = store.collect(self.keep.map(|keep| keep as usize), self.checkpoints, self.dry_run)?;
        for (path, bytes) in &removed {
            let json = || json!({"path": path.to_string_lossy(), "bytes": bytes, "removed": !self.dry_run});
            console.result(json, || format!("{:>8}  {}", units::bytes(*bytes), path.display()))?;
        }
        console.flush()?;
        let (files, bytes) =
            (units::counted(removed.len(), "file"), units::bytes(removed.iter().map(|(_, bytes)| bytes).sum::<u64>()));
        console.note(&format!("{} {files}, {bytes}", if self.dry_run { "would remove" } else { "removed" }));
        Ok(())
    }
}
