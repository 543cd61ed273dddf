//! `compare`: heuristics side by side, either predicted or measured on a file of instances.

mod experiment;
mod plot;
mod prediction;
mod results;
mod subjects;

use std::path::PathBuf;

use crate::error::Result;
use crate::session::Session;

/// Set heuristics side by side: mean value, and the nodes and time that IDA* is predicted to take, or takes on a file
#[derive(clap::Args)]
pub struct Args {
    /// The databases
    #[arg(required = true, value_name = "REF")]
    references: Vec<String>,

    /// Add a heuristic that needs no table, for the first database's problem; may be repeated
    #[arg(long, value_name = "NAME")]
    baseline: Vec<String>,

    #[command(flatten)]
    prediction: prediction::Args,

    /// Solve these instances with each heuristic, and give the measured nodes and time; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["samples", "seed", "depth"])]
    instances: Option<PathBuf>,

    #[command(flatten)]
    experiment: experiment::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        match &self.instances {
            Some(path) => self.experiment.run(session, &self.references, &self.baseline, path),
            None => self.prediction.run(session, &subjects::find(session, &self.references, &self.baseline)?),
        }
    }
}
