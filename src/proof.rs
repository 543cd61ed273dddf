//! What the kinds' proofs share. A proof searches again from the problem's own moves, and shares nothing
//! with a builder's search but the core's index functions, which lookups use too. `docs/commands.md` says
//! what is proved.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::format::Encoding;
use pdbforge_core::{Progress, Table, units};

use crate::error::{Error, ErrorKind, Result};
use crate::machine;
use crate::parallel::{self, Grain};

/// The fewest states of a level that a thread takes at a time.
const STATES_PER_TASK: usize = 1024;

/// The error for a table that fails its proof.
pub fn wrong(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::WrongValues,
        format!("its values are wrong: {cause}; remove it, and run `pdbforge build --force` on its spec"),
    )
}

/// Refuses a proof that needs more memory than is free.
pub fn check_memory(bytes: u64) -> Result<()> {
    let free = machine::free_memory();
    if free < bytes {
        let cause = format!("proving it needs {} of memory, and {} is free", units::bytes(bytes), units::bytes(free));
        return Err(Error::new(ErrorKind::TooLarge, cause));
    }
    Ok(())
}

/// A bit for each state, which threads share.
pub struct Reached(Vec<AtomicU64>);

impl Reached {
    /// That of so many states, none of which has been reached.
    pub fn new(states: u64) -> Result<Self> {
        check_memory(states / 8)?;
        Ok(Self((0..states.div_ceil(64)).map(|_| AtomicU64::new(0)).collect()))
    }

    /// The states within a range that have been reached.
    pub fn within(&self, states: Range<u64>) -> impl Iterator<Item = u64> + '_ {
        let words = states.start / 64..states.end.div_ceil(64);
        let of_word = |word: u64| {
            let mut bits = self.0[word as usize].load(Relaxed);
            std::iter::from_fn(move || {
                let lowest = (bits != 0).then(|| 64 * word + u64::from(bits.trailing_zeros()));
                bits &= bits.wrapping_sub(1);
                lowest
            })
        };
        words.flat_map(of_word).filter(move |state| states.contains(state))
    }

    /// Whether a state has been reached.
    pub fn contains(&self, state: u64) -> bool {
        self.0[(state / 64) as usize].load(Relaxed) >> (state % 64) & 1 == 1
    }

    /// Notes that a state has been reached, and says whether this is the first time.
    #[inline]
    pub fn claim(&self, state: u64) -> bool {
        let word = &self.0[(state / 64) as usize];
        let bit = 1 << (state % 64);
        // Most states have been reached, and a load shows that without an atomic write.
        word.load(Relaxed) & bit == 0 && word.fetch_or(bit, Relaxed) & bit == 0
    }
}

/// Checks the entries of some states of one cost, and returns the unseen neighbours of those states.
pub type Visit<'a> = dyn Fn(&[u64], u32, &mut Tally) -> Result<Vec<u64>> + Sync + 'a;

/// Searches breadth-first from the `goals`, with each level as a list of states.
pub fn search_lists(goals: Vec<u64>, progress: &dyn Progress, visit: &Visit<'_>) -> Result<Tally> {
    let mut layer = goals;
    let mut total = Tally::default();
    let mut cost = 0;
    while !layer.is_empty() {
        let parts = parallel::map_ranges(layer.len(), Grain::AtLeast(STATES_PER_TASK), &|range| {
            let mut tally = Tally::default();
            visit(&layer[range], cost, &mut tally).map(|neighbours| (tally, neighbours))
        });
        progress.advance(layer.len() as u64);
        layer = Vec::new();
        for part in parts {
            let (tally, neighbours) = part?;
            total = total.join(tally);
            layer.extend(neighbours);
        }
        cost += 1;
    }
    Ok(total)
}

/// What a search has found of a complete table's entries.
#[derive(Default)]
pub struct Tally {
    histogram: Vec<u64>,
    /// Those whose code is not all ones.
    pub marked: u64,
}

impl Tally {
    /// Compares an entry's code with what its true `cost` gives, and counts it.
    #[inline]
    pub fn check(&mut self, table: &Table, entry: u64, cost: u32, code: u32) -> Result<()> {
        let encoding = table.header().encoding;
        let found = table.code(entry);
        if found != code || (code == encoding.all_ones() && encoding != Encoding::Bit) {
            return Err(wrong(format!("entry {entry} has the code {found}, and its cost of {cost} needs {code}")));
        }
        self.histogram.resize(self.histogram.len().max(cost as usize + 1), 0);
        self.histogram[cost as usize] += 1;
        self.marked += u64::from(code != encoding.all_ones());
        Ok(())
    }

    /// What two parts of a search have found together.
    pub fn join(mut self, other: Self) -> Self {
        self.histogram.resize(self.histogram.len().max(other.histogram.len()), 0);
        for (sum, count) in self.histogram.iter_mut().zip(other.histogram) {
            *sum += count;
        }
        self.marked += other.marked;
        self
    }

    /// Checks that every other entry says "no solution", and that the header's histogram is true.
    pub fn finish(self, table: &Table) -> Result<()> {
        let none = table.header().encoding.all_ones();
        let count_marked =
            |entries: Range<usize>| entries.filter(|&entry| table.code(entry as u64) != none).count() as u64;
        let marked: u64 = parallel::map_ranges(table.entries() as usize, Grain::Any, &count_marked).iter().sum();
        if marked != self.marked {
            return Err(wrong(format!("{} entries that no moves reach have a cost", marked.abs_diff(self.marked))));
        }
        if self.histogram != table.histogram() {
            return Err(wrong("its header's histogram is not that of its entries"));
        }
        Ok(())
    }
}
