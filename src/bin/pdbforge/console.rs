//! Results on standard output; progress, notes and errors on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pdbforge::{Id, Progress, TablePlan, Watcher};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::meter::Meter;
use crate::terminal::{printable, say};
use crate::units;

/// A smaller table is built in a second or so, and gets only a bar.
const MEMORY_WORTH_A_LINE: u64 = 250_000_000;

pub struct Console {
    pub json: bool,
    quiet: bool,
    output: Mutex<BufWriter<Stdout>>,
}

impl Console {
    pub fn new(json: bool, quiet: bool) -> Self {
        Self { json, quiet, output: Mutex::new(BufWriter::new(io::stdout())) }
    }

    /// Prints a result in the form that was asked for.
    pub fn result(&self, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> Result<()> {
        let line = if self.json { json().to_string() } else { printable(&text()) };
        writeln!(self.output(), "{line}").map_err(unwritable)
    }

    /// Prints results as objects, or else as a table with these headings. A heading that starts
    /// with `>` is that of a column of figures.
    pub fn table<const N: usize>(&self, headings: [&str; N], rows: Vec<(Value, [String; N])>) -> Result<()> {
        let titles = headings.map(|heading| heading.trim_start_matches('>').to_owned());
        let mut widths = titles.each_ref().map(|title| title.chars().count());
        for (_, row) in &rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        let line = |row: &[String; N]| {
            let mut line = String::new();
            for (column, cell) in row.iter().enumerate() {
                let width = widths[column];
                let is_figure = headings[column].starts_with('>');
                line += &if is_figure { format!("{cell:>width$}  ") } else { format!("{cell:width$}  ") };
            }
            line.trim_end().to_owned()
        };
        if !self.json && !rows.is_empty() {
            self.result(Value::default, || line(&titles))?;
        }
        for (json, row) in rows {
            self.result(|| json, || line(&row))?;
        }
        Ok(())
    }

    /// Prints a result at once, for a command whose work must go on even if nobody reads it.
    pub fn receipt(&self, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> Result<()> {
        match self.result(json, text).and_then(|()| self.flush()) {
            Err(Error::ClosedPipe) => Ok(()),
            result => result,
        }
    }

    pub fn bytes(&self, bytes: &[u8]) -> Result<()> {
        self.output().write_all(bytes).map_err(unwritable)
    }

    pub fn flush(&self) -> Result<()> {
        self.output().flush().map_err(unwritable)
    }

    pub fn note(&self, message: &str) {
        if !self.quiet {
            say(message);
        }
    }

    /// Standard output, for a caller that writes bytes itself.
    pub fn output(&self) -> MutexGuard<'_, BufWriter<Stdout>> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn error(&self, error: &dyn Display) {
        // Results that came before it are shown before it.
        let _ = self.flush();
        say(&format!("error: {error}"));
    }

    /// Follows one piece of long work, until it is dropped.
    pub fn progress(&self, title: String) -> Meter {
        Meter::new(&title, self.quiet)
    }
}

impl Watcher for Console {
    fn table(&self, table: &TablePlan) -> Box<dyn Progress + '_> {
        let TablePlan { database, label, .. } = table;
        if table.memory_bytes >= MEMORY_WORTH_A_LINE || table.scratch_bytes.is_some() {
            let entries = units::count(table.entries);
            let mut needs = format!("{} of memory", units::bytes(table.memory_bytes));
            if let Some(bytes) = table.scratch_bytes {
                needs += &format!(" and {} of scratch", units::bytes(bytes));
            }
            self.note(&format!("{database}: building the table of {label}: {entries} entries, in about {needs}"));
        }
        Box::new(self.progress(format!("{database}, {label}")))
    }

    fn proof(&self, table: Id) -> Box<dyn Progress + '_> {
        Box::new(self.progress(format!("table {table:.12}")))
    }

    fn tuning(&self) -> Box<dyn Progress + '_> {
        Box::new(self.progress("tuning".to_owned()))
    }

    fn note(&self, message: &str) {
        Self::note(self, message);
    }

    fn warn(&self, message: &str) {
        say(&format!("warning: {message}"));
    }
}

fn unwritable(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Error::ClosedPipe,
        _ => Error::Failed(format!("cannot write the output: {error}")),
    }
}
