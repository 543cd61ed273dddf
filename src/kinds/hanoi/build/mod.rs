//! The word-parallel builder for the Towers of Hanoi.
//!
//! A 64-bit word holds all placings of the smallest disks, so their moves are masked shifts. A larger disk's move is a
//! masked OR into another word.

mod classes;
mod costs;
pub mod growth;
mod level;
mod replay;
mod search;
mod shape;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::hanoi::Pattern;
use pdbforge_core::units;
use pdbforge_store::writing::Packing;

use super::spec;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::journal::{self, Journal};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe, payload};
use classes::Classes;
use costs::{Costs, Held};
use level::Mark;
use search::{BYTES_PER_CLASS, BYTES_PER_WORD};
use shape::{Shape, Sizes};

/// The longest standard solution for which a mark is one byte. No length that is feasible comes near it.
const LONGEST_FOR_BYTE_MARKS: u64 = 230;
/// A word is in about ten levels of the journal, and takes about three bytes in each.
const SCRATCH_BYTES_PER_WORD: u64 = 32;
/// What a journal keeps in memory for each class and each level.
const INDEX_BYTES_PER_FRAME: u64 = 24;
/// A search of more words takes a minute or so, which is worth checkpoints.
const WORDS_OF_A_LONG_SEARCH: u64 = 1 << 27;

/// The manifest's body and the jobs for a spec. Every group has the same job.
pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let job = HanoiJob { pattern: spec.pattern, encoding: spec.encoding.clone() };
    if job.standard_length() >= u16::MAX.into() {
        fail!(
            TooLarge,
            "{origin}: the table of {} would have values of {} and more, and none can be over 65,534",
            job.label(),
            units::count(job.standard_length())
        );
    }
    let jobs = spec.layout.method.sizes().iter().map(|_| Box::new(job.clone()) as Box<dyn Job>).collect();
    Ok(DatabaseRecipe { body: spec.layout.to_text(), jobs })
}

#[derive(Clone)]
struct HanoiJob {
    pattern: Pattern,
    encoding: WantedEncoding,
}

impl HanoiJob {
    /// The moves that Frame and Stewart's method takes. The largest cost is at most a few more.
    fn standard_length(&self) -> u64 {
        let disks = usize::from(self.pattern.disks);
        // The moves for each count of disks: with three pegs, and then with one more at a time.
        let mut moves: Vec<u64> = (0..=disks).map(|count| (1 << count) - 1).collect();
        for _ in 3..self.pattern.pegs {
            let with_fewer_pegs = std::mem::replace(&mut moves, vec![0]);
            for count in 1..=disks {
                // Some disks are put aside on one peg, the rest move without it, and the first follow.
                let lengths = (0..count).map(|aside| 2 * moves[aside] + with_fewer_pegs[count - aside]);
                let shortest = lengths.min().unwrap_or(0);
                moves.push(shortest);
            }
        }
        moves[disks]
    }

    fn needs_wide_marks(&self) -> bool {
        self.standard_length() > LONGEST_FOR_BYTE_MARKS
    }

    fn build<M: Mark>(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let shape = Shape::new(self.pattern);
        let classes = Classes::new(self.pattern.pegs, shape.blocks);
        let mut journal = Journal::if_spilling(context);
        let found = search::run::<M>(&shape, &classes, journal.as_mut(), context)?;
        match (&found.marks, &journal) {
            (Some(marks), _) => {
                let costs = Costs::new(self.pattern, &classes, marks, Held::Classes);
                payload::write(&self.header(costs.histogram(found.histogram))?, &costs, context, output)
            }
            (None, Some(journal)) => {
                replay::write::<M>(&self.header(found.histogram)?, &shape, &classes, journal, context, output)
            }
            (None, None) => unreachable!("a search without a journal keeps its marks"),
        }
    }

    fn header(&self, histogram: Vec<u64>) -> Result<Header> {
        let (encoding, narrowest) = self.encoding.settle(&self.label(), |_| histogram.len() as u32 - 1)?;
        Ok(self.recipe().header(encoding, narrowest, self.pattern.entries(), histogram))
    }

    /// What a build takes that holds the marks of so many blocks.
    fn needs_holding(&self, blocks: u64) -> Needs {
        let usual = if self.standard_length() < 255 { Encoding::Byte } else { Encoding::Word };
        let encoding = self.encoding.encoding.unwrap_or(usual);
        let entries = self.pattern.entries();
        let sizes = Sizes::of(self.pattern);
        let mark_bytes = if self.needs_wide_marks() { 2 } else { 1 };
        let marks = blocks.saturating_mul(sizes.marks_per_block * mark_bytes);
        let searching = sizes.classes.saturating_mul(BYTES_PER_WORD * sizes.words_per_block + BYTES_PER_CLASS);
        // The entries are capped only so that a table far too large to build overflows nothing.
        let writing = payload::memory(1, entries.min(1 << 56), encoding);
        let histogram_bytes = 8 * self.standard_length();
        Needs {
            entries,
            memory: marks.saturating_add(searching.max(writing)),
            bytes: encoding.bytes(entries.min(1 << 59)) + payload::HEADER_AND_TAIL + histogram_bytes,
            scratch: None,
            is_long: sizes.words() > WORDS_OF_A_LONG_SEARCH,
        }
    }
}

impl Job for HanoiJob {
    fn label(&self) -> String {
        let merged = if self.pattern.merge > 0 { format!(", {} merged", self.pattern.merge) } else { String::new() };
        format!("{}{merged}", units::counted(self.pattern.disks.into(), "disk"))
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        self.needs_holding(Sizes::of(self.pattern).classes)
    }

    fn spilled_needs(&self, _ranks: usize) -> Option<Needs> {
        if self.standard_length() > journal::MOST_LEVELS {
            return None;
        }
        let sizes = Sizes::of(self.pattern);
        let held =
            if self.pattern.merge > 0 { sizes.classes } else { sizes.classes.min(replay::blocks_per_batch() as u64) };
        let needs = self.needs_holding(held);
        let index = sizes.classes.saturating_mul(self.standard_length() * INDEX_BYTES_PER_FRAME);
        let scratch = Some(sizes.words().saturating_mul(SCRATCH_BYTES_PER_WORD));
        Some(Needs { memory: needs.memory.saturating_add(index), scratch, ..needs })
    }

    fn packing(&self) -> Packing {
        let has_equal_rows = self.pattern.pegs == 4 && self.pattern.merge == 0;
        if has_equal_rows { Packing::ByRows(self.pattern.placings(2) as usize) } else { Packing::Usual }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        if self.needs_wide_marks() { self.build::<u16>(context, output) } else { self.build::<u8>(context, output) }
    }
}
