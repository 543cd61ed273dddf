//! `lookup`: each instance's estimate.

use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Method, Problem, Task};
use rayon::prelude::*;
use serde_json::json;

use crate::error::Result;
use crate::instances;
use crate::session::Session;

/// Print the heuristic's value for each instance
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    instances: instances::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        self.instances.with_problem(session, |_| Lookup { args: &self, session })
    }
}

struct Lookup<'a> {
    args: &'a Args,
    session: &'a Session<'a>,
}

impl Task for Lookup<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let Self { args, session } = self;
        let batch = args.instances.read(session, problem, &Method::new())?;
        let least_bound = |instance: &Instance<P::State>| {
            let (_, queries) = batch.queries(problem, instance);
            queries.iter().try_fold(u32::MAX, |least, query| problem.bound(query).map(|bound| least.min(bound)))
        };
        let values: Vec<_> = batch.instances.par_iter().map(least_bound).collect();
        for (instance, h) in batch.instances.iter().zip(values) {
            let h = h?;
            session.console.result(|| instances::result_json(instance, json!({"h": h})), || h.to_string())?;
        }
        batch.verdict()
    }
}
