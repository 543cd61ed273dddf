//! Each kind of problem behind one trait, so that the commands are written once.

mod hanoi;
mod permutation;
mod tiles;
mod vertex_cover;

use pdbforge_core::Heuristic;
use pdbforge_solve::vertex_cover::Rules;
use pdbforge_solve::{Effort, Instance, Outcome, Prediction, ReadError};
use serde_json::Value;

use crate::error::{Error, Result, refuse};
use crate::session::Session;
use crate::units;

/// A problem and a heuristic for it.
pub trait Problem: Sync {
    type State: Send + Sync;

    /// Whether a search stores its nodes, so that a batch is solved one instance at a time.
    const NEEDS_ALL_MEMORY: bool = false;

    /// Whether the database holds an instance, so that nobody need type one.
    const HAS_OWN_INSTANCE: bool = false;

    /// A solution's length, in words.
    fn length(count: u32) -> String {
        units::counted(count as usize, "move")
    }

    fn read(&self, text: &str) -> Vec<Result<Instance<Self::State>, ReadError>>;

    /// An instance as `read` takes it.
    fn write(&self, state: &Self::State) -> String;

    /// Uniformly random instances, without end.
    fn random(&self, seed: u64) -> Result<impl Iterator<Item = Self::State>>;

    /// If the search is IDA*: a bound, by default a typical one, and the nodes of that iteration.
    fn predict(&self, _bound: Option<u32>, _seed: u64) -> Option<(u32, Prediction)> {
        None
    }

    fn estimate(&self, state: &Self::State) -> u32;

    fn solve(&self, state: &Self::State, method: &Method, effort: &Effort) -> Result<Answer>;
}

/// What a command does with a problem of any kind.
pub trait Task {
    type Output;

    fn run<P: Problem>(self, session: &Session<'_>, problem: &P) -> Result<Self::Output>;
}

/// Which heuristic a task gets.
#[derive(Clone, Copy)]
pub enum Estimator<'a> {
    Database,
    Baseline(&'a str),
    /// Whichever is quickest to have.
    Any,
}

/// How to search.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Method {
    /// Count nodes as the paper does: one thread, no symmetry, and only the last move's inverse pruned
    #[arg(long)]
    pub plain: bool,

    /// Hanoi: solve a standard instance by breadth-first search to half its depth, with no heuristic
    #[arg(long)]
    pub half_depth: bool,

    /// Vertex cover: the rules to apply, of isolated, pendant, triangle, folding, domination and mirrors; or
    /// basic for the first two, chen for the others, all or none [default: all, or basic with --plain]
    #[arg(long, value_name = "LIST")]
    pub rules: Option<Rules>,
}

/// A search's outcome, with its moves written out.
pub struct Answer {
    pub solution: Option<Solution>,
    pub lower_bound: u32,
    pub h: u32,
    pub generated: u64,
    pub expanded: u64,
}

/// Moves that have been replayed to the goal.
pub struct Solution {
    pub length: u32,
    pub moves: Value,
    /// Indented lines.
    pub text: String,
}

impl Answer {
    /// `replay` makes the moves and writes them out, unless one cannot be made or they miss the goal.
    fn new<Move>(outcome: Outcome<Move>, replay: impl FnOnce(&[Move]) -> Option<(Value, String)>) -> Result<Self> {
        let Outcome { moves, lower_bound, h, generated, expanded, .. } = outcome;
        let mut solution = None;
        if let Some(moves) = moves {
            let Some((written, text)) = replay(&moves) else {
                let cause = "the search gave moves that do not solve the instance; `pdbforge verify --deep` says \
                             whether a table is at fault";
                return Err(Error::Failed(cause.to_owned()));
            };
            solution = Some(Solution { length: moves.len() as u32, moves: written, text });
        }
        Ok(Self { solution, lower_bound, h, generated, expanded })
    }

    /// Whether the solution is shorter than the heuristic allows, so that none of its bounds holds.
    pub fn refutes_heuristic(&self) -> bool {
        self.solution.as_ref().is_some_and(|solution| solution.length != self.lower_bound || solution.length < self.h)
    }
}

/// Runs a task on the problem of a database, with its heuristic or with a baseline.
pub fn run<T: Task>(session: &Session<'_>, reference: &str, estimator: Estimator<'_>, task: T) -> Result<T::Output> {
    if let Estimator::Database = estimator {
        return match session.open(reference)?.heuristic() {
            Heuristic::Tiles(heuristic) => task.run(session, &pdbforge_solve::tiles::Guide::Database(heuristic)),
            Heuristic::Hanoi(heuristic) => task.run(session, &pdbforge_solve::hanoi::Guide::Database(heuristic)),
            Heuristic::VertexCover(heuristic) => {
                task.run(session, &pdbforge_solve::vertex_cover::Guide::Database(heuristic))
            }
            Heuristic::Permutation(heuristic) => {
                task.run(session, &pdbforge_solve::permutation::Guide::Database(heuristic))
            }
            _ => refuse!("this kind of database cannot be used here"),
        };
    }
    // A baseline needs the problem, and none of the tables.
    let (kind, body) = match session.spec(reference)? {
        Some(spec) => (spec.kind().to_owned(), spec.manifest_body().to_owned()),
        None => session.store.manifest(session.find(reference)?.id).map(|manifest| (manifest.kind, manifest.body))?,
    };
    match kind.as_str() {
        pdbforge_core::tiles::KIND => {
            let puzzle = pdbforge_core::tiles::Layout::parse(&body)?.puzzle;
            task.run(session, &choose(estimator, tiles::baselines(&puzzle))?)
        }
        pdbforge_core::hanoi::KIND => {
            let puzzle = pdbforge_core::hanoi::Layout::parse(&body)?.puzzle;
            task.run(session, &choose(estimator, hanoi::baselines(&puzzle))?)
        }
        pdbforge_core::permutation::KIND => {
            let puzzle = pdbforge_core::permutation::Layout::parse(&body)?.puzzle;
            task.run(session, &choose(estimator, permutation::baselines(&puzzle))?)
        }
        // The graph is in the table.
        pdbforge_core::vertex_cover::KIND => {
            let database = session.open(reference)?;
            task.run(session, &choose(estimator, vertex_cover::baselines(database.vertex_cover()?.graph()))?)
        }
        kind => refuse!("a problem of kind {kind:?} has no baseline"),
    }
}

fn choose<P, const N: usize>(estimator: Estimator<'_>, baselines: [(&str, P); N]) -> Result<P> {
    let name = if let Estimator::Baseline(name) = estimator { name } else { baselines[0].0 };
    let names = baselines.each_ref().map(|&(name, _)| name).map(|name| format!("`{name}`")).join(" and ");
    match baselines.into_iter().find(|(known, _)| *known == name.to_lowercase().replace('_', "-")) {
        Some((_, baseline)) => Ok(baseline),
        None => refuse!("there is no baseline {name:?} for this kind of problem; it takes {names}"),
    }
}
