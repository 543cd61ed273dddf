//! Two bits an entry, after Rokicki's tables for Rubik's Cube.
//!
//! Nearly all of a large table's costs lie within three of one another. A code of 1 or 2 says that the cost is so
//! much over a *base*, and 3 that it is at least three over. A 0 says that it is at most the base, and at least the
//! least cost of its *stripe*: the 64 bytes around it, whose first four bits hold that.

use std::ops::RangeInclusive;

/// At most one state in so many costs no more than the base.
const RARITY: u128 = 32;
/// The codes' worth of bits that a stripe's least cost takes, and the most that they hold.
const HEAD: usize = 2;
const HIGHEST_LEAST: u16 = 15;
const HIGHEST_CODE: u16 = 3;

/// The encoding `two-bit` of one table.
#[derive(Clone, Copy, Debug)]
pub struct Stripes {
    base: u16,
}

impl Stripes {
    /// The bytes of a stripe.
    pub(crate) const BYTES: usize = 64;
    /// Its pairs of bits.
    pub const CODES: usize = 4 * Self::BYTES;
    /// Its entries.
    pub const ENTRIES: usize = Self::CODES - HEAD;

    /// That of the table with this histogram. The base is the highest cost that at most one state in 32 does not
    /// exceed, or else 0.
    pub fn new(histogram: &[u64]) -> Self {
        let states: u128 = histogram.iter().copied().map(u128::from).sum();
        let mut so_far = 0;
        let mut base = 0;
        for (cost, &count) in histogram.iter().enumerate() {
            so_far += u128::from(count);
            if so_far * RARITY <= states {
                base = cost as u16;
            }
        }
        Self { base }
    }

    /// The stripes that so many entries take.
    pub fn count(entries: u64) -> u64 {
        entries.div_ceil(Self::ENTRIES as u64)
    }

    /// The highest value that an entry gives.
    pub fn highest(self) -> u32 {
        u32::from(self.base) + u32::from(HIGHEST_CODE)
    }

    /// What an entry with this cost may give, if it has the least of its stripe and if it has not.
    pub fn may_give(self, cost: u32, is_least: bool) -> RangeInclusive<u32> {
        if cost > u32::from(self.base) {
            return cost.min(self.highest())..=cost.min(self.highest());
        }
        let most = cost.min(HIGHEST_LEAST.into());
        if is_least { most..=most } else { 0..=most }
    }

    /// Fills in a stripe's codes from its entries' costs. The last stripe may have fewer, and is filled with zeros.
    #[inline(always)]
    pub fn encode(self, costs: &[u16], codes: &mut [u16; Self::CODES]) {
        let mut least = HIGHEST_LEAST;
        for (code, &cost) in codes[HEAD..].iter_mut().zip(costs) {
            *code = cost.saturating_sub(self.base).min(HIGHEST_CODE);
            least = least.min(cost);
        }
        codes[HEAD + costs.len()..].fill(0);
        codes[..HEAD].copy_from_slice(&[least % 4, least / 4]);
    }

    /// The number of an entry's pair of bits.
    #[inline(always)]
    pub fn locate(entry: u64) -> u64 {
        entry + HEAD as u64 * (entry / Self::ENTRIES as u64 + 1)
    }

    /// The lower bound that the pair of bits with this number gives.
    #[inline(always)]
    pub fn read(self, payload: &[u8], pair: u64) -> u32 {
        let byte = (pair / 4) as usize;
        let code = payload[byte] >> (pair % 4 * 2) & 3;
        let least = payload[byte - byte % Self::BYTES] & 15;
        std::hint::select_unpredictable(code == 0, least.into(), u32::from(self.base) + u32::from(code))
    }
}
