//! The job of a table of distinct pieces.

use std::sync::Arc;

use pdbforge_core::permutation::{Colouring, Indexer, MAX_KEPT, Pattern, Puzzle, TooLarge};
use pdbforge_core::units;
use pdbforge_store::writing::Packing;

use super::coloured::ColouredJob;
use super::forecast::{SCRATCH_BYTES_PER_WORD, SEARCH_BYTES_PER_WORD, WORDS_OF_A_LONG_SEARCH, likely_encoding};
use super::rows::Rows;
use super::{replay, search};
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::journal::Journal;
use crate::jobs::{Alternative, Job, JobContext, Needs, Output, Recipe, payload};
use crate::kinds::permutation::{label, spec};

/// A byte for the mark of each bit of a word of rows.
const MARK_BYTES_PER_WORD: u64 = 64;

/// A job for each group.
pub fn jobs(origin: &str, spec: &spec::Spec, partitions: &[Vec<Vec<u8>>]) -> Result<Vec<Box<dyn Job>>> {
    let puzzle = Arc::new(spec.layout.puzzle.clone());
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for pieces in partitions.iter().flatten() {
        let label = label::pieces(&puzzle, &Vec::from_iter(pieces.iter().map(|&piece| piece.into())));
        let pattern = Pattern::new(&puzzle, pieces)?;
        let group = Group { puzzle: puzzle.clone(), pieces: pieces.clone() };
        let encoding = spec.encoding.clone();
        let entries = match Indexer::new(&pattern) {
            Ok(indexer) => {
                jobs.push(Box::new(PiecesJob { label, group, pattern, indexer, encoding }));
                continue;
            }
            Err(TooLarge { entries }) => entries,
        };
        let mut remedy = String::new();
        if let Some(Alternative { change, job }) = group.with_reachable_index(&encoding) {
            let Needs { bytes, memory, .. } = job.needs();
            let [bytes, memory] = [bytes, memory].map(units::bytes);
            remedy = format!("; with {change} it would take about {bytes}, and {memory} of memory to build");
        }
        if pieces.len() > MAX_KEPT {
            fail!(TooLarge, "{origin}: a group has at most {MAX_KEPT} pieces, and one has {}{remedy}", pieces.len());
        }
        let least = units::bytes((entries / 2.0) as u128);
        fail!(
            TooLarge,
            "{origin}: the table of {label} is too large: it needs at least {least}, and has over 2^32 rows{remedy}"
        );
    }
    Ok(jobs)
}

/// Some distinct pieces of a puzzle.
struct Group {
    puzzle: Arc<Puzzle>,
    pieces: Vec<u8>,
}

impl Group {
    /// The job that has entries only for what the moves reach, unless that is too large as well.
    fn with_reachable_index(&self, encoding: &WantedEncoding) -> Option<Alternative> {
        let goal = self.puzzle.colouring().colours();
        let mut colours = vec![None; goal.len()];
        for &piece in &self.pieces {
            colours[usize::from(piece)] = goal[usize::from(piece)];
        }
        let colouring = Colouring::new(self.puzzle.pieces(), colours).ok()?;
        let job = ColouredJob::new("", &self.puzzle, &colouring, &[], encoding).ok()?;
        Some(Alternative { change: "`index = \"reachable\"` under [tables]", job: Box::new(job) })
    }
}

struct PiecesJob {
    label: String,
    group: Group,
    pattern: Pattern,
    indexer: Indexer,
    encoding: WantedEncoding,
}

impl PiecesJob {
    fn words(&self) -> u64 {
        Rows::new(&self.indexer).words() as u64
    }

    /// What a build takes that holds the marks of so many words.
    fn needs_holding(&self, marked_words: u64) -> Needs {
        let entries = self.indexer.entries();
        let encoding = self.encoding.encoding.unwrap_or(likely_encoding(self.pattern.moves().len(), entries as f64));
        let searching = SEARCH_BYTES_PER_WORD * self.words();
        let writing = payload::memory(self.indexer.row_length().into(), entries, encoding);
        Needs {
            entries,
            memory: MARK_BYTES_PER_WORD * marked_words + searching.max(writing),
            bytes: encoding.bytes(entries) + payload::HEADER_AND_TAIL,
            scratch: None,
            is_long: self.words() > WORDS_OF_A_LONG_SEARCH,
        }
    }
}

impl Job for PiecesJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        self.needs_holding(self.words())
    }

    fn alternative(&self) -> Option<Alternative> {
        self.group.with_reachable_index(&self.encoding)
    }

    fn spilled_needs(&self, _ranks: usize) -> Option<Needs> {
        let needs = self.needs_holding(self.words().min(replay::WORDS_PER_BATCH as u64));
        Some(Needs { scratch: Some(SCRATCH_BYTES_PER_WORD * self.words()), ..needs })
    }

    fn packing(&self) -> Packing {
        Packing::Quick
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let rows = Rows::new(&self.indexer);
        let mut journal = Journal::if_spilling(context);
        let (histogram, marks) = search::run(&self.pattern, &rows, journal.as_mut(), context)?;
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| histogram.len() as u32 - 1)?;
        let header = self.recipe().header(encoding, narrowest, self.indexer.entries(), histogram);
        match &journal {
            None => payload::write(&header, &marks, context, output),
            Some(journal) => replay::write(&header, &rows, journal, context, output),
        }
    }
}
