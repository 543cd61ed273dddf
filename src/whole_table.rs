//! A table that has the distance of every state of its puzzle.

/// The states that the entries of such a table stand for. The entries are those of its [array](pdbforge_core::CostArray).
pub trait WholeTable: Sync {
    /// How many states an entry stands for. That is more than one only with symmetry.
    fn weight(&self, _entry: u64) -> u64 {
        1
    }

    /// One of the states of an entry that has a cost. If `choice` is uniformly random, and entries are drawn in
    /// proportion to their weights, then every state is equally likely.
    fn state(&self, entry: u64, choice: u64) -> Vec<u8>;
}

/// Where each entry stands for one state, a function from entries to states is enough.
impl<F: Fn(u64) -> Vec<u8> + Sync> WholeTable for F {
    fn state(&self, entry: u64, _: u64) -> Vec<u8> {
        self(entry)
    }
}

/// Such a table, if a group has one.
pub type MaybeWhole<'a> = Option<Box<dyn WholeTable + 'a>>;
