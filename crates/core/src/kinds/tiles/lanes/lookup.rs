//! The costs of a list of one view's keys.
//!
//! It takes three steps, each of which starts to load what the next one reads. Take one for all lists before the
//! next, so that their cache misses overlap. The lanes after a list's end hold the keys of earlier lists, or no keys at all.

use super::super::group::Group;
use super::super::pattern::{Blank, Cost};
use super::super::puzzle::Puzzle;
use super::column::vectors;
use super::list::List;
use super::packing::{MOST_WORDS, Packing};
use super::source::{MOST_DIGITS, Source};
use crate::format::Encoding;
use crate::vectors::{ByteTable, Vector};

/// One tile of a view.
#[derive(Debug)]
struct Field {
    word: usize,
    shift: u32,
    /// What the tile adds to the cost on each cell, beside the table's code.
    distances: ByteTable,
}

#[derive(Debug)]
pub struct Lookup {
    fields: Vec<Field>,
    field_mask: u32,
    /// Loose tiles have none.
    source: Option<Source>,
    pub needs_blank: bool,
    /// Whether it gives costs only modulo 4, as a table of bits does.
    pub gives_residues: bool,
}

impl Lookup {
    pub fn of_group(group: &Group, packing: Packing) -> Self {
        let entries = group.entries();
        let scale = entries.coding.manhattan_scale as u8;
        let cells = entries.pattern.grid.cells();
        let distance = |tile: usize, cell| scale * entries.distances[tile][usize::from(group.turn(cell))];
        Self {
            source: Some(Source::new(group)),
            needs_blank: entries.pattern.blank != Blank::Compressed || entries.pattern.cost == Cost::All,
            gives_residues: entries.coding.encoding == Encoding::Bit,
            ..Self::of_distances(group.order.len(), cells, packing, distance)
        }
    }

    pub fn of_loose_tiles(puzzle: &Puzzle, tiles: &[u8], packing: Packing) -> Self {
        Self::of_distances(tiles.len(), puzzle.grid().cells(), packing, |tile, cell| puzzle.distance(tiles[tile], cell))
    }

    fn of_distances(tiles: usize, cells: usize, packing: Packing, distance: impl Fn(usize, u8) -> u8) -> Self {
        let mut fields = Vec::new();
        for tile in 0..tiles {
            let (word, shift) = packing.field(tile);
            fields.push(Field { word, shift, distances: ByteTable::new(cells, |cell| distance(tile, cell)) });
        }
        Self { fields, field_mask: (1 << packing.bits) - 1, source: None, needs_blank: false, gives_residues: false }
    }

    /// The first step, which notes all that follows from the keys' cells.
    #[inline(always)]
    pub fn rank<V: Vector>(&self, list: &mut List) {
        // The loops over the tiles are unrolled whole when their count is a constant.
        match self.fields.len() {
            5 => self.unpack::<V>(5, list),
            6 => self.unpack::<V>(6, list),
            7 => self.unpack::<V>(7, list),
            8 => self.unpack::<V>(8, list),
            tiles => self.unpack::<V>(tiles, list),
        }
    }

    /// The second, which finds the entries.
    #[inline(always)]
    pub fn locate<V: Vector>(&self, list: &mut List) {
        if let Some(source) = &self.source {
            source.locate::<V>(list);
        }
    }

    #[inline(always)]
    fn unpack<V: Vector>(&self, tiles: usize, list: &mut List) {
        let mut cells = [V::splat(0); MOST_DIGITS];
        for (_, start) in vectors::<V>(list.length) {
            let mut distance = V::splat(0);
            for (cell, field) in cells.iter_mut().zip(&self.fields[..tiles]) {
                let word = V::load(&*list.keys[field.word.min(MOST_WORDS - 1)], start);
                *cell = (word >> field.shift) & V::splat(self.field_mask);
                distance = distance + cell.look_up(&field.distances);
            }
            if let Some(source) = &self.source {
                cells[tiles] = V::load(&*list.blanks, start);
                distance = distance + cells[tiles].look_up(&source.blank_distances);
                source.rank(&mut cells[..=tiles], list, start);
            }
            distance.store(&mut *list.costs, start);
        }
    }

    /// The third, which completes the costs.
    #[inline(always)]
    pub fn read<V: Vector>(&self, list: &mut List) {
        if let Some(source) = &self.source {
            source.read::<V>(list);
        }
    }
}
