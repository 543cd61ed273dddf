//! The command line: the flags that go with every command, and the list of commands.

use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::Result;
use crate::session::Session;
use crate::{
    apply, build, compare, completions, cover, export, fetch, gc, graph, growth, info, list, lookup, new, plan,
    publish, random, schema, solve, specs, tune, verify,
};

/// Builds, stores and uses pattern databases.
///
/// A REF names a database: NAME, NAME@ID-PREFIX, an id prefix, or a spec, by its path or by a
/// shipped one's name. A spec is built if need be.
///
/// To start: echo 8 7 6 0 4 1 2 5 3 | pdbforge solve eight-4-4 --draw
#[derive(Parser)]
#[command(name = "pdbforge", version, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// The folder of databases
    #[arg(
        long,
        global = true,
        env = "PDBFORGE_STORE",
        default_value = "artifacts",
        value_name = "DIR",
        help_heading = "Everywhere"
    )]
    pub store: PathBuf,

    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096), help_heading = "Everywhere")]
    pub threads: Option<u16>,

    /// Print one JSON object a line
    #[arg(long, global = true, help_heading = "Everywhere")]
    pub json: bool,

    /// Show no progress
    #[arg(long, short, global = true, help_heading = "Everywhere")]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    New(new::Args),
    Specs(specs::Args),
    Plan(plan::Args),
    Build(build::Args),
    List(list::Args),
    Info(info::Args),
    Export(export::Args),
    Lookup(lookup::Args),
    Solve(solve::Args),
    Apply(apply::Args),
    Growth(growth::Args),
    Cover(cover::Args),
    Graph(graph::Args),
    Random(random::Args),
    Compare(compare::Args),
    Tune(tune::Args),
    Verify(verify::Args),
    Gc(gc::Args),
    Publish(publish::Args),
    Fetch(fetch::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        match self {
            Self::New(args) => args.run(session),
            Self::Specs(args) => args.run(session),
            Self::Plan(args) => args.run(session),
            Self::Build(args) => args.run(session),
            Self::List(args) => args.run(session),
            Self::Info(args) => args.run(session),
            Self::Export(args) => args.run(session),
            Self::Lookup(args) => args.run(session),
            Self::Solve(args) => args.run(session),
            Self::Apply(args) => args.run(session),
            Self::Growth(args) => args.run(session),
            Self::Cover(args) => args.run(session),
            Self::Graph(args) => args.run(session),
            Self::Random(args) => args.run(session),
            Self::Compare(args) => args.run(session),
            Self::Tune(args) => args.run(session),
            Self::Verify(args) => args.run(session),
            Self::Gc(args) => args.run(session),
            Self::Publish(args) => args.run(session),
            Self::Fetch(args) => args.run(session),
            Self::Schema(args) => args.run(session),
            Self::Completions(args) => args.run(session, Cli::command()),
        }
    }
}
