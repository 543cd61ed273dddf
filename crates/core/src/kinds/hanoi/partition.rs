//! A fixed partition of the disks, as the masks and shifts that take each group's digits from a state.

use super::digits::nonzero;
use super::puzzle::Puzzle;

/// Consecutive disks of a group: which bits they have in a state, and how far down those move.
#[derive(Clone, Copy, Debug)]
struct Run {
    mask: u64,
    shift: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Partition {
    groups: Vec<Vec<Run>>,
    /// The flag of each disk in no group. Each needs a move, unless it is home.
    ungrouped: u64,
}

impl Partition {
    /// That with these groups of ascending disks.
    pub fn new(puzzle: &Puzzle, groups: &[Vec<u8>]) -> Self {
        let mut ungrouped = puzzle.flags;
        for &disk in groups.iter().flatten() {
            ungrouped ^= 1 << first_bit(puzzle, disk);
        }
        Self { groups: groups.iter().map(|group| runs(puzzle, group)).collect(), ungrouped }
    }

    /// A state's estimate, given the cost of any group's digits.
    #[inline(always)]
    pub fn sum(&self, digits: u64, digit_bits: u32, cost: &impl Fn(u64) -> u32) -> u32 {
        let mut sum = 0;
        for runs in &self.groups {
            sum += cost(gather(runs, digits));
        }
        if self.ungrouped != 0 {
            sum += self.ungrouped_in(digits, digit_bits);
        }
        sum
    }

    /// The count of its groups.
    pub fn count(&self) -> usize {
        self.groups.len()
    }

    /// The digits of each group.
    pub fn split(&self, digits: u64) -> impl Iterator<Item = u64> {
        self.groups.iter().map(move |runs| gather(runs, digits))
    }

    /// How many disks that are in no group have a digit other than 0.
    #[inline(always)]
    pub fn ungrouped_in(&self, digits: u64, digit_bits: u32) -> u32 {
        (nonzero(digits, digit_bits) & self.ungrouped).count_ones()
    }
}

#[inline(always)]
fn gather(runs: &[Run], digits: u64) -> u64 {
    let mut group = 0;
    for run in runs {
        group |= (digits & run.mask) >> run.shift;
    }
    group
}

fn first_bit(puzzle: &Puzzle, disk: u8) -> u32 {
    u32::from(disk - 1) * puzzle.digit_bits
}

fn runs(puzzle: &Puzzle, group: &[u8]) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut bits_placed = 0;
    for disks in group.chunk_by(|disk, next| disk + 1 == *next) {
        let bits = disks.len() as u32 * puzzle.digit_bits;
        let first = first_bit(puzzle, disks[0]);
        runs.push(Run { mask: u64::MAX >> (64 - bits) << first, shift: first - bits_placed });
        bits_placed += bits;
    }
    runs
}
