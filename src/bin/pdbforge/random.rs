//! `random`: uniform instances.

use serde_json::json;

use crate::error::Result;
use crate::problems::{self, Estimator, Problem, Task};
use crate::session::Session;

/// Print solvable instances, each as likely as any other
#[derive(clap::Args)]
pub struct Args {
    /// The database whose problem they are of; its tables are not needed
    #[arg(value_name = "REF")]
    reference: String,

    /// How many
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: usize,

    /// The same seed gives the same instances [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        problems::run(session, &self.reference, Estimator::Any, &self)
    }
}

impl Task for &Args {
    type Output = ();

    fn run<P: Problem>(self, session: &Session<'_>, problem: &P) -> Result<()> {
        let seed = self.seed.unwrap_or_else(|| std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0));
        for state in problem.random(seed)?.take(self.count) {
            let text = problem.write(&state);
            session.console.result(|| json!({"instance": text}), || text.clone())?;
        }
        Ok(())
    }
}
