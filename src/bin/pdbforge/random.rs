//! `random`: uniform instances.

use std::hash::{BuildHasher, RandomState};
use std::slice::Chunks;

use pdbforge_solve::problem::{Problem, Task};
use serde_json::json;

use crate::error::Result;
use crate::problems::{self, Estimator};
use crate::session::Session;

/// Print solvable instances, each as likely as any other; for rules, the ends of long random walks
#[derive(clap::Args)]
pub struct Args {
    /// The database whose problem they are of; its tables are needed only with --depth
    #[arg(value_name = "REF")]
    reference: String,

    /// How many
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: usize,

    /// Only those at exactly this distance from the goal; one table must hold the whole puzzle
    #[arg(long, value_name = "N")]
    depth: Option<u32>,

    /// The same seed gives the same instances [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let seed = self.seed.unwrap_or_else(new_seed);
        let Some(depth) = self.depth else {
            let print = Print { states: States::Any { count: self.count, seed }, session };
            return problems::run(session, &self.reference, Estimator::Any, |_| print);
        };
        let database = session.open(&self.reference)?;
        let bytes = pdbforge::sample(&database, depth, self.count, seed)?;
        let states = States::Drawn(bytes.chunks(database.goal().len()));
        pdbforge_solve::with_database(database.as_ref(), Print { states, session })?
    }
}

enum States<'a> {
    Any { count: usize, seed: u64 },
    Drawn(Chunks<'a, u8>),
}

struct Print<'a> {
    states: States<'a>,
    session: &'a Session<'a>,
}

impl Task for Print<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let print = |state: P::State| {
            let text = problem.write(&state);
            self.session.console.result(|| json!({"instance": text}), || text.clone())
        };
        match self.states {
            States::Any { count, seed } => problem.random(seed).take(count).try_for_each(print),
            States::Drawn(mut states) => states.try_for_each(|bytes| print(problem.state_of(bytes)?)),
        }
    }
}

/// The standard hasher has random keys, so any hash of it is a random number.
fn new_seed() -> u64 {
    RandomState::new().hash_one(0)
}
