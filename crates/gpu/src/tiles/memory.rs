//! The words that the lookups read: the tables as they are stored, the numbers of the blank's regions, and small tables.

use std::borrow::Cow;

use pdbforge_core::tiles::{Blank, Grid, MAX_TILES, Regions, Sets};

use super::plan::{Plan, Sum};

/// In a tile's place, this view means that the sum has the tile in no group.
pub const NO_VIEW: u32 = 0xffff;
/// The addresses of a view: its table's and its regions', of two words each.
pub const ADDRESS_WORDS: usize = 4;

/// Where each of the small tables starts in `constants`. All but `addresses` have a row of a word for each cell or tile.
pub struct Starts {
    /// For each tile, its distance from home.
    pub distances: usize,
    /// For each sum, a tile's *place*: its view, and above those 16 bits its word and its shift in that view's key, a byte each.
    pub places: usize,
    /// For each view, the table's cell.
    pub turned: usize,
    /// For each view and each of its table's tiles, and then the blank, the distance from home of the table's cell.
    pub view_distances: usize,
    /// For each count of lower tiles, what a tile adds to the rank of their set of cells.
    pub binomials: usize,
    pub addresses: usize,
    /// For each view, the number of its shape.
    pub shapes: usize,
}

pub struct Memory<'a> {
    pub starts: Starts,
    pub constants: Vec<u32>,
    pub tables: Vec<Cow<'a, [u8]>>,
    /// The length of all the tables.
    pub words: u64,
}

/// The words of a set's row: its first region's number, and then a nibble for each cell, which says which of the set's
/// regions the cell is in.
pub fn region_row_words(grid: Grid) -> usize {
    1 + grid.cells().div_ceil(8)
}

impl<'a> Memory<'a> {
    pub fn new(plan: &Plan<'a>) -> Result<Self, String> {
        let grid = plan.puzzle.grid();
        let cells = 0..grid.cells() as u8;
        let mut constants = Vec::new();

        let distances = constants.len();
        for tile in cells.clone() {
            constants.extend(cells.clone().map(|cell| u32::from(plan.puzzle.distance(tile, cell))));
        }
        let places = constants.len();
        for sum in &plan.sums {
            constants.extend(cells.clone().map(|tile| place(plan, sum, tile)));
        }
        let turned = constants.len();
        for view in &plan.views {
            constants.extend(cells.clone().map(|cell| u32::from(view.group.turn(cell))));
        }
        let view_distances = constants.len();
        for view in &plan.views {
            let (table, _) = view.group.parts();
            for tile in 0..=MAX_TILES {
                let home = table.homes().get(tile).copied().unwrap_or(table.blank_home());
                constants.extend(cells.clone().map(|cell| u32::from(grid.distance(cell, home))));
            }
        }
        let binomials = constants.len();
        let mut row = vec![1_u32; grid.cells()];
        for _ in 0..MAX_TILES {
            let mut below = 0_u32;
            for value in &mut row {
                below = below.wrapping_add(std::mem::replace(value, below));
            }
            constants.extend(&row);
        }
        let shapes = constants.len();
        constants.extend(plan.views.iter().map(|view| view.shape as u32));

        let starts =
            Starts { distances, places, turned, view_distances, binomials, shapes, addresses: constants.len() };
        let mut memory = Self { starts, constants, tables: Vec::new(), words: 0 };
        memory.add_tables(plan)?;
        Ok(memory)
    }

    /// Adds each table and each list of regions once, and every view's addresses.
    fn add_tables(&mut self, plan: &Plan<'a>) -> Result<(), String> {
        let mut tables = Vec::new();
        let mut region_lists = Vec::new();
        for view in &plan.views {
            let (stored, pattern, _) = view.group.parts().0.parts();
            if tables.iter().all(|&(id, _)| id != stored.id()) {
                let (words, rest) = stored.payload().as_chunks::<4>();
                tables.push((stored.id(), self.add(Cow::Borrowed(words.as_flattened()))));
                let mut last_word = rest.to_vec();
                last_word.resize(4, 0);
                self.add(Cow::Owned(last_word));
            }
            let tiles = pattern.tiles();
            if pattern.blank == Blank::Region && region_lists.iter().all(|&(known, _)| known != tiles) {
                region_lists.push((tiles, self.add(Cow::Owned(region_rows(pattern.grid, tiles)?))));
            }
            let table = tables.iter().find(|&&(id, _)| id == stored.id()).map_or(0, |&(_, address)| address);
            let regions = region_lists.iter().find(|&&(known, _)| known == tiles).map_or(0, |&(_, address)| address);
            for address in [table, regions] {
                self.constants.extend([address as u32, (address >> 32) as u32]);
            }
        }
        Ok(())
    }

    /// Returns the address of the table's first word.
    fn add(&mut self, table: Cow<'a, [u8]>) -> u64 {
        let address = self.words;
        self.words += table.len() as u64 / 4;
        self.tables.push(table);
        address
    }
}

fn place(plan: &Plan<'_>, sum: &Sum, tile: u8) -> u32 {
    for view in sum.views.clone() {
        let (_, order) = plan.views[view].group.parts();
        if let Some(number) = order.iter().position(|&own| own == tile) {
            let field = plan.key_field(number);
            return view as u32 | (field.word as u32) << 16 | field.shift << 24;
        }
    }
    NO_VIEW
}

fn region_rows(grid: Grid, tiles: usize) -> Result<Vec<u8>, String> {
    let sets = Sets::new(grid.cells(), tiles).count() as usize;
    let fits = u32::try_from(sets * region_row_words(grid)).is_ok();
    let Some(regions) = fits.then(|| Regions::new(grid, tiles)).flatten() else {
        return Err(format!("groups of {tiles} tiles leave the blank too many regions for the GPU"));
    };
    let mut bytes = Vec::new();
    for rank in 0..sets {
        let mut row = vec![0; region_row_words(grid)];
        row[0] = regions.first(rank);
        for cell in 0..grid.cells() {
            row[1 + cell / 8] |= regions.holding(rank, cell as u8) << (cell % 8 * 4);
        }
        bytes.extend(row.into_iter().flat_map(u32::to_le_bytes));
    }
    Ok(bytes)
}
