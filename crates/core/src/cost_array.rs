//! One group's costs, whatever its table's encoding.

use std::fmt;

use crate::Table;

/// A group's costs as an array, which is decoded as it is read. `docs/commands.md` gives its order, under `export`.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "hanoi-4-2")?;
/// let costs = database.costs(0)?;
/// let mut first = [0; 5];
/// costs.fill(0, &mut first);
/// assert_eq!((costs.entries(), first), (256, [0, 1, 1, 1, 3]));
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
pub struct CostArray<'a> {
    entries: u64,
    fill: Box<Fill<'a>>,
}

/// Fills in the costs from an entry on.
type Fill<'a> = dyn Fn(u64, &mut [u32]) + Send + Sync + 'a;

impl<'a> CostArray<'a> {
    /// The cost of an entry that has no solution, or that stands for no state.
    pub const NO_SOLUTION: u32 = u32::MAX;

    pub(crate) fn new(entries: u64, fill: impl Fn(u64, &mut [u32]) + Send + Sync + 'a) -> Self {
        Self { entries, fill: Box::new(fill) }
    }

    /// The array with this `cost` for each entry.
    pub(crate) fn of_each(entries: u64, cost: impl Fn(u64) -> u32 + Send + Sync + 'a) -> Self {
        Self::new(entries, move |first, costs| {
            for (entry, own) in (first..).zip(costs) {
                *own = cost(entry);
            }
        })
    }

    /// The first so many entries of a table whose codes are its costs.
    pub(crate) fn of_codes(table: &'a Table, entries: u64) -> Self {
        let encoding = table.header().encoding;
        let payload = table.padded_payload();
        Self::of_each(entries, move |entry| {
            let code = encoding.read(payload, entry);
            if code == encoding.all_ones() { Self::NO_SOLUTION } else { code }
        })
    }

    /// The count of its entries.
    pub fn entries(&self) -> u64 {
        self.entries
    }

    /// Fills in the costs of the entries from `first` on.
    ///
    /// # Panics
    ///
    /// If the array ends before `costs` is full.
    pub fn fill(&self, first: u64, costs: &mut [u32]) {
        assert!(first.saturating_add(costs.len() as u64) <= self.entries, "the array has {} entries", self.entries);
        (self.fill)(first, costs);
    }
}

impl fmt::Debug for CostArray<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CostArray").field("entries", &self.entries).finish_non_exhaustive()
    }
}
