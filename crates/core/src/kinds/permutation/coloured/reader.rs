//! Finds the entry of a state, in steps that a batch of lookups can take one after another.

use std::sync::Arc;

use super::index::{Edge, Index};
use super::key::Key;
use super::perfect_hash::PerfectHash;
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
    Keys(Vec<Key>),
    Relabellings(Vec<Relabelling>),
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
        let inner = if index.shares_maps() {
            Inner::Keys(
                relabellings.map(|relabelling| relabelling.key(&index.inner, &index.positions.weights)).collect(),
            )
        } else {
            Inner::Relabellings(relabellings.collect())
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
        let position = self.index.positions.of(self.inner_key(Edge(edge), positions));
        Edge(edge).row() as u64 * self.index.row_length() as u64 + position as u64
    }

    #[inline(always)]
    fn inner_key(&self, edge: Edge, positions: &[u8]) -> u64 {
        let relabelling = match &self.inner {
            Inner::Keys(keys) => return keys[edge.symmetry()].of(positions),
            Inner::Relabellings(relabellings) => &relabellings[edge.symmetry()],
        };
        let half = &self.index.inner;
        let way_home = &self.index.ways_home[edge.row()];
        let mut key = 0_u64;
        for (term, slot) in relabelling.terms.iter().zip(&half.slots) {
            let turned = relabelling.positions[slot.offset + usize::from(positions[term.source as usize])];
            let position = way_home.of(slot.first_sticker + usize::from(turned)) - slot.first_sticker;
            key = key.wrapping_add(self.index.positions.weights[slot.offset + position]);
        }
        key
    }
}
