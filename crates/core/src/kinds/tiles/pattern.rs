//! What a tile table is a table of: the description in its header.

use super::grid::{Cells, Grid, Symmetry, cells_of, mask_of};
use super::puzzle::Puzzle;
use crate::error::ensure_sound;
use crate::format::{Encoding, Fields, Header, TableKind};
use crate::{Error, Result};

/// No pattern has more tiles. Its table would have over 10^14 entries.
pub const MAX_TILES: usize = 15;

/// How the cells of a pattern's tiles give an index (paper, 4.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mapping {
    /// Their lexicographic rank.
    Compact,
    /// Each is a digit whose base is the count of cells.
    Sparse,
}

/// What a table keeps of the blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blank {
    /// Nothing: an entry is the least cost over its cells.
    Compressed,
    /// The region of free cells that it is in.
    Region,
    /// Its cell.
    Cell,
}

/// Which moves count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// Those of the pattern's tiles, so that tables add up.
    Pattern,
    /// All of them.
    All,
}

/// A table's pattern. Its tiles have no numbers: they are known by their homes, in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The board.
    pub grid: Grid,
    /// The tiles' homes.
    pub homes: Cells,
    /// The blank's home; where its moves are free, the lowest cell of that one's region.
    pub blank_home: u8,
    /// The index function.
    pub mapping: Mapping,
    /// What is kept of the blank.
    pub blank: Blank,
    /// Which moves count.
    pub cost: Cost,
}

/// Where the image of a group belongs. Images are compared by their fields, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Image {
    homes: Cells,
    blank_home: u8,
}

impl Image {
    fn of(puzzle: &Puzzle, tiles: &[u8], symmetry: Symmetry, cost: Cost) -> Self {
        let grid = puzzle.grid();
        let home = |tile| grid.image(symmetry, puzzle.home(tile));
        let mut homes = 0;
        for &tile in tiles {
            homes |= 1 << home(tile);
        }
        let blank_home = match cost {
            Cost::Pattern => grid.region(homes, home(0)).trailing_zeros() as u8,
            Cost::All => home(0),
        };
        Self { homes, blank_home }
    }
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(1);

    /// The pattern that serves a group of a puzzle's tiles, and the symmetry that takes the
    /// puzzle's cells to the pattern's. Of all images of the group it is the least, so groups
    /// that are images of each other share a table, whatever else has been built.
    pub fn serving(puzzle: &Puzzle, tiles: &[u8], mapping: Mapping, blank: Blank, cost: Cost) -> (Self, Symmetry) {
        let grid = puzzle.grid();
        let images = grid.symmetries().map(|symmetry| (Image::of(puzzle, tiles, symmetry, cost), symmetry));
        let (Image { homes, blank_home }, symmetry) = images.min().expect("the identity is a symmetry");
        (Self { grid, homes, blank_home, mapping, blank, cost }, symmetry)
    }

    /// Whether this is the pattern that `symmetry` makes of a group of a puzzle's tiles.
    pub(super) fn serves(&self, puzzle: &Puzzle, tiles: &[u8], symmetry: Symmetry) -> bool {
        let image = Image::of(puzzle, tiles, symmetry, self.cost);
        self.grid == puzzle.grid() && self.homes == image.homes && self.blank_home == image.blank_home
    }

    /// Whether no move changes a cost by more than one. Compressing the blank loses that, unless only
    /// one cell is free.
    pub(super) fn is_consistent(&self) -> bool {
        self.blank != Blank::Compressed || self.tiles() + 1 == self.grid.cells()
    }

    /// The count of tiles.
    #[inline]
    pub fn tiles(&self) -> usize {
        self.homes.count_ones() as usize
    }

    /// The tiles' homes, in their order.
    pub(super) fn home_cells(&self) -> Vec<u8> {
        cells_of(self.homes).collect()
    }

    /// How many values the mapping's digit for the `tile`-th tile takes. The blank follows the last.
    #[inline]
    pub fn base(&self, tile: usize) -> u64 {
        let taken = match self.mapping {
            Mapping::Compact => tile,
            Mapping::Sparse => 0,
        };
        (self.grid.cells() - taken) as u64
    }

    /// The cells of the first `tiles` tiles whose digits make this number, unless two are the same.
    #[inline]
    pub fn placing(&self, tiles: usize, mut number: u64) -> Option<[u8; MAX_TILES]> {
        let mut cells = [0; MAX_TILES];
        for tile in (0..tiles).rev() {
            let base = self.base(tile);
            cells[tile] = (number % base) as u8;
            number /= base;
            // A compact digit counts only the cells that earlier tiles leave free.
            for later in tile + 1..tiles {
                cells[later] += u8::from(self.mapping == Mapping::Compact && cells[later] >= cells[tile]);
            }
        }
        let are_distinct = mask_of(&cells[..tiles]).count_ones() as usize == tiles;
        are_distinct.then_some(cells)
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![self.grid.width(), self.grid.height()];
        bytes.extend([self.mapping as u8, self.blank as u8, self.cost as u8]);
        bytes.extend([self.blank_home, 0, 0]);
        bytes.extend(self.homes.to_le_bytes());
        bytes
    }

    /// The pattern of the table with this header.
    pub fn of_table(header: &Header) -> Result<Self> {
        header.check_kind(Self::TABLE)?;
        let pattern = Self::parse(&header.description)?;
        let may_be_bits = pattern.blank != Blank::Compressed;
        ensure_sound!(
            header.encoding != Encoding::Bit || may_be_bits,
            "it has one bit an entry, but is not consistent"
        );
        Ok(pattern)
    }

    /// Reads a table's description.
    fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let [width, height] = fields.array("board size")?;
        let grid = Grid::new(width, height).ok_or_else(|| Error::damaged(format!("its board is {width}x{height}")))?;
        let mapping = fields.choice(&[Mapping::Compact, Mapping::Sparse], "mapping")?;
        let blank = fields.choice(&[Blank::Compressed, Blank::Region, Blank::Cell], "blank")?;
        let cost = fields.choice(&[Cost::Pattern, Cost::All], "cost")?;
        let [blank_home, _, _] = fields.array("blank's home")?;
        let pattern = Self { grid, homes: fields.u64("homes")?, blank_home, mapping, blank, cost };
        let free = grid.all() & !pattern.homes;
        ensure_sound!(pattern.homes & !grid.all() == 0, "a tile's home is off the board");
        ensure_sound!((1..=MAX_TILES).contains(&pattern.tiles()), "its pattern has {} tiles", pattern.tiles());
        ensure_sound!(cells_of(free).any(|cell| cell == blank_home), "the blank's home is not a free cell");
        ensure_sound!(blank != Blank::Region || cost != Cost::All, "it keeps regions, though every move counts");
        ensure_sound!(pattern.to_bytes() == description, "its description has stray bytes");
        Ok(pattern)
    }
}
