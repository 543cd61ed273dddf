//! The index function of tables of pieces, for one state and for all of its children at once.
//!
//! An entry is a mixed-radix number. First comes a digit for each kept piece's place, as in a Lehmer code: the place,
//! less the count of earlier kept pieces of the orbit that are in lower places. Then comes a digit for each kept
//! piece's twist. Where a whole orbit is kept and the moves fix its total twist, its last piece's twist is left out.
//!
//! The entries that differ only in the last few twists, at most 64 of them, are a *row*. An entry is computed as its row
//! and its position within that, each of 32 bits, so that a vector holds many. Where there would be 2^32 such rows or
//! more, the rows are *long*: the position takes further digits. That changes no entry.

use super::lanes::{Bytes, Fan, LANES, Targets};
use super::pattern::Pattern;
use super::state::Spot;
use crate::Error;

/// No pattern has more pieces.
pub const MAX_KEPT: usize = 32;

/// The most entries in a row, so that a word has a bit for each.
const LONGEST_ROW: u32 = 64;

/// No table has more entries.
const MAX_ENTRIES: f64 = (1_u64 << 48) as f64;

/// The most entries in a long row. No base is over 2^8, so such a row has over 2^16, and there are fewer than 2^32 rows.
const LONGEST_LONG_ROW: u32 = 1 << 24;

/// One kept piece's two digits.
#[derive(Clone, Copy, Debug)]
struct Digits {
    /// The first kept piece of its orbit.
    first: usize,
    orientations: u8,
    place: Digit,
    twist: Digit,
}

/// A digit of the position within a row, or of the row's number.
#[derive(Clone, Copy, Debug)]
struct Digit {
    base: u32,
    /// What a unit of it adds, or 0 if its base is 1.
    weight: u32,
    is_in_row: bool,
    /// What a unit of it adds to the entry.
    entry_weight: u64,
}

impl Digit {
    fn without_weight(base: u32) -> Self {
        Self { base, weight: 0, is_in_row: false, entry_weight: 0 }
    }

    /// Removes this digit from the row or the position, of which it must be the least, and returns its value.
    #[inline(always)]
    fn take(self, row: &mut u32, position: &mut u32) -> u8 {
        if self.base == 1 {
            return 0;
        }
        let number = if self.is_in_row { position } else { row };
        let value = *number % self.base;
        *number /= self.base;
        value as u8
    }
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

/// A pattern has more than [`MAX_KEPT`] pieces, or too many rows or entries.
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
    /// The index function of a pattern that has fewer than 2^32 rows of at most 64 entries.
    pub fn new(pattern: &Pattern) -> Result<Self, TooLarge> {
        Self::with_rows(pattern, LONGEST_ROW, false)
    }

    /// The index function of a pattern of up to 2^48 entries. Where [`new`](Self::new) refuses it for its count of rows,
    /// a row has up to 2^24 entries, which may differ in places too.
    pub fn allowing_long_rows(pattern: &Pattern) -> Result<Self, TooLarge> {
        match Self::new(pattern) {
            Err(TooLarge { entries }) if entries <= MAX_ENTRIES => Self::with_rows(pattern, LONGEST_LONG_ROW, true),
            result => result,
        }
    }

    /// A row takes as many of the least digits as fit in `longest_row` entries.
    fn with_rows(pattern: &Pattern, longest_row: u32, may_hold_places: bool) -> Result<Self, TooLarge> {
        let mut digits = digits_without_weights(pattern);
        let bases = digits.iter().flat_map(|own| [own.place.base, own.twist.base]);
        let too_large = TooLarge { entries: bases.map(f64::from).product() };
        if digits.len() > MAX_KEPT {
            return Err(too_large);
        }

        let mut rows = 1_u32;
        let mut row_length = 1_u32;
        let mut weigh = |digit: &mut Digit, may_be_in_row: bool| {
            digit.is_in_row = may_be_in_row && rows == 1 && row_length.saturating_mul(digit.base) <= longest_row;
            digit.entry_weight = u64::from(rows) * u64::from(row_length);
            let count = if digit.is_in_row { &mut row_length } else { &mut rows };
            digit.weight = *count;
            *count = count.checked_mul(digit.base).ok_or(too_large)?;
            Ok(())
        };
        // From the least digit up: the twists, and then the places.
        for own in digits.iter_mut().rev().filter(|own| own.twist.base > 1) {
            weigh(&mut own.twist, true)?;
        }
        for own in digits.iter_mut().rev().filter(|own| own.place.base > 1) {
            weigh(&mut own.place, may_hold_places)?;
        }
        Ok(Self { digits, rows, row_length })
    }

    /// The index function of a stored table's pattern, which only damage can make too large.
    pub(super) fn of_stored(pattern: &Pattern) -> Result<Self, Error> {
        Self::allowing_long_rows(pattern).map_err(|_| Error::damaged("its pattern is too large to index"))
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

    /// The twists among the digits of the position within a row. Only a long row has other digits.
    pub fn row_digits(&self) -> impl Iterator<Item = RowDigit> + '_ {
        let in_row = self.digits.iter().filter(|own| own.twist.is_in_row);
        in_row.map(|own| RowDigit { base: own.twist.base, weight: own.twist.weight })
    }

