//! The job of a coloured table.

mod planes;
mod search;
mod sweep;
mod write;

use std::sync::OnceLock;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::permutation::coloured::{Index, MAX_LOOKS, Pattern, Sums};
use pdbforge_core::units;
use pdbforge_store::writing::Packing;

use super::forecast::{SCRATCH_BYTES_PER_WORD, SEARCH_BYTES_PER_WORD, WORDS_OF_A_LONG_SEARCH, likely_encoding};
use super::replay::WORDS_PER_BATCH;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::journal::Journal;
use crate::jobs::{Job, JobContext, Needs, Output, Recipe, payload};
use crate::kinds::permutation::split::{self, BYTES_PER_LOOK, Split};
use crate::kinds::permutation::{label, spec};
use planes::Planes;
use search::Keeper;

/// A job for each group.
pub fn jobs(origin: &str, spec: &spec::Spec, sums: &Sums) -> Result<Vec<Box<dyn Job>>> {
    let puzzle = &spec.layout.puzzle;
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for group in sums.partitions.iter().flat_map(|partition| &partition.groups) {
        let label = label::coloured(puzzle, group);
        let split = match split::choose(&Pattern::new(puzzle, group, &spec.symmetries)?) {
            Ok(split) => split,
            Err(states) => fail!(
                TooLarge,
                "{origin}: the table of {label} is too large: its {states:.1e} states do not split into two halves of \
                 at most {MAX_LOOKS}"
            ),
        };
        if split.pattern.to_bytes().len() > Header::MAX_DESCRIPTION {
            let most = units::bytes(Header::MAX_DESCRIPTION as u64);
            fail!(TooLarge, "{origin}: the moves and symmetries of {label} take over {most}; keep fewer orbits");
        }
        jobs.push(Box::new(ColouredJob { label, split, index: OnceLock::new(), encoding: spec.encoding.clone() }));
    }
    Ok(jobs)
}

struct ColouredJob {
    label: String,
    split: Split,
    /// Made when it is first needed, since a table that is there already needs none.
    index: OnceLock<Result<Index, String>>,
    encoding: WantedEncoding,
}

impl ColouredJob {
    fn index(&self) -> &Result<Index, String> {
        self.index.get_or_init(|| Index::new(self.split.pattern.clone()).map_err(|error| error.detail().to_owned()))
    }

    /// What a build takes that holds the levels of at most so many words.
    fn needs_holding(&self, most_words: u64) -> (Needs, u64) {
        let pattern = &self.split.pattern;
        let (rows, row_length) = match self.index() {
            Ok(index) => (index.rows() as u64, index.row_length() as u64),
            Err(_) => (1, 1),
        };
        let entries = rows * row_length;
        let words = rows * row_length.div_ceil(64);
        let symmetries = pattern.symmetry_count() as u64;
        let exact = likely_encoding(pattern.moves().len(), (entries * symmetries) as f64);
        let encoding = self.encoding.encoding.unwrap_or(exact);
        let planes = if exact == Encoding::Nibble { 4 } else { 5 };
        let edges_and_maps = 4 * (rows * pattern.moves().len() as u64 + 2 * symmetries * row_length);
        let searching = SEARCH_BYTES_PER_WORD * words + edges_and_maps;
        let writing = payload::memory(row_length, entries, encoding);
        let listing = BYTES_PER_LOOK * (rows * symmetries + row_length);
        let needs = Needs {
            entries,
            memory: listing + 8 * planes * words.min(most_words) + searching.max(writing),
            bytes: Pattern::payload_bytes(encoding, entries)
                + payload::HEADER_AND_TAIL
                + pattern.to_bytes().len() as u64,
            scratch: None,
            is_long: words > WORDS_OF_A_LONG_SEARCH,
        };
        (needs, words)
    }
}

impl Job for ColouredJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.split.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        self.needs_holding(u64::MAX).0
    }

    fn spilled_needs(&self, _ranks: usize) -> Option<Needs> {
        let (needs, words) = self.needs_holding(2 * WORDS_PER_BATCH as u64);
        Some(Needs { scratch: Some(SCRATCH_BYTES_PER_WORD * words), ..needs })
    }

    fn packing(&self) -> Packing {
        Packing::Quick
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let index = match self.index() {
            Ok(index) => index,
            Err(cause) => fail!(TooLarge, "the table of {} cannot be built: {cause}", self.label),
        };
        let mut keeper = match Journal::if_spilling(context) {
            Some(journal) => Keeper::Journal(journal),
            None => Keeper::Planes(Planes::new(index, 0)),
        };
        let histogram = search::run(index, &mut keeper, context)?;
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| histogram.len() as u32 - 1)?;
        let header = Header {
            payload_bytes: Pattern::payload_bytes(encoding, index.entries()),
            ..self.recipe().header(encoding, narrowest, index.entries(), histogram)
        };
        write::table(&header, index, &keeper, context, output)
    }
}
