//! The arguments that `lookup` and `solve` share.

use std::path::PathBuf;
use std::sync::OnceLock;

use pdbforge::Id;
use pdbforge_solve::Instance;
use pdbforge_solve::problem::{Method, Problem, Task};
use serde_json::{Value, json};

use crate::batch::{self, Batch, InstanceFile};
use crate::choices::Choices;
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

    /// Another goal, written as an instance is; for tiles also blank-first, blank-last or snail, and for Hanoi a peg.
    /// Of several, the nearest counts, and `solved` is the spec's own
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    goal: Vec<String>,

    /// A permutation puzzle with a partial goal: take the best over the puzzle's rotations, such as any face's cross
    #[arg(long)]
    rotations: bool,

    /// A permutation puzzle: use only these moves and their powers, such as "R U", with tables that are built for them
    #[arg(long, value_name = "MOVES", allow_hyphen_values = true, conflicts_with_all = ["baseline", "rotations"])]
    moves: Option<String>,

    /// The name of the database of those moves, once it has been built.
    #[arg(skip)]
    database_of_moves: OnceLock<String>,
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
        if let Some(moves) = &self.moves {
            let found = problems::with_moves(session, &self.reference, moves)?;
            let name = self.database_of_moves.get_or_init(|| format!("{}@{}", found.title(), found.id));
            let source = Source::of_database(found.title(), session.open(name)?.as_ref());
            // The instances are the whole puzzle's, whose own tables are not needed.
            return problems::run(session, &self.reference, Estimator::Any, |_| task_for(source));
        }
        let estimator = match &self.baseline {
            Some(name) => Estimator::Baseline(name),
            None => Estimator::Database,
        };
        problems::run(session, &self.reference, estimator, task_for)
    }

    /// What stands for that database or baseline.
    pub fn identity(&self, session: &Session<'_>) -> Result<Id> {
        problems::identity(session, self.searched(), self.baseline.as_deref())
    }

    /// Whether an instance may have several searches.
    pub fn has_choices(&self) -> bool {
        self.goal.len() > 1 || self.rotations
    }

    /// The REF of the database that guides the searches.
    fn searched(&self) -> &str {
        self.database_of_moves.get().unwrap_or(&self.reference)
    }

    fn choices<P: Problem>(&self, session: &Session<'_>, problem: &P) -> Result<Choices<P::State>> {
        let mut goals = Vec::new();
        for text in &self.goal {
            goals.push((text.clone(), batch::read_goal(problem, text)?));
        }
        let rotations = if self.rotations { problem.rotations()? } else { Vec::new() };
        if rotations.len() == 1 {
            refuse!("--rotations: no rotation of this puzzle makes another goal of its own; it serves a partial goal");
        }
        let within = self.database_of_moves.get().map(|name| session.open(name)).transpose()?;
        Ok(Choices { goals, rotations, within })
    }

    /// Reads the instances, as [`InstanceFile::batch`] does.
    pub fn read<'a, P: Problem>(
        &self,
        session: &'a Session<'_>,
        problem: &P,
        method: &Method,
    ) -> Result<Batch<'a, P::State>> {
        let choices = self.choices(session, problem)?;
        let takes_own_instance = P::HAS_OWN_INSTANCE && self.file.is_none() && Input::new(None).is_keyboard();
        let mut file =
            if takes_own_instance { InstanceFile::empty() } else { InstanceFile::read(session, self.file.as_deref())? };
        file.batch(session, self.searched(), problem, choices, method)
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
