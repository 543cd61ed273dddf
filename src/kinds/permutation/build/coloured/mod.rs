//! The job of a coloured table.

mod folded;
mod long_row;
mod planes;
mod search;
mod sweep;
mod write;

use std::num::NonZero;
use std::sync::OnceLock;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::permutation::coloured::{Index, MAX_LOOKS, Pattern, Sums};
use pdbforge_core::permutation::{Colouring, Puzzle, Symmetry};
use pdbforge_core::units;
use pdbforge_store::writing::Packing;

use super::forecast::{SCRATCH_BYTES_PER_WORD, SEARCH_BYTES_PER_WORD, WORDS_OF_A_LONG_SEARCH, likely_encoding};
use super::replay::WORDS_PER_BATCH;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::journal::Journal;
use crate::jobs::{Job, JobContext, Needs, Output, Recipe, payload};
use crate::kinds::permutation::split::{self, BYTES_PER_LOOK, IndexSize, Split};
use crate::kinds::permutation::{label, spec};

/// While a listing is sorted, it takes so many bytes for each look, and so many more for each piece of the look.
const SORTING_BYTES_PER_LOOK: u64 = 56;
const SORTING_BYTES_PER_PIECE: u64 = 4;
/// A finished index has a byte for each piece of each look, and so many more for the look's hash and row.
const HASH_BYTES_PER_LOOK: u64 = 16;
/// Many alike pieces make a search far deeper than its count of moves suggests, so a ranked table allows for 256 levels.
const PLANES_IF_RANKED: u64 = 8;
/// Its words then have entries in many more levels of the journal.
const SCRATCH_BYTES_PER_WORD_IF_RANKED: u64 = 128;

/// The search of a folded table lists entries in as much memory as the table takes, and at least this much. An entry of a
/// list takes so many bytes beside its look, with room for a level to grow.
const LEAST_BYTES_OF_LISTS: u64 = 128 << 20;
const BYTES_PER_LISTED_ENTRY: u64 = 64;

/// A job for each group.
pub fn jobs(origin: &str, spec: &spec::Spec, sums: &Sums) -> Result<Vec<Box<dyn Job>>> {
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for group in sums.partitions.iter().flat_map(|partition| &partition.groups) {
        jobs.push(Box::new(ColouredJob::new(
            origin,
            &spec.layout.puzzle,
            group,
            &spec.symmetries,
            &spec.encoding,
            spec.fold,
        )?));
    }
    Ok(jobs)
}

/// It holds an index only while it runs, so that the jobs of a spec never hold several.
pub struct ColouredJob {
    /// What errors call its spec.
    origin: String,
    label: String,
    split: Split,
    /// Known once an index has been made. Until then the split's estimate serves.
    exact_size: OnceLock<Result<IndexSize>>,
    encoding: WantedEncoding,
}

impl ColouredJob {
    pub fn new(
        origin: &str,
        puzzle: &Puzzle,
        group: &Colouring,
        symmetries: &[Symmetry],
        encoding: &WantedEncoding,
        fold: NonZero<u32>,
    ) -> Result<Self> {
        let label = label::coloured(puzzle, group);
        let whole = Pattern::new(puzzle, group, symmetries)?.folded(fold);
        let choose = if fold.get() == 1 { split::choose } else { split::choose_folded };
        let split = match choose(&whole) {
            Ok(split) => split,
            Err(states) => fail!(
                TooLarge,
                "{origin}: the table of {label} is too large: its {states:.1e} states do not split into two halves of \
                 at most {MAX_LOOKS}; one half may have up to 2^32, but only if it shows no twists and the moves reach \
                 all its arrangements"
            ),
        };
        if split.pattern.to_bytes().len() > Header::MAX_DESCRIPTION {
            let most = units::bytes(Header::MAX_DESCRIPTION as u64);
            fail!(TooLarge, "{origin}: the moves and symmetries of {label} take over {most}; keep fewer orbits");
        }
        Ok(Self { origin: origin.to_owned(), label, split, exact_size: OnceLock::new(), encoding: encoding.clone() })
    }

    fn index(&self) -> Result<Index> {
        match Index::new(self.split.pattern.clone()) {
            Ok(index) => Ok(index),
            Err(cause) => {
                fail!(TooLarge, "{}: the table of {} cannot be built: {}", self.origin, self.label, cause.detail())
            }
        }
    }

    fn size(&self) -> IndexSize {
        match self.exact_size.get() {
            Some(Ok(size)) => *size,
            _ => self.split.likely_size,
        }
    }

    /// No look has more pieces.
    fn pieces(&self) -> u64 {
        self.split.pattern.colouring().kept().count() as u64
    }

    /// What making the index takes at its peak.
    fn listing_bytes(&self) -> u64 {
        self.size().looks * BYTES_PER_LOOK.max(SORTING_BYTES_PER_LOOK + SORTING_BYTES_PER_PIECE * self.pieces())
    }

    fn is_folded(&self) -> bool {
        self.split.pattern.fold().get() > 1
    }

