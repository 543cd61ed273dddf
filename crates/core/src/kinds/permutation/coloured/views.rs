//! The lookups of a database with coloured groups, made in batches so that their cache misses overlap.
//!
//! A *view* is a symmetric lookup: the sum of one partition's tables, for a state's image under one symmetry.

use std::sync::Arc;

use pdbforge_kernel::{Avx2, Kernel};

use super::half::Half;
use super::index::Index;
use super::key::Term;
use super::pattern::Pattern;
use super::reader::{Probe, Reader};
use super::relabelling::Relabelling;
use super::stripes::Stripes;
use super::sums::Sums;
use crate::cost_array::CostArray;
use crate::error::ensure_sound;
use crate::format::Encoding;
use crate::kinds::permutation::colouring::Colouring;
use crate::kinds::permutation::pieces::Pieces;
use crate::kinds::permutation::puzzle::Puzzle;
use crate::kinds::permutation::state::{Spot, State};
use crate::kinds::permutation::symmetry::Symmetry;
use crate::memory::prefetch;
use crate::puzzle_kind::keep_larger_sum;
use crate::{Result, Table};

/// The readers of a database may hold this many weights in all.
const MAX_WEIGHTS: usize = 1 << 26;

/// All of a database's views.
#[derive(Debug)]
pub struct Views {
    views: Vec<View>,
    lookups: Vec<Lookup>,
    /// Each distinct table.
    sources: Vec<Source>,
    inverts: bool,
    is_consistent: bool,
}

/// What a search needs to know of one view.
#[derive(Debug)]
pub struct View {
    lookups: std::ops::Range<usize>,
    /// The number of its partition's first group.
    first_group: usize,
    /// No state has a higher value.
    pub highest: u32,
    /// The moves that leave the view's pattern solved, when they are made in the goal. A solution that ends with such a
    /// move has solved the pattern a move earlier, so it is longer than the view's value.
    pub idle_moves: Vec<usize>,
}

/// One table, read through one symmetry.
#[derive(Clone, Copy, Debug)]
struct Lookup {
    source: usize,
    /// The number of the view, among those of that source's reader.
    view: u32,
}

/// One table, and the reader of all its lookups.
#[derive(Debug)]
struct Source {
    reader: Reader,
    table: Table,
    encoding: Encoding,
    stripes: Stripes,
}

/// Lookups that are made together, so that their loads overlap.
#[derive(Debug, Default)]
pub struct Batch {
    /// Those of each source.
    probes: Vec<Vec<Probe>>,
    /// The count of the values that have been asked for.
    asked: usize,
    values: Vec<u32>,
}

impl Views {
    /// The tables must have passed the check of the sums.
    pub(crate) fn new(puzzle: &Puzzle, sums: &Sums, tables: &[Table]) -> Result<Self> {
        let pieces = puzzle.pieces();
        // Each distinct table, with the relabelling of each of its lookups.
        let mut distinct: Vec<(&Table, Vec<Option<Relabelling>>)> = Vec::new();
        let mut views = Vec::new();
        let mut lookups = Vec::new();
        let mut first_group = 0;
        for partition in &sums.partitions {
            let own_tables = &tables[first_group..][..partition.groups.len()];
            let highest = own_tables.iter().map(highest_of).sum();
            for symmetry in std::iter::once(&Symmetry::identity(pieces)).chain(&partition.symmetries) {
                let first = lookups.len();
                for (group, table) in partition.groups.iter().zip(own_tables) {
                    let source =
                        distinct.iter().position(|(known, _)| known.id() == table.id()).unwrap_or(distinct.len());
                    if source == distinct.len() {
                        distinct.push((table, Vec::new()));
                    }
                    let relabellings = &mut distinct[source].1;
                    lookups.push(Lookup { source, view: relabellings.len() as u32 });
                    relabellings.push(Some(pattern_after(pieces, group, symmetry)));
                }
                let idle_moves = idle_moves(puzzle, &partition.groups, symmetry);
                views.push(View { lookups: first..lookups.len(), first_group, highest, idle_moves });
            }
            first_group += partition.groups.len();
        }

        let mut sources = Vec::new();
        let mut weights = 0;
        for (table, relabellings) in distinct {
            let index = Index::of_stored(Pattern::parse(&table.header().description)?, table.entries())?;
            weights += index.inner.weights.len() * index.pattern.symmetry_count() * relabellings.len();
            ensure_sound!(weights <= MAX_WEIGHTS, "its groups and symmetries are too many to index");
            let reader = Reader::with(Arc::new(index), &relabellings);
            let stripes = Stripes::new(table.histogram());
            sources.push(Source { reader, table: table.clone(), encoding: table.header().encoding, stripes });
        }
        let is_exact =
            sources.iter().all(|source| source.encoding != Encoding::TwoBit && source.reader.index().fold() == 1);
        let is_consistent = is_exact && !sums.inverts && pieces.has_every_inverse(puzzle.move_states());
        Ok(Self { views, lookups, sources, inverts: sums.inverts, is_consistent })
    }

