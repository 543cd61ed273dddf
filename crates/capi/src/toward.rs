//! A heuristic to another goal.

use std::ptr::null_mut;

use pdbforge_loader::Toward;

use crate::database::PdbforgeDatabase;
use crate::guard::{bytes, give, guarded, many_states, of_state, shared, zeroed};
use crate::status::PdbforgeStatus;

/// A heuristic to one goal. It keeps its tables open, and threads may share it.
pub struct PdbforgeToward {
    inner: Toward,
    groups: usize,
}

/// Makes a heuristic to another goal, which is as fast as the database's own. On failure `*toward` is null.
///
/// It fails with `PDBFORGE_ERROR_WRONG_KIND` where the goal needs tables of its own; docs/searching.md says when.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_toward_new(
    database: *const PdbforgeDatabase,
    goal: *const u8,
    length: usize,
    toward: *mut *mut PdbforgeToward,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        give(toward, "toward", null_mut())?;
        let database = shared(database, "database")?;
        let inner = database.inner.toward(bytes(goal, length, database.goal.len(), "goal")?)?;
        let made = PdbforgeToward { inner, groups: database.inner.tables().len() };
        give(toward, "toward", Box::into_raw(Box::new(made)))
    })
}

/// Frees it, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_toward_free(toward: *mut PdbforgeToward) {
    if !toward.is_null() {
        drop(unsafe { Box::from_raw(toward) });
    }
}

/// Does what `pdbforge_estimate_many` does, for its goal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_toward_estimate_many(
    toward: *const PdbforgeToward,
    states: *const u8,
    length: usize,
    count: usize,
    estimates: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let toward = &shared(toward, "toward")?.inner;
        let states = many_states(states, length, count, toward.goal().len())?;
        toward.estimate_many(states, zeroed(estimates, count, "estimates")?).map_err(of_state)
    })
}

/// Does what `pdbforge_group_values` does, for its goal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_toward_group_values(
    toward: *const PdbforgeToward,
    states: *const u8,
    length: usize,
    count: usize,
    values: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let PdbforgeToward { inner, groups } = shared(toward, "toward")?;
        let states = many_states(states, length, count, inner.goal().len())?;
        inner.group_values(states, zeroed(values, count.saturating_mul(*groups), "values")?).map_err(of_state)
    })
}
