//! The index function of tables of pieces, for one state and for all of its children at once.
//!
//! An entry is a mixed-radix number. First comes a digit for each kept piece's place, as in a Lehmer code: the place,
//! less the count of earlier kept pieces of the orbit that are in lower places. Then comes a digit for each kept
//! piece's twist. Where a whole orbit is kept and the moves fix its total twist, its last piece's twist is left out.
//!
//! The entries that differ only in the last few twists, at most 64 of them, are a *row*.

use super::lanes::{Bytes, Fan, LANES, Targets};
use super::pattern::Pattern;
use super::state::Spot;
use crate::Error;

/// No pattern has more pieces.
pub const MAX_KEPT: usize = 32;

/// The most entries in a row, so that a word has a bit for each.
const LONGEST_ROW: u32 = 64;

/// One kept piece's two digits. A weight is what a unit of a digit adds, or 0 where it has no part.
#[derive(Clone, Copy, Debug, Default)]
struct Digits {
    /// The first kept piece of its orbit.
    first: usize,
    orientations: u8,
    place_base: u32,
    twist_base: u32,
    /// The weights in the row's number.
    place_weight: u32,
    twist_weight: u32,
    /// The twist's weight in the position within the row.
    position_weight: u32,
}

/// A twist, as a digit of the position within a row or of the row's number.
#[derive(Clone, Copy, Debug)]
pub struct RowDigit {
    /// The orientations of its piece.
    pub base: u32,
    /// What a unit of it adds.
    pub weight: u32,
}

/// The entries that the moves of one [`Fan`] lead to.
#[derive(Clone, Copy, Debug)]
pub struct Children {
    /// The row of each.
    pub rows: [u32; LANES],
    /// The position of each within its row.
    pub positions: [u32; LANES],
}

/// A pattern has more than [`MAX_KEPT`] pieces, or over 2^32 rows.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The entries that its table would have.
    pub entries: f64,
}

/// One pattern's index function. It takes the kept pieces' spots, in their order.
#[derive(Debug)]
pub struct Indexer {
    digits: Vec<Digits>,
    rows: u32,
    row_length: u32,
}

impl Indexer {
    /// The index function of a pattern.
    pub fn new(pattern: &Pattern) -> Result<Self, TooLarge> {
        let mut digits = digits_without_weights(pattern);
        let bases = digits.iter().flat_map(|own| [own.place_base, own.twist_base]);
        let too_large = TooLarge { entries: bases.map(f64::from).product() };
        if digits.len() > MAX_KEPT {
            return Err(too_large);
        }

        // From the least digit up: the twists within a row, the other twists, and then the places.
        let mut rows = 1_u32;
        let mut row_length = 1;
        for own in digits.iter_mut().rev().filter(|own| own.twist_base > 1) {
            if rows == 1 && row_length * own.twist_base <= LONGEST_ROW {
                own.position_weight = row_length;
                row_length *= own.twist_base;
            } else {
                own.twist_weight = rows;
                rows = rows.checked_mul(own.twist_base).ok_or(too_large)?;
            }
        }
        for own in digits.iter_mut().rev().filter(|own| own.place_base > 1) {
            own.place_weight = rows;
            rows = rows.checked_mul(own.place_base).ok_or(too_large)?;
        }
        Ok(Self { digits, rows, row_length })
    }

    /// The index function of a stored table's pattern, which only damage can make too large.
    pub(super) fn of_stored(pattern: &Pattern) -> Result<Self, Error> {
        Self::new(pattern).map_err(|_| Error::damaged("its pattern is too large to index"))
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

    /// The digits of the position within a row.
    pub fn row_digits(&self) -> impl Iterator<Item = RowDigit> + '_ {
        let in_row = self.digits.iter().filter(|own| own.position_weight > 0);
        in_row.map(|own| RowDigit { base: own.twist_base, weight: own.position_weight })
    }