    /// Each view, by its number.
    pub fn each(&self) -> &[View] {
        &self.views
    }

    /// Whether the views of a state's inverse bound its cost too.
    pub fn inverts(&self) -> bool {
        self.inverts
    }

    pub(crate) fn is_consistent(&self) -> bool {
        self.is_consistent
    }

    /// The highest value of any view, for a state or its inverse.
    pub(crate) fn estimate(&self, pieces: &Pieces, state: &State) -> u32 {
        let mut batch = Batch::default();
        let mut positions = Vec::new();
        self.ask_all(&mut batch, &mut positions, pieces, |piece| state.0[piece]);
        self.answer(&mut batch, &positions).iter().copied().max().unwrap_or(0)
    }

    /// Fills in the sum of all views, for each of some states of so many pieces.
    pub(crate) fn sum_lookups(&self, pieces: usize, positions: &[u8], sums: &mut [u32]) {
        let mut batch = Batch::default();
        for start in (0..positions.len()).step_by(pieces) {
            for view in 0..self.views.len() {
                self.ask(&mut batch, start, view);
            }
        }
        for (sum, values) in sums.iter_mut().zip(self.answer(&mut batch, positions).chunks(self.views.len())) {
            *sum = values.iter().sum();
        }
    }

    /// Fills in each group's term of its partition's highest view, for a state or its inverse.
    pub(crate) fn fill_terms(&self, pieces: &Pieces, state: &State, values: &mut [u32]) {
        let mut images = vec![pieces.positions(state)];
        if self.inverts {
            images.push(pieces.positions(&pieces.inverse(state)));
        }
        let mut terms = Vec::new();
        for positions in &images {
            for view in &self.views {
                terms.clear();
                for lookup in &self.lookups[view.lookups.clone()] {
                    let source = &self.sources[lookup.source];
                    terms.push(source.cost(source.reader.stored_entry(lookup.view, positions)));
                }
                keep_larger_sum(&mut values[view.first_group..][..terms.len()], &terms);
            }
        }
    }

    /// The costs of the group with this number.
    pub(crate) fn cost_array(&self, group: usize) -> CostArray<'_> {
        let view = &self.views[self.views.partition_point(|view| view.first_group <= group) - 1];
        let source = &self.sources[self.lookups[view.lookups.start + group - view.first_group].source];
        CostArray::of_each(source.table.entries(), |entry| source.cost(entry))
    }

    /// The count of values that [`ask_all`](Self::ask_all) asks for.
    pub(crate) fn values_per_state(&self) -> usize {
        self.views.len() * (1 + usize::from(self.inverts))
    }

    /// Adds to a batch all that a state's estimate needs: every view of the state, and of its inverse if that is looked
    /// up too. It appends their positions to `positions`. `spot_of` gives each piece's spot in the state.
    #[inline(always)]
    pub(crate) fn ask_all(
        &self,
        batch: &mut Batch,
        positions: &mut Vec<u8>,
        pieces: &Pieces,
        spot_of: impl Fn(usize) -> Spot,
    ) {
        let start = positions.len();
        positions.resize(start + 2 * pieces.count(), 0);
        let (of_state, of_inverse) = positions[start..].split_at_mut(pieces.count());
        for (piece, position) in of_state.iter_mut().enumerate() {
            let orbit = pieces.span_of(piece);
            let spot = spot_of(piece);
            *position = spot.place * orbit.orientations + spot.twist;
            if self.inverts {
                let home = (piece - usize::from(orbit.first)) as u8;
                let twist_back = if spot.twist == 0 { 0 } else { orbit.orientations - spot.twist };
                of_inverse[pieces.place(piece, spot)] = home * orbit.orientations + twist_back;
            }
        }
        for view in 0..self.views.len() {
            self.ask(batch, start, view);
            if self.inverts {
                self.ask(batch, start + pieces.count(), view);
            }
        }
    }

    /// Adds to a batch one view of one state. In the positions that [`answer`](Self::answer) will be given, that state
    /// begins at the index `start`, which is below 2^32.
    #[inline(always)]
    pub fn ask(&self, batch: &mut Batch, start: usize, view: usize) {
        if batch.probes.len() < self.sources.len() {
            batch.probes.resize(self.sources.len(), Vec::new());
        }
        let value = batch.asked as u32;
        batch.asked += 1;
        for &Lookup { source, view } in &self.lookups[self.views[view].lookups.clone()] {
            batch.probes[source].push(Probe { start: start as u32, view, value, ..Probe::default() });
        }
    }

    /// Does what [`ask`](Self::ask) does for each of some starts and views.
    #[inline(always)]
    pub fn ask_each(&self, batch: &mut Batch, questions: impl ExactSizeIterator<Item = (usize, usize)>) {
        let ([_], true) = (&self.sources[..], self.lookups.len() == self.views.len()) else {
            return questions.for_each(|(start, view)| self.ask(batch, start, view));
        };
        // Each view is one lookup of the one table, whose reader numbers the views in the same way.
        batch.probes.resize(batch.probes.len().max(1), Vec::new());
        let first = batch.asked;
        batch.asked += questions.len();
        let probes = &mut batch.probes[0];
        let known = probes.len();
        probes.resize(known + questions.len(), Probe::default());
        for ((probe, (start, view)), value) in probes[known..].iter_mut().zip(questions).zip(first as u32..) {
            *probe = Probe { start: start as u32, view: view as u32, value, ..*probe };
        }
    }

    /// The value of each view that has been [asked](Self::ask) for, in that order, since the batch was last
    /// answered. A state is its pieces' [`positions`](Pieces::positions).
    #[inline(always)]
    pub fn answer<'b>(&self, batch: &'b mut Batch, positions: &[u8]) -> &'b [u32] {
        self.answer_with(Kernel::Portable, batch, positions)
    }

    /// The same with the instructions of a kernel. That is quicker if `positions` has 16 bytes after the last state.
    #[inline(always)]
    pub fn answer_with<'b>(&self, kernel: Kernel, batch: &'b mut Batch, positions: &[u8]) -> &'b [u32] {
        batch.values.clear();
        batch.values.resize(std::mem::take(&mut batch.asked), 0);
        for (source, probes) in self.sources.iter().zip(&mut batch.probes) {
            match Avx2::of(kernel) {
                Some(vectors) => source.fetch_in_vectors(vectors, probes, positions),
                None => source.fetch(None, probes, positions),
            }
        }
        for (source, probes) in self.sources.iter().zip(&mut batch.probes) {
            source.add_costs(probes, &mut batch.values);
            probes.clear();
        }
        &batch.values
    }
}

