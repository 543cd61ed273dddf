//! Chooses, by their names and by what they hold, the columns of a table that make an instance.

use std::collections::BTreeMap;

use super::goal_words::is_goal_column;
use super::row::{NumberedColumns, Shape};
use super::words::{is_among, is_digits, letter_runs};
use crate::faults::{Fault, LineFault, quoted};

const INSTANCE_NAMES: &str = "scramble start initial from board state instance puzzle tiles pegs stack permutation";
const LABEL_NAMES: &str = "id no nr n number index name label case";

/// Some columns whose fields, in this order, make an instance or a goal.
pub struct Source {
    pub columns: Vec<usize>,
    pub numbered: Option<NumberedColumns>,
}

/// What a table's columns are for.
pub struct Choice {
    /// The columns of the instance, or the fault that there is more than one choice.
    pub instance: Result<Source, Fault>,
    pub goal: Option<Source>,
    pub label: Option<usize>,
}

/// Columns that are numbered, one for each of an instance's values, as in `t1,t2,…` or `id,0,1,…`.
pub fn numbered(names: &[String], values: usize) -> Option<Choice> {
    let mut runs = numbered_runs(names);
    runs.retain(|run| run.columns.len() == values);
    let is_goal = |run: &Source| is_goal_column(&names[run.columns[0]]) || run.stem() == "g";
    let mut goal = None;
    if runs.len() > 1
        && let Some(at) = runs.iter().position(is_goal)
    {
        goal = Some(runs.remove(at));
    }
    choice(names, runs, goal)
}

/// Numbered columns that are out of order, however many they are. They may stand over the rows of a grid.
pub fn disordered(names: &[String]) -> Option<Choice> {
    let mut runs = numbered_runs(names);
    runs.retain(|run| run.columns.len() == names.len() && !run.columns.is_sorted() && !run.stem().is_empty());
    choice(names, runs, None)
}

/// The column that holds whole instances in some of these rows.
pub fn single(names: &[String], rows: &[Vec<String>], shape: &Shape<'_>) -> Option<Choice> {
    let mut found = Vec::new();
    let mut goal = None;
    for (column, name) in names.iter().enumerate() {
        let source = Source { columns: vec![column], numbered: None };
        let holds_instance = rows.iter().any(|row| (shape.is_instance)(&row[column]));
        // A column called `end` may hold times.
        if is_goal_column(name) && (holds_instance || has_word(name, "goal target")) {
            goal = Some(source);
        } else if holds_instance && !has_word(name, "solution") {
            found.push(source);
        }
    }
    let is_named = |source: &Source| has_word(&names[source.columns[0]], INSTANCE_NAMES);
    if found.iter().any(is_named) {
        found.retain(is_named);
    }
    // If no start can be read, the goals beside them must not be taken for the instances.
    if let Some(goal) = goal.as_ref().filter(|_| found.is_empty()) {
        let others = (0..names.len()).filter(|&column| column != goal.columns[0]);
        found.extend(others.map(|column| Source { columns: vec![column], numbered: None }).find(is_named));
    }
    choice(names, found, goal)
}

pub fn is_instance_name(name: &str) -> bool {
    is_among(name, INSTANCE_NAMES)
}

pub fn is_label_name(name: &str) -> bool {
    has_word(name, LABEL_NAMES)
}

fn has_word(name: &str, list: &str) -> bool {
    letter_runs(name).iter().any(|word| is_among(word, list))
}

fn choice(names: &[String], mut found: Vec<Source>, goal: Option<Source>) -> Option<Choice> {
    let is_free = |column: &usize| !found.iter().chain(&goal).any(|source| source.columns.contains(column));
    let named = (0..names.len()).filter(is_free).find(|&column| is_label_name(&names[column]));
    let label = named.or(Some(0).filter(is_free));
    let last = found.pop()?;
    let instance = match found.pop() {
        Some(other) => {
            Err(LineFault::TwoColumns(quoted(&names[other.columns[0]]), quoted(&names[last.columns[0]])).into())
        }
        None => Ok(last),
    };
    Some(Choice { instance, goal, label })
}

/// Each set of columns whose names differ only in their numbers, in the order of those.
fn numbered_runs(names: &[String]) -> Vec<Source> {
    let mut stems = BTreeMap::<String, Vec<(Vec<u32>, usize)>>::new();
    for (column, name) in names.iter().enumerate() {
        let stem = letter_runs(name).concat();
        let mut numbers: Vec<u32> = name.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse).collect();
        // A cell's row counts before its column.
        if is_among(&stem, "cr colrow columnrow xy") {
            numbers.reverse();
        }
        if (1..=2).contains(&numbers.len()) && (!stem.is_empty() || is_digits(name)) {
            stems.entry(stem).or_default().push((numbers, column));
        }
    }
    let mut runs = Vec::new();
    for (stem, mut members) in stems {
        members.sort();
        if members.len() > 1 && members.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            let columns: Vec<usize> = members.into_iter().map(|(_, column)| column).collect();
            let descend = columns.iter().rev().is_sorted();
            runs.push(Source { columns, numbered: Some(NumberedColumns { stem, descend }) });
        }
    }
    runs
}

impl Source {
    pub fn stem(&self) -> &str {
        self.numbered.as_ref().map_or("", |numbered| &numbered.stem)
    }
}
