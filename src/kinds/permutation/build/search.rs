//! Breadth-first search backward from the goal, a row at a time.
//!
//! While the frontier is small, its rows push along the moves' inverses. Once it is cheaper, the
//! rows with unvisited entries pull along the moves themselves. Either gives exactly the next
//! level, so the result is the same on any number of threads.

use std::sync::atomic::AtomicU64;

use pdbforge_core::permutation::{Fan, Pattern};
use rayon::prelude::*;

use super::families::{Families, FamilyPull};
use super::marks::Marks;
use super::replay;
use super::rows::{Rows, WORDS_PER_TASK};
use super::sweep::{Direction, Sweep};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::pace::{Curve, Pace};
use crate::jobs::scratch::Checkpoint;

/// More levels than any encoding holds, so that a table that reaches them is refused.
pub const MOST_LEVELS: usize = 1 << 16;

/// About how many times as quick a row's pull is in a large family as alone.
const MOST_SAVED_BY_FAMILIES: usize = 6;

/// Where a search puts its levels.
pub enum Keeper<'a> {
    Marks(Marks<'a>),
    /// The search goes on from the levels that this has.
    Journal(Journal<'a>),
}

/// Finds the cost of every entry, and returns the histogram.
pub fn run(pattern: &Pattern, rows: &Rows<'_>, keeper: &mut Keeper<'_>, context: &JobContext<'_>) -> Result<Vec<u64>> {
    let mut search = Search::new(pattern, rows)?;
    let mut histogram = Vec::new();
    let mut pace = Pace::start(context.progress, search.unseen, Curve::STEEP);
    for level in 0..MOST_LEVELS {
        let count = match keeper {
            Keeper::Journal(journal) if level < journal.levels().len() => search.restore(&journal.levels()[level])?,
            Keeper::Journal(journal) => journal.add_level(|writer| {
                let count = search.advance(context);
                replay::save(&search.frontier, writer)?;
                Ok(count)
            })?,
            Keeper::Marks(marks) => {
                let count = search.advance(context);
                if count > 0 {
                    marks.add_level(&search.frontier, context)?;
                }
                count
            }
        };
        if count == 0 {
            break;
        }
        histogram.push(count);
        pace.add(count);
        context.go_on()?;
    }
    Ok(histogram)
}

/// A search between two levels.
struct Search<'a> {
    pattern: &'a Pattern,
    rows: &'a Rows<'a>,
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

impl<'a> Search<'a> {
    fn new(pattern: &'a Pattern, rows: &'a Rows<'a>) -> Result<Self> {
        let words = rows.words();
        Ok(Self {
            pattern,
            rows,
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

    /// Makes the next level the frontier, and counts its entries.
    fn advance(&mut self, context: &JobContext<'_>) -> u64 {
        if self.in_frontier == 0 {
            // The goal has no twists, so it is the first entry of its row.
            let goal_row = self.rows.indexer.entry(self.pattern.homes()) / u64::from(self.rows.indexer.row_length());
            let (word, bit) = self.rows.locate(goal_row as u32);
            self.next[word] = AtomicU64::new(1 << bit);
        } else if self.unseen > 0 {
            self.sweep(context);
        }
        let words = self.frontier.par_iter_mut().zip(&mut self.next).with_min_len(WORDS_PER_TASK);
        words.for_each(|(frontier, next)| *frontier = std::mem::take(next.get_mut()));
        self.see_frontier()
    }

    /// The same, from the journal.
    fn restore(&mut self, level: &Checkpoint) -> Result<u64> {
        replay::load(level, 0, &mut self.frontier)?;
        Ok(self.see_frontier())
    }

    fn sweep(&self, context: &JobContext<'_>) {
        let Self { pattern, rows, seen, next, .. } = self;
        // A push may visit a row for each entry of the frontier, and a pull one for each row of unseen entries.
        let saving = self.families.as_ref().map_or(1, |families| families.size.min(MOST_SAVED_BY_FAMILIES)) as u64;
        let pulls = 2 * saving * self.in_frontier * u64::from(rows.indexer.row_length()) > self.unseen;
        if pulls && let Some(families) = &self.families {
            return self.pull_by(families, context);
        }
        let direction = if pulls { Direction::Pull } else { Direction::Push { frontier: &self.frontier } };
        let fans = if pulls { &self.forward } else { &self.backward };
        (0..seen.len()).into_par_iter().step_by(WORDS_PER_TASK).for_each(|start| {
            let words = start..seen.len().min(start + WORDS_PER_TASK);
            context.kernel.run(Sweep { pattern, rows, direction, fans, seen, next, words });
        });
    }

    fn pull_by(&self, families: &Families, context: &JobContext<'_>) {
        let Self { pattern, rows, forward, seen, next, .. } = self;
        let count = rows.indexer.rows() as usize / families.size;
        let per_task = WORDS_PER_TASK.div_ceil(families.size);
        (0..count).into_par_iter().step_by(per_task).for_each(|start| {
            let numbers = start..count.min(start + per_task);
            context.kernel.run(FamilyPull { pattern, rows, families, fans: forward, seen, next, numbers });
        });
    }

    /// Adds the frontier's entries to the seen ones, and counts them.
    fn see_frontier(&mut self) -> u64 {
        let words = self.frontier.par_iter().zip(&mut self.seen[..]).with_min_len(WORDS_PER_TASK);
        let counts = words.map(|(frontier, seen)| {
            *seen |= frontier;
            u64::from(frontier.count_ones())
        });
        self.in_frontier = counts.sum();
        self.unseen -= self.in_frontier;
        self.in_frontier
    }
}
