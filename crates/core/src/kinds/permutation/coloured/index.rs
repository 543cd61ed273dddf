//! Numbers the looks of a pattern that the moves reach, with one entry for all that a symmetry makes of one another.
//!
//! The outer colouring's looks are listed, and fall into classes. A class has a row, which stands for its least look.
//! The inner looks that can go with the outer goal are listed too, or ranked, and each has a position in every row.
//!
//! Often the same inner looks go with every outer one. Where parity or a shared orbit ties the two together, each
//! row has a *way home*, which takes its outer look to the goal and so its inner looks to the listed ones.

use std::sync::Arc;

use super::columns::{Columns, RowMap};
use super::half::Half;
use super::listing::{Listing, MAX_LOOKS, Sorted};
use super::numbering::Numbering;
use super::pattern::Pattern;
use super::perfect_hash::PerfectHash;
use super::relabelling::Relabelling;
use super::tree::{Tree, generators};
use crate::error::ensure_sound;
use crate::kinds::permutation::state::State;
use crate::kinds::permutation::stickers::StickerMap;
use crate::{Error, Result};

/// The rows' ways home may have so many stickers in all.
const MAX_STICKERS_OF_WAYS: usize = 1 << 28;

/// A pattern's index function.
#[derive(Debug)]
pub struct Index {
    pub(super) pattern: Pattern,
    pub(super) outer: Half,
    pub(super) inner: Half,
    outer_looks: Sorted,
    /// Gives each outer look's key its [`Edge`].
    pub(super) edges: PerfectHash,
    pub(super) columns: Columns,
    /// The count of columns, which every lookup needs.
    row_length: usize,
    rows: Vec<Row>,
    /// One for each row, or none at all.
    pub(super) ways_home: Vec<StickerMap>,
    moves: Vec<StickerMap>,
    inverse_symmetries: Vec<StickerMap>,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    /// The number of the outer look that it stands for.
    look: u32,
    /// The outer looks of its class.
    size: u8,
}

/// The row of an outer look, and the symmetry that makes the row's own look of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge(pub(super) u32);

impl Edge {
    fn new(row: usize, symmetry: usize) -> Self {
        Self((row << 8 | symmetry) as u32)
    }

    /// The row's number.
    #[inline(always)]
    pub fn row(self) -> usize {
        (self.0 >> 8) as usize
    }

    /// The symmetry's number.
    #[inline(always)]
    pub fn symmetry(self) -> usize {
        (self.0 & 0xff) as usize
    }
}

impl Index {
    /// Lists a pattern's looks, which takes about a second for each two million of them. It refuses over
    /// [`MAX_LOOKS`] in either half, unless that is [ranked](Pattern::ranked_looks).
    pub fn new(pattern: Pattern) -> Result<Self> {
        Self::listing_at_most(pattern, MAX_LOOKS)
    }

    /// That of a stored table with so many entries. Whatever its pattern, it lists no more looks than those can stand for.
    pub(super) fn of_stored(pattern: Pattern, entries: u64) -> Result<Self> {
        let states = entries.saturating_mul(pattern.symmetries.len() as u64).saturating_mul(pattern.fold.into());
        let index = Self::listing_at_most(pattern, states.min(MAX_LOOKS as u64) as usize)?;
        let needed = index.stored_entries();
        ensure_sound!(entries == needed, "it has {entries} entries, and its pattern needs {needed}");
        Ok(index)
    }

