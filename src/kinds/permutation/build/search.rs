//! Breadth-first search backward from the goal, a row at a time.
//!
//! While the frontier is small, its rows push along the moves' inverses. Once it is cheaper, the
//! rows with unvisited entries pull along the moves themselves. Either gives exactly the next
//! level, so the result is the same on any number of threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::permutation::{Fan, Pattern};

use super::families::{Families, FamilyPull};
use super::marks::Marks;
use super::replay;
use super::rows::{Rows, WORDS_PER_TASK};
use super::sweep::{Direction, Sweep};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::levels::{self, LevelSearch, Outcome};
use crate::jobs::pace::Curve;
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::parallel::{self, Grain};

/// More levels than any encoding holds, so that a table that reaches them is refused.
pub const MOST_LEVELS: usize = 1 << 16;

/// About how many times as quick a row's pull is in a large family as alone.
const MOST_SAVED_BY_FAMILIES: usize = 6;

/// Finds the cost of every entry. Returns the histogram, and the marks, which are empty if a journal has the levels.
pub fn run<'a>(
    pattern: &'a Pattern,
    rows: &'a Rows<'a>,
    journal: Option<&mut Journal<'_>>,
    context: &'a JobContext<'a>,
) -> Result<(Vec<u64>, Marks<'a>)> {
    let mut search = Search::new(pattern, rows, context)?;
    let histogram = levels::run(&mut search, journal, rows.indexer.entries(), Curve::STEEP, context)?;
    Ok((histogram, search.marks))
}

/// A search between two levels.
struct Search<'a> {
    pattern: &'a Pattern,
    rows: &'a Rows<'a>,
    context: &'a JobContext<'a>,
    marks: Marks<'a>,
    families: Option<Families>,
    forward: Vec<Fan>,
    backward: Vec<Fan>,
    seen: Buffer<u64>,
    frontier: Buffer<u64>,
    /// Empty between levels.
    next: Vec<AtomicU64>,
    /// The count of entries in the frontier, which is 0 before the first level, and of those not yet seen.
    in_frontier: u64,
    unseen: u64,
}

impl LevelSearch for Search<'_> {
    fn advance(&mut self, _: usize, writer: Option<&Writer>) -> Result<u64> {
        self.find_frontier();
        match writer {
            Some(writer) => replay::save(&self.frontier, writer)?,
            None if self.in_frontier > 0 => self.marks.add_level(&self.frontier, self.context)?,
            None => {}
        }
        Ok(self.in_frontier)
    }

    fn restore(&mut self, _: usize, saved: &Checkpoint) -> Result<()> {
        replay::load(saved, 0, &mut self.frontier)?;
        self.see_frontier();
        Ok(())
    }

    fn outcome(&self, level: usize, entries: u64) -> Outcome {
        Outcome { entries, is_last: entries == 0 || level + 1 == MOST_LEVELS }
    }
}

impl<'a> Search<'a> {
    fn new(pattern: &'a Pattern, rows: &'a Rows<'a>, context: &'a JobContext<'a>) -> Result<Self> {
        let words = rows.words();
        Ok(Self {
            pattern,
            rows,
            context,
            marks: Marks::new(rows, 0),
            families: Families::new(rows.indexer),
            forward: Fan::all(pattern.moves()),
            backward: Fan::all(&pattern.inverses()),
            seen: Buffer::zeroed(words)?,
            frontier: Buffer::zeroed(words)?,
            next: (0..words).map(|_| AtomicU64::new(0)).collect(),
            in_frontier: 0,
            unseen: rows.indexer.entries(),
        })
    }

    /// Makes the next level the frontier.
    fn find_frontier(&mut self) {
        if self.in_frontier == 0 {
            // The goal has no twists, so it is the first entry of its row.
            let goal_row = self.rows.indexer.entry(self.pattern.homes()) / u64::from(self.rows.indexer.row_length());
            let (word, bit) = self.rows.locate(goal_row as u32);
            self.next[word] = AtomicU64::new(1 << bit);
        } else if self.unseen > 0 {
            self.sweep();
        }
        let tasks = self.frontier.chunks_mut(WORDS_PER_TASK).zip(self.next.chunks_mut(WORDS_PER_TASK));
        parallel::for_each(tasks, Grain::Any, |(frontier, next)| {
            for (frontier, next) in frontier.iter_mut().zip(next) {
                *frontier = std::mem::take(next.get_mut());
            }
        });
        self.see_frontier();
    }

    fn sweep(&self) {
        let Self { pattern, rows, context, seen, next, .. } = self;
        // A push may visit a row for each entry of the frontier, and a pull one for each row of unseen entries.
        let saving = self.families.as_ref().map_or(1, |families| families.size.min(MOST_SAVED_BY_FAMILIES)) as u64;
        let pulls = 2 * saving * self.in_frontier * u64::from(rows.indexer.row_length()) > self.unseen;
        if pulls && let Some(families) = &self.families {
            return self.pull_by(families);
        }
        let direction = if pulls { Direction::Pull } else { Direction::Push { frontier: &self.frontier } };
        let fans = if pulls { &self.forward } else { &self.backward };
        parallel::for_each((0..seen.len()).step_by(WORDS_PER_TASK), Grain::Any, |start| {
            let words = start..seen.len().min(start + WORDS_PER_TASK);
            context.kernel.run(Sweep { pattern, rows, direction, fans, seen, next, words });
        });
    }

    fn pull_by(&self, families: &Families) {
        let Self { pattern, rows, context, forward, seen, next, .. } = self;
        let count = rows.indexer.rows() as usize / families.size;
        let per_task = WORDS_PER_TASK.div_ceil(families.size);
        parallel::for_each((0..count).step_by(per_task), Grain::Any, |start| {
            let numbers = start..count.min(start + per_task);
            context.kernel.run(FamilyPull { pattern, rows, families, fans: forward, seen, next, numbers });
        });
    }

    /// Adds the frontier's entries to the seen ones, and counts them.
    fn see_frontier(&mut self) {
        let total = AtomicU64::new(0);
        let tasks = self.frontier.chunks(WORDS_PER_TASK).zip(self.seen.chunks_mut(WORDS_PER_TASK));
        parallel::for_each(tasks, Grain::Any, |(frontier, seen)| {
            let mut count = 0;
            for (frontier, seen) in frontier.iter().zip(seen) {
                *seen |= frontier;
                count += u64::from(frontier.count_ones());
            }
            if count > 0 {
                total.fetch_add(count, Relaxed);
            }
        });
        self.in_frontier = total.into_inner();
        self.unseen -= self.in_frontier;
    }
}
