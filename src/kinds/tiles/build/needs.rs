//! Predicts what a tile table takes, without visiting all of its sets if they are many.

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Cost, Mapping, Pattern, Sets, arrangements};

use super::graph::{Edge, Node};
use super::orders::{Shape, Shifts};
use super::records::{ChunkShape, RecordLayout};
use super::{halo, spilled};
use crate::jobs::{Needs, payload};
use crate::parallel;

/// Regions are counted exactly over this many sets, and estimated from a sample over more.
const EXACT_SETS: u64 = 1 << 21;
const SAMPLE: u64 = 1 << 12;

/// A search of so many states gets checkpoints. A smaller one takes seconds, and they would slow it.
const LONG_STATES: u128 = 1 << 33;
/// What the journal takes, compressed, in bits for each state; measured with six to eight tiles.
const SCRATCH_BITS: f64 = 2.4;

const MEBIBYTE: u128 = 1 << 20;
/// The most entries that an index can have.
const MOST_ENTRIES: u64 = 1 << 56;
/// What a node takes beside its [`Node`]: its count of orders, and whether it grew.
const NODE_STATE_BYTES: u128 = 5;
/// 2^64 divided by the golden ratio.
const GOLDEN_FRACTION: u64 = 0x9e37_79b9_7f4a_7c15;

/// The counts and the bytes that a build's needs follow from.
pub struct Sizes<'a> {
    pattern: &'a Pattern,
    shape: Shape,
    encoding: Encoding,
    entries: u64,
    nodes: u128,
    slots: u128,
    planes: u128,
    /// The bytes of what every rank knows of all sets.
    shared: u128,
    /// The bytes of the nodes and edges.
    graph: u128,
    /// The bytes of a batch of codes.
    writing: u128,
}

impl<'a> Sizes<'a> {
    pub fn new(pattern: &'a Pattern, encoding: Option<Encoding>) -> Self {
        let grid = pattern.grid;
        let shape = Shape::new(pattern.tiles());
        let sets = Sets::new(grid.cells(), shape.tiles);
        let set_count = u128::from(sets.count());
        let cells = grid.cells() as u128;
        let tiles = shape.tiles as u128;
        let free = cells - tiles;
        let nodes = if pattern.cost == Cost::All { set_count * free } else { regions(pattern, &sets) };
        let slots = if pattern.blank == Blank::Compressed { set_count } else { nodes };
        let entries = saturate(count_entries(pattern, nodes));
        let chunk = match pattern.blank {
            Blank::Compressed | Blank::Cell => ChunkShape::new(pattern).entries,
            Blank::Region => shape.orders() as u64,
        };

        // The largest cost is not known before the search, so these are guesses on the high side.
        let span = u128::from(grid.width() + grid.height() - 2);
        let largest_mark = match pattern.cost {
            Cost::Pattern => tiles * (span + 1) / 2,
            Cost::All => tiles * span * 5 / 2,
        };
        let encoding = encoding.unwrap_or(match pattern.cost {
            Cost::Pattern if free > 3 || cells <= 9 => Encoding::Nibble,
            Cost::Pattern => Encoding::Byte,
            Cost::All if cells <= 36 => Encoding::Byte,
            Cost::All => Encoding::Word,
        });
        // The ordered pairs of cells that touch.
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
            graph: edges * size_of::<Edge>() as u128 + nodes * (size_of::<Node>() as u128 + NODE_STATE_BYTES),
            writing: payload::memory(chunk, entries.min(MOST_ENTRIES), encoding).into(),
        }
    }

    /// The larger of what the search takes, and what writing its result does.
    pub fn in_memory(&self) -> Needs {
        let block = self.shape.bytes() as u128;
        let planes = self.planes * self.slots * block;
        let marked = if self.pattern.blank == Blank::Compressed { self.slots } else { 0 };
        let search = planes + self.graph + (self.nodes + marked) * block;
        let writing = match self.pattern.blank {
            Blank::Region => planes + self.writing,
            Blank::Compressed | Blank::Cell => self.records() + planes.max(self.writing),
        };
        self.needs(search.max(writing), None)
    }

    /// What each rank takes in the largest of the three steps.
    pub fn spilled(&self, ranks: usize) -> Needs {
        let block = self.shape.bytes() as u128;
        let threads = rayon::current_num_threads() as u128;
        let blocks = self.nodes * block / ranks as u128;
        let graph = self.graph / ranks as u128;
        // The largest part has about twice the mean's nodes, and at least one set's.
        let mean_part = self.nodes * block / spilled::FEWEST_PARTS as u128;
        let part = 2 * mean_part.min(spilled::PART_BYTES as u128).max(block);
        let codes = part * self.slots / self.nodes * self.encoding.max(Encoding::Nibble) as u128;
        // Copies, and the messages that bring them and take others away, are a few times a round's blocks.
        let rounds = halo::rounds(ranks, saturate(blocks));
        let halo = if ranks > 1 { 16 * MEBIBYTE + 8 * blocks / u128::from(rounds) } else { 0 };

        let search = blocks + halo + threads * (part + MEBIBYTE);
        let coding = threads * ((self.planes + 2) * part * self.slots / self.nodes + part + 2 * codes + MEBIBYTE);
        let writing = match self.pattern.blank {
            Blank::Region => spilled::BATCH as u128 * codes,
            Blank::Compressed | Blank::Cell => {
                self.writing + self.records() * 5 / 4 / self.pattern.grid.cells() as u128
            }
        };
        let scratch = self.states() as f64 * SCRATCH_BITS / 8.0;
        self.needs(graph + search.max(coding).max(writing), Some(scratch as u64))
    }

    /// The bytes of all runs, packed for reordering.
    fn records(&self) -> u128 {
        RecordLayout::new(self.pattern, self.encoding).memory(self.slots)
    }

    fn states(&self) -> u128 {
        self.nodes * self.shape.orders() as u128
    }

    fn needs(&self, memory: u128, scratch: Option<u64>) -> Needs {
        let payload = u128::from(self.entries) * self.encoding as u128 / 8;
        Needs {
            entries: self.entries,
            memory: saturate(self.shared + memory),
            bytes: saturate(payload + u128::from(payload::OVERHEAD_BYTES)),
            scratch,
            is_long: self.states() >= LONG_STATES,
        }
    }
}

