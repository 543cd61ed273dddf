//! `random`: uniform instances.

use std::hash::{BuildHasher, RandomState};

use pdbforge_solve::problem::{Problem, Task};
use serde_json::json;

use crate::error::Result;
use crate::problems::{self, Estimator};
use crate::session::Session;

/// Print solvable instances, each as likely as any other; for rules, the ends of long random walks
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
        problems::run(session, &self.reference, Estimator::Any, |_| PrintRandom { args: &self, session })
    }
}

struct PrintRandom<'a> {
    args: &'a Args,
    session: &'a Session<'a>,
}

impl Task for PrintRandom<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let Self { args, session } = self;
        let seed = args.seed.unwrap_or_else(new_seed);
        for state in problem.random(seed).take(args.count) {
            let text = problem.write(&state);
            session.console.result(|| json!({"instance": text}), || text.clone())?;
        }
        Ok(())
    }
}

/// The standard hasher has random keys, so any hash of it is a random number.
fn new_seed() -> u64 {
    RandomState::new().hash_one(0)
}
