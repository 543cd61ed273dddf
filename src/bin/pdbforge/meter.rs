//! Shows the progress of long work: a bar on a terminal, and a line now and then elsewhere.

use std::fmt;
use std::io::{self, IsTerminal};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use pdbforge::Progress;

use crate::terminal::{printable, say};

/// How often a plain line is printed where there is no terminal.
const PLAIN_INTERVAL: Duration = Duration::from_secs(10);

/// Follows one piece of work, until it is dropped.
pub struct Meter {
    bar: ProgressBar,
    quiet: bool,
    /// When the last plain line was printed, if such lines are.
    last_line: Option<Mutex<Instant>>,
}

impl Meter {
    pub fn new(title: &str, quiet: bool) -> Self {
        let target = if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let bar = ProgressBar::with_draw_target(None, target);
        let style = ProgressStyle::with_template("{prefix}: {msg} {wide_bar} {percent:>3}% {time:>11}");
        bar.set_style(style.expect("the template is valid").with_key("time", write_time));
        bar.set_prefix(printable(title));
        let prints_lines = !quiet && !io::stderr().is_terminal();
        Self { bar, quiet, last_line: prints_lines.then(|| Mutex::new(Instant::now())) }
    }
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
        if let Some(last_line) = &self.last_line
            && let Ok(mut last_line) = last_line.try_lock()
            && last_line.elapsed() >= PLAIN_INTERVAL
        {
            let total = self.bar.length().unwrap_or(0).max(1);
            let percent = 100.0 * self.bar.position() as f64 / total as f64;
            say(&format!("{}: {}, {:.0}%", self.bar.prefix(), self.bar.message(), percent.min(100.0)));
            *last_line = Instant::now();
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
    let _ = if state.fraction() < 0.05 {
        write!(line, "{:#} so far", HumanDuration(state.elapsed()))
    } else {
        write!(line, "{:#} left", HumanDuration(state.eta()))
    };
}
