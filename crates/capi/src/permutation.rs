//! The moves of a permutation puzzle.

use std::ffi::c_char;

use crate::database::PdbforgeDatabase;
use crate::guard::{bytes, give, guarded, item, shared, text};
use crate::status::PdbforgeStatus;

/// The count of a permutation puzzle's moves; 0 for null, or for another kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_move_count(database: *const PdbforgeDatabase) -> usize {
    let Some(database) = (unsafe { database.as_ref() }) else {
        return 0;
    };
    match database.inner.permutation_puzzle() {
        Ok(puzzle) => puzzle.moves().len(),
        Err(_) => 0,
    }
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
        let puzzle = database.inner.permutation_puzzle()?;
        let names = database.names(puzzle.moves().iter());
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
        let puzzle = database.inner.permutation_puzzle()?;
        let before = puzzle.state(bytes(state, length, database.goal.len(), "state")?)?;
        let scramble = puzzle.scrambled(text(moves, "moves")?)?;
        let after = puzzle.pieces_of(&puzzle.composed(&before, &scramble));
        state.copy_from_nonoverlapping(after.as_ptr(), length);
        Ok(())
    })
}