    /// The twists outside a row, which are the lowest digits of a row's number.
    pub fn twists_between_rows(&self) -> impl Iterator<Item = RowDigit> + '_ {
        let between = self.digits.iter().filter(|own| own.twist_weight > 0);
        between.map(|own| RowDigit { base: own.twist_base, weight: own.twist_weight })
    }

    /// The entry for some spots.
    #[inline]
    pub fn entry(&self, spots: impl Iterator<Item = Spot>) -> u64 {
        let mut places = [0; MAX_KEPT];
        let mut row = 0;
        let mut position = 0;
        for ((piece, own), Spot { place, twist }) in self.digits.iter().enumerate().zip(spots) {
            let lower = places[own.first..piece].iter().filter(|&&earlier| earlier < place).count() as u32;
            places[piece] = place;
            row += (u32::from(place) - lower) * own.place_weight + u32::from(twist) * own.twist_weight;
            position += u32::from(twist) * own.position_weight;
        }
        self.entry_at(row, position)
    }

    /// The entry at a position of a row.
    #[inline(always)]
    pub(super) fn entry_at(&self, row: u32, position: u32) -> u64 {
        u64::from(row) * u64::from(self.row_length) + u64::from(position)
    }

    /// The spots for an entry. A twist that is left out comes back as 0.
    #[inline(always)]
    pub fn spots(&self, mut row: u32, mut position: u32) -> [Spot; MAX_KEPT] {
        let mut twists = [0; MAX_KEPT];
        for (twist, own) in twists.iter_mut().zip(&self.digits).rev() {
            if own.twist_base > 1 {
                let number = if own.position_weight > 0 { &mut position } else { &mut row };
                *twist = take_digit(number, own.twist_base);
            }
        }
        let mut place_digits = [0; MAX_KEPT];
        for (digit, own) in place_digits.iter_mut().zip(&self.digits).rev() {
            *digit = take_digit(&mut row, own.place_base);
        }

        // Each digit counts the places that its orbit's earlier pieces leave free, and `taken` has those.
        let mut spots = [Spot::default(); MAX_KEPT];
        let mut taken = 0_u128;
        for (piece, own) in self.digits.iter().enumerate() {
            taken = if piece == own.first { 0 } else { taken };
            let place = nth_set_bit(!taken, place_digits[piece]);
            spots[piece] = Spot { place, twist: twists[piece] };
            taken |= 1 << place;
        }
        spots
    }

    /// Where each of a fan's moves leads. Each kept piece comes as the number of its place in the
    /// fan, and its twist.
    #[inline(always)]
    pub fn children(&self, fan: &Fan, pieces: impl Iterator<Item = (usize, u8)>) -> Children {
        let mut new_places = [Bytes::ZERO; MAX_KEPT];
        let mut rows = [0; LANES];
        let mut positions = [0; LANES];
        for ((piece, own), (place, twist)) in self.digits.iter().enumerate().zip(pieces) {
            let Targets { places, twists } = fan.targets(place);
            let mut place_digits = places;
            for &earlier in &new_places[own.first..piece] {
                place_digits = place_digits.decrement_where_at_least(places, earlier);
            }
            new_places[piece] = places;
            place_digits.add_to(&mut rows, own.place_weight);
            if own.twist_base > 1 {
                let twists = twists.add_twist(twist, own.orientations);
                if own.position_weight == 0 {
                    twists.add_to(&mut rows, own.twist_weight);
                } else {
                    twists.add_to(&mut positions, own.position_weight);
                }
            }
        }
        Children { rows, positions }
    }
}

fn digits_without_weights(pattern: &Pattern) -> Vec<Digits> {
    let mut digits = Vec::new();
    for &span in pattern.pieces.spans() {
        let first = digits.len();
        let kept = pattern.kept().filter(|piece| span.pieces().contains(piece)).count();
        let keeps_total_twist = span.keeps_total_twist(&pattern.moves);
        for earlier in 0..kept as u32 {
            let place_base = u32::from(span.count) - earlier;
            let twist_is_implied = place_base == 1 && keeps_total_twist;
            let twist_base = if twist_is_implied { 1 } else { span.orientations.into() };
            digits.push(Digits { first, orientations: span.orientations, place_base, twist_base, ..Digits::default() });
        }
    }
    digits
}

/// Removes a number's least digit, and returns it.
#[inline(always)]
fn take_digit(number: &mut u32, base: u32) -> u8 {
    let digit = *number % base;
    *number /= base;
    digit as u8
}

/// The lowest bit that is still set once the `skipped` lowest have been cleared.
#[inline(always)]
fn nth_set_bit(mut bits: u128, skipped: u8) -> u8 {
    for _ in 0..skipped {
        bits &= bits - 1;
    }
    bits.trailing_zeros() as u8
}
