//! The `pdbforge` command: flags, output and glue, with a file for each command. `docs/commands.md` is its manual.
//!
//! `crates/command` compiles these files as a library, so that the Python package has the command too.

mod answer_file;
mod answers;
mod apply;
mod arguments;
mod batch;
mod budget;
mod build;
mod checkpoint;
mod choices;
mod compare;
mod completions;
mod console;
mod cover;
mod device;
mod error;
mod export;
mod fetch;
mod gc;
mod graph;
mod graphs;
mod growth;
mod info;
mod input;
mod instances;
mod interrupt;
mod list;
mod lookup;
mod meter;
mod network;
mod new;
mod new_file;
mod pictures;
mod plan;
mod playground;
mod problems;
mod publish;
mod random;
mod run;
mod schema;
mod session;
mod sharing;
mod solutions;
mod solve;
mod spec_file;
mod specs;
mod tally;
mod team;
mod terminal;
mod tune;
mod units;
mod verify;

use std::ffi::OsString;
use std::num::NonZero;
use std::process::ExitCode;

use clap::Parser;
use pdbforge_store::Store;

use arguments::Cli;
use console::Console;
use error::{Error, Result};
use session::Session;

/// The program.
pub fn main() -> ExitCode {
    run_with(std::env::args_os()).into()
}

/// Runs the command line that starts with the program's name, and gives the exit status. A process can do so once.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    let console = Console::new(cli.json, cli.quiet);
    match run(cli, &console).and(console.flush()) {
        Ok(()) | Err(Error::ClosedPipe) => 0,
        Err(error) => {
            console.error(&error);
            if matches!(error, Error::Interrupted(_)) {
                interrupt::end_by_signal();
            }
            error.status()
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
    cli.command.run(&Session::new(Store::new(&cli.store).threads(threads), console, threads))
}
