//! `random`: uniform instances.

use std::hash::{BuildHasher, RandomState};
use std::slice::Chunks;

use pdbforge::Companions;
use pdbforge_solve::Effort;
use pdbforge_solve::problem::{Method, Problem, Query, Task};
use serde_json::json;

use crate::error::{Error, Result};
use crate::problems::{self, Estimator};
use crate::session::Session;

/// Print solvable instances, each as likely as any other; for rules, the ends of long random walks
#[derive(clap::Args)]
pub struct Args {
    /// The database whose problem they are of; its tables are needed only with --depth and --scramble
    #[arg(value_name = "REF")]
    reference: String,

    /// How many
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: usize,

    /// Only those at exactly this distance from the goal; one table must hold the whole puzzle
    #[arg(long, value_name = "N")]
    depth: Option<u32>,

    /// Print the moves that make each of the goal, such as R U' F2, or R2 D3 for tiles
    #[arg(long)]
    scramble: bool,

    /// The same seed gives the same instances [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let seed = self.seed.unwrap_or_else(new_seed);
        let tables = self.scramble.then(|| session.companions(&self.reference));
        let Some(depth) = self.depth else {
            let print = Print { states: States::Any { count: self.count, seed }, session, tables };
            let estimator = if self.scramble { Estimator::Database } else { Estimator::Any };
            return problems::run(session, &self.reference, estimator, |_| print);
        };
        let database = session.open(&self.reference)?;
        let bytes = pdbforge::sample(&database, depth, self.count, seed)?;
        let states = States::Drawn(bytes.chunks(database.goal().len()));
        pdbforge_solve::with_database(database.as_ref(), Print { states, session, tables })?
    }
}

enum States<'a> {
    Any { count: usize, seed: u64 },
    Drawn(Chunks<'a, u8>),
}

struct Print<'a> {
    states: States<'a>,
    session: &'a Session<'a>,
    /// The further tables for the search of a scramble, if one is wanted.
    tables: Option<Companions<'a>>,
}

impl Task for Print<'_> {
    type Output = Result<()>;

    fn run<P: Problem>(self, problem: &P) -> Result<()> {
        let print = |state: P::State| {
            let text = problem.write(&state);
            let Some(tables) = &self.tables else {
                return self.session.console.result(|| json!({"instance": text}), || text.clone());
            };
            let scramble = scramble_of(problem, &state, tables, self.session.threads)?;
            self.session.console.result(|| json!({"instance": text, "scramble": scramble}), || scramble.clone())
        };
        match self.states {
            States::Any { count, seed } => problem.random(seed).take(count).try_for_each(print),
            States::Drawn(mut states) => states.try_for_each(|bytes| print(problem.state_of(bytes)?)),
        }
    }
}

/// Undoes a quick solution of a state.
fn scramble_of<P: Problem>(problem: &P, state: &P::State, tables: &Companions<'_>, threads: usize) -> Result<String> {
    // A problem that has no scrambles says so before any search.
    problem.scramble(state, &[])?;
    let mut method = Method::new();
    method.fast = P::SOLVES_FAST;
    let memory = pdbforge::memory_for_searches();
    let effort = Effort::new(threads).memory_limit(Some(memory)).kernel(pdbforge::chosen_kernel()?);
    match problem.answer(&Query::new(state).tables(tables), &method, &effort)?.solution {
        Some(solution) => Ok(problem.scramble(state, &solution.moves)?),
        None => Err(Error::Failed(format!(
            "no scramble was found for {}; larger groups or stages make the search surer",
            problem.write(state)
        ))),
    }
}

/// The standard hasher has random keys, so any hash of it is a random number.
fn new_seed() -> u64 {
    RandomState::new().hash_one(0)
}
