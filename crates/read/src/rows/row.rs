//! What passes between a puzzle's reader and the code that finds a file's rows.

use crate::account::Entry;
use crate::faults::Fault;
use crate::input::{Instance, ReadError};

/// What a reader tells of its instances, so that they can be found among other things.
pub struct Shape<'a> {
    /// How many values an instance has when it is written as a list.
    pub values: usize,
    /// Whether a text is written as an instance is, solvable or not.
    pub is_instance: &'a dyn Fn(&str) -> bool,
    /// Whether a text has an instance's shape, or is mostly the puzzle's own words. It is then no title and no header.
    pub is_nearly_instance: &'a dyn Fn(&str) -> bool,
}

impl Shape<'_> {
    pub fn is_or_is_nearly_instance(&self, text: &str) -> bool {
        (self.is_nearly_instance)(text) || (self.is_instance)(text)
    }
}

/// A line, or the part of one that holds an instance or a goal.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub line: usize,
    /// A field in quotes may take a row on to further lines.
    pub last_line: usize,
    pub text: String,
    /// Whether an empty line stands between it and the row before.
    pub follows_gap: bool,
    /// The name that a table gives it in another column.
    pub label: Option<String>,
    pub is_goal: bool,
    /// Whether it is what a table has under its header.
    pub is_in_table: bool,
    /// The columns that its values are from, in the order of their numbers.
    pub numbered: Option<NumberedColumns>,
    pub note: Option<String>,
    /// Why it cannot be read, whatever the puzzle.
    pub fault: Option<Fault>,
}

/// Columns such as `t1`, `t2`, `t3`.
#[derive(Clone, Debug)]
pub struct NumberedColumns {
    /// The letters that their names share, in lower case.
    pub stem: String,
    /// Whether the file has them from the highest number down.
    pub descend: bool,
}

impl Row {
    pub fn new(line: usize, text: &str) -> Self {
        Self { line, last_line: line, text: text.to_owned(), ..Self::default() }
    }

    pub fn goal(line: usize, text: &str) -> Self {
        Self { is_goal: true, ..Self::new(line, text) }
    }

    /// Whether it is a line as it stands in the file, and so may be a title.
    pub fn is_plain(&self) -> bool {
        !self.is_goal
            && !self.is_in_table
            && self.label.is_none()
            && self.numbered.is_none()
            && self.note.is_none()
            && self.fault.is_none()
    }

    /// An instance that starts in this row, with the label that its own text gives it.
    pub fn instance<State>(&self, label: Option<String>, state: State) -> Instance<State> {
        let mut instance = Instance::new(self.line, self.label.clone().or(label), state);
        instance.note.clone_from(&self.note);
        instance
    }

    /// The entry for what a reader made of this row alone.
    pub fn entry<State>(&self, read: Result<Instance<State>, Fault>) -> Entry<State> {
        let read = read.map_err(|cause| ReadError::new(self.line, cause));
        Entry { read, last_line: self.last_line, is_goal: self.is_goal }
    }
}
