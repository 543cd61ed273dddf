//! Breadth-first search backward from the goal, a row at a time.
//!
//! While the frontier is small, its rows push along the moves' inverses. Once it is cheaper, the
//! rows with unvisited entries pull along the moves themselves. Either gives exactly the next
//! level, so the result is the same on any number of threads.

use std::sync::atomic::AtomicU64;

use pdbforge_core::permutation::{Fan, Pattern};
use rayon::prelude::*;

use super::marks::Marks;
use super::rows::{Rows, WORDS_PER_TASK};
use super::sweep::{Direction, Sweep};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;

/// More levels than any encoding holds, so that a table that reaches them is refused.
const MOST_LEVELS: u32 = 1 << 16;

/// Finds the cost of every entry.
pub fn run<'a>(pattern: &Pattern, rows: &'a Rows<'a>, context: &JobContext<'_>) -> Result<Marks<'a>> {
    let words = rows.words();
    let row_length = u64::from(rows.indexer.row_length());
    let forward = Fan::all(pattern.moves());
    let backward = Fan::all(&pattern.inverses());
    let mut seen = Buffer::<u64>::zeroed(words)?;
    let mut frontier = Buffer::<u64>::zeroed(words)?;
    let mut next: Vec<AtomicU64> = (0..words).map(|_| AtomicU64::new(0)).collect();
    let mut marks = Marks::new(rows);
    let mut unseen = rows.indexer.entries();

    // The goal has no twists, so it is the first entry of its row.
    let goal_row = rows.indexer.entry(pattern.homes()) / row_length;
    let (word, bit) = rows.locate(goal_row as u32);
    next[word] = AtomicU64::new(1 << bit);
    context.progress.stage("searching", unseen);
    for _ in 0..MOST_LEVELS {
        let count = start_level(&mut next, &mut frontier, &mut seen);
        if count == 0 {
            break;
        }
        marks.add_level(&frontier, count, context)?;
        context.progress.advance(count);
        context.go_on()?;
        unseen -= count;

        // A push may visit a row for each entry of the frontier, and a pull one for each row of unseen entries.
        let pulls = 2 * count * row_length > unseen;
        let direction = if pulls { Direction::Pull } else { Direction::Push { frontier: &frontier } };
        let fans = if pulls { &forward } else { &backward };
        (0..words).into_par_iter().step_by(WORDS_PER_TASK).for_each(|start| {
            let words = start..words.min(start + WORDS_PER_TASK);
            context.kernel.run(Sweep { pattern, rows, direction, fans, seen: &seen, next: &next, words });
        });
    }
    Ok(marks)
}

/// Moves the entries of `next` to the frontier, adds them to the seen ones, and counts them.
fn start_level(next: &mut [AtomicU64], frontier: &mut [u64], seen: &mut [u64]) -> u64 {
    let words = frontier.par_iter_mut().zip(seen).zip(next).with_min_len(WORDS_PER_TASK);
    words.for_each(|((frontier, seen), next)| {
        *frontier = std::mem::take(next.get_mut());
        *seen |= *frontier;
    });
    frontier.par_iter().with_min_len(WORDS_PER_TASK).map(|word| u64::from(word.count_ones())).sum()
}
