//! `lookup`: each instance's estimate.

use rayon::prelude::*;
use serde_json::json;

use crate::error::Result;
use crate::instances;
use crate::problems::{Problem, Task};
use crate::session::Session;

/// Print the heuristic's value for each instance
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    instances: instances::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        self.instances.with_problem(session, &self)
    }
}

impl Task for &Args {
    type Output = ();

    fn run<P: Problem>(self, session: &Session<'_>, problem: &P) -> Result<()> {
        let batch = self.instances.read(session, problem)?;
        let values: Vec<u32> = batch.instances.par_iter().map(|instance| problem.estimate(&instance.state)).collect();
        for (instance, h) in batch.instances.iter().zip(values) {
            session.console.result(|| instances::result_json(instance, json!({"h": h})), || h.to_string())?;
        }
        batch.verdict()
    }
}
