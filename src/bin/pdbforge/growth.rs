//! `growth`: the count of states at each distance from the goal.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use pdbforge::{Census, Growth, Progress, StateSpace, Watcher};
use serde_json::{Value, json};

use crate::console::Console;
use crate::error::{Error, Result};
use crate::new::read_text;
use crate::session::Session;
use crate::{budget, interrupt, units};

/// The length of the chart's longest bar.
const BAR: f64 = 50.0;
/// A chart with more levels has several in each row.
const MOST_ROWS: usize = 120;

/// Count the states at each distance from the goal, and store no table
#[derive(clap::Args)]
pub struct Args {
    /// A REF, for its whole puzzle; a board, such as 6x2; or any file that `new` reads
    #[arg(value_name = "SPACE")]
    space: String,

    /// End after the states at this distance
    #[arg(long, value_name = "N")]
    depth: Option<u64>,

    /// List up to so many states of the last level
    #[arg(long, value_name = "N", default_value_t = 5)]
    farthest: usize,

    /// One puzzle of a file that has several
    #[arg(long, value_name = "NAME")]
    puzzle: Option<String>,

    /// The goal of a board or of a file's puzzle, as `new` takes it
    #[arg(long)]
    goal: Option<String>,

    #[command(flatten)]
    budget: budget::Args,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let space = self.space(session)?;
        let stop_flag = interrupt::stop_flag();
        let printer = Printer { console: session.console, stop_flag: stop_flag.clone(), failure: OnceLock::new() };
        let builder = self.budget.builder(session.console).watcher(&printer).stop_flag(stop_flag.clone());
        let builder = builder.scratch(self.budget.scratch().unwrap_or(session.store.root()));
        let growth = Census::new(builder).depth(self.depth).farthest(self.farthest).run(&space)?;
        if let Some(error) = printer.failure.into_inner() {
            return Err(error);
        }

        session.console.result(|| as_json(&growth), || summary(&growth))?;
        if stop_flag.load(Relaxed) && !growth.is_complete {
            return Err(Error::Interrupted(format!(
                "interrupted after {}",
                units::counted(growth.counts.len(), "level")
            )));
        }
        Ok(())
    }

    fn space(&self, session: &Session<'_>) -> Result<StateSpace> {
        let puzzle = self.puzzle.as_deref();
        let goal = self.goal.as_deref();
        if self.space == "-" {
            return Ok(StateSpace::parse_definition("standard input", &read_text(Path::new("-"))?, puzzle, goal)?);
        }
        Ok(StateSpace::open(session.store.root(), &self.space, puzzle, goal)?)
    }
}

/// Prints each level as it ends.
struct Printer<'a> {
    console: &'a Console,
    /// It is set once the output cannot be written, since the search is then of no use.
    stop_flag: Arc<AtomicBool>,
    failure: OnceLock<Error>,
}

impl Watcher for Printer<'_> {
    fn census(&self) -> Box<dyn Progress + '_> {
        Box::new(self.console.progress("growth".to_owned()))
    }

    fn level(&self, distance: usize, states: u64) {
        let line = format!("distance {distance:>3}: {:>15}", units::count(states));
        if self.console.json {
            return self.console.note(&line);
        }
        if let Err(error) = self.console.result(Value::default, || line).and_then(|()| self.console.flush()) {
            self.failure.get_or_init(|| error);
            self.stop_flag.store(true, Relaxed);
        }
    }

    fn note(&self, message: &str) {
        self.console.note(message);
    }

    fn warn(&self, message: &str) {
        self.console.warn(message);
    }
}

fn as_json(growth: &Growth) -> Value {
    json!({
        "counts": growth.counts,
        "states": growth.states(),
        "complete": growth.is_complete,
        "farthest": growth.farthest,
    })
}

/// A bar chart, the totals, and the farthest states.
fn summary(growth: &Growth) -> String {
    let Some(last) = growth.counts.len().checked_sub(1) else { return "no level has ended".to_owned() };
    let mut text = format!("\n{}\n", chart(&growth.counts));
    let states = units::counted(growth.states() as usize, "state");
    if growth.is_complete {
        text += &format!("{states} in all; the farthest are at distance {last}");
    } else {
        text += &format!("{states} up to distance {last}; there may be more");
    }
    if !growth.farthest.is_empty() {
        let shown = growth.farthest.len();
        text += &format!("\n{shown} of the {} at distance {last}:", units::count(growth.counts[last]));
    }
    for state in &growth.farthest {
        text += &format!("\n  {state}");
    }
    text
}

fn chart(counts: &[u64]) -> String {
    let levels_per_row = counts.len().div_ceil(MOST_ROWS);
    let mut rows = Vec::new();
    for (first, levels) in (0..).step_by(levels_per_row).zip(counts.chunks(levels_per_row)) {
        let label = if levels.len() == 1 { first.to_string() } else { format!("{first}-{}", first + levels.len() - 1) };
        rows.push((label, levels.iter().sum::<u64>()));
    }
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    let most = rows.iter().map(|&(_, states)| states).max().unwrap_or(1);
    let mut text = String::new();
    for (label, states) in rows {
        let length = (BAR * states as f64 / most as f64).round() as usize;
        text += &format!("{label:>width$} |{}\n", "#".repeat(length));
    }
    text
}
