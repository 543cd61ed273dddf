//! Reads the instances of CayleyPy's contests and of Santa 2023: a CSV with the column `initial_state`.

use pdbforge_core::permutation::{Puzzle, State};

use super::layout::split_colours;
use super::reading::{Painted, read_own_colours};
use super::stored::Stored;
use crate::account::{Entries, Entry, Ledger};
use crate::faults::{Fault, GeneratorFault, LineFault, quoted};
use crate::input::{Instance, ReadError};
use crate::permutation::renaming;
use crate::rows::headers::{Header, table_lines};
use crate::rows::words::has_prose;

const IGNORES_WILDCARDS: &str = "its wildcards are ignored, so no answer is called optimal";

/// The names that each column may have.
const LABEL: &[&str] = &["id", "initial_state_id"];
const START: &[&str] = &["initial_state"];
const GOAL: &[&str] = &["solution_state", "central_state", "goal", "goal_state", "target", "target_state"];
const PUZZLE_TYPE: &[&str] = &["puzzle_type"];
const WILDCARDS: &[&str] = &["num_wildcards"];
const COLUMNS: [&[&str]; 5] = [LABEL, START, GOAL, PUZZLE_TYPE, WILDCARDS];

/// An entry for each row of this puzzle, or `None` if the text is no such file. A row that has no goal of its own gets
/// `goal`. No state has been checked for being solvable.
pub fn entries(text: &str, puzzle: &Puzzle, goal: Option<&State>, longest_line: usize) -> Option<Entries<State>> {
    let stored = Stored::of(puzzle)?;
    let table = Table { puzzle, stored, header: Header::find(text, START[0])?, goal, longest_line };
    let mut ledger = Ledger::new(text);
    let mut entries = Vec::new();
    for (line, row) in table_lines(text) {
        if table.header.is_repeated_by(row) {
            ledger.pass_over(line, &table.header_in_words());
            continue;
        }
        if line < table.header.line && has_prose(row) {
            ledger.pass_over(line, "a title");
            continue;
        }
        match table.read_row(line, row).transpose() {
            Some(read) => entries.push(Entry::new(read.map_err(|fault| ReadError::new(line, fault)), line)),
            None => ledger.pass_over(line, "an instance of another puzzle, by its `puzzle_type`"),
        }
    }
    Some(ledger.close(entries))
}

struct Table<'a> {
    puzzle: &'a Puzzle,
    stored: Stored,
    header: Header,
    goal: Option<&'a State>,
    longest_line: usize,
}

impl Table<'_> {
    fn header_in_words(&self) -> String {
        let is_used = |name: &str| COLUMNS.iter().any(|names| names.contains(&name));
        let unused = self.header.names.iter().filter(|name| !is_used(name));
        let names: Vec<String> = unused.take(10).map(|name| quoted(name).to_string()).collect();
        if names.is_empty() {
            "a header".to_owned()
        } else {
            format!("a header, of which {} is not used", names.join(", "))
        }
    }

    /// The field of the one column that has any of these names.
    fn field<'f>(&self, fields: &'f [String], names: &[&str]) -> Result<Option<&'f str>, Fault> {
        let mut found = self.header.names.iter().zip(fields).filter(|(name, _)| names.contains(&name.as_str()));
        match (found.next(), found.next()) {
            (Some((one, _)), Some((other, _))) => Err(GeneratorFault::TwoColumns(quoted(one), quoted(other)).into()),
            (Some((name, field)), None) if field.is_empty() => Err(LineFault::EmptyColumn(quoted(name)).into()),
            (first, _) => Ok(first.map(|(_, field)| field.as_str())),
        }
    }

    /// `None` for a row of another puzzle.
    fn read_row(&self, line: usize, row: &str) -> Result<Option<Instance<State>>, Fault> {
        if row.len() > self.longest_line {
            return Err(LineFault::TooLong { mebibytes: self.longest_line >> 20 }.into());
        }
        if row.matches('"').count() % 2 == 1 {
            return Err(GeneratorFault::OpenQuote.into());
        }
        let fields = self.header.split(row);
        if fields.len() != self.header.names.len() {
            return Err(LineFault::Columns { header: self.header.names.len(), found: fields.len() }.into());
        }
        let start = split_colours(self.field(&fields, START)?.unwrap_or_default());
        if let Some(puzzle_type) = self.field(&fields, PUZZLE_TYPE)? {
            let has_own_size = start.len() == self.stored.layout.colours.len();
            if !self.stored.has_type(puzzle_type).unwrap_or(has_own_size) {
                return Ok(None);
            }
        }

        let (state, goal) = match self.field(&fields, GOAL)? {
            Some(goal) => self.with_own_goal(&start, &split_colours(goal))?,
            None => (read_own_colours(&start, &self.stored.layout)?, self.goal.cloned()),
        };
        let mut instance = Instance::new(line, self.field(&fields, LABEL)?.map(str::to_owned), state);
        instance.goal = goal.filter(|goal| !self.puzzle.is_solved(goal));
        if let Some(count) = self.field(&fields, WILDCARDS)? {
            // A data frame writes whole numbers as 2.0.
            let digits = count.strip_suffix(".0").unwrap_or(count);
            instance.wildcards = digits.parse().map_err(|_| GeneratorFault::Wildcards(quoted(count)))?;
        }
        if instance.wildcards > 0 {
            instance.add_note(IGNORES_WILDCARDS);
        }
        Ok(Some(instance))
    }

    /// A start, and its goal unless the puzzle's own serves.
    ///
    /// Other colours do no harm if they make the same pieces alike: each piece is then named after its place in that
    /// goal. Otherwise the goal must be an arrangement of the puzzle's own colours.
    fn with_own_goal(&self, start: &[&str], goal: &[&str]) -> Result<(State, Option<State>), Fault> {
        let layout = &self.stored.layout;
        let painted = Painted::new(layout, goal).map_err(|fault| Fault::InGoalPattern(Box::new(fault)))?;
        if layout.colours == goal || painted.has_colouring(self.puzzle.colouring()) {
            return Ok((painted.read(start)?, None));
        }
        let goal = read_own_colours(goal, layout).map_err(|_| GeneratorFault::OtherColouring)?;
        Ok((read_own_colours(start, layout)?, Some(renaming::plain(self.puzzle, &goal))))
    }
}
