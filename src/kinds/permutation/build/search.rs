//! Breadth-first search backward from the goal, a row at a time.
//!
//! While the frontier is small, its rows push along the moves' inverses. Once it is cheaper, the
//! rows with unvisited entries pull along the moves themselves. Either gives exactly the next
//! level, so the result is the same on any number of threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::memory::prefetch;
use pdbforge_core::permutation::{Fan, LANES, Pattern};
use rayon::prelude::*;

use super::rows::Rows;
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Vectors, Work};
use crate::jobs::payload::Chunks;

/// The words that a thread takes at a time.
const TASK: usize = 1 << 10;

/// Each entry's mark: 0 if it has no solution, and else 1 more than its cost.
pub struct Levels<'a> {
    rows: &'a Rows<'a>,
    /// The marks' low bytes and, if they need them, their high ones.
    bytes: Vec<Buffer<[u8; 64]>>,
    pub histogram: Vec<u64>,
}

pub fn run<'a>(pattern: &Pattern, rows: &'a Rows<'a>, context: &JobContext<'_>) -> Result<Levels<'a>> {
    let (indexer, words) = (rows.indexer, rows.words());
    let inverses: Vec<_> = pattern.moves.iter().map(|step| pattern.pieces.inverse(step)).collect();
    let (forward, backward) = (Fan::all(&pattern.moves), Fan::all(&inverses));
    let (mut seen, mut frontier) = (Buffer::<u64>::zeroed(words)?, Buffer::<u64>::zeroed(words)?);
    let mut next: Vec<AtomicU64> = (0..words).map(|_| 0.into()).collect();
    let (mut levels, mut unseen) = (Levels { rows, bytes: Vec::new(), histogram: Vec::new() }, indexer.entries());

    let (goal, length) = (pattern.pieces.goal(), u64::from(indexer.row_length()));
    let (word, bit) =
        rows.locate((indexer.entry(pattern.kept.iter().map(|&piece| goal.0[usize::from(piece)])) / length) as u32);
    next[word] = (1 << bit).into();
    context.progress.stage("searching", unseen);
    for mark in 1..=1_u32 << 16 {
        frontier.par_iter_mut().zip(&mut seen[..]).zip(&mut next).with_min_len(TASK).for_each(
            |((frontier, seen), next)| {
                *frontier = std::mem::take(next.get_mut());
                *seen |= *frontier;
            },
        );
        let count: u64 = frontier.par_iter().with_min_len(TASK).map(|word| u64::from(word.count_ones())).sum();
        if count == 0 {
            break;
        }
        levels.record(mark, &frontier, count, context)?;
        context.progress.advance(count);
        context.go_on()?;
        unseen -= count;

        let pulls = 2 * count * length > unseen;
        (0..words).into_par_iter().step_by(TASK).for_each(|start| {
            let (fans, frontier) = if pulls { (&forward[..], None) } else { (&backward[..], Some(&frontier[..])) };
            context.kernel.run(Sweep {
                pattern,
                rows,
                fans,
                seen: &seen,
                frontier,
                next: &next,
                words: start..words.min(start + TASK),
            });
        });
    }
    Ok(levels)
}

/// One level's work on some words.
struct Sweep<'a> {
    pattern: &'a Pattern,
    rows: &'a Rows<'a>,
    fans: &'a [Fan],
    seen: &'a [u64],
    /// Unless it pulls.
    frontier: Option<&'a [u64]>,
    next: &'a [AtomicU64],
    words: Range<usize>,
}

impl Work for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Vectors) {
        let rows = self.rows;
        for word in self.words.clone() {
            let (mut waiting, mut pulled) =
                (self.frontier.map_or(rows.used & !self.seen[word], |frontier| frontier[word]), 0);
            while waiting != 0 {
                let first = waiting.trailing_zeros() >> rows.spacing << rows.spacing;
                let (row, bits) = ((64 * word as u64 + u64::from(first)) >> rows.spacing, waiting >> first & rows.mask);
                waiting ^= bits << first;
                if row < rows.indexer.rows().into() {
                    pulled |= self.visit(row as u32, bits) << first;
                }
            }
            if pulled != 0 {
                self.next[word].store(pulled, Relaxed);
            }
        }
    }
}

impl Sweep<'_> {
    /// Pushes some of a row's entries, or returns those of them that can pull.
    #[inline(always)]
    fn visit(&self, row: u32, bits: u64) -> u64 {
        let (rows, Pattern { pieces, kept, moves }) = (self.rows, self.pattern);
        let (spots, mut pulled) = (rows.indexer.spots(row, 0), 0);
        for (number, fan) in self.fans.iter().enumerate() {
            let kept = kept.iter().zip(&spots).map(|(&piece, &spot)| (pieces.place(piece.into(), spot), spot.twist));
            let [others, twists] = rows.indexer.children(fan, kept);
            for &other in &others {
                prefetch(self.seen, rows.locate(other).0);
            }
            for (&other, &twists) in others.iter().zip(&twists).take(moves.len() - number * LANES) {
                let (word, first) = rows.locate(other);
                if self.frontier.is_none() {
                    pulled |= rows.turned::<true>(self.seen[word] >> first & rows.mask, twists);
                    continue;
                }
                let fresh = rows.turned::<false>(bits, twists) << first & !self.seen[word];
                if fresh != 0 && fresh & !self.next[word].load(Relaxed) != 0 {
                    self.next[word].fetch_or(fresh, Relaxed);
                }
            }
            if pulled & bits == bits {
                break;
            }
        }
        pulled & bits
    }
}

impl Levels<'_> {
    fn record(&mut self, mark: u32, frontier: &[u64], count: u64, context: &JobContext<'_>) -> Result<()> {
        if mark == 1 || mark == 256 {
            self.bytes.push(Buffer::zeroed(frontier.len())?);
        }
        for (bytes, value) in self.bytes.iter_mut().zip(mark.to_le_bytes()) {
            let tasks = bytes.par_chunks_mut(TASK).zip(frontier.par_chunks(TASK));
            tasks.for_each(|(bytes, frontier)| context.kernel.run(Marking { bytes, frontier, value }));
        }
        self.histogram.push(count);
        Ok(())
    }
}

struct Marking<'a> {
    bytes: &'a mut [[u8; 64]],
    frontier: &'a [u64],
    value: u8,
}

impl Work for Marking<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, vectors: impl Vectors) {
        for (bytes, &bits) in self.bytes.iter_mut().zip(self.frontier).filter(|(_, bits)| **bits != 0) {
            vectors.fill(bytes, bits, self.value);
        }
    }
}

impl Chunks for Levels<'_> {
    fn length(&self) -> usize {
        self.rows.indexer.row_length() as usize
    }

    #[inline(always)]
    fn fill(&self, row: u64, codes: &mut [u16]) {
        codes.fill(u16::MAX);
        for (bytes, weight) in self.bytes.iter().zip([1, 256]) {
            let marks = &bytes.as_flattened()[(row as usize) << self.rows.spacing..];
            codes.iter_mut().zip(marks).for_each(|(code, &mark)| *code = code.wrapping_add(u16::from(mark) * weight));
        }
    }
}
