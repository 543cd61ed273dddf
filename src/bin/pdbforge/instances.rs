//! The arguments that `lookup` and `solve` share, and their batch of instances.

use std::path::PathBuf;

use pdbforge::{Companions, Id};
use pdbforge_solve::problem::{Method, Problem, Query, Task};
use pdbforge_solve::{Instance, ReadError, decode_text};
use serde_json::{Value, json};

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::problems::{self, Estimator};
use crate::session::Session;
use crate::{answer_file, units};

const LONGEST_FILE: u64 = 1 << 30;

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
    pub fn with_problem(&self, session: &Session<'_>, task: impl Task<Output = Result<()>>) -> Result<()> {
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
        problems::run(session, &self.reference, estimator, task)
    }

    /// What stands for that database or baseline.
    pub fn identity(&self, session: &Session<'_>) -> Result<Id> {
        problems::identity(session, &self.reference, self.baseline.as_deref())
    }

    /// Reads the instances, and has any further tables built that they need. Each bad one is reported at once, and
    /// counted.
    pub fn read<'a, P: Problem>(
        &self,
        session: &'a Session<'_>,
        problem: &P,
        method: &Method,
    ) -> Result<Batch<'a, P::State>> {
        let goal = self.goal.as_deref().map(|text| problem.read_goal(text)).transpose();
        let goal = goal.map_err(|cause| Error::BadInput(format!("--goal: {cause}")))?;
        let input = Input::new(self.file.as_deref());
        let mut bytes = Vec::new();
        let takes_own_instance = P::HAS_OWN_INSTANCE && input.is_keyboard() && self.file.is_none();
        if !takes_own_instance {
            if input.is_keyboard() {
                session.console.note("type the instances, and then Ctrl-D");
            }
            bytes = input.read(LONGEST_FILE, "a file of instances may be at most 1 GiB long; split it")?;
        }
        let placed = |error: ReadError| format!("{input}, {error}");
        let text = decode_text(&bytes).map_err(|error| Error::BadInput(placed(error)))?;
        let mut batch = Batch {
            instances: Vec::new(),
            answer_header: answer_file::header_for(&text),
            errors: Vec::new(),
            tables: session.companions(&self.reference),
        };
        let account = problem.account(&text, goal.as_ref());
        for note in account.notes() {
            session.console.note(&format!("{input}, {note}"));
        }
        for instance in account.instances {
            match instance {
                Ok(instance) => batch.instances.push(instance),
                Err(error) => batch.errors.push(placed(error)),
            }
        }
        match &batch.errors[..] {
            [only] if batch.instances.is_empty() => refuse!("{only}"),
            [] if batch.instances.is_empty() => session.console.note(&format!("{input} holds no instance")),
            errors => {
                for error in errors {
                    session.console.error(error);
                }
            }
        }
        for instance in batch.instances.iter().filter(|instance| instance.goal.is_some() || method.fast) {
            problem.prepare(&batch.query(instance), method)?;
        }
        Ok(batch)
    }
}

/// The instances of a file, and what was wrong with the others.
pub struct Batch<'a, State> {
    pub instances: Vec<Instance<State>>,
    /// The first line of a file of their answers.
    pub answer_header: &'static str,
    errors: Vec<String>,
    tables: Companions<'a>,
}

impl<State> Batch<'_, State> {
    pub fn query<'a>(&'a self, instance: &'a Instance<State>) -> Query<'a, State> {
        Query::new(&instance.state).goal(instance.goal.as_ref()).tables(&self.tables).wildcards(instance.wildcards)
    }

    /// Fails if any instance could not be read.
    pub fn verdict(&self) -> Result<()> {
        match self.errors.len() {
            0 => Ok(()),
            bad => refuse!("{bad} of {} could not be used", units::counted(bad + self.instances.len(), "instance")),
        }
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
