//! The geometry of a board: neighbours, regions and symmetries.

/// No board has more cells.
pub const MAX_CELLS: usize = 64;

/// A set of cells, a bit each.
pub type Cells = u64;

/// The cells of a set, in ascending order.
#[inline(always)]
pub fn cells_of(mut set: Cells) -> impl Iterator<Item = u8> + Clone {
    std::iter::from_fn(move || {
        let cell = (set != 0).then(|| set.trailing_zeros() as u8);
        set &= set.wrapping_sub(1);
        cell
    })
}

/// The set of these cells.
#[inline]
pub fn mask_of(cells: &[u8]) -> Cells {
    cells.iter().fold(0, |set, cell| set | 1 << cell)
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
pub struct Symmetry(pub u8);

impl Symmetry {
    /// Leaves every cell where it is.
    pub const IDENTITY: Self = Self(0);
    /// The mirror image in the main diagonal.
    pub const TRANSPOSE: Self = Self(4);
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
        [width, height].iter().all(|side| (2..=8).contains(side)).then(|| {
            let first_column = (0..height).fold(0, |set, row| set | 1 << (row * width));
            Self { width, height, first_column }
        })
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
    pub fn neighbour(self, cell: u8, direction: Direction) -> Option<u8> {
        let (row, column) = (cell / self.width, cell % self.width);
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
        let sideways = (set << 1 & !self.first_column) | (set & !self.first_column) >> 1;
        (sideways | set << self.width | set >> self.width) & self.all()
    }

    /// The cells that the blank reaches from `start` without moving a tile of `occupied`.
    #[inline]
    pub fn region(self, occupied: Cells, start: u8) -> Cells {
        let mut region = 1 << start;
        loop {
            let grown = region | self.around(region) & !occupied;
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

    /// The symmetries that map the grid onto itself.
    pub fn symmetries(self) -> impl Iterator<Item = Symmetry> {
        (0..if self.width == self.height { 8 } else { 4 }).map(Symmetry)
    }

    /// Where one of the grid's symmetries takes `cell`.
    pub fn image(self, symmetry: Symmetry, cell: u8) -> u8 {
        let (row, column) = (cell / self.width, cell % self.width);
        let (row, column) = if symmetry.0 & 4 == 0 { (row, column) } else { (column, row) };
        let column = if symmetry.0 & 1 == 0 { column } else { self.width - 1 - column };
        let row = if symmetry.0 & 2 == 0 { row } else { self.height - 1 - row };
        row * self.width + column
    }
}
