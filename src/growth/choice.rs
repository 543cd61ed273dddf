//! Chooses how to search a space within a budget, and says what that needs.

use pdbforge_core::units;
use pdbforge_store::writing::free_disk;

use super::lists;
use super::space::{Index, IndexNeeds, Space};
use crate::building::Budget;
use crate::error::{Result, fail};
use crate::wording;

/// What the process takes apart from the search.
/// With the GPU's code, more of the program is resident, even if that code never runs.
pub const OVERHEAD: u64 = if cfg!(feature = "gpu") { 24 << 20 } else { 16 << 20 };
/// A space whose index needs more memory is too large to index, unless the budget does allow that.
const MOST_MEMORY_TO_ASK_FOR: u64 = 32 << 30;
/// An index that takes less memory is not worth avoiding.
const SMALL_INDEX: u64 = 64 << 20;

pub enum Method<'a> {
    Index(Box<dyn Index + 'a>),
    /// The search of lists, which ends when it has taken so much memory.
    Lists {
        memory: u64,
    },
}

/// A method, and a sentence on what it needs.
pub struct Choice<'a> {
    pub method: Method<'a>,
    pub note: String,
}

/// `name` is what errors call the space.
pub fn choose<'a>(name: &str, space: &'a dyn Space, depth: Option<u64>, budget: &Budget<'_>) -> Result<Choice<'a>> {
    let room = budget.memory.saturating_sub(OVERHEAD);
    let mut indexes = space.indexes();
    indexes.retain(|index| !index.needs().spills || budget.scratch.is_some());
    let least_memory = indexes.iter().map(|index| index.needs().memory).min().unwrap_or(u64::MAX);
    let states = states_in_words(space.most_states());
    let by_lists = |note| Ok(Choice { method: Method::Lists { memory: room }, note });

    // Lists are smaller than an index if the moves reach little of it, at all or within the depth.
    let within_depth =
        depth.map_or(f64::INFINITY, |depth| 2.0 * (space.most_parents().max(2) as f64).powf(depth as f64));
    let of_lists = lists::memory(space, space.most_states().min(within_depth));
    let is_index_wasteful = least_memory > SMALL_INDEX.max(of_lists) && !budget.always_spills;
    if of_lists <= room && (is_index_wasteful || least_memory > room) {
        let memory = units::bytes(of_lists + OVERHEAD);
        return by_lists(format!("{states}; listing them takes up to {memory} of memory"));
    }

    if let Some(index) = indexes.into_iter().find(|index| index.needs().memory <= room) {
        let needs = index.needs();
        let mut note = format!("{states}; the search takes about {} of memory", units::bytes(needs.memory + OVERHEAD));
        if needs.spills {
            check_disk(name, needs, budget)?;
            note += &format!(", and up to {} of scratch", units::bytes(2 * needs.snapshot_bytes));
        }
        return Ok(Choice { method: Method::Index(index), note });
    }

    let memory = units::bytes(budget.memory);
    if least_memory <= MOST_MEMORY_TO_ASK_FOR && depth.is_none() {
        let least = wording::bytes_at_least(least_memory + OVERHEAD);
        fail!(
            TooLarge,
            "{name} is too large: it needs {least} of memory at the least, and may take {memory}; with a depth, as in \
             --depth 20, it gives its first levels as far as memory goes"
        );
    }
    by_lists(format!(
        "{states}, which are too many to index; it lists the first levels, as far as {memory} of memory goes"
    ))
}

pub fn states_in_words(most: f64) -> String {
    match most {
        ..1e15 => format!("up to {} states", units::count(most.round() as u64)),
        f64::INFINITY => "perhaps over 1e308 states".to_owned(),
        _ => format!("up to {most:.1e} states"),
    }
}

/// A search that spills holds two snapshots at once. How well they compress is not known, so room for one suffices.
fn check_disk(name: &str, needs: IndexNeeds, budget: &Budget<'_>) -> Result<()> {
    let Some(folder) = &budget.scratch else { return Ok(()) };
    let room = free_disk(folder);
    if room < needs.snapshot_bytes {
        fail!(
            TooLarge,
            "{name} is too large: it needs up to {} of disk for scratch, and {} has {} free; --scratch chooses another \
             folder",
            units::bytes(2 * needs.snapshot_bytes),
            folder.display(),
            units::bytes(room)
        );
    }
    Ok(())
}
