//! Exports a group of tiles: in its mapping, the tiles in ascending order, the blank last.

use std::sync::atomic::AtomicU16;

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::Heuristic;
use pdbforge_core::tiles::{Blank, Key, Mapping, cells_of, decode_all, mask_of};

use crate::cost_array::CostArray;
use crate::error::{Result, fail};
use crate::machine;
use pdbforge_core::units;

/// The last tiles, whose placings make one chunk.
const CHUNK_TILES: usize = 3;

pub fn write(heuristic: &Heuristic, group: usize, array: CostArray<'_>) -> Result<()> {
    let group = &heuristic.groups()[group];
    let (costs, order) = group.parts();
    let (table, pattern, indexer) = costs.parts();
    let (tiles, all) = (pattern.tiles(), pattern.grid.all());
    // The table's number for each of the group's tiles.
    let digits: Vec<usize> = group.tiles().iter().flat_map(|tile| order.iter().position(|own| own == tile)).collect();

    let remembered = if table.header().encoding == Encoding::Bit { table.entries() } else { 0 };
    if 2 * remembered > machine::free_memory() {
        fail!(
            TooLarge,
            "exporting this table of bits needs {} of memory, which is not free",
            units::bytes(2 * remembered)
        );
    }
    let known: Vec<AtomicU16> = (0..remembered).map(|_| AtomicU16::new(0)).collect();
    let cost = |key: &Key, manhattan, blank| {
        let cost =
            if known.is_empty() { costs.cost_at(key, manhattan, blank) } else { decode_all(costs, key, blank, &known) };
        cost.map_or(u16::MAX, |cost| cost as u16)
    };

    let fixed = tiles.saturating_sub(CHUNK_TILES);
    let blanks = if pattern.blank == Blank::Compressed { 1 } else { pattern.base(tiles) };
    let count = |tiles: std::ops::Range<usize>| tiles.map(|tile| pattern.base(tile)).product::<u64>();
    let row = (pattern.base(tiles - 1) * blanks) as usize;
    let place = |taken: u64, cell: u8| match pattern.mapping {
        Mapping::Compact => usize::from(cell) - (taken & ((1 << cell) - 1)).count_ones() as usize,
        Mapping::Sparse => cell.into(),
    };
    let rows = count(fixed..tiles - 1);
    array.write(count(0..fixed), rows as usize * row, |chunk, entries| {
        let mut keys = Vec::new();
        for (number, entries) in (chunk * rows..).zip(entries.chunks_mut(row)) {
            let Some(mut cells) = pattern.placing(tiles - 1, number) else { continue };
            let taken = mask_of(&cells[..tiles - 1]);
            let first = (all & !taken).trailing_zeros() as u8;
            cells[tiles - 1] = first;
            let mut turned = [0; 16];
            digits.iter().zip(cells).for_each(|(&digit, cell)| turned[digit] = group.turn(cell));
            let (key, last) = (indexer.key(turned[..tiles].iter().copied()), digits[tiles - 1]);
            let distance = |cell| u32::from(heuristic.puzzle().distance(group.tiles()[tiles - 1], cell));
            let others = costs.manhattan(&key) - distance(first);
            // The keys come first, so that the reads that follow do not wait on each other.
            keys.clear();
            keys.extend(
                cells_of(all & !taken)
                    .map(|cell| (cell, indexer.moved(&key, last, group.turn(first), group.turn(cell)))),
            );
            for (rank, (cell, key)) in keys.iter().enumerate() {
                let (manhattan, taken) = (others + distance(*cell), taken | 1 << cell);
                let start =
                    if pattern.mapping == Mapping::Compact { rank } else { usize::from(*cell) } * blanks as usize;
                if pattern.blank == Blank::Compressed {
                    entries[start] = cost(key, manhattan, 0);
                    continue;
                }
                for blank in cells_of(all & !taken) {
                    entries[start + place(taken, blank)] = cost(key, manhattan, group.turn(blank));
                }
            }
        }
    })
}
