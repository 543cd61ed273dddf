//! The index function of tables of pieces, for one state and for all of its children at once.
//!
//! An entry is a number with a digit for each kept piece's place, less the earlier pieces of its
//! orbit in lower places, and then a digit for each one's twist. Where a whole orbit is kept and the
//! moves fix its total twist, its last piece's twist is left out. The entries that differ only in
//! the last few twists, at most 64 of them, are a *row*.

use super::pattern::Pattern;
use super::pieces::{Pieces, Spot, State};

/// The moves that are indexed at once.
pub const LANES: usize = 16;
/// No pattern has more pieces.
pub const MAX_KEPT: usize = 32;

/// What up to [`LANES`] moves do to the piece in each place: a move table, laid out for vectors.
#[derive(Debug)]
pub struct Fan(Vec<[Bytes; 2]>);

impl Fan {
    /// Enough fans for all the moves.
    pub fn all(moves: &[State]) -> Vec<Self> {
        let fan = |moves: &[State]| {
            let spots = |place: usize| std::array::from_fn(|lane| moves[lane.min(moves.len() - 1)].0[place]);
            let lanes = |spots: [Spot; LANES]| {
                let fields = [spots.map(|spot| spot.place), spots.map(|spot| spot.twist)];
                fields.map(u128::from_le_bytes).map(|bytes| [bytes as u64, (bytes >> 64) as u64])
            };
            Self((0..moves[0].0.len()).map(spots).map(lanes).collect())
        };
        moves.chunks(LANES).map(fan).collect()
    }
}

/// One kept piece's two digits.
#[derive(Clone, Copy, Debug, Default)]
struct Digits {
    /// The first kept piece of its orbit.
    first: usize,
    orientations: u8,
    /// The bases of its place's digit and its twist's.
    bases: [u32; 2],
    /// What a unit of each adds to the row's number, and of the twist to the position in the row.
    weights: [u32; 3],
}

/// One pattern's index function. It takes the kept pieces' spots, in their order.
#[derive(Debug)]
pub struct Indexer {
    digits: Vec<Digits>,
    rows: u32,
    row_length: u32,
}

impl Indexer {
    /// That of a pattern or, if it has too many pieces or over 2^32 rows, its count of entries.
    pub fn new(Pattern { pieces, kept, moves }: &Pattern) -> Result<Self, f64> {
        let mut digits = Vec::new();
        for (range, orientations) in pieces.ranges() {
            let (first, count) = (digits.len(), kept.iter().filter(|&&piece| range.contains(&piece.into())).count());
            let is_fixed = moves.iter().all(|step| Pieces::total_twist(step, (range.clone(), orientations)) == 0);
            digits.extend((0..count).map(|earlier| {
                let places = (range.len() - earlier) as u32;
                let twists = if places == 1 && is_fixed { 1 } else { orientations.into() };
                Digits { first, orientations, bases: [places, twists], ..Digits::default() }
            }));
        }
        let entries = digits.iter().flat_map(|digits| digits.bases).map(f64::from).product();
        let (mut rows, mut row_length) = (1_u32, 1);
        for kind in [1, 0] {
            for own in digits.iter_mut().rev().filter(|own| own.bases[kind] > 1) {
                let in_row = kind == 1 && rows == 1 && row_length * own.bases[kind] <= 64;
                let (count, weight) = if in_row { (&mut row_length, 2) } else { (&mut rows, kind) };
                (own.weights[weight], *count) = (*count, count.checked_mul(own.bases[kind]).ok_or(entries)?);
            }
        }
        if digits.len() > MAX_KEPT { Err(entries) } else { Ok(Self { digits, rows, row_length }) }
    }

    /// The count of rows.
    #[inline(always)]
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// The entries in a row.
    #[inline(always)]
    pub fn row_length(&self) -> u32 {
        self.row_length
    }

    /// The count of entries.
    pub fn entries(&self) -> u64 {
        u64::from(self.rows) * u64::from(self.row_length)
    }

    /// The base and the weight of each digit within a row.
    pub fn row_digits(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.digits.iter().filter(|own| own.weights[2] > 0).map(|own| (own.bases[1], own.weights[2]))
    }