    /// An inner half of over `most_listed` looks is ranked if it can be. Any other such half is refused.
    pub(super) fn listing_at_most(pattern: Pattern, most_listed: usize) -> Result<Self> {
        let pieces = &pattern.pieces;
        let outer = Half::new(pieces, &pattern.outer);
        let inner = Half::new(pieces, &pattern.inner());
        let (generators, chain) = generators(pieces, &pattern.moves)?;
        let maps_of = |states: &[State]| Vec::from_iter(states.iter().map(|state| pieces.sticker_map(state)));

        let mut listing = Listing::new(&outer, &maps_of(&generators), most_listed)?;
        let (outer_looks, listed_as) = listing.sorted();
        let mut numbers = outer_looks.hash(&outer)?;
        let tree =
            Tree { pieces, half: &outer, generators: &generators, listing: &listing, numbers: &numbers, listed_as };
        let inverse_symmetries: Vec<StickerMap> = pattern.symmetries.iter().map(|own| own.0.inverse()).collect();
        let (rows, edges) = classes(&pattern, &inverse_symmetries, &outer, &outer_looks, &numbers);

        let mut ways_home = Vec::new();
        let columns = if let Some(ranking) = pattern.ranking(most_listed) {
            Columns::Ranked(Arc::new(ranking))
        } else if let Some(product) = pattern.product(most_listed) {
            let numbering =
                product.numbering(&inner).ok_or_else(|| Error::damaged("two looks of its pattern have one key"))?;
            Columns::Product(product, Arc::new(numbering))
        } else {
            let mut inner_listing = Listing::new(&inner, &maps_of(&tree.keepers_of_goal(&chain)?), most_listed)?;
            if !inner_listing.is_closed_under(&maps_of(&generators)) {
                if rows.len() * pieces.sticker_count() > MAX_STICKERS_OF_WAYS {
                    return Err(Error::damaged("its pattern is too large to index: it has too many rows"));
                }
                ways_home.extend(rows.iter().map(|row| pieces.sticker_map(&tree.way_to(row.look as usize)).inverse()));
            }
            let (inner_looks, _) = inner_listing.sorted();
            drop(inner_listing);
            let numbering = Numbering::new(&inner, &inner_looks)?;
            Columns::Listed(inner_looks, Arc::new(numbering))
        };
        numbers.change_values(|look| edges[look as usize].0);
        let moves = maps_of(&pattern.moves);
        Ok(Self {
            pattern,
            outer,
            inner,
            outer_looks,
            edges: numbers,
            row_length: columns.count(),
            columns,
            rows,
            ways_home,
            moves,
            inverse_symmetries,
        })
    }

    /// What it is an index of.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The count of rows.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The entries in a row, before any folding.
    #[inline(always)]
    pub fn row_length(&self) -> usize {
        self.row_length
    }

    /// How many neighbouring entries of a row the table keeps as one.
    #[inline(always)]
    pub fn fold(&self) -> usize {
        self.pattern.fold as usize
    }

    /// The entries that the table has for a row.
    #[inline(always)]
    pub fn stored_row_length(&self) -> usize {
        self.row_length.div_ceil(self.fold())
    }

    /// The count of the table's entries.
    pub fn stored_entries(&self) -> u64 {
        self.rows() as u64 * self.stored_row_length() as u64
    }

    /// The table's entry for one before any folding.
    pub fn stored_entry(&self, entry: u64) -> u64 {
        let length = self.row_length as u64;
        entry / length * self.stored_row_length() as u64 + entry % length / self.fold() as u64
    }

    /// The count of entries, before any folding.
    pub fn entries(&self) -> u64 {
        self.rows() as u64 * self.row_length() as u64
    }

    /// How many of the pattern's states each entry of a row stands for.
    pub fn states_per_entry(&self, row: usize) -> u64 {
        self.rows[row].size.into()
    }

    /// Whether a move has one [`RowMap`] for all rows whose edges have one symmetry.
    pub fn shares_maps(&self) -> bool {
        self.ways_home.is_empty()
    }

    /// The goal's entry.
    pub fn goal(&self) -> u64 {
        let row = Edge(self.edges.get(self.outer.key(&self.outer.goal) as u64)).row();
        let position = self.columns.of_look(&self.inner, self.turned(&self.inner, 0), &self.inner.goal);
        row as u64 * self.row_length() as u64 + position as u64
    }

    /// Where the pattern's move with this number leads from each row.
    pub fn edges(&self, step: usize) -> Vec<Edge> {
        let images = self.outer.images(&self.moves[step]);
        let mut child = vec![0; self.outer.width()];
        let mut edges = Vec::with_capacity(self.rows());
        for row in &self.rows {
            self.outer.apply(&images, self.outer_looks.look(row.look as usize), &mut child);
            edges.push(Edge(self.edges.get(self.outer.key(&child) as u64)));
        }
        edges
    }