fn saturate(count: u128) -> u64 {
    u64::try_from(count).unwrap_or(u64::MAX)
}

fn count_entries(pattern: &Pattern, nodes: u128) -> u128 {
    let cells = pattern.grid.cells();
    let tiles = pattern.tiles();
    let placings = match pattern.mapping {
        Mapping::Compact => arrangements(cells, tiles),
        Mapping::Sparse => (cells as u128).pow(tiles as u32),
    };
    match pattern.blank {
        Blank::Compressed => placings,
        Blank::Cell => placings * u128::from(pattern.base(tiles)),
        Blank::Region => nodes * arrangements(tiles, tiles),
    }
}

/// How many regions all sets have, counted or estimated.
fn regions(pattern: &Pattern, sets: &Sets) -> u128 {
    let count = sets.count();
    let regions_of = |set| pattern.grid.regions(set).count() as u128;
    if count <= SAMPLE || (pattern.blank == Blank::Region && count <= EXACT_SETS) {
        let part = |part: u64| sets.range(part * SAMPLE..count.min((part + 1) * SAMPLE)).map(regions_of).sum::<u128>();
        return parallel::map(count.div_ceil(SAMPLE) as usize, &|number| part(number as u64)).iter().sum();
    }
    let sampled: u128 = (0..SAMPLE).map(|index| regions_of(sets.unrank(sampled_rank(index, count)))).sum();
    sampled * u128::from(count) / u128::from(SAMPLE)
}

/// A rank below `count`. Multiples of the golden ratio are spread evenly, with no period to fall in with.
fn sampled_rank(index: u64, count: u64) -> u64 {
    let fraction = index.wrapping_mul(GOLDEN_FRACTION);
    ((u128::from(fraction) * u128::from(count)) >> 64) as u64
}
