//! Accounts for every line of a file of instances.
//!
//! A line that is neither empty nor a comment ends as an instance, as an error, or in a note that says what it was
//! taken for. Every kind's reader gives its results through [`Ledger::close`], which makes an error of any other line.

use std::collections::HashMap;

use crate::faults::{Fault, LineFault};
use crate::input::{Instance, ReadError, content_lines};
use crate::rows::is_decoration;

/// An instance, or why its lines are none.
pub type Read<State> = Result<Instance<State>, ReadError>;

/// What became of every line of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account<State> {
    /// The instances in order, with an error in the place of each that cannot be used.
    pub instances: Vec<Result<Instance<State>, ReadError>>,
    /// The lines that are neither instances nor errors, in order.
    pub passed_over: Vec<PassedLine>,
}

/// A line such as a title or a header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PassedLine {
    /// The line, from 1.
    pub line: usize,
    /// What it was taken for.
    pub note: String,
}

impl<State> Account<State> {
    /// The notes on instances and on other lines. Each different note stands once, after the first line that has it
    /// and the count of the others.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.notes_on_passed_lines();
        for instance in self.instances.iter().flatten() {
            if let Some(note) = &instance.note {
                notes.push((instance.line, note));
            }
        }
        grouped(notes)
    }

    fn notes_on_passed_lines(&self) -> Vec<(usize, &str)> {
        self.passed_over.iter().map(|passed| (passed.line, passed.note.as_str())).collect()
    }

    /// The instances alone. The first one's note then tells of the lines that were passed over.
    pub fn into_instances(mut self) -> Vec<Result<Instance<State>, ReadError>> {
        let notes = grouped(self.notes_on_passed_lines());
        if let Some(first) = self.instances.iter_mut().flatten().next() {
            for note in notes {
                first.add_note(&note);
            }
        }
        self.instances
    }
}

/// The same account with its states and goals in another form, once `check` has passed each such instance.
pub fn converted<Old, New>(
    account: Account<Old>,
    convert: impl Fn(Old) -> New,
    check: impl Fn(&Instance<New>) -> Result<(), Fault>,
) -> Account<New> {
    let mut instances = Vec::new();
    for read in account.instances {
        instances.push(read.and_then(|Instance { line, label, state, goal, note, wildcards }| {
            let instance = Instance { line, label, state: convert(state), goal: goal.map(&convert), note, wildcards };
            check(&instance).map_err(|fault| ReadError::new(line, fault))?;
            Ok(instance)
        }));
    }
    Account { instances, passed_over: account.passed_over }
}

/// The account of a text of which no line was passed over.
impl<State> From<Vec<Result<Instance<State>, ReadError>>> for Account<State> {
    fn from(instances: Vec<Result<Instance<State>, ReadError>>) -> Self {
        Self { instances, passed_over: Vec::new() }
    }
}

fn grouped(mut notes: Vec<(usize, &str)>) -> Vec<String> {
    notes.sort();
    notes.dedup();
    let mut counts = HashMap::<&str, usize>::new();
    for &(_, note) in &notes {
        *counts.entry(note).or_default() += 1;
    }
    let mut texts = Vec::new();
    for (line, note) in notes {
        match counts.remove(note) {
            Some(1) => texts.push(format!("line {line}: {note}")),
            Some(count) => texts.push(format!("line {line} and {} more: {note}", count - 1)),
            None => {}
        }
    }
    texts
}

/// What a reader made of one line, or of several in a row.
pub struct Entry<State> {
    pub read: Read<State>,
    pub last_line: usize,
    pub is_goal: bool,
}

impl<State> Entry<State> {
    /// An entry that is no goal.
    pub fn new(read: Read<State>, last_line: usize) -> Self {
        Self { read, last_line, is_goal: false }
    }

    pub fn line(&self) -> usize {
        line_of(&self.read)
    }
}

pub fn line_of<State>(read: &Read<State>) -> usize {
    let (Ok(Instance { line, .. }) | Err(ReadError { line, .. })) = read;
    *line
}

/// A text's entries, which leave no line out. Only a [`Ledger`] makes them.
pub struct Entries<State> {
    pub list: Vec<Entry<State>>,
    passed_over: Vec<PassedLine>,
}

