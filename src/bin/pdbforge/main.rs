//! The `pdbforge` command: flags, output and glue, with a file for each command. `docs/commands.md` is its manual.

mod answers;
mod arguments;
mod budget;
mod build;
mod compare;
mod completions;
mod console;
mod cover;
mod error;
mod export;
mod fetch;
mod gc;
mod graph;
mod graphs;
mod info;
mod input;
mod instances;
mod interrupt;
mod list;
mod lookup;
mod meter;
mod network;
mod new;
mod plan;
mod problems;
mod publish;
mod random;
mod schema;
mod session;
mod solutions;
mod solve;
mod spec_file;
mod specs;
mod terminal;
mod tune;
mod units;
mod verify;

use std::num::NonZero;
use std::process::ExitCode;

use clap::Parser;
use pdbforge_store::Store;

use arguments::Cli;
use console::Console;
use error::{Error, Result};
use session::Session;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.json, cli.quiet);
    match run(cli, &console).and(console.flush()) {
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(&error);
            error.status().into()
        }
    }
}

fn run(cli: Cli, console: &Console) -> Result<()> {
    let threads = match cli.threads {
        Some(threads) => threads.into(),
        None => std::thread::available_parallelism().map_or(1, NonZero::get),
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    pool.map_err(|cause| Error::Failed(format!("cannot start {threads} threads: {cause}")))?;
    cli.command.run(&Session { store: Store::new(&cli.store).threads(threads), console, threads })
}
