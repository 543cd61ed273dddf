//! What an experiment has measured, as a table, as JSON and as CSV.

use pdbforge_solve::problem::Answer;
use serde_json::{Value, json};

use crate::console::Console;
use crate::error::Result;
use crate::new_file::csv_cell;
use crate::problems::Source;
use crate::units;

/// The fields of a row's object, in the order of the CSV file's columns.
const FIELDS: [&str; 9] = ["name", "id", "mean", "generated", "expanded", "seconds", "solved", "instances", "bytes"];

/// One heuristic's search of one instance.
pub struct Attempt {
    pub answer: Answer,
    pub seconds: f64,
}

impl Attempt {
    /// A proof that there is no solution counts too.
    pub fn is_solved(&self) -> bool {
        self.answer.solution.is_some() || self.answer.is_unsolvable()
    }
}

/// One heuristic's searches of every instance. There is at least one.
pub struct Row {
    pub name: String,
    pub source: Source,
    pub attempts: Vec<Attempt>,
}

impl Row {
    fn mean(&self, figure: impl Fn(&Attempt) -> f64) -> f64 {
        self.attempts.iter().map(figure).sum::<f64>() / self.attempts.len() as f64
    }

    /// A state from which a table has no way to the goal has no estimate, and is left out.
    fn mean_estimate(&self) -> f64 {
        let estimates = self.attempts.iter().map(|attempt| attempt.answer.h).filter(|&h| h != u32::MAX);
        estimates.clone().map(f64::from).sum::<f64>() / estimates.count() as f64
    }

    fn solved(&self) -> usize {
        self.attempts.iter().filter(|attempt| attempt.is_solved()).count()
    }

    fn is_whole(&self) -> bool {
        self.solved() == self.attempts.len()
    }

    /// Its object, and its line of the table.
    fn summary(&self) -> (Value, [String; 7]) {
        let h = self.mean_estimate();
        let generated = self.mean(|attempt| attempt.answer.generated as f64);
        let expanded = self.mean(|attempt| attempt.answer.expanded as f64);
        let seconds = self.mean(|attempt| attempt.seconds);
        let (id, bytes) = match &self.source {
            Source::Database { id, bytes, .. } => (Some(id.to_string()), *bytes),
            Source::Baseline(_) => (None, 0),
        };
        let object = json!({
            "name": self.name,
            "id": id,
            "mean": h,
            "generated": generated,
            "expanded": expanded,
            "seconds": seconds,
            "solved": self.solved(),
            "instances": self.attempts.len(),
            "bytes": bytes,
        });
        let mark = if self.is_whole() { "" } else { "> " };
        let cells = [
            self.name.clone(),
            format!("{h:.3}"),
            format!("{mark}{}", units::count(generated.round() as u64)),
            format!("{mark}{}", units::count(expanded.round() as u64)),
            format!("{mark}{seconds:.6}"),
            format!("{} of {}", self.solved(), self.attempts.len()),
            units::bytes(bytes),
        ];
        (object, cells)
    }

    /// The count of instances that both rows have solved, and at different costs.
    fn disagreements(&self, other: &Self) -> usize {
        let cost = |attempt: &Attempt| attempt.answer.solution.as_ref().map(|solution| solution.cost);
        let mut count = 0;
        for (own, others) in self.attempts.iter().zip(&other.attempts) {
            if own.is_solved() && others.is_solved() && cost(own) != cost(others) {
                count += 1;
            }
        }
        count
    }
}

pub fn print(console: &Console, rows: &[Row]) -> Result<()> {
    let headings = ["name", ">mean h", ">generated", ">expanded", ">seconds", ">solved", ">tables"];
    console.table(headings, rows.iter().map(Row::summary).collect())?;
    console.flush()?;
    console.note("nodes and seconds are means over the instances");
    if !rows.iter().all(Row::is_whole) {
        console.note("a search that a limit ended counts with its work until then, so such a row's means are too low");
    }
    for (number, row) in rows.iter().enumerate() {
        if let Some(earlier) = rows[..number].iter().find(|earlier| row.disagreements(earlier) > 0) {
            let instances = units::counted(row.disagreements(earlier), "instance");
            console.note(&format!(
                "note: {} and {} give different costs for {instances}, so they are for different problems, or a table \
                 is wrong",
                earlier.name, row.name
            ));
        }
    }
    Ok(())
}

pub fn csv(rows: &[Row]) -> String {
    let mut text = FIELDS.join(",") + "\n";
    for row in rows {
        let (object, _) = row.summary();
        let cells = FIELDS.map(|field| match &object[field] {
            Value::String(text) => csv_cell(text),
            Value::Null => String::new(),
            number => number.to_string(),
        });
        text += &(cells.join(",") + "\n");
    }
    text
}
