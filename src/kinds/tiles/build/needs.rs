//! Predicts what a tile table takes, without visiting all of its sets if they are many.

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Cost, Mapping, Pattern, Sets, arrangements};
use rayon::prelude::*;

use super::graph::{Edge, Node};
use super::orders::{Shape, Shifts};
use super::reorder::{self, chunk_shape};
use super::{halo, spilled};
use crate::jobs::{Needs, payload};

/// Regions are counted exactly over this many sets, and estimated from a sample over more.
const EXACT_SETS: u64 = 1 << 21;
const SAMPLE: u64 = 1 << 12;

/// A search of so many states gets checkpoints.
const LONG_STATES: u128 = 1 << 31;
/// What the journal takes, compressed, in bits for each state; measured with six to eight tiles.
const SCRATCH_BITS: f64 = 2.4;

/// The counts and the bytes that a build's needs follow from.
pub struct Sizes<'a> {
    pattern: &'a Pattern,
    shape: Shape,
    encoding: Encoding,
    entries: u64,
    nodes: u128,
    slots: u128,
    planes: u128,
    /// The bytes of what every rank knows of all sets, of the nodes and edges, and of a batch of codes.
    shared: u128,
    graph: u128,
    writing: u128,
}

impl<'a> Sizes<'a> {
    pub fn new(pattern: &'a Pattern, encoding: Option<Encoding>) -> Self {
        let (grid, shape) = (pattern.grid, Shape::new(pattern.tiles()));
        let (cells, tiles, sets) = (grid.cells() as u128, shape.tiles as u128, Sets::new(grid.cells(), shape.tiles));
        let (free, set_count) = (cells - tiles, u128::from(sets.count()));
        let nodes = if pattern.cost == Cost::All { set_count * free } else { regions(pattern, &sets) };
        let (placings, blanks) = match pattern.mapping {
            Mapping::Compact => (arrangements(grid.cells(), shape.tiles), free),
            Mapping::Sparse => (cells.pow(tiles as u32), cells),
        };
        let (slots, entries, chunk) = match pattern.blank {
            Blank::Compressed => (set_count, placings, chunk_shape(pattern).1),
            Blank::Cell => (nodes, placings * blanks, chunk_shape(pattern).1),
            Blank::Region => (nodes, nodes * shape.orders() as u128, shape.orders() as u64),
        };

        // The largest cost is not known before the search, so these are guesses on the high side.
        let span = u128::from(grid.width() + grid.height() - 2);
        let (largest_mark, usual) = match pattern.cost {
            Cost::Pattern => {
                (tiles * (span + 1) / 2, if free > 3 || cells <= 9 { Encoding::Nibble } else { Encoding::Byte })
            }
            Cost::All => (tiles * span * 5 / 2, if cells <= 36 { Encoding::Byte } else { Encoding::Word }),
        };
        let (encoding, entries) = (encoding.unwrap_or(usual), u64::try_from(entries).unwrap_or(u64::MAX));
        let neighbours = 2 * (2 * cells - span - 2);
        let edges = match pattern.cost {
            Cost::Pattern => set_count * neighbours * tiles * free / (cells * (cells - 1)),
            Cost::All => nodes * neighbours / cells,
        };
        Self {
            pattern,
            shape,
            encoding,
            entries,
            nodes,
            slots,
            planes: u128::from(largest_mark.ilog2() + 1),
            shared: set_count * (12 + cells.div_ceil(2)) + u128::from(Shifts::memory(shape, grid.width().into())),
            graph: edges * size_of::<Edge>() as u128 + nodes * (size_of::<Node>() as u128 + 5),
            writing: payload::memory(chunk, entries.min(1 << 56), encoding).into(),
        }
    }

    pub fn in_memory(&self) -> Needs {
        let (block, blank) = (self.shape.bytes() as u128, self.pattern.blank);
        let planes = self.planes * self.slots * block;
        let search = self.graph + (self.nodes + if blank == Blank::Compressed { self.slots } else { 0 }) * block;
        let after = match blank {
            Blank::Region => planes + self.writing,
            _ => reorder::memory(self.pattern, self.encoding, self.slots) + planes.max(self.writing),
        };
        self.needs(after.max(planes + search), None)
    }

    pub fn spilled(&self, ranks: usize) -> Needs {
        let (block, threads) = (self.shape.bytes() as u128, rayon::current_num_threads() as u128);
        let (blocks, graph) = (self.nodes * block / ranks as u128, self.graph / ranks as u128);
        // The largest part has about twice the mean's nodes, and at least one set's.
        let part = 2 * (self.nodes * block / 64).min(spilled::PART_BYTES as u128).max(block);
        let codes = part * self.slots / self.nodes * self.encoding.max(Encoding::Nibble) as u128;
        // Copies, and the messages that bring them and take others away, are a few times a round's blocks.
        let rounds = halo::rounds(ranks, u64::try_from(blocks).unwrap_or(u64::MAX));
        let halo = if ranks > 1 { (16 << 20) + 8 * blocks / u128::from(rounds) } else { 0 };

        let search = blocks + halo + threads * (part + (1 << 20));
        let coding = threads * ((self.planes + 2) * part * self.slots / self.nodes + part + 2 * codes + (1 << 20));
        let writing = match self.pattern.blank {
            Blank::Region => spilled::BATCH as u128 * codes,
            _ => {
                self.writing
                    + reorder::memory(self.pattern, self.encoding, self.slots) * 5
                        / 4
                        / self.pattern.grid.cells() as u128
            }
        };
        let scratch = self.states() as f64 * SCRATCH_BITS / 8.0;
        self.needs(graph + search.max(coding).max(writing), Some(scratch as u64))
    }

    fn states(&self) -> u128 {
        self.nodes * self.shape.orders() as u128
    }

    fn needs(&self, memory: u128, scratch: Option<u64>) -> Needs {
        Needs {
            entries: self.entries,
            memory: u64::try_from(self.shared + memory).unwrap_or(u64::MAX),
            bytes: u64::try_from(u128::from(self.entries) * self.encoding as u128 / 8 + 4105).unwrap_or(u64::MAX),
            scratch,
            is_long: self.states() >= LONG_STATES,
        }
    }
}

fn regions(pattern: &Pattern, sets: &Sets) -> u128 {
    let (count, regions) = (sets.count(), |set| pattern.grid.regions(set).count() as u128);
    if count <= SAMPLE || (pattern.blank == Blank::Region && count <= EXACT_SETS) {
        let part = |part: u64| sets.range(part * SAMPLE..count.min((part + 1) * SAMPLE)).map(regions).sum::<u128>();
        return (0..count.div_ceil(SAMPLE)).into_par_iter().map(part).sum();
    }
    // Multiples of the golden ratio are spread evenly, with no period to fall in with.
    let spread =
        |index: u64| ((u128::from(index.wrapping_mul(0x9e37_79b9_7f4a_7c15)) * u128::from(count)) >> 64) as u64;
    (0..SAMPLE).map(|index| regions(sets.unrank(spread(index)))).sum::<u128>() * u128::from(count) / u128::from(SAMPLE)
}
