//! The geometry of a board: neighbours, regions and symmetries.

use std::ops::RangeInclusive;

/// No board has more cells.
pub const MAX_CELLS: usize = 64;

/// The count of directions.
pub(super) const DIRECTIONS: usize = Direction::ALL.len();

/// The cells that a side of a board may have.
const SIDES: RangeInclusive<u8> = 2..=8;

/// A set of cells, a bit each.
pub type Cells = u64;

/// The cells of a set, in ascending order.
#[inline(always)]
pub fn cells_of(mut set: Cells) -> impl Iterator<Item = u8> + Clone {
    std::iter::from_fn(move || {
        let cell = (set != 0).then(|| set.trailing_zeros() as u8);
        set = without_lowest(set);
        cell
    })
}

/// The set of these cells.
#[inline]
pub fn mask_of(cells: &[u8]) -> Cells {
    let mut set = 0;
    for cell in cells {
        set |= 1 << cell;
    }
    set
}

/// Whether a set of cells or of tiles has this member.
#[inline(always)]
pub(super) fn contains(set: u64, member: u8) -> bool {
    (set >> member) & 1 == 1
}

/// A set without its lowest member. Subtracting one clears that bit, and changes no higher one.
#[inline(always)]
pub(super) fn without_lowest(set: u64) -> u64 {
    set & set.wrapping_sub(1)
}

/// The set of a set's lowest member. Negation keeps that bit, and flips all higher ones.
#[inline(always)]
pub(super) fn only_lowest(set: u64) -> u64 {
    set & set.wrapping_neg()
}

/// The way that the blank moves. The tile beside it goes the opposite way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// To the row above.
    Up,
    /// To the column on the left.
    Left,
    /// To the column on the right.
    Right,
    /// To the row below.
    Down,
}

impl Direction {
    /// All four, in the order of the cells that they lead to.
    pub const ALL: [Self; 4] = [Self::Up, Self::Left, Self::Right, Self::Down];

    /// Its bit in a set of directions.
    #[inline(always)]
    pub(super) fn bit(self) -> u8 {
        1 << self as u8
    }

    /// The move that undoes this one.
    #[inline(always)]
    #[must_use]
    pub fn opposite(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            Self::Down => Self::Up,
        }
    }
}

/// A rotation or mirror image: bit 2 swaps rows with columns, then bit 0 reverses the columns
/// and bit 1 the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symmetry(pub(super) u8);

impl Symmetry {
    const REVERSES_COLUMNS: u8 = 1;
    const REVERSES_ROWS: u8 = 2;
    const TRANSPOSES: u8 = 4;

    /// The mirror image in the main diagonal.
    pub(super) const TRANSPOSE: Self = Self(Self::TRANSPOSES);

    fn has(self, bit: u8) -> bool {
        self.0 & bit != 0
    }
}

/// A rectangle of 2 to 8 cells each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    width: u8,
    height: u8,
    first_column: Cells,
}

impl Grid {
    /// The grid of this size, if it is within the limits.
    pub fn new(width: u8, height: u8) -> Option<Self> {
        if !SIDES.contains(&width) || !SIDES.contains(&height) {
            return None;
        }
        let mut first_column = 0;
        for row in 0..height {
            first_column |= 1 << (row * width);
        }
        Some(Self { width, height, first_column })
    }

    /// The count of columns.
    #[inline]
    pub fn width(self) -> u8 {
        self.width
    }

    /// The count of rows.
    #[inline]
    pub fn height(self) -> u8 {
        self.height
    }

    /// The count of cells.
    #[inline]
    pub fn cells(self) -> usize {
        usize::from(self.width * self.height)
    }

    /// The set of all cells.
    #[inline]
    pub fn all(self) -> Cells {
        Cells::MAX >> (MAX_CELLS - self.cells())
    }

    /// The Manhattan distance between two cells.
    pub fn distance(self, a: u8, b: u8) -> u8 {
        (a / self.width).abs_diff(b / self.width) + (a % self.width).abs_diff(b % self.width)
    }

    /// The distance from every cell to `home`.
    pub fn distances(self, home: u8) -> [u8; MAX_CELLS] {
        std::array::from_fn(|cell| self.distance(cell as u8, home))
    }

    /// The cell next to `cell`, unless that is off the board.
    pub(super) fn neighbour(self, cell: u8, direction: Direction) -> Option<u8> {
        let row = cell / self.width;
        let column = cell % self.width;
        match direction {
            Direction::Up => (row > 0).then(|| cell - self.width),
            Direction::Left => (column > 0).then(|| cell - 1),
            Direction::Right => (column + 1 < self.width).then(|| cell + 1),
            Direction::Down => (row + 1 < self.height).then(|| cell + self.width),
        }
    }

    /// The cells next to any of `set`.
    #[inline(always)]
    pub fn around(self, set: Cells) -> Cells {
        // A step sideways must not wrap around to another row.
        let right = (set << 1) & !self.first_column;
        let left = (set & !self.first_column) >> 1;
        let below = set << self.width;
        let above = set >> self.width;
        (right | left | below | above) & self.all()
    }

    /// The cells that the blank reaches from `start` without moving a tile of `occupied`.
    #[inline]
    pub fn region(self, occupied: Cells, start: u8) -> Cells {
        let mut region = 1 << start;
        loop {
            let grown = region | (self.around(region) & !occupied);
            if grown == region {
                return region;
            }
            region = grown;
        }
    }

    /// The regions that `occupied` cuts the free cells into, in the order of their lowest cells.
    #[inline]
    pub fn regions(self, occupied: Cells) -> impl Iterator<Item = Cells> {
        let mut free = self.all() & !occupied;
        std::iter::from_fn(move || {
            let region = self.region(occupied, cells_of(free).next()?);
            free &= !region;
            Some(region)
        })
    }

    /// The symmetries that map the grid onto itself. The identity is the first.
    pub fn symmetries(self) -> impl Iterator<Item = Symmetry> {
        // Only a square can be transposed, and the symmetries that do so are the last four.
        let count = if self.width == self.height { 8 } else { 4 };
        (0..count).map(Symmetry)
    }

    /// Where one of the grid's symmetries takes `cell`.
    pub fn image(self, symmetry: Symmetry, cell: u8) -> u8 {
        let mut row = cell / self.width;
        let mut column = cell % self.width;
        if symmetry.has(Symmetry::TRANSPOSES) {
            std::mem::swap(&mut row, &mut column);
        }
        if symmetry.has(Symmetry::REVERSES_COLUMNS) {
            column = self.width - 1 - column;
        }
        if symmetry.has(Symmetry::REVERSES_ROWS) {
            row = self.height - 1 - row;
        }
        row * self.width + column
    }
}
