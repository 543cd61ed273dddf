//! What databases of every kind offer.

use std::ffi::{CString, c_char};
use std::ptr::{null, null_mut};
use std::sync::{Arc, OnceLock};

use pdbforge_loader::{Database, Error, Moves, Options};

use crate::guard::{Result, bytes, give, guarded, item, many_states, of_state, shared, text, zeroed};
use crate::status::{Failure, PdbforgeStatus};

/// A flag of `pdbforge_open` and `pdbforge_fetch`: read the tables into memory, map no file, and write nothing.
pub const PDBFORGE_IN_MEMORY: u32 = 1;
/// A flag of `pdbforge_open` and `pdbforge_fetch`: trust unpacked copies without hashing them.
pub const PDBFORGE_NO_VERIFY: u32 = 2;

/// An open database.
pub struct PdbforgeDatabase {
    pub(crate) inner: Arc<Database>,
    id: CString,
    kind: CString,
    pub(crate) goal: Vec<u8>,
    /// Of its vertices or moves.
    names: OnceLock<Vec<CString>>,
    moves: OnceLock<std::result::Result<Moves, Error>>,
}

impl PdbforgeDatabase {
    pub(crate) fn new(database: Database) -> Self {
        Self {
            id: c_string(database.id()),
            kind: c_string(database.kind()),
            goal: database.goal(),
            names: OnceLock::new(),
            moves: OnceLock::new(),
            inner: Arc::new(database),
        }
    }

    /// Its puzzle's moves, which are made when they are first wanted.
    pub(crate) fn moves(&self) -> Result<&Moves> {
        self.moves.get_or_init(|| self.inner.moves()).as_ref().map_err(|error| error.clone().into())
    }

    /// Names as C has them, which are made when they are first wanted.
    pub(crate) fn names<N: ToString>(&self, names: impl Iterator<Item = N>) -> &[CString] {
        self.names.get_or_init(|| names.map(c_string).collect())
    }
}

fn c_string(text: impl ToString) -> CString {
    CString::new(text.to_string()).unwrap_or_default()
}

pub(crate) fn options_of(flags: u32) -> Result<Options> {
    if flags & !(PDBFORGE_IN_MEMORY | PDBFORGE_NO_VERIFY) != 0 {
        return Err(Failure::argument(format!("the flags {flags} are not all known")));
    }
    let in_memory = flags & PDBFORGE_IN_MEMORY != 0;
    let verify = flags & PDBFORGE_NO_VERIFY == 0;
    Ok(Options::new().in_memory(in_memory).verify(verify))
}

/// Opens a database of the folder `store`, and checks every byte of it. The `reference` is a name,
/// `name@id-prefix` or an id prefix. `flags` is 0, or a sum of the flags. On failure `*database` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_open(
    store: *const c_char,
    reference: *const c_char,
    flags: u32,
    database: *mut *mut PdbforgeDatabase,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        give(database, "database", null_mut())?;
        let options = options_of(flags)?;
        let store = text(store, "store")?;
        let reference = text(reference, "reference")?;
        let opened = PdbforgeDatabase::new(options.open(store, reference)?);
        give(database, "database", Box::into_raw(Box::new(opened)))
    })
}

/// Closes a database, or does nothing with null. Pointers into it end here; its trackers stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_close(database: *mut PdbforgeDatabase) {
    if !database.is_null() {
        drop(unsafe { Box::from_raw(database) });
    }
}

/// A database's id, in 64 hex digits; null for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_id(database: *const PdbforgeDatabase) -> *const c_char {
    unsafe { database.as_ref() }.map_or(null(), |database| database.id.as_ptr())
}

/// Its kind of problem, as a spec names it; null for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_kind(database: *const PdbforgeDatabase) -> *const c_char {
    unsafe { database.as_ref() }.map_or(null(), |database| database.kind.as_ptr())
}

