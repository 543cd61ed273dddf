//! The arguments that `lookup` and `solve` share.

use std::path::PathBuf;

use pdbforge::Id;
use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Method, Problem, Task};
use serde_json::{Value, json};

use crate::batch::{self, Batch, InstanceFile};
use crate::error::{Result, refuse};
use crate::input::Input;
use crate::problems::{self, Estimator, Source};
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The database
    #[arg(value_name = "REF")]
    reference: String,

    /// The instances [default: standard input]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,

    /// The rest of an instance that was given in a file's place.
    #[arg(hide = true)]
    further_words: Vec<String>,

    /// Use a heuristic that needs no table: manhattan or linear-conflict for tiles, infinite-peg for Hanoi,
    /// none for the others and for any problem with costs
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,

    /// Another goal, written as an instance is; for tiles also blank-first, blank-last or snail, and for Hanoi a peg
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    goal: Option<String>,
}

impl Args {
    /// Runs a task with the database or the baseline that was asked for.
    pub fn with_problem<T: Task<Output = Result<()>>>(
        &self,
        session: &Session<'_>,
        task_for: impl FnOnce(Source) -> T,
    ) -> Result<()> {
        const HINT: &str = "; to give an instance itself, pipe it in with `echo`";
        if let Some(word) = self.further_words.first() {
            refuse!("unexpected argument {word:?}: there is one FILE{HINT}");
        }
        // A file that is not there is reported before any table is built or unpacked.
        if let Err(error) = Input::new(self.file.as_deref()).length() {
            let words = self.file.as_ref().map_or(0, |file| file.to_string_lossy().split_whitespace().count());
            let hint = if words > 2 { HINT } else { "" };
            refuse!("{error}{hint}");
        }
        let estimator = match &self.baseline {
            Some(name) => Estimator::Baseline(name),
            None => Estimator::Database,
        };
        problems::run(session, &self.reference, estimator, task_for)
    }

    /// What stands for that database or baseline.
    pub fn identity(&self, session: &Session<'_>) -> Result<Id> {
        problems::identity(session, &self.reference, self.baseline.as_deref())
    }

    /// Reads the instances, as [`InstanceFile::batch`] does.
    pub fn read<'a, P: Problem>(
        &self,
        session: &'a Session<'_>,
        problem: &P,
        method: &Method,
    ) -> Result<Batch<'a, P::State>> {
        let goal = batch::read_goal(problem, self.goal.as_deref())?;
        let takes_own_instance = P::HAS_OWN_INSTANCE && self.file.is_none() && Input::new(None).is_keyboard();
        let mut file =
            if takes_own_instance { InstanceFile::empty() } else { InstanceFile::read(session, self.file.as_deref())? };
        file.batch(session, &self.reference, problem, goal.as_ref(), method)
    }
}

/// A result's fields, after those that say which instance it is of.
pub fn result_json<State>(instance: &Instance<State>, fields: Value) -> Value {
    let mut object = json!({"line": instance.line, "label": instance.label});
    if let (Some(object), Value::Object(fields)) = (object.as_object_mut(), fields) {
        object.extend(fields);
    }
    object
}
