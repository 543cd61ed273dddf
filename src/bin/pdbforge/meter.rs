//! Shows the progress of long work: a bar on a terminal, and a line now and then elsewhere.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use pdbforge::Progress;

use crate::terminal::{printable, say};

/// How often a plain line is printed where there is no terminal.
const PLAIN_INTERVAL: Duration = Duration::from_secs(10);

/// The time left is not guessed from less than this share of a stage.
const LEAST_SHARE: f64 = 0.1;

/// Where a stage was after its first steps, which may have been done by an earlier run.
#[derive(Default)]
struct Origin(Mutex<Option<(Duration, u64)>>);

impl Origin {
    fn lock(&self) -> MutexGuard<'_, Option<(Duration, u64)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time that the rest of a stage takes at its pace since here, or else the time so far.
    fn time(&self, elapsed: Duration, position: u64, length: u64) -> String {
        let (start, first) = self.lock().unwrap_or_default();
        let done = position.saturating_sub(first) as f64;
        let left = length.saturating_sub(position) as f64;
        if done <= LEAST_SHARE * (done + left) {
            return format!("{:#} so far", HumanDuration(elapsed));
        }
        format!("{:#} left", HumanDuration(elapsed.saturating_sub(start).mul_f64(left / done)))
    }
}

/// Follows one piece of work, until it is dropped.
pub struct Meter {
    bar: ProgressBar,
    origin: Arc<Origin>,
    quiet: bool,
    /// When the last plain line was printed, if such lines are.
    last_line: Option<Mutex<Instant>>,
}

impl Meter {
    pub fn new(title: &str, quiet: bool) -> Self {
        let target = if quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let bar = ProgressBar::with_draw_target(None, target);
        let style = ProgressStyle::with_template("{prefix}: {msg} {wide_bar} {percent:>3}% {time:>11}");
        let origin = Arc::new(Origin::default());
        let shared = Arc::clone(&origin);
        let write_time = move |state: &ProgressState, line: &mut dyn Write| {
            let _ = line.write_str(&shared.time(state.elapsed(), state.pos(), state.len().unwrap_or(0)));
        };
        bar.set_style(style.expect("the template is valid").with_key("time", write_time));
        bar.set_prefix(printable(title));
        let prints_lines = !quiet && !io::stderr().is_terminal();
        Self { bar, origin, quiet, last_line: prints_lines.then(|| Mutex::new(Instant::now())) }
    }
}

impl Progress for Meter {
    fn stage(&self, name: &str, total: u64) {
        self.bar.set_message(name.to_owned());
        self.bar.set_length(total);
        self.bar.reset();
        *self.origin.lock() = None;
    }

    fn note(&self, message: &str) {
        if !self.quiet {
            let line = format!("{}: {message}", self.bar.prefix());
            self.bar.suspend(|| say(&line));
        }
    }

    fn advance(&self, steps: u64) {
        self.bar.inc(steps);
        let now = (self.bar.elapsed(), self.bar.position());
        self.origin.lock().get_or_insert(now);
        if let Some(last_line) = &self.last_line
            && let Ok(mut last_line) = last_line.try_lock()
            && last_line.elapsed() >= PLAIN_INTERVAL
        {
            let total = self.bar.length().unwrap_or(0).max(1);
            let percent = 100.0 * self.bar.position() as f64 / total as f64;
            let time = self.origin.time(now.0, now.1, total);
            say(&format!("{}: {}, {:.0}%, {time}", self.bar.prefix(), self.bar.message(), percent.min(100.0)));
            *last_line = Instant::now();
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_from_the_pace_of_this_run_alone() {
        let resumed = Origin(Mutex::new(Some((Duration::from_secs(2), 600))));
        assert_eq!(resumed.time(Duration::from_secs(12), 700, 1000), "30s left");
        assert_eq!(resumed.time(Duration::from_secs(3), 610, 1000), "3s so far");
        assert_eq!(Origin::default().time(Duration::ZERO, 0, 0), "0s so far");
    }
}