/// No lookup in a table gives more.
fn highest_of(table: &Table) -> u32 {
    let largest = table.histogram().len().saturating_sub(1) as u32;
    let is_striped = table.header().encoding == Encoding::TwoBit;
    if is_striped { largest.min(Stripes::new(table.histogram()).highest()) } else { largest }
}

impl Source {
    /// Gives each probe the number of its entry's code, and starts to load that.
    #[inline(always)]
    fn fetch(&self, vectors: Option<Avx2>, probes: &mut [Probe], positions: &[u8]) {
        let payload = self.table.padded_payload();
        let encoding = self.encoding;
        let fold = self.reader.index().pattern().fold();
        let row_length = self.reader.index().stored_row_length() as u64;
        self.reader.find_entries(
            vectors,
            probes,
            positions,
            #[inline(always)]
            |row, column| {
                let entry = row * row_length + u64::from(if fold.get() == 1 { column } else { column / fold });
                let code = if encoding == Encoding::TwoBit { Stripes::locate(entry) } else { entry };
                prefetch(payload, encoding.offset(code));
                code
            },
        );
    }

    #[inline(never)]
    fn fetch_in_vectors(&self, vectors: Avx2, probes: &mut [Probe], positions: &[u8]) {
        vectors.run(
            #[inline(always)]
            || self.fetch(Some(vectors), probes, positions),
        );
    }

    /// Adds the cost of each probe that has been [fetched](Self::fetch) to its value.
    #[inline(always)]
    fn add_costs(&self, probes: &[Probe], values: &mut [u32]) {
        let payload = self.table.padded_payload();
        let Self { encoding, stripes, .. } = *self;
        if encoding == Encoding::TwoBit {
            probes.iter().for_each(|probe| values[probe.value as usize] += stripes.read(payload, probe.number));
        } else {
            probes.iter().for_each(|probe| values[probe.value as usize] += encoding.read(payload, probe.number));
        }
    }

    fn cost(&self, entry: u64) -> u32 {
        match self.encoding {
            Encoding::TwoBit => self.stripes.read(self.table.padded_payload(), Stripes::locate(entry)),
            _ => self.table.code(entry),
        }
    }
}

/// How to read the pieces of a group's orbits in a state's image under a symmetry, without making that image.
fn pattern_after(pieces: &Pieces, group: &Colouring, symmetry: &Symmetry) -> Relabelling {
    let every_piece = Half::new(pieces, &Colouring::distinct(pieces));
    let Relabelling { terms, positions } = Relabelling::new(pieces, &every_piece, &symmetry.0.inverse(), &symmetry.0);
    let has_kept_piece = |piece: usize| group.colours()[pieces.span_of(piece).pieces()].iter().any(Option::is_some);
    let terms: Vec<Term> = (0..terms.len()).filter(|&piece| has_kept_piece(piece)).map(|piece| terms[piece]).collect();
    Relabelling { terms, positions }
}

fn idle_moves(puzzle: &Puzzle, groups: &[Colouring], symmetry: &Symmetry) -> Vec<usize> {
    let mut idle = Vec::new();
    for (number, step) in puzzle.move_states().iter().enumerate() {
        let turned = symmetry.turned(puzzle.pieces(), step);
        if groups.iter().all(|group| group.looks_solved(puzzle.pieces(), &turned)) {
            idle.push(number);
        }
    }
    idle
}
