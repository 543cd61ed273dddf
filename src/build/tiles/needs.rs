//! Predicts what a tile table takes, without visiting all of its sets if they are many.

use pdbforge_loader::internal::Encoding;
use pdbforge_loader::internal::tiles::{Blank, Cost, Mapping, Pattern, Sets, arrangements};
use rayon::prelude::*;

use super::graph::{Edge, Node};
use super::orders::{Shape, Shifts};
use super::reorder::{self, chunk_shape};
use crate::build::{Needs, payload};

/// Regions are counted exactly over this many sets, and estimated from a sample over more.
const EXACT_SETS: u64 = 1 << 21;
const SAMPLE: u64 = 1 << 12;

pub fn of(pattern: &Pattern, encoding: Option<Encoding>) -> Needs {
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
            (tiles * (span + 2) / 2, if free > 3 || cells <= 9 { Encoding::Nibble } else { Encoding::Byte })
        }
        Cost::All => (tiles * span * 5 / 2, if cells <= 36 { Encoding::Byte } else { Encoding::Word }),
    };
    let (encoding, entries) = (encoding.unwrap_or(usual), u64::try_from(entries).unwrap_or(u64::MAX));
    let planes = u128::from(largest_mark.ilog2() + 1) * slots * shape.bytes() as u128;

    let neighbours = 2 * (2 * cells - span - 2);
    let edges = match pattern.cost {
        Cost::Pattern => set_count * neighbours * tiles * free / (cells * (cells - 1)),
        Cost::All => nodes * neighbours / cells,
    };
    let graph = edges * size_of::<Edge>() as u128 + nodes * (size_of::<Node>() as u128 + 5);
    let blocks = nodes + if pattern.blank == Blank::Compressed { slots } else { 0 };
    let search = graph + blocks * shape.bytes() as u128 + u128::from(Shifts::memory(shape, grid.width().into()));
    let writing = u128::from(payload::memory(chunk, entries.min(1 << 56), encoding));
    let after = match pattern.blank {
        Blank::Region => planes + writing,
        _ => reorder::memory(pattern, encoding, slots) + planes.max(writing),
    };
    let memory = set_count * (12 + cells.div_ceil(2)) + after.max(planes + search);
    Needs {
        entries,
        memory: u64::try_from(memory).unwrap_or(u64::MAX),
        bytes: u64::try_from(u128::from(entries) * encoding as u128 / 8 + 4105).unwrap_or(u64::MAX),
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
