//! Finds the entry of a state, in steps that a batch of lookups can take one after another.

use std::sync::Arc;

use super::columns::Columns;
use super::index::{Edge, Index};
use super::key::Key;
use super::numbering::Numbering;
use super::perfect_hash::PerfectHash;
use super::ranking::{Places, Ranking};
use super::relabelling::Relabelling;

/// Reads a state's entry off its [positions](crate::permutation::Pieces::positions).
#[derive(Debug)]
pub struct Reader {
    index: Arc<Index>,
    outer: Key,
    /// One for each symmetry.
    inner: Inner,
}

#[derive(Debug)]
enum Inner {
    /// Where the rows have no ways home.
    Keys(Arc<Numbering>, Vec<Key>),
    Relabellings(Arc<Numbering>, Vec<Relabelling>),
    Ranked(Arc<Ranking>, Vec<Places>),
}

impl Reader {
    /// For states of the pattern's own pieces.
    pub fn new(index: Arc<Index>) -> Self {
        Self::with(index, None)
    }

    /// For states of which `view` makes those.
    pub(super) fn with(index: Arc<Index>, view: Option<&Relabelling>) -> Self {
        let turned = |half, symmetry| match view {
            Some(view) => index.turned(half, symmetry).after(half, view),
            None => index.turned(half, symmetry),
        };
        let outer = turned(&index.outer, 0).key(&index.outer, &index.outer.short_weights());
        let relabellings = (0..index.pattern.symmetries.len()).map(|symmetry| turned(&index.inner, symmetry));
        let inner = match &index.columns {
            Columns::Listed(_, numbering) if index.shares_maps() => {
                let keys = relabellings.map(|relabelling| relabelling.key(&index.inner, &numbering.weights));
                Inner::Keys(numbering.clone(), keys.collect())
            }
            Columns::Listed(_, numbering) => Inner::Relabellings(numbering.clone(), relabellings.collect()),
            Columns::Ranked(ranking) => {
                let places = relabellings.map(|relabelling| Places::new(&index.inner, relabelling));
                Inner::Ranked(ranking.clone(), places.collect())
            }
        };
        Self { index, outer, inner }
    }

    /// A state's entry.
    #[inline]
    pub fn entry(&self, positions: &[u8]) -> u64 {
        self.entry_from(self.edges().get(self.outer_key(positions)), positions)
    }

    #[inline(always)]
    pub(super) fn outer_key(&self, positions: &[u8]) -> u64 {
        self.outer.of(positions)
    }

    /// Gives an outer key its edge.
    #[inline(always)]
    pub(super) fn edges(&self) -> &PerfectHash {
        &self.index.edges
    }

    #[inline(always)]
    pub(super) fn entry_from(&self, edge: u32, positions: &[u8]) -> u64 {
        let edge = Edge(edge);
        let column = match &self.inner {
            Inner::Keys(numbering, keys) => numbering.of(keys[edge.symmetry()].of(positions)),
            Inner::Relabellings(numbering, relabellings) => {
                numbering.of(self.key_at_home(numbering, &relabellings[edge.symmetry()], edge, positions))
            }
            Inner::Ranked(ranking, places) => ranking.rank(&places[edge.symmetry()], positions),
        };
        edge.row() as u64 * self.index.row_length() as u64 + column as u64
    }

    /// The key of a state's inner look, after a relabelling and then its row's way home.
    #[inline(always)]
    fn key_at_home(&self, numbering: &Numbering, relabelling: &Relabelling, edge: Edge, positions: &[u8]) -> u64 {
        let half = &self.index.inner;
        let way_home = &self.index.ways_home[edge.row()];
        let mut key = 0_u64;
        for (term, slot) in relabelling.terms.iter().zip(&half.slots) {
            let turned = relabelling.positions[slot.offset + usize::from(positions[term.source as usize])];
            let position = way_home.of(slot.first_sticker + usize::from(turned)) - slot.first_sticker;
            key = key.wrapping_add(numbering.weights[slot.offset + position]);
        }
        key
    }
}
