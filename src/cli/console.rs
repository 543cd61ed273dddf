//! Results on standard output; progress, notes and errors on standard error.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use serde_json::Value;

use crate::build::Needs;
use crate::error::{Error, Result};
use crate::forge::Watcher;
use crate::progress::Progress;
use crate::units;

/// How often a plain line of progress is printed where there is no terminal.
const PLAIN_INTERVAL: Duration = Duration::from_secs(10);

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
        writeln!(lock(&self.output), "{line}").map_err(unwritable)
    }

    /// Prints results as objects, or else as a table with these headings. A heading that starts
    /// with `>` is that of a column of figures.
    pub fn table<const N: usize>(&self, headings: [&str; N], rows: Vec<(Value, [String; N])>) -> Result<()> {
        let titles = headings.map(|heading| heading.trim_start_matches('>').to_owned());
        let width = |column: usize| {
            rows.iter().map(|(_, row)| row).chain([&titles]).map(|row| row[column].chars().count()).max()
        };
        let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
        let line = |row: &[String; N]| {
            let cell = |((cell, heading), width): ((&String, &str), usize)| match heading.starts_with('>') {
                true => format!("{cell:>width$}"),
                false => format!("{cell:width$}"),
            };
            row.iter().zip(headings).zip(widths).map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        if !self.json && !rows.is_empty() {
            self.result(Value::default, || line(&titles))?;
        }
        rows.into_iter().try_for_each(|(json, row)| self.result(|| json, || line(&row)))
    }

    /// Prints a result at once, for a command whose work must go on even if nobody reads it.
    pub fn receipt(&self, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> Result<()> {
        match self.result(json, text).and_then(|()| self.flush()) {
            Err(Error::ClosedPipe) => Ok(()),
            result => result,
        }
    }

    pub fn bytes(&self, bytes: &[u8]) -> Result<()> {
        lock(&self.output).write_all(bytes).map_err(unwritable)
    }

    pub fn flush(&self) -> Result<()> {
        lock(&self.output).flush().map_err(unwritable)
    }

    pub fn error(&self, error: &dyn Display) {
        // Results that came before it are shown before it.
        let _ = self.flush();
        say(&format!("error: {error}"));
    }

    /// Follows one piece of long work, until it is dropped.
    pub fn progress(&self, title: String) -> Meter {
        let bar = ProgressBar::with_draw_target(
            None,
            if self.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() },
        );
        let style = ProgressStyle::with_template("{prefix}: {msg} {wide_bar} {percent:>3}% {time:>11}");
        bar.set_style(style.expect("the template is valid").with_key("time", write_time));
        bar.set_prefix(printable(&title));
        let plain = !self.quiet && !io::stderr().is_terminal();
        Meter { bar, quiet: self.quiet, last_line: plain.then(|| Mutex::new(Instant::now())) }
    }
}

impl Watcher for Console {
    fn table(&self, name: &str, label: &str, needs: Needs) -> Box<dyn Progress + '_> {
        let (entries, memory) = (units::count(needs.entries), units::bytes(needs.memory));
        let scratch = needs.scratch.map_or(String::new(), |bytes| format!(" and {} of scratch", units::bytes(bytes)));
        self.note(&format!(
            "{name}: building the table of {label}: {entries} entries, in about {memory} of memory{scratch}"
        ));
        Box::new(self.progress(label.to_owned()))
    }

    fn note(&self, message: &str) {
        if !self.quiet {
            say(message);
        }
    }

    fn warn(&self, message: &str) {
        say(&format!("warning: {message}"));
    }
}

/// A bar on a terminal, and a line now and then elsewhere.
pub struct Meter {
    bar: ProgressBar,
    quiet: bool,
    last_line: Option<Mutex<Instant>>,
}

impl Progress for Meter {
    fn stage(&self, name: &str, total: u64) {
        self.bar.set_message(name.to_owned());
        self.bar.set_length(total);
        self.bar.reset();
    }

    fn note(&self, message: &str) {
        if !self.quiet {
            let line = format!("{}: {message}", self.bar.prefix());
            self.bar.suspend(|| say(&line));
        }
    }

    fn advance(&self, steps: u64) {
        self.bar.inc(steps);
        if let Some(mut last) = self
            .last_line
            .as_ref()
            .and_then(|last| last.try_lock().ok())
            .filter(|last| last.elapsed() >= PLAIN_INTERVAL)
        {
            let percent = 100.0 * self.bar.position() as f64 / self.bar.length().unwrap_or(0).max(1) as f64;
            say(&format!("{}: {}, {:.0}%", self.bar.prefix(), self.bar.message(), percent.min(100.0)));
            *last = Instant::now();
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// A search's first levels hold few states, so the time left is not guessed from them.
fn write_time(state: &ProgressState, line: &mut dyn fmt::Write) {
    let _ = match state.fraction() < 0.05 {
        true => write!(line, "{:#} so far", HumanDuration(state.elapsed())),
        false => write!(line, "{:#} left", HumanDuration(state.eta())),
    };
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// Prints to standard error, which may be closed.
fn say(message: &str) {
    let _ = io::stderr().write_all((printable(message) + "\n").as_bytes());
}

/// Keeps users' text from steering the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

fn unwritable(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Error::ClosedPipe,
        _ => Error::Failed(format!("cannot write the output: {error}")),
    }
}