impl<State> Entries<State> {
    /// The account, once `settle` has made one result of each entry that is no goal.
    pub fn account<Settled>(self, settle: impl FnOnce(Vec<Entry<State>>) -> Vec<Read<Settled>>) -> Account<Settled> {
        let starts = self.list.iter().filter(|entry| !entry.is_goal).count();
        let instances = settle(self.list);
        assert_eq!(instances.len(), starts, "each start must have one result");
        Account { instances, passed_over: self.passed_over }
    }

    /// The account of entries among which there is no goal, once `finish` has checked each instance.
    pub fn finished(self, finish: impl Fn(Instance<State>) -> Result<Instance<State>, Fault>) -> Account<State> {
        let settle = |entry: Entry<State>| {
            let line = entry.line();
            finish(entry.read?).map_err(|fault| ReadError::new(line, fault))
        };
        self.account(|entries| entries.into_iter().map(settle).collect())
    }

    /// The account of entries among which there is no goal.
    pub fn without_goals(self) -> Account<State> {
        self.account(|entries| entries.into_iter().map(|entry| entry.read).collect())
    }
}

/// Records the lines that a reader passes over.
pub struct Ledger<'a> {
    text: &'a str,
    passed_over: Vec<PassedLine>,
}

impl<'a> Ledger<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, passed_over: Vec::new() }
    }

    /// `taken_for` is a noun phrase, such as `a header`.
    pub fn pass_over(&mut self, line: usize, taken_for: &str) {
        self.passed_over.push(PassedLine { line, note: format!("taken for {taken_for}") });
    }

    /// Adds a note for each line that is only a goal or a decoration, and an error for each that has been forgotten.
    pub fn close<State>(mut self, mut entries: Vec<Entry<State>>) -> Entries<State> {
        if entries.iter().all(|entry| entry.is_goal) {
            read_goals_as_instances(&mut entries);
        }
        let mut is_settled = vec![false; self.text.lines().count().max(1) + 1];
        for entry in entries.iter_mut().filter(|entry| !entry.is_goal) {
            is_settled[entry.line()..=entry.last_line].fill(true);
            name_further_lines(entry);
        }
        for passed in &self.passed_over {
            is_settled[passed.line] = true;
        }
        for goal in entries.iter().filter(|entry| entry.is_goal) {
            if !is_settled[goal.line()] {
                self.pass_over(goal.line(), "a goal");
            }
            is_settled[goal.line()..=goal.last_line].fill(true);
        }
        if is_settled[1..].contains(&false) {
            self.settle_the_rest(&is_settled, &mut entries);
        }
        self.passed_over.sort_by_key(|passed| passed.line);
        Entries { list: entries, passed_over: self.passed_over }
    }

    fn settle_the_rest<State>(&mut self, is_settled: &[bool], entries: &mut Vec<Entry<State>>) {
        let known = entries.len();
        for (number, line) in content_lines(self.text).filter(|&(number, _)| !is_settled[number]) {
            if is_decoration(line) {
                self.pass_over(number, "a rule, a bracket or an empty row");
            } else {
                entries.push(Entry::new(Err(ReadError::new(number, LineFault::NotUnderstood)), number));
            }
        }
        if entries.len() > known {
            entries.sort_by_key(Entry::line);
        }
    }
}

fn read_goals_as_instances<State>(goals: &mut [Entry<State>]) {
    for goal in goals {
        goal.is_goal = false;
        if let Ok(instance) = &mut goal.read {
            instance.add_note("this is called a goal, and was read as an instance since the file has no other");
        }
    }
}

fn name_further_lines<State>(entry: &mut Entry<State>) {
    if let Err(error) = &mut entry.read
        && entry.last_line > error.line
    {
        let fault = Fault::OfLines { fault: error.fault.clone(), first: error.line, last: entry.last_line };
        *error = ReadError::new(error.line, fault);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_a_reader_forgets_is_an_error() {
        let mut ledger = Ledger::new("title\nforgotten\n\n# comment\n---\ninstance");
        ledger.pass_over(1, "a title");
        let account = ledger.close(vec![Entry::new(Ok(Instance::new(6, None, ())), 6)]).without_goals();
        assert!(matches!(account.instances[..], [Err(ReadError { line: 2, .. }), Ok(_)]));
        assert_eq!(Vec::from_iter(account.passed_over.iter().map(|passed| passed.line)), [1, 5]);
    }
}