    /// What the build of a folded table takes, and how much of that memory is for its lists.
    fn folded_needs(&self) -> (Needs, u64) {
        let pattern = &self.split.pattern;
        let IndexSize { rows, row_length, .. } = self.size();
        let stored_length = row_length.div_ceil(pattern.fold().get().into());
        let entries = rows * stored_length;
        let exact = likely_encoding(pattern.moves().len(), (entries * pattern.symmetry_count() as u64) as f64);
        let encoding = self.encoding.encoding.unwrap_or(exact);
        let bytes =
            Pattern::payload_bytes(encoding, entries) + payload::HEADER_AND_TAIL + pattern.to_bytes().len() as u64;
        let lists = bytes.max(LEAST_BYTES_OF_LISTS).min(rows * row_length * (BYTES_PER_LISTED_ENTRY + self.pieces()));
        // The seen entries, one level, and the planes.
        let sets = 2 + if exact == Encoding::Nibble { 4 } else { 8 };
        let writing = payload::memory(write::ENTRIES_PER_TASK, entries, encoding);
        let memory = self.listing_bytes() + sets * 8 * rows * stored_length.div_ceil(64) + lists.max(writing);
        (Needs { entries, memory, bytes, scratch: None, is_long: false }, lists)
    }

    /// What a build takes that holds the levels of at most so many words.
    fn needs_holding(&self, most_words: u64) -> (Needs, u64) {
        let pattern = &self.split.pattern;
        let IndexSize { rows, row_length, .. } = self.size();
        let entries = rows * row_length;
        let words = rows * row_length.div_ceil(64);
        let symmetries = pattern.symmetry_count() as u64;
        let exact = likely_encoding(pattern.moves().len(), (entries * symmetries) as f64);
        let encoding = self.encoding.encoding.unwrap_or(exact);
        let planes = match exact {
            _ if self.split.is_ranked => PLANES_IF_RANKED,
            Encoding::Nibble => 4,
            _ => 5,
        };
        let edges = 4 * rows * pattern.moves().len() as u64;
        let searching = SEARCH_BYTES_PER_WORD * words + edges + sweep::memory(rows, row_length, symmetries);
        let writing = payload::memory(write::ENTRIES_PER_TASK, entries, encoding);
        let needs = Needs {
            entries,
            memory: self.listing_bytes() + 8 * planes * words.min(most_words) + searching.max(writing),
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
        Recipe {
            kind: self.split.pattern.kind(),
            description: self.split.pattern.to_bytes(),
            encoding: self.encoding.encoding,
        }
    }

    fn needs(&self) -> Needs {
        if self.is_folded() { self.folded_needs().0 } else { self.needs_holding(u64::MAX).0 }
    }

    fn measure(&self, memory: u64) -> Result<()> {
        if self.exact_size.get().is_none() && self.listing_bytes() > memory {
            return Ok(());
        }
        let size = self.exact_size.get_or_init(|| {
            let index = self.index()?;
            let row_length = index.row_length() as u64;
            let outer_looks: u64 = (0..index.rows()).map(|row| index.states_per_entry(row)).sum();
            let inner_looks = if self.split.is_ranked { 0 } else { row_length };
            Ok(IndexSize { rows: index.rows() as u64, row_length, looks: outer_looks + inner_looks })
        });
        size.clone().map(drop)
    }

    fn doubt(&self) -> Option<String> {
        if self.exact_size.get().is_some() {
            return None;
        }
        let IndexSize { row_length, looks, .. } = self.size();
        let larger_half = if self.split.is_ranked { looks } else { row_length.max(looks - row_length) };
        if larger_half > MAX_LOOKS as u64 {
            return Some(format!("one of its halves may have over {MAX_LOOKS} arrangements"));
        }
        let is_uncounted = self.split.pattern.count_arrangements(|_| true).is_infinite();
        is_uncounted.then(|| "its orbits may have too many pieces to index".to_owned())
    }

    fn index_bytes(&self) -> u64 {
        self.size().looks * (self.pieces() + HASH_BYTES_PER_LOOK)
    }

    fn spilled_needs(&self, _ranks: usize) -> Option<Needs> {
        if self.is_folded() {
            return None;
        }
        let (needs, words) = self.needs_holding(2 * WORDS_PER_BATCH as u64);
        let per_word = if self.split.is_ranked { SCRATCH_BYTES_PER_WORD_IF_RANKED } else { SCRATCH_BYTES_PER_WORD };
        Some(Needs { scratch: Some(per_word * words), ..needs })
    }

    fn packing(&self) -> Packing {
        Packing::Quick
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        context.progress.stage("indexing", 0);
        let index = &self.index()?;
        let mut journal = None;
        let (histogram, planes) = if self.is_folded() {
            folded::run(index, self.folded_needs().1, self.encoding.encoding == Some(Encoding::TwoBit), context)?
        } else {
            journal = Journal::if_spilling(context);
            search::run(index, journal.as_mut(), context)?
        };
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| histogram.len() as u32 - 1)?;
        let header = Header {
            payload_bytes: Pattern::payload_bytes(encoding, index.stored_entries()),
            ..self.recipe().header(encoding, narrowest, index.stored_entries(), histogram)
        };
        write::table(&header, index, &planes, journal.as_ref(), context, output)
    }
}
