//! A file of instances, and the batch that a problem reads from it.

use std::collections::HashSet;
use std::path::Path;

use pdbforge::Companions;
use pdbforge_solve::problem::{Method, Problem, Query};
use pdbforge_solve::{Instance, ReadError, decode_text};

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::session::Session;
use crate::{answer_file, units};

const LONGEST_FILE: u64 = 1 << 30;

/// The state of `--goal`, if that was given.
pub fn read_goal<P: Problem>(problem: &P, text: Option<&str>) -> Result<Option<P::State>> {
    let goal = text.map(|text| problem.read_goal(text)).transpose();
    goal.map_err(|cause| Error::BadInput(format!("--goal: {cause}")))
}

/// The bytes of a file or of standard input. Several problems may read them in turn.
pub struct InstanceFile<'a> {
    input: Input<'a>,
    bytes: Vec<u8>,
    /// The notes that have been printed, so that a second reading does not repeat them.
    notes: HashSet<String>,
}

impl<'a> InstanceFile<'a> {
    pub fn read(session: &Session<'_>, path: Option<&'a Path>) -> Result<Self> {
        let input = Input::new(path);
        if input.is_keyboard() {
            session.console.note("type the instances, and then Ctrl-D");
        }
        let bytes = input.read(LONGEST_FILE, "a file of instances may be at most 1 GiB long; split it")?;
        Ok(Self { input, bytes, notes: HashSet::new() })
    }

    pub fn empty() -> Self {
        Self { input: Input::new(None), bytes: Vec::new(), notes: HashSet::new() }
    }

    /// Reads the instances, and has any further tables built that they need. Each bad one is reported at once, and
    /// counted.
    pub fn batch<'s, P: Problem>(
        &mut self,
        session: &'s Session<'_>,
        reference: &str,
        problem: &P,
        goal: Option<&P::State>,
        method: &Method,
    ) -> Result<Batch<'s, P::State>> {
        let input = self.input;
        let placed = |error: ReadError| format!("{input}, {error}");
        let text = decode_text(&self.bytes).map_err(|error| Error::BadInput(placed(error)))?;
        let mut batch = Batch {
            instances: Vec::new(),
            answer_header: answer_file::header_for(&text),
            errors: Vec::new(),
            tables: session.companions(reference),
        };
        let account = problem.account(&text, goal);
        for note in account.notes() {
            let note = format!("{input}, {note}");
            if self.notes.insert(note.clone()) {
                session.console.note(&note);
            }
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
