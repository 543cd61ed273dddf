//! The moves of a permutation puzzle.

use std::ffi::c_char;

use crate::database::PdbforgeDatabase;
use crate::guard::{bytes, give, guarded, item, shared, text};
use crate::status::PdbforgeStatus;

/// The count of a permutation puzzle's moves; 0 for null, or for another kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_move_count(database: *const PdbforgeDatabase) -> usize {
    let heuristic = unsafe { database.as_ref() }.and_then(|database| database.inner.permutation().ok());
    heuristic.map_or(0, |heuristic| heuristic.puzzle().moves().len())
}

/// The name of a move. Moves count from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_move_name(
    database: *const PdbforgeDatabase,
    number: usize,
    name: *mut *const c_char,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let names = database.names(database.inner.permutation()?.puzzle().moves().iter());
        give(name, "name", item(names, number, "move")?.as_ptr())
    })
}

/// Checks a state, and makes moves such as "R U' F2" on it. On failure the state is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_apply(
    database: *const PdbforgeDatabase,
    moves: *const c_char,
    state: *mut u8,
    length: usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let puzzle = database.inner.permutation()?.puzzle();
        let before = puzzle.state(bytes(state, length, database.goal.len(), "state")?)?;
        let after = puzzle.pieces_of(&puzzle.composed(&before, &puzzle.scrambled(text(moves, "moves")?)?));
        state.copy_from_nonoverlapping(after.as_ptr(), length);
        Ok(())
    })
}
