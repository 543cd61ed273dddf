//! Arithmetic on 16 moves at once, each in a *lane* of one byte.

use super::state::{Spot, State};

/// The moves that are indexed at once.
pub const LANES: usize = 16;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// A byte for each lane. Where a method needs the bytes' high bits, it says so.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bytes([u64; 2]);

impl Bytes {
    pub const ZERO: Self = Self([0; 2]);

    fn new(bytes: [u8; LANES]) -> Self {
        let all = u128::from_le_bytes(bytes);
        Self([all as u64, (all >> 64) as u64])
    }

    /// Takes 1 from each lane where `one` is at least `other`. Those are below 128, so with the high
    /// bit set in `one` no subtraction borrows, and that bit stays just where `one` is at least `other`.
    #[inline(always)]
    pub fn decrement_where_at_least(self, one: Self, other: Self) -> Self {
        Self([0, 1].map(|half| self.0[half] - high_bits((one.0[half] | EACH_BYTE << 7) - other.0[half])))
    }

    /// Adds a twist to that in each lane, modulo `orientations`. A sum has reached that just if adding
    /// `128 - orientations` sets its high bit.
    #[inline(always)]
    pub fn add_twist(self, twist: u8, orientations: u8) -> Self {
        let orientations = u64::from(orientations);
        Self(self.0.map(|twists| {
            let sums = twists + u64::from(twist) * EACH_BYTE;
            sums - high_bits(sums + (128 - orientations) * EACH_BYTE) * orientations
        }))
    }

    /// Adds each lane, times `weight`, to its sum.
    #[inline(always)]
    pub fn add_to(self, sums: &mut [u32; LANES], weight: u32) {
        for (sums, digits) in sums.as_chunks_mut::<8>().0.iter_mut().zip(self.0) {
            // Read from memory, the bytes are widened by one vector instruction, and not one by one.
            for (sum, &digit) in sums.iter_mut().zip(std::hint::black_box(&digits.to_le_bytes())) {
                *sum = sum.wrapping_add(u32::from(digit).wrapping_mul(weight));
            }
        }
    }
}

/// Each byte's high bit, as 0 or 1.
#[inline(always)]
fn high_bits(bytes: u64) -> u64 {
    bytes >> 7 & EACH_BYTE
}

/// Where each lane's move takes the piece in one place, and the twist that it gains.
#[derive(Clone, Copy, Debug)]
pub(super) struct Targets {
    pub places: Bytes,
    pub twists: Bytes,
}

/// What up to [`LANES`] moves do to the piece in each place: a move table, laid out for vectors.
#[derive(Debug)]
pub struct Fan(Vec<Targets>);

impl Fan {
    /// Enough fans for all the moves.
    pub fn all(moves: &[State]) -> Vec<Self> {
        moves.chunks(LANES).map(Self::new).collect()
    }

    /// The lanes that are left over repeat the last move.
    fn new(moves: &[State]) -> Self {
        let mut targets = Vec::new();
        for place in 0..moves[0].0.len() {
            let spots: [Spot; LANES] = std::array::from_fn(|lane| moves[lane.min(moves.len() - 1)].0[place]);
            let places = Bytes::new(spots.map(|spot| spot.place));
            let twists = Bytes::new(spots.map(|spot| spot.twist));
            targets.push(Targets { places, twists });
        }
        Self(targets)
    }

    #[inline(always)]
    pub(super) fn targets(&self, place: usize) -> Targets {
        self.0[place]
    }
}
