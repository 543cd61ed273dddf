//! The command line: a file for each command. `docs/commands.md` is its manual.

mod budget;
mod build;
mod compare;
mod completions;
mod console;
mod cover;
mod export;
mod fetch;
mod gc;
mod graph;
mod info;
mod instances;
mod interrupt;
mod list;
mod lookup;
mod network;
mod new;
mod plan;
mod problems;
mod publish;
mod random;
mod schema;
mod session;
mod solve;
mod specs;
mod verify;

use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result};
use crate::store::Store;
use console::Console;
use session::Session;

/// Builds, stores and uses pattern databases.
///
/// A REF names a database: NAME, NAME@ID-PREFIX, an id prefix, or the path of a spec. A spec is built
/// if need be.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// The folder of databases
    #[arg(
        long,
        global = true,
        env = "PDBFORGE_STORE",
        default_value = "artifacts",
        value_name = "DIR",
        help_heading = "Everywhere"
    )]
    store: PathBuf,

    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096), help_heading = "Everywhere")]
    threads: Option<u16>,

    /// Print one JSON object a line
    #[arg(long, global = true, help_heading = "Everywhere")]
    json: bool,

    /// Show no progress
    #[arg(long, short, global = true, help_heading = "Everywhere")]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    New(new::Args),
    Specs(specs::Args),
    Plan(plan::Args),
    Build(build::Args),
    List(list::Args),
    Info(info::Args),
    Export(export::Args),
    Lookup(lookup::Args),
    Solve(solve::Args),
    Cover(cover::Args),
    Graph(graph::Args),
    Random(random::Args),
    Compare(compare::Args),
    Verify(verify::Args),
    Gc(gc::Args),
    Publish(publish::Args),
    Fetch(fetch::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

pub fn main() -> ExitCode {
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
    let threads = cli.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get), usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    pool.map_err(|cause| Error::Failed(format!("cannot start {threads} threads: {cause}")))?;
    let session = Session { store: Store::new(&cli.store), console, threads };
    match cli.command {
        Command::New(args) => args.run(&session),
        Command::Specs(args) => args.run(&session),
        Command::Plan(args) => args.run(&session),
        Command::Build(args) => args.run(&session),
        Command::List(args) => args.run(&session),
        Command::Info(args) => args.run(&session),
        Command::Export(args) => args.run(&session),
        Command::Lookup(args) => args.run(&session),
        Command::Solve(args) => args.run(&session),
        Command::Cover(args) => args.run(&session),
        Command::Graph(args) => args.run(&session),
        Command::Random(args) => args.run(&session),
        Command::Compare(args) => args.run(&session),
        Command::Verify(args) => args.run(&session),
        Command::Gc(args) => args.run(&session),
        Command::Publish(args) => args.run(&session),
        Command::Fetch(args) => args.run(&session),
        Command::Schema(args) => args.run(&session),
        Command::Completions(args) => args.run(&session),
    }
}
