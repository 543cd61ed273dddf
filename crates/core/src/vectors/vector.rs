//! What every kernel's vectors can do.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

/// No vector has more lanes.
pub const MOST_LANES: usize = 16;

/// A bit for each lane of a vector, the first lowest.
pub type Mask = u16;

/// A byte for each number below 64.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct ByteTable {
    pub bytes: [u8; 64],
    /// Whether only numbers below 32 are looked up.
    pub is_short: bool,
}

impl ByteTable {
    /// For the numbers below `count`.
    pub fn new(count: usize, byte_of: impl Fn(u8) -> u8) -> Self {
        let bytes = std::array::from_fn(|number| if number < count { byte_of(number as u8) } else { 0 });
        Self { bytes, is_short: count <= 32 }
    }
}

/// Some numbers side by side. Arithmetic wraps round, and comparisons take the numbers as signed.
pub trait Vector:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + Shr<Output = Self>
{
    const LANES: usize;

    /// One number in every lane.
    fn splat(number: u32) -> Self;

    /// The numbers from `start` on.
    fn load(numbers: &[u32], start: usize) -> Self;

    fn store(self, numbers: &mut [u32], start: usize);

    /// The bits that `other` lacks.
    fn without(self, other: Self) -> Self;

    fn max(self, other: Self) -> Self;

    /// Two to the power of each number, or 0 from 32 on.
    fn powers_of_two(self) -> Self;

    /// One more in each lane where `left` is less than `right`.
    fn count_if_less(self, left: Self, right: Self) -> Self;

    fn less(self, other: Self) -> Mask;

    fn nonzero(self) -> Mask;

    /// The table's byte for each number. One that is out of range gives some byte.
    fn look_up(self, table: &ByteTable) -> Self;

    /// For each number, the little-endian word that starts at `STRIDE` times as many bytes. One that is out of range
    /// gives some word.
    ///
    /// # Panics
    ///
    /// If there are fewer than four bytes.
    fn gather<const STRIDE: i32>(self, bytes: &[u8]) -> Self;

    /// The chosen lanes' numbers, in order, in the first lanes. The other lanes mean nothing.
    fn compress(self, chosen: Mask) -> Self;

    /// Undoes `compress`, and takes the lanes that are not chosen from `others`.
    fn expand(self, chosen: Mask, others: Self) -> Self;
}

/// Work that is compiled once for each kernel. Mark `run`, and all that it calls in its inner loops,
/// `#[inline(always)]`: only inlined code gets the kernel's instructions.
pub trait Work {
    fn run<V: Vector>(self);
}

/// For each mask, its lanes in order: where `compress` takes each number from.
pub const fn chosen_lanes<const LANES: usize, const MASKS: usize>() -> [[u8; LANES]; MASKS] {
    let mut lanes = [[0; LANES]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let mut rest = mask;
        let mut count = 0;
        while rest != 0 {
            lanes[mask][count] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    lanes
}

/// For each mask and each of its lanes, how many earlier ones it has: where `expand` takes each number from.
/// The other lanes have -1.
pub const fn earlier_lanes<const LANES: usize, const MASKS: usize>() -> [[i8; LANES]; MASKS] {
    let mut lanes = [[-1; LANES]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let mut lane = 0;
        while lane < LANES {
            if mask >> lane & 1 == 1 {
                lanes[mask][lane] = (mask % (1 << lane)).count_ones() as i8;
            }
            lane += 1;
        }
        mask += 1;
    }
    lanes
}

/// The highest number that `gather` may take.
#[inline(always)]
pub fn last_word(bytes: &[u8], stride: i32) -> u32 {
    let last_start = bytes.len().checked_sub(size_of::<u32>()).expect("there is a word");
    (last_start / stride as usize).try_into().unwrap_or(u32::MAX)
}
