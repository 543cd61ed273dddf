//! The job of a table of distinct pieces.

use std::sync::{Arc, OnceLock};

use pdbforge_core::permutation::{Colouring, MAX_KEPT, Pattern, Puzzle};
use pdbforge_core::units;
use pdbforge_store::writing::Packing;

use super::chunks::{self, Chunking};
use super::coloured::ColouredJob;
use super::forecast::{likely_depth, likely_encoding};
use super::search;
use crate::blocks::{Class, Design, Layout, Move, Space};
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::journal::Journal;
use crate::jobs::{Alternative, Job, JobContext, Needs, Output, Recipe, payload};
use crate::kinds::permutation::{label, spec};

/// The format's limit on a table's entries.
const MOST_ENTRIES: f64 = (1_u64 << 48) as f64;
/// A search of more entries takes a minute or so, which is worth checkpoints.
const ENTRIES_OF_A_LONG_SEARCH: u64 = 1 << 33;

/// A job for each group.
pub fn jobs(origin: &str, spec: &spec::Spec, partitions: &[Vec<Vec<u8>>]) -> Result<Vec<Box<dyn Job>>> {
    let puzzle = Arc::new(spec.layout.puzzle.clone());
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for pieces in partitions.iter().flatten() {
        let label = label::pieces(&puzzle, &Vec::from_iter(pieces.iter().map(|&piece| piece.into())));
        let pattern = Pattern::new(&puzzle, pieces)?;
        let group = Group { puzzle: puzzle.clone(), pieces: pieces.clone() };
        let encoding = spec.encoding.clone();
        let space = space_of(&pattern);
        let entries = space.arrangements();
        if pieces.len() <= MAX_KEPT && entries <= MOST_ENTRIES {
            jobs.push(Box::new(PiecesJob { label, group, pattern, space, encoding, plan: OnceLock::new() }));
            continue;
        }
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
            "{origin}: the table of {label} is too large: it needs at least {least}, and has over 2^48 entries{remedy}"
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
        let job = ColouredJob::new("", &self.puzzle, &colouring, &[], encoding, std::num::NonZero::<u32>::MIN).ok()?;
        Some(Alternative { change: "`index = \"reachable\"` under [tables]", job: Box::new(job) })
    }
}

/// A pattern's states, with a class for each kept piece. Their numbers are the table's entries.
fn space_of(pattern: &Pattern) -> Space {
    let orbits: Vec<_> = pattern.pieces().ranges().collect();
    let mut classes = Vec::new();
    for (orbit, places) in orbits.iter().enumerate() {
        let orientations = pattern.pieces().orientations(places.start);
        let kept: Vec<usize> = pattern.kept().filter(|piece| places.contains(piece)).collect();
        for piece in &kept {
            classes.push(Class { orbit, homes: vec![(piece - places.start) as u8], orientations });
        }
        let keeps_total_twist = pattern.moves().iter().all(|step| {
            let total: u32 = step.spots()[places.clone()].iter().map(|spot| u32::from(spot.twist)).sum();
            total.is_multiple_of(orientations.into())
        });
        // The last twist of a whole orbit then follows from the others, and has no digit.
        if let Some(last) = classes.last_mut().filter(|_| keeps_total_twist && kept.len() == places.len()) {
            last.orientations = 1;
        }
    }
    let moves = pattern.moves().iter().map(|step| Move { spots: step.spots().to_vec(), blank: None }).collect();
    Space { orbits, classes, moves }
}

struct PiecesJob {
    label: String,
    group: Group,
    pattern: Pattern,
    space: Space,
    encoding: WantedEncoding,
    /// Made when it is first needed, which is never if the store has the table.
    plan: OnceLock<(Design, Chunking)>,
}

impl PiecesJob {
    fn plan(&self) -> &(Design, Chunking) {
        self.plan.get_or_init(|| chunks::plan(&self.space))
    }

    /// What a build takes that keeps its levels in a journal, or else in planes of bits.
    fn needs_if(&self, spills: bool) -> Needs {
        let (design, chunking) = self.plan();
        let entries = chunking.count * chunking.entries;
        let moves = self.space.moves.len();
        let encoding = self.encoding.encoding.unwrap_or(likely_encoding(moves, entries as f64));
        // Few moves that mix the pieces slowly take several times the likely depth.
        let levels = 3.0 * likely_depth(moves, entries as f64);
        let planes = u64::from((levels as u64).max(1).ilog2() + 1);
        let searching = design.memory_of_search(2);
        let writing = payload::memory(chunking.entries, entries, encoding);
        let memory = if spills {
            searching.max(writing + planes * search::bytes_of_batch(design, chunking))
        } else {
            planes * design.bytes() + searching.max(writing)
        };
        Needs {
            entries,
            memory,
            bytes: encoding.bytes(entries) + payload::HEADER_AND_TAIL,
            // A strip has states in about as many levels as the planes can tell apart, and those hardly compress.
            scratch: spills.then(|| planes * design.bytes()),
            is_long: entries > ENTRIES_OF_A_LONG_SEARCH,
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
        self.needs_if(false)
    }

    fn alternative(&self) -> Option<Alternative> {
        self.group.with_reachable_index(&self.encoding)
    }

    fn spilled_needs(&self, _ranks: usize) -> Option<Needs> {
        Some(self.needs_if(true))
    }

    fn packing(&self) -> Packing {
        Packing::Quick
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let (design, chunking) = self.plan();
        let layout = Layout::new(&self.space, design);
        let entries = chunking.count * chunking.entries;
        let mut journal = Journal::if_spilling(context);
        let (histogram, marks) = search::run(&layout, entries, journal.as_mut(), context)?;
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| histogram.len() as u32 - 1)?;
        let header = self.recipe().header(encoding, narrowest, entries, histogram);
        let reordering = chunks::Reordering::new(&layout, chunking);
        match &journal {
            None => payload::write(&header, &reordering.of(&marks), context, output),
            Some(journal) => search::write_from(journal, &header, &reordering, context, output),
        }
    }
}
