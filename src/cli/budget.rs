//! The arguments that `plan` and `build` share.

use std::path::PathBuf;

use super::Session;
use crate::forge::Means;
use crate::units;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The most memory for each process, such as 8GiB; a tile table that needs more spills to scratch
    /// files [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    memory: Option<u64>,

    /// The folder for scratch files, which are the checkpoints too [default: the store]
    #[arg(long, value_name = "DIR", env = "PDBFORGE_SCRATCH")]
    scratch: Option<PathBuf>,

    /// Spill and keep checkpoints even for a tile table that is quick to build
    #[arg(long)]
    checkpoint: bool,
}

impl Args {
    pub fn means<'a>(&self, session: &Session<'_>) -> Means<'a> {
        let mut means = Means::new(self.memory, self.scratch.as_deref().unwrap_or(session.store.root()));
        (means.always_spills, means.is_apart) = (self.checkpoint, self.scratch.is_some());
        means
    }
}
