//! Finds the entry of a state, in steps that a batch of lookups can take one after another.

use std::sync::Arc;

use pdbforge_kernel::Avx2;

use super::columns::Columns;
use super::index::{Edge, Index};
use super::key::Key;
use super::numbering::Numbering;
use super::ranking::{Places, Ranking};
use super::relabelling::Relabelling;

/// Reads a state's entry off its [positions](crate::permutation::Pieces::positions).
#[derive(Debug)]
pub struct Reader {
    index: Arc<Index>,
    /// It has an image for each view.
    outer: Key,
    /// It has an image for each view, and within that for each symmetry.
    inner: Inner,
}

#[derive(Debug)]
enum Inner {
    /// Where the rows have no ways home.
    Keys(Arc<Numbering>, Key),
    Relabellings(Arc<Numbering>, Vec<Relabelling>),
    Ranked(Arc<Ranking>, Vec<Places>),
}

/// One lookup of one state.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Probe {
    /// The index of its state's first position.
    pub start: u32,
    /// The number of the reader's view.
    pub view: u32,
    /// The number of the value that it adds to.
    pub value: u32,
    pub edge: u32,
    /// What the latest step has found: the outer key, then the inner key, and then the entry.
    pub number: u64,
}

impl Reader {
    /// For states of the pattern's own pieces.
    pub fn new(index: Arc<Index>) -> Self {
        Self::with(index, &[None])
    }

    /// For states of which some views make those.
    pub(super) fn with(index: Arc<Index>, views: &[Option<Relabelling>]) -> Self {
        let turned = |half, symmetry, view: &Option<Relabelling>| match view {
            Some(view) => index.turned(half, symmetry).after(half, view),
            None => index.turned(half, symmetry),
        };
        let outer_images = views.iter().map(|view| turned(&index.outer, 0, view));
        let outer = Relabelling::keys(outer_images, &index.outer, &index.outer.short_weights());
        let symmetries = 0..index.pattern.symmetries.len();
        let pairs = views.iter().flat_map(|view| symmetries.clone().map(move |symmetry| (symmetry, view)));
        let images = pairs.map(|(symmetry, view)| turned(&index.inner, symmetry, view));
        let inner = match &index.columns {
            Columns::Listed(_, numbering) | Columns::Product(_, numbering) if index.shares_maps() => {
                Inner::Keys(numbering.clone(), Relabelling::keys(images, &index.inner, &numbering.weights))
            }
            Columns::Listed(_, numbering) | Columns::Product(_, numbering) => {
                Inner::Relabellings(numbering.clone(), images.collect())
            }
            Columns::Ranked(ranking) => {
                Inner::Ranked(ranking.clone(), images.map(|image| Places::new(&index.inner, image)).collect())
            }
        };
        Self { index, outer, inner }
    }

    /// A state's entry, before any folding.
    #[inline]
    pub fn entry(&self, positions: &[u8]) -> u64 {
        self.entry_in(0, positions)
    }

    /// The table's entry for a state in one view.
    pub(super) fn stored_entry(&self, view: u32, positions: &[u8]) -> u64 {
        self.index.stored_entry(self.entry_in(view, positions))
    }

    pub(super) fn index(&self) -> &Index {
        &self.index
    }

    #[inline]
    fn entry_in(&self, view: u32, positions: &[u8]) -> u64 {
        let row_length = self.index.row_length() as u64;
        let mut probes = [Probe { view, ..Probe::default() }];
        self.find_entries(None, &mut probes, positions, |row, column| row * row_length + u64::from(column));
        probes[0].number
    }

    /// Gives each probe what `finish` makes of its row and its column.
    ///
    /// Each step has a short loop of its own. The processor then works on many probes at once, and waits for none of the
    /// loads from the hash tables.
    #[inline(always)]
    pub(super) fn find_entries(
        &self,
        vectors: Option<Avx2>,
        probes: &mut [Probe],
        positions: &[u8],
        finish: impl Fn(u64, u32) -> u64,
    ) {
        let index = &*self.index;
        find_keys(vectors, &self.outer, probes, positions, |probe| probe.view as usize);
        for probe in &mut *probes {
            probe.edge = index.edges.get(probe.number);
        }

        let symmetries = index.pattern.symmetries.len();
        let image_of = |probe: &Probe| probe.view as usize * symmetries + Edge(probe.edge).symmetry();
        let state_of = |probe: &Probe| &positions[probe.start as usize..];
        let numbering = match &self.inner {
            Inner::Keys(numbering, key) => {
                find_keys(vectors, key, probes, positions, image_of);
                Some(&**numbering)
            }
            Inner::Relabellings(numbering, images) => {
                for probe in &mut *probes {
                    probe.number =
                        self.key_at_home(numbering, &images[image_of(probe)], Edge(probe.edge), state_of(probe));
                }
                Some(&**numbering)
            }
            Inner::Ranked(ranking, images) => {
                for probe in &mut *probes {
                    probe.number = ranking.rank(&images[image_of(probe)], state_of(probe)) as u64;
                }
                None
            }
        };
        // Loads that are asked for too quickly are dropped, so those of `finish` are spread among the columns' hashes.
        for probe in probes {
            let column = numbering.map_or(probe.number, |numbering| numbering.of(probe.number) as u64);
            probe.number = finish(Edge(probe.edge).row() as u64, column as u32);
        }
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

/// Gives each probe the key of one image of its state.
#[inline(always)]
fn find_keys(
    vectors: Option<Avx2>,
    key: &Key,
    probes: &mut [Probe],
    positions: &[u8],
    image_of: impl Fn(&Probe) -> usize,
) {
    match vectors {
        Some(vectors) => {
            for probe in probes {
                probe.number = key.of_image_in_vectors(vectors, image_of(probe), &positions[probe.start as usize..]);
            }
        }
        None => {
            for probe in probes {
                probe.number = key.of_image(image_of(probe), &positions[probe.start as usize..]);
            }
        }
    }
}
