//! The `pdbforge` command: builds, stores and uses pattern databases.

mod build;
mod cli;
mod cluster;
mod describe;
mod error;
mod export;
mod forge;
mod graphs;
mod input;
mod machine;
mod progress;
mod prove;
mod remote;
mod spec;
mod starter;
mod store;
mod units;

fn main() -> std::process::ExitCode {
    cli::main()
}