    /// For each position of a row, the position that a move leads to. `edge` is that of the move from the row.
    pub fn forward(&self, row: usize, step: usize, edge: Edge) -> RowMap<'_> {
        self.row_map(&self.inverse_symmetries[edge.symmetry()], &self.places_after(row, &self.moves[step], edge))
    }

    /// The inverse of [`forward`](Self::forward).
    pub fn backward(&self, row: usize, step: usize, edge: Edge) -> RowMap<'_> {
        self.row_map(
            &self.pattern.symmetries[edge.symmetry()].0,
            &self.places_after(row, &self.moves[step], edge).inverse(),
        )
    }

    /// Where some moves lead from a row. `sequence` is the state that they make of the goal.
    pub fn edge_along(&self, row: usize, sequence: &State) -> Edge {
        let mut child = vec![0; self.outer.width()];
        let images = self.outer.images(&self.pattern.pieces.sticker_map(sequence));
        self.outer.apply(&images, self.outer_looks.look(self.rows[row].look as usize), &mut child);
        Edge(self.edges.get(self.outer.key(&child) as u64))
    }

    /// What [`backward`](Self::backward) gives, for those moves.
    pub fn backward_along(&self, row: usize, sequence: &State, edge: Edge) -> RowMap<'_> {
        let places = self.places_after(row, &self.pattern.pieces.sticker_map(sequence), edge);
        self.row_map(&self.pattern.symmetries[edge.symmetry()].0, &places.inverse())
    }

    /// The bytes of an inner look.
    pub fn look_width(&self) -> usize {
        self.inner.width()
    }

    /// Fills in the inner look of a position in a row.
    pub fn look(&self, position: usize, look: &mut [u8]) {
        self.columns.look(&self.inner, position, look);
    }

    /// For each symmetry that keeps a row's outer look: what it does to the row's positions. Those have one cost.
    pub fn twins(&self, row: usize) -> Vec<RowMap<'_>> {
        let look = self.outer_looks.look(self.rows[row].look as usize);
        let mut twins = Vec::new();
        if usize::from(self.rows[row].size) == self.pattern.symmetries.len() {
            return twins;
        }
        for (number, symmetry) in self.pattern.symmetries.iter().enumerate().skip(1) {
            let key = self
                .turned(&self.outer, number)
                .of_look(&self.outer)
                .key(&self.outer, &self.outer.short_weights())
                .of(look);
            if Edge(self.edges.get(key)) == Edge::new(row, 0) {
                twins.push(self.row_map(&self.inverse_symmetries[number], &self.between(row, symmetry.0.clone(), row)));
            }
        }
        twins
    }

    fn places_after(&self, row: usize, step: &StickerMap, edge: Edge) -> StickerMap {
        let places = step.then(&self.pattern.symmetries[edge.symmetry()].0);
        self.between(row, places, edge.row())
    }

    /// What a map that takes one row's outer look to another's does to the listed inner looks.
    fn between(&self, from: usize, places: StickerMap, to: usize) -> StickerMap {
        match self.ways_home.get(from) {
            Some(way_home) => way_home.inverse().then(&places).then(&self.ways_home[to]),
            None => places,
        }
    }

    fn row_map(&self, sources: &StickerMap, places: &StickerMap) -> RowMap<'_> {
        let relabelling = Relabelling::new(&self.pattern.pieces, &self.inner, sources, places);
        self.columns.map(&self.inner, relabelling)
    }

    /// What the symmetry with this number makes of a half.
    pub(super) fn turned(&self, half: &Half, symmetry: usize) -> Relabelling {
        let places = &self.pattern.symmetries[symmetry].0;
        Relabelling::new(&self.pattern.pieces, half, &self.inverse_symmetries[symmetry], places)
    }

    /// Fills in the [positions](crate::permutation::Pieces::positions) of the kept pieces, for a state that an entry stands for.
    pub fn positions(&self, entry: u64, positions: &mut [u8]) {
        let row = (entry / self.row_length() as u64) as usize;
        for (slot, &position) in self.outer.slots.iter().zip(self.outer_looks.look(self.rows[row].look as usize)) {
            positions[slot.piece] = position;
        }
        self.columns.positions(&self.inner, (entry % self.row_length() as u64) as usize, positions);
        if let Some(way_out) = self.ways_home.get(row).map(StickerMap::inverse) {
            for slot in &self.inner.slots {
                let first = slot.first_sticker;
                positions[slot.piece] = (way_out.of(first + usize::from(positions[slot.piece])) - first) as u8;
            }
        }
    }
}

/// The rows, and each outer look's edge.
fn classes(
    pattern: &Pattern,
    inverses: &[StickerMap],
    half: &Half,
    looks: &Sorted,
    numbers: &PerfectHash,
) -> (Vec<Row>, Vec<Edge>) {
    let mut keys_before = Vec::new();
    for (symmetry, inverse) in pattern.symmetries.iter().zip(inverses) {
        keys_before.push(
            Relabelling::new(&pattern.pieces, half, &symmetry.0, inverse)
                .of_look(half)
                .key(half, &half.short_weights()),
        );
    }
    let mut rows = Vec::new();
    let mut edges = vec![None; looks.count];
    for look in 0..looks.count {
        if edges[look].is_some() {
            continue;
        }
        let mut size = 0;
        for (symmetry, key) in keys_before.iter().enumerate() {
            let edge = &mut edges[numbers.get(key.of(looks.look(look))) as usize];
            if edge.is_none() {
                *edge = Some(Edge::new(rows.len(), symmetry));
                size += 1;
            }
        }
        rows.push(Row { look: look as u32, size });
    }
    (rows, edges.into_iter().flatten().collect())
}