/// Whether its estimates are costs, and not counts of moves; false for null. The functions for boards and trackers
/// count each move as 1, so they refuse such a database.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_has_costs(database: *const PdbforgeDatabase) -> bool {
    unsafe { database.as_ref() }.is_some_and(|database| database.inner.has_costs())
}

/// Whether it is certain that no move changes the estimate by more than its cost; false for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_is_consistent(database: *const PdbforgeDatabase) -> bool {
    unsafe { database.as_ref() }.is_some_and(|database| database.inner.is_consistent())
}

/// The goal state, and the length that every state has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_goal(
    database: *const PdbforgeDatabase,
    goal: *mut *const u8,
    length: *mut usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let state = &shared(database, "database")?.goal;
        give(goal, "goal", state.as_ptr()).and(give(length, "length", state.len()))
    })
}

/// Checks a state, and gives a lower bound on its cost. A state is:
///
/// - tiles: the tile in each cell, row by row, with 0 for the blank;
/// - hanoi: the peg of each disk, the largest first;
/// - vertex-cover: for each vertex, 1 if it remains and 0 if not;
/// - permutation: for each place of each orbit, its piece times the orbit's orientations, plus its twist;
/// - rules: for each variable, the number of its value, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_estimate(
    database: *const PdbforgeDatabase,
    state: *const u8,
    length: usize,
    estimate: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let state = bytes(state, length, database.goal.len(), "state")?;
        give(estimate, "estimate", database.inner.estimate(state)?)
    })
}

/// Does what `pdbforge_estimate` does for `count` states, which lie end to end in `length` bytes. With tiles that
/// is several times as fast. On failure the estimates mean nothing, and the message names the first bad state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_estimate_many(
    database: *const PdbforgeDatabase,
    states: *const u8,
    length: usize,
    count: usize,
    estimates: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let states = many_states(states, length, count, database.goal.len())?;
        database.inner.estimate_many(states, zeroed(estimates, count, "estimates")?).map_err(of_state)
    })
}

/// Gives each group's term of the sum, for `count` states that lie end to end in `length` bytes. `values` needs room for
/// `pdbforge_table_count` of them for each state. Where a partition is also looked up in a mirror image or another
/// symmetric image, the terms are those of its largest sum. A dynamic database has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_group_values(
    database: *const PdbforgeDatabase,
    states: *const u8,
    length: usize,
    count: usize,
    values: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let states = many_states(states, length, count, database.goal.len())?;
        let values = zeroed(values, count.saturating_mul(database.inner.tables().len()), "values")?;
        database.inner.group_values(states, values).map_err(of_state)
    })
}

/// Decodes a table's costs, in the order of `pdbforge export`, with `UINT32_MAX` for no solution. It sets `*count` to
/// the count of them. With null for `costs` it does no more; otherwise `capacity` must be at least that count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_costs(
    database: *const PdbforgeDatabase,
    table: usize,
    costs: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        item(database.inner.tables(), table, "table")?;
        let array = database.inner.costs(table)?;
        let entries = usize::try_from(array.entries()).unwrap_or(usize::MAX);
        give(count, "count", entries)?;
        if costs.is_null() {
            return Ok(());
        }
        if capacity < entries {
            return Err(Failure::argument(format!("there are {entries} costs, and room for {capacity}")));
        }
        array.fill(0, zeroed(costs, entries, "costs")?);
        Ok(())
    })
}

/// The count of tables, one for each group in the spec's order; 0 for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_table_count(database: *const PdbforgeDatabase) -> usize {
    unsafe { database.as_ref() }.map_or(0, |database| database.inner.tables().len())
}

/// A table as a bare array, with no copy: its `length` bytes, and the bits that hold one entry.
/// docs/format.md says how each kind is indexed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_table(
    database: *const PdbforgeDatabase,
    table: usize,
    payload: *mut *const u8,
    length: *mut usize,
    entry_bits: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let table = item(database.inner.tables(), table, "table")?;
        give(payload, "payload", table.payload().as_ptr())?;
        give(length, "length", table.payload().len()).and(give(entry_bits, "entry_bits", table.entry_bits()))
    })
}
