//! The best split of a state's disks into groups of given sizes, which is a dynamic database's estimate.

use super::digits::{digit_at, digits_below, nonzero};

/// Tries the splits of some disks, given the cost of any group's digits.
pub(super) struct Splitter<'a, Cost> {
    pub digit_bits: u32,
    /// The flag of every digit.
    pub flags: u64,
    pub cost: &'a Cost,
}

impl<Cost: Fn(u64) -> u32> Splitter<'_, Cost> {
    /// The largest sum of costs. The last group is what the others leave.
    pub fn best(&self, digits: u64, disks: u32, sizes: &[u8]) -> u32 {
        match sizes {
            [] | [_] => (self.cost)(digits),
            [size, _] => self.choose(digits, 0, disks, (*size).into(), self.cost),
            [size, rest @ ..] => {
                let others: &dyn Fn(u64) -> u32 = &|others| self.best(others, disks - u32::from(*size), rest);
                self.choose(digits, 0, disks, (*size).into(), &others)
            }
        }
    }

    /// The best sum if `wanted` more of the `below` smallest disks of `rest` join `group`, and
    /// `others` values what is left.
    fn choose(&self, rest: u64, group: u64, below: u32, wanted: u32, others: &impl Fn(u64) -> u32) -> u32 {
        let digit_bits = self.digit_bits;
        // The group gets its largest disk first, so each must leave enough smaller ones.
        let mut candidates = without_lowest_bits(self.largest_of_runs(rest, below), (wanted - 1) * digit_bits);
        let mut best = 0;
        while candidates != 0 {
            let bit = candidates.trailing_zeros();
            let group = group << digit_bits | digit_at(rest, bit, digit_bits);
            let rest = without_first_candidate(rest, candidates, digit_bits);
            let sum = if wanted == 1 {
                (self.cost)(group) + others(rest)
            } else {
                self.choose(rest, group, digits_below(bit, digit_bits), wanted - 1, others)
            };
            best = best.max(sum);
            candidates &= candidates - 1;
        }
        best
    }

    /// Among the `count` smallest disks, the largest of each run of consecutive disks on one peg.
    /// It makes no difference which disk of a run joins a group, so only these are tried.
    #[inline(always)]
    fn largest_of_runs(&self, digits: u64, count: u32) -> u64 {
        let largest = 1 << ((count - 1) * self.digit_bits);
        let unlike_the_next = nonzero(digits ^ digits >> self.digit_bits, self.digit_bits) & self.flags;
        unlike_the_next & (largest - 1) | largest
    }
}

#[inline(always)]
fn without_lowest_bits(bits: u64, count: u32) -> u64 {
    bits >> count << count
}

/// Takes out the digit of the smallest candidate: the digits below it stay, and those above move down.
#[inline(always)]
fn without_first_candidate(digits: u64, candidates: u64, digit_bits: u32) -> u64 {
    let lower = (candidates - 1) & !candidates;
    digits & lower | digits >> digit_bits & !lower
}
