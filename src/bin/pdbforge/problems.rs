//! Finds the problem that a REF stands for, and runs a command's task on it.

use std::collections::HashMap;

use pdbforge::{Id, Spec};
use pdbforge_core::Database;
use pdbforge_solve::problem::{self, Task};
use pdbforge_store::Found;

use crate::error::{Error, Result};
use crate::session::Session;

/// Which heuristic a task gets.
#[derive(Clone, Copy)]
pub enum Estimator<'a> {
    Database,
    Baseline(&'a str),
    /// Whichever is quickest to have.
    Any,
}

/// The heuristic that a task has been given.
pub enum Source {
    /// `bytes` is the size of its distinct tables, unpacked.
    Database { name: String, id: Id, bytes: u64 },
    /// It has no name if any would do.
    Baseline(Option<String>),
}

impl Source {
    pub fn of_database(name: String, database: &Database) -> Self {
        let sizes: HashMap<Id, u64> =
            database.tables().iter().map(|table| (table.id(), table.header().table_bytes())).collect();
        Self::Database { name, id: database.id(), bytes: sizes.values().sum() }
    }
}

/// Runs a task on the problem of a database, with its heuristic or with a baseline.
pub fn run<Output, T: Task<Output = Result<Output>>>(
    session: &Session<'_>,
    reference: &str,
    estimator: Estimator<'_>,
    task_for: impl FnOnce(Source) -> T,
) -> Result<Output> {
    let name = match estimator {
        Estimator::Database => {
            let (name, database) = session.open_with_title(reference)?;
            let task = task_for(Source::of_database(name, database.as_ref()));
            return pdbforge_solve::with_database(database.as_ref(), task)?;
        }
        Estimator::Baseline(name) => Some(name),
        Estimator::Any => None,
    };
    let task = task_for(Source::Baseline(name.map(str::to_owned)));
    // A baseline needs the problem, and most need none of the tables.
    let open = || session.open(reference);
    if let Some(spec) = session.spec(reference)? {
        return pdbforge_solve::with_baseline(spec.kind(), spec.manifest_body(), name, open, task)?;
    }
    let manifest = session.store.manifest(session.find(reference)?.id)?;
    pdbforge_solve::with_baseline(&manifest.kind, &manifest.body, name, open, task)?
}

/// Builds the database of a REF's puzzle with only some of its moves, unless the store has it.
pub fn with_moves(session: &Session<'_>, reference: &str, moves: &str) -> Result<Found> {
    /// Tables for so much memory are built in seconds.
    const USUAL_MEMORY: u64 = 128 << 20;
    // A build takes some memory beside its tables.
    let memory = session.memory().map_or(USUAL_MEMORY, |limit| USUAL_MEMORY.min(limit / 2));
    let spec = match session.spec(reference)? {
        Some(spec) => Spec::with_moves(spec.name(), spec.kind(), spec.manifest_body(), moves, memory),
        None => {
            let found = session.find(reference)?;
            let manifest = session.store.manifest(found.id)?;
            Spec::with_moves(&found.title(), &manifest.kind, &manifest.body, moves, memory)
        }
    };
    session.build(&spec.map_err(|cause| Error::BadInput(format!("--moves: {cause}")))?, false)
}

/// What stands for the heuristic that [`run`] gives a task: the database's id, or a hash of the baseline and its problem.
pub fn identity(session: &Session<'_>, reference: &str, baseline: Option<&str>) -> Result<Id> {
    let Some(baseline) = baseline else { return Ok(session.find(reference)?.id) };
    let body = match session.spec(reference)? {
        Some(spec) => spec.manifest_body().to_owned(),
        None => session.store.manifest(session.find(reference)?.id)?.body,
    };
    Ok(Id::of(format!("{}\n{body}", baseline.to_lowercase()).as_bytes()))
}

impl From<problem::Error> for Error {
    #[deny(clippy::wildcard_enum_match_arm)]
    fn from(error: problem::Error) -> Self {
        match error {
            problem::Error::Refused(cause) => Self::BadInput(cause),
            problem::Error::Database(error) => error.into(),
            problem::Error::WrongMoves
            | problem::Error::Overestimates
            | problem::Error::Tables(_)
            | problem::Error::Device(_) => Self::Failed(error.to_string()),
            _ => Self::Failed(error.to_string()),
        }
    }
}
