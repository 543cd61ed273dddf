//! The one loop over the levels of a breadth-first search. It resumes from the journal, saves each new level, reports
//! progress, and stops when the build is cancelled. Each kind of table supplies only its step, a [`LevelSearch`].

use super::job::JobContext;
use super::journal::Journal;
use super::pace::{Curve, Pace};
use super::scratch::{Checkpoint, Writer};
use crate::error::Result;

/// A breadth-first search from the goal, between two levels. Each level, from 0 on, is either restored or found.
pub trait LevelSearch {
    /// Finds the states of a level, and returns how many this rank found. If the build spills, the states must be
    /// written to `writer`.
    fn advance(&mut self, level: usize, writer: Option<&Writer>) -> Result<u64>;

    /// Takes the states of a level from what `advance` wrote in an earlier run.
    fn restore(&mut self, level: usize, saved: &Checkpoint) -> Result<()>;

    /// What the latest level means for the table, given how many states it has on all ranks.
    fn outcome(&self, _level: usize, states: u64) -> Outcome {
        Outcome { entries: states, is_last: states == 0 }
    }
}

/// What a level has added to a table.
pub struct Outcome {
    /// How many entries have this level as their cost.
    pub entries: u64,
    /// Whether the search ends with this level.
    pub is_last: bool,
}

/// Searches to the end, and returns the count of entries at each level, up to the last level that has any.
///
/// Progress is measured against `expected_entries`, along `curve`.
pub fn run(
    search: &mut dyn LevelSearch,
    mut journal: Option<&mut Journal<'_>>,
    expected_entries: u64,
    curve: Curve,
    context: &JobContext<'_>,
) -> Result<Vec<u64>> {
    let mut histogram = Vec::new();
    let mut is_finished = false;

    let saved_levels = journal.as_deref().map_or(&[][..], Journal::levels);
    if !saved_levels.is_empty() {
        context.progress.stage("restoring", saved_levels.len() as u64);
    }
    for (level, saved) in saved_levels.iter().enumerate() {
        search.restore(level, saved)?;
        let outcome = search.outcome(level, saved.notes.iter().sum());
        histogram.push(outcome.entries);
        is_finished = outcome.is_last;
        context.progress.advance(1);
        context.go_on()?;
    }

    let mut pace = Pace::start(context.progress, expected_entries, curve);
    pace.add(histogram.iter().sum());
    while !is_finished {
        let level = histogram.len();
        let states = match &mut journal {
            Some(journal) => journal.add_level(|writer| search.advance(level, Some(writer)))?,
            None => search.advance(level, None)?,
        };
        let outcome = search.outcome(level, states);
        histogram.push(outcome.entries);
        is_finished = outcome.is_last;
        pace.add(outcome.entries);
        context.go_on()?;
    }

    while histogram.last() == Some(&0) {
        histogram.pop();
    }
    Ok(histogram)
}
