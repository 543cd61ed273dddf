//! A file of instances, and the batch that a problem reads from it.

use std::collections::HashSet;
use std::path::Path;

use pdbforge::Companions;
use pdbforge_solve::problem::{self, Method, Problem, Query};
use pdbforge_solve::{Instance, ReadError, decode_text};

use crate::choices::{Choice, Choices};
use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::session::Session;
use crate::{answer_file, units};

pub const LONGEST_FILE: u64 = 1 << 30;

/// The state of one `--goal`. The word `solved` stands for the problem's own.
pub fn read_goal<P: Problem>(problem: &P, text: &str) -> Result<P::State> {
    problem.read_goal(text).or_else(|cause| {
        let own = problem.goal().filter(|_| text.trim().eq_ignore_ascii_case("solved"));
        own.ok_or_else(|| Error::BadInput(format!("--goal: {cause}")))
    })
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
        choices: Choices<P::State>,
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
            choices,
        };
        let account = batch.choices.account(problem, &text);
        for note in account.notes() {
            let note = format!("{input}, {note}");
            if self.notes.insert(note.clone()) {
                session.console.note(&note);
            }
        }
        for instance in account.instances {
            match instance {
                Ok(instance) => match batch.fault_of(problem, &instance) {
                    None => batch.instances.push(instance),
                    Some(cause) => batch.errors.push(format!("{input}, line {}: {cause}", instance.line)),
                },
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
        let may_need_tables = method.fast || batch.choices.are_several();
        for instance in batch.instances.iter().filter(|instance| may_need_tables || instance.goal.is_some()) {
            for query in batch.queries(problem, instance).1 {
                problem.prepare(&query, method)?;
            }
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
    pub choices: Choices<State>,
}

impl<State> Batch<'_, State> {
    /// The query of an instance with its own goal, and all the moves.
    pub fn query<'a>(&'a self, instance: &'a Instance<State>) -> Query<'a, State> {
        Query::new(&instance.state).goal(instance.goal.as_ref()).tables(&self.tables).wildcards(instance.wildcards)
    }

    /// Each choice whose goal an instance can reach, and its query.
    pub fn queries<'a, P: Problem<State = State>>(
        &'a self,
        problem: &P,
        instance: &'a Instance<State>,
    ) -> (Vec<Choice<'a>>, Vec<Query<'a, State>>) {
        let all = self.choices.queries(problem, instance, self.query(instance));
        let is_checked = all.len() == 1;
        all.into_iter().filter(|(_, query)| is_checked || problem.check_reach(query).is_ok()).unzip()
    }

    /// Why an instance that has been read cannot be solved with the chosen moves, if it cannot.
    fn fault_of<P: Problem<State = State>>(&self, problem: &P, instance: &Instance<State>) -> Option<problem::Error> {
        self.choices.within.as_ref()?;
        let mut first_fault = None;
        for (_, query) in self.choices.queries(problem, instance, self.query(instance)) {
            first_fault = first_fault.or(Some(problem.check_reach(&query).err()?));
        }
        first_fault
    }

    /// Fails if any instance could not be read.
    pub fn verdict(&self) -> Result<()> {
        match self.errors.len() {
            0 => Ok(()),
            bad => refuse!("{bad} of {} could not be used", units::counted(bad + self.instances.len(), "instance")),
        }
    }
}