    /// The twists outside a row, which are the lowest digits of a row's number.
    pub fn twists_between_rows(&self) -> impl Iterator<Item = RowDigit> + '_ {
        let between = self.digits.iter().filter(|own| own.twist.base > 1 && !own.twist.is_in_row);
        between.map(|own| RowDigit { base: own.twist.base, weight: own.twist.weight })
    }

    /// The entry for some spots.
    #[inline]
    pub fn entry(&self, spots: impl Iterator<Item = Spot>) -> u64 {
        let mut places = [0; MAX_KEPT];
        let mut entry = 0;
        for ((piece, own), Spot { place, twist }) in self.digits.iter().enumerate().zip(spots) {
            let lower = places[own.first..piece].iter().filter(|&&earlier| earlier < place).count() as u64;
            places[piece] = place;
            entry += (u64::from(place) - lower) * own.place.entry_weight + u64::from(twist) * own.twist.entry_weight;
        }
        entry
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
            *twist = own.twist.take(&mut row, &mut position);
        }
        let mut place_digits = [0; MAX_KEPT];
        for (digit, own) in place_digits.iter_mut().zip(&self.digits).rev() {
            *digit = own.place.take(&mut row, &mut position);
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
        if self.row_length > LONGEST_ROW {
            self.children_in::<true>(fan, pieces)
        } else {
            self.children_in::<false>(fan, pieces)
        }
    }

    /// Without long rows every place's digit is in the row's number, so that copy of the loop has no branch for it.
    #[inline(always)]
    fn children_in<const LONG_ROWS: bool>(&self, fan: &Fan, pieces: impl Iterator<Item = (usize, u8)>) -> Children {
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
            if LONG_ROWS && own.place.is_in_row {
                place_digits.add_to(&mut positions, own.place.weight);
            } else {
                place_digits.add_to(&mut rows, own.place.weight);
            }
            if own.twist.base > 1 {
                let twists = twists.add_twist(twist, own.orientations);
                if own.twist.is_in_row {
                    twists.add_to(&mut positions, own.twist.weight);
                } else {
                    twists.add_to(&mut rows, own.twist.weight);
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
            let place = Digit::without_weight(place_base);
            let twist = Digit::without_weight(twist_base);
            digits.push(Digits { first, orientations: span.orientations, place, twist });
        }
    }
    digits
}

/// The lowest bit that is still set once the `skipped` lowest have been cleared.
#[inline(always)]
fn nth_set_bit(mut bits: u128, skipped: u8) -> u8 {
    for _ in 0..skipped {
        bits &= bits - 1;
    }
    bits.trailing_zeros() as u8
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::permutation::{Orbit, Puzzle, State};

    /// Flipping a pancake adds 1 to its twist.
    fn pancakes(count: u8, orientations: u8) -> Puzzle {
        let orbit = Orbit::new("p", Vec::from_iter((1..=count).map(|name| name.to_string())), orientations).unwrap();
        let mut moves = Vec::new();
        for size in 2..=count {
            let flipped = (0..size).rev().map(|place| Spot { place, twist: 1 % orientations });
            let others = (size..count).map(|place| Spot { place, twist: 0 });
            moves.push((format!("f{size}"), State(flipped.chain(others).collect())));
        }
        Puzzle::new(vec![orbit], moves).unwrap()
    }

    /// The entry as `docs/format.md` gives it.
    fn plain_entry(spots: &[Spot], count: u8, orientations: u8) -> u128 {
        let mut free = Vec::from_iter(0..count);
        let mut entry = 0;
        for spot in spots {
            let digit = free.iter().position(|&place| place == spot.place).unwrap();
            entry = entry * free.len() as u128 + digit as u128;
            free.remove(digit);
        }
        for spot in spots {
            entry = entry * u128::from(orientations) + u128::from(spot.twist);
        }
        entry
    }

    #[test]
    fn long_rows_give_the_entries_of_a_plain_lehmer_code() {
        for (count, orientations, kept) in [
            (13, 1, 13),
            (16, 1, 16),
            (16, 1, 11),
            (13, 2, 12),
            (14, 3, 9),
            (16, 8, 7),
            (40, 1, 9),
            (6, 42, 6),
            (4, 64, 4),
        ] {
            let puzzle = pancakes(count, orientations);
            let pattern = Pattern::new(&puzzle, &Vec::from_iter(0..kept)).unwrap();
            let indexer = Indexer::allowing_long_rows(&pattern).unwrap();
            assert_eq!(Indexer::new(&pattern).is_ok(), count == 4, "{count} pancakes");
            let kept = usize::from(kept);
            let plain = |spots: &[Spot]| plain_entry(&spots[..kept], count, orientations);
            let last = Vec::from_iter((0..count).rev().map(|place| Spot { place, twist: orientations - 1 }));
            assert_eq!(u128::from(indexer.entries()), plain(&last) + 1);

            let fans = Fan::all(puzzle.move_states());
            let row_length = u64::from(indexer.row_length());
            let mut state = State(last);
            for round in 0..300 {
                let spots = &state.0[..kept];
                let entry = indexer.entry(spots.iter().copied());
                assert_eq!(u128::from(entry), plain(spots));
                assert_eq!(&indexer.spots((entry / row_length) as u32, (entry % row_length) as u32)[..kept], spots);
                for step in 0..puzzle.moves().len() {
                    let pieces = spots.iter().map(|spot| (spot.place.into(), spot.twist));
                    let children = indexer.children(&fans[step / LANES], pieces);
                    let child = indexer.entry_at(children.rows[step % LANES], children.positions[step % LANES]);
                    assert_eq!(u128::from(child), plain(&puzzle.moved(&state, step).0));
                }
                state = puzzle.moved(&state, (entry as usize % 1009 + round) % puzzle.moves().len());
            }
        }
    }

    #[test]
    fn over_2_to_the_48_entries_are_refused() {
        let pattern = Pattern::new(&pancakes(17, 1), &Vec::from_iter(0..17)).unwrap();
        assert_eq!(Indexer::allowing_long_rows(&pattern).unwrap_err().entries, 355_687_428_096_000.0);
    }
}
