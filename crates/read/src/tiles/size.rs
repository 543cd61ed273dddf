//! A board's size, and the lines that state one.

use std::fmt;
use std::ops::RangeInclusive;

/// How long a side of any board can be.
pub const SIDES: RangeInclusive<usize> = 2..=8;

/// The width and the height of a board such as `4x4`.
pub fn parse_sides(text: &str) -> Option<(usize, usize)> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| SIDES.contains(side));
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    side(width).zip(side(height))
}

/// A board's sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Size {
    pub(crate) fn cells(self) -> usize {
        self.width * self.height
    }

    /// Whether two sizes are one, since a file may give either side first.
    pub(crate) fn has_sides_of(self, other: Self) -> bool {
        self == other || (self.width == other.height && self.height == other.width)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// Whether a board of some size has so many cells.
pub fn is_count_of_cells(cells: usize) -> bool {
    SIDES.into_iter().any(|width| cells.is_multiple_of(width) && SIDES.contains(&(cells / width)))
}

/// What a line such as `3`, `4 4`, `4x4` or `4 4 100` states.
#[derive(Default)]
pub struct SizeLine {
    pub size: Option<Size>,
    /// How many boards follow.
    pub count: Option<usize>,
}

impl SizeLine {
    /// A lone number could be a side, a count or a board's own number, so it states nothing.
    pub fn of(text: &str, own: Size) -> Option<Self> {
        let mut numbers = Vec::new();
        for word in text.split(|c: char| c.is_whitespace() || "xX×,;\"".contains(c)).filter(|word| !word.is_empty()) {
            if word.len() > 7 || numbers.len() == 3 {
                return None;
            }
            numbers.push(word.parse::<usize>().ok()?);
        }
        match numbers[..] {
            [number] if number < 10_000 => Some(Self::default()),
            [width, height] if SIDES.contains(&width) && SIDES.contains(&height) => {
                Some(Self { size: Some(Size { width, height }), count: None })
            }
            [width, height, count] if own.has_sides_of(Size { width, height }) => {
                Some(Self { size: Some(own), count: Some(count) })
            }
            _ => None,
        }
    }
}
