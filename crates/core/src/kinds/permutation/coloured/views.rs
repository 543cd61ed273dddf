//! The lookups of a database with coloured groups, made in batches so that their cache misses overlap.
//!
//! A *view* is a symmetric lookup: the sum of one partition's tables, for a state's image under one symmetry.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use super::half::Half;
use super::index::Index;
use super::key::Term;
use super::pattern::Pattern;
use super::reader::Reader;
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
#[derive(Debug)]
struct Lookup {
    reader: Reader,
    table: Table,
    encoding: Encoding,
    stripes: Stripes,
}

/// Lookups that are made together, so that their loads overlap.
#[derive(Debug, Default)]
pub struct Batch {
    probes: Vec<Probe>,
    values: Vec<u32>,
}

/// One lookup of one state.
#[derive(Debug)]
struct Probe {
    /// The index of its state's first position.
    start: u32,
    lookup: u32,
    /// The number of the value that it adds to.
    value: u32,
    /// What the latest step of the lookup has found: the outer key, then that key's slot in the perfect hash, then the
    /// number of the code in the table.
    number: u64,
}

impl Views {
    /// The tables must have passed the check of the sums.
    pub(crate) fn new(puzzle: &Puzzle, sums: &Sums, tables: &[Table]) -> Result<Self> {
        let pieces = puzzle.pieces();
        let mut indexes = BTreeMap::new();
        for table in tables {
            if let Entry::Vacant(place) = indexes.entry(table.id()) {
                let index = Index::of_stored(Pattern::parse(&table.header().description)?, table.entries())?;
                place.insert(Arc::new(index));
            }
        }
        let is_exact = tables.iter().all(|table| table.header().encoding != Encoding::TwoBit);
        let is_consistent = is_exact && !sums.inverts && pieces.has_every_inverse(puzzle.move_states());
        let mut all = Self { views: Vec::new(), lookups: Vec::new(), inverts: sums.inverts, is_consistent };

        let mut later_tables = tables;
        let mut weights = 0;
        for partition in &sums.partitions {
            let first_group = tables.len() - later_tables.len();
            let tables;
            (tables, later_tables) = later_tables.split_at(partition.groups.len());
            for symmetry in std::iter::once(&Symmetry::identity(pieces)).chain(&partition.symmetries) {
                let first = all.lookups.len();
                for (group, table) in partition.groups.iter().zip(tables) {
                    let index = &indexes[&table.id()];
                    weights += index.inner.weights.len() * index.pattern.symmetry_count();
                    ensure_sound!(weights <= MAX_WEIGHTS, "its groups and symmetries are too many to index");
                    let reader = Reader::with(index.clone(), Some(&pattern_after(pieces, group, symmetry)));
                    let encoding = table.header().encoding;
                    all.lookups.push(Lookup {
                        reader,
                        table: table.clone(),
                        encoding,
                        stripes: Stripes::new(table.histogram()),
                    });
                }
                let highest = all.lookups[first..].iter().map(Lookup::highest).sum();
                let idle_moves = idle_moves(puzzle, &partition.groups, symmetry);
                all.views.push(View { lookups: first..all.lookups.len(), first_group, highest, idle_moves });
            }
        }
        Ok(all)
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
                    terms.push(lookup.read(lookup.locate(lookup.reader.entry(positions))));
                }
                keep_larger_sum(&mut values[view.first_group..][..terms.len()], &terms);
            }
        }
    }

    /// The costs of the group with this number.
    pub(crate) fn cost_array(&self, group: usize) -> CostArray<'_> {
        let view = &self.views[self.views.partition_point(|view| view.first_group <= group) - 1];
        let lookup = &self.lookups[view.lookups.start + group - view.first_group];
        CostArray::of_each(lookup.table.entries(), |entry| lookup.read(lookup.locate(entry)))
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
        if batch.probes.is_empty() {
            batch.values.clear();
        }
        let value = batch.values.len() as u32;
        batch.values.push(0);
        for lookup in self.views[view].lookups.clone() {
            batch.probes.push(Probe { start: start as u32, lookup: lookup as u32, value, number: 0 });
        }
    }

    /// The value of each view that has been [asked](Self::ask) for, in that order, since the batch was last
    /// answered. A state is its pieces' [`positions`](Pieces::positions).
    #[inline(always)]
    pub fn answer<'b>(&self, batch: &'b mut Batch, positions: &[u8]) -> &'b [u32] {
        if batch.probes.is_empty() {
            return &[];
        }
        // Each loop starts the loads that the next one needs.
        for probe in &mut batch.probes {
            let reader = &self.lookups[probe.lookup as usize].reader;
            probe.number = reader.outer_key(&positions[probe.start as usize..]);
            reader.edges().prepare(probe.number);
        }
        for probe in &mut batch.probes {
            probe.number = self.lookups[probe.lookup as usize].reader.edges().fetch(probe.number) as u64;
        }
        for probe in &mut batch.probes {
            let lookup = &self.lookups[probe.lookup as usize];
            let edge = lookup.reader.edges().value_in(probe.number as usize);
            probe.number = lookup.fetch(lookup.reader.entry_from(edge, &positions[probe.start as usize..]));
        }
        for probe in batch.probes.drain(..) {
            batch.values[probe.value as usize] += self.lookups[probe.lookup as usize].read(probe.number);
        }
        &batch.values
    }
}

impl Lookup {
    fn highest(&self) -> u32 {
        let largest = self.table.histogram().len().saturating_sub(1) as u32;
        if self.encoding == Encoding::TwoBit { largest.min(self.stripes.highest()) } else { largest }
    }

    /// The number of an entry's code.
    #[inline(always)]
    fn locate(&self, entry: u64) -> u64 {
        if self.encoding == Encoding::TwoBit { Stripes::locate(entry) } else { entry }
    }

    /// Starts to load an entry, and gives the number of its code.
    #[inline(always)]
    fn fetch(&self, entry: u64) -> u64 {
        let code = self.locate(entry);
        prefetch(self.table.padded_payload(), self.encoding.offset(code));
        code
    }

    #[inline(always)]
    fn read(&self, code: u64) -> u32 {
        let payload = self.table.padded_payload();
        if self.encoding == Encoding::TwoBit {
            self.stripes.read(payload, code)
        } else {
            self.encoding.read(payload, code)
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
