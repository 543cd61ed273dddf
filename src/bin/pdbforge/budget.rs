//! The arguments that `plan`, `build` and `growth` share.

use std::path::{Path, PathBuf};

use pdbforge::Builder;

use crate::console::Console;
use crate::units;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The most memory for each process, such as 8GiB; a search that needs more spills to scratch
    /// files [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = units::parse_bytes)]
    memory: Option<u64>,

    /// The folder for scratch files, which are the checkpoints too [default: the store]
    #[arg(long, value_name = "DIR", env = "PDBFORGE_SCRATCH")]
    scratch: Option<PathBuf>,

    /// Keep a checkpoint of every level, even of a quick search
    #[arg(long)]
    checkpoint: bool,
}

impl Args {
    pub fn scratch(&self) -> Option<&Path> {
        self.scratch.as_deref()
    }

    pub fn builder<'a>(&self, console: &'a Console) -> Builder<'a> {
        let mut builder = Builder::new().watcher(console).checkpoint(self.checkpoint);
        if let Some(bytes) = self.memory {
            builder = builder.memory(bytes);
        }
        if let Some(folder) = &self.scratch {
            builder = builder.scratch(folder);
        }
        builder
    }
}