    /// The entry for some spots.
    #[inline]
    pub fn entry(&self, spots: impl Iterator<Item = Spot>) -> u64 {
        let (mut places, mut row, mut position) = ([0; MAX_KEPT], 0, 0);
        for ((piece, own), Spot { place, twist }) in self.digits.iter().enumerate().zip(spots) {
            let lower = places[own.first..piece].iter().filter(|&&earlier| earlier < place).count() as u32;
            places[piece] = place;
            row += (u32::from(place) - lower) * own.weights[0] + u32::from(twist) * own.weights[1];
            position += u32::from(twist) * own.weights[2];
        }
        u64::from(row) * u64::from(self.row_length) + u64::from(position)
    }

    /// The spots for an entry. A twist that is left out comes back as 0.
    #[inline(always)]
    pub fn spots(&self, mut row: u32, mut position: u32) -> [Spot; MAX_KEPT] {
        let (mut places, mut twists) = ([0_u8; MAX_KEPT], [0; MAX_KEPT]);
        let take = |number: &mut u32, base: u32| (std::mem::replace(number, *number / base) % base) as u8;
        for (twist, own) in twists.iter_mut().zip(&self.digits).rev().filter(|(_, own)| own.bases[1] > 1) {
            *twist = take(if own.weights[2] > 0 { &mut position } else { &mut row }, own.bases[1]);
        }
        for (place, own) in places.iter_mut().zip(&self.digits).rev() {
            *place = take(&mut row, own.bases[0]);
        }
        // Each digit counts the places that its orbit's earlier pieces leave free, and `taken` has those.
        let (mut spots, mut taken) = ([Spot::default(); MAX_KEPT], 0_u128);
        for (piece, own) in self.digits.iter().enumerate() {
            taken = if piece == own.first { 0 } else { taken };
            let place = (0..places[piece]).fold(!taken, |free, _| free & (free - 1)).trailing_zeros() as u8;
            (spots[piece], taken) = (Spot { place, twist: twists[piece] }, taken | 1 << place);
        }
        spots
    }

    /// For each of a fan's moves, the row that it leads to and the position there. Each kept piece
    /// comes as the number of its place in the fan, and its twist.
    #[inline(always)]
    pub fn children(&self, fan: &Fan, pieces: impl Iterator<Item = (usize, u8)>) -> [[u32; LANES]; 2] {
        let (mut places, mut rows, mut positions) = ([[0; 2]; MAX_KEPT], [0; LANES], [0; LANES]);
        for ((piece, own), (place, twist)) in self.digits.iter().enumerate().zip(pieces) {
            let [moved, turned] = fan.0[place];
            let mut digits = moved;
            for earlier in &places[own.first..piece] {
                digits = [0, 1].map(|half| digits[half] - at_least(moved[half], earlier[half]));
            }
            places[piece] = moved;
            add(&mut rows, digits, own.weights[0]);
            if own.bases[1] > 1 {
                let (sums, ways) =
                    (turned.map(|gains| gains + u64::from(twist) * EACH_BYTE), u64::from(own.orientations));
                let twists = sums.map(|sums| sums - ((sums + (128 - ways) * EACH_BYTE) >> 7 & EACH_BYTE) * ways);
                match own.weights {
                    [_, weight, 0] => add(&mut rows, twists, weight),
                    [.., weight] => add(&mut positions, twists, weight),
                }
            }
        }
        [rows, positions]
    }
}

/// A byte below 128 for each lane.
type Bytes = [u64; 2];

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// 1 in each byte where `one` is at least `other`.
#[inline(always)]
fn at_least(one: u64, other: u64) -> u64 {
    ((one | EACH_BYTE << 7) - other) >> 7 & EACH_BYTE
}

#[inline(always)]
fn add(sums: &mut [u32; LANES], digits: Bytes, weight: u32) {
    for (sums, digits) in sums.as_chunks_mut::<8>().0.iter_mut().zip(digits) {
        // Read from memory, the bytes are widened by one vector instruction, and not one by one.
        for (sum, &digit) in sums.iter_mut().zip(std::hint::black_box(&digits.to_le_bytes())) {
            *sum = sum.wrapping_add(u32::from(digit).wrapping_mul(weight));
        }
    }
}
