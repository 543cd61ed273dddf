//! The moves of a puzzle.

use std::ffi::c_char;

use pdbforge_loader::Successors;

use crate::database::PdbforgeDatabase;
use crate::guard::{bytes, copy_if_wanted, give, guarded, item, many_states, null_pointer, of_state, shared, text};
use crate::status::{Failure, PdbforgeStatus};

/// The count of a permutation puzzle's moves; 0 for null, or for another kind. `pdbforge_moves` serves every puzzle.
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

/// The count of the moves of a puzzle of any kind. A state may allow only some of them.
///
/// - tiles: the blank's directions, as a tracker numbers them; in the multi-tile metric, four for each length;
/// - hanoi: the ordered pairs of pegs;
/// - permutation: the spec's moves;
/// - rules: the rules, with one move for each outcome of a rule that chooses values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_moves(database: *const PdbforgeDatabase, count: *mut usize) -> PdbforgeStatus {
    guarded(|| unsafe { give(count, "count", shared(database, "database")?.moves()?.count()) })
}

/// The name of a move of any puzzle. Moves count from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_move_name(
    database: *const PdbforgeDatabase,
    number: usize,
    name: *mut *const c_char,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let moves = database.moves()?;
        let names = database.names((0..moves.count()).filter_map(|step| moves.name(step)));
        give(name, "name", item(names, number, "move")?.as_ptr())
    })
}

/// Checks a permutation puzzle's state, and makes moves such as "R U' F2" on it. On failure the state is as it was.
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

/// Makes one of `moves` on each of `count` states, which lie end to end in `length` bytes. On failure the message names
/// the first state that is bad or does not allow its move. That state and all later ones are then as they were.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_apply_many(
    database: *const PdbforgeDatabase,
    moves: *const u32,
    states: *mut u8,
    length: usize,
    count: usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        many_states(states, length, count, database.goal.len())?;
        if moves.is_null() {
            return Err(null_pointer("moves"));
        }
        let moves = std::slice::from_raw_parts(moves, count);
        database.moves()?.apply(std::slice::from_raw_parts_mut(states, length), moves).map_err(of_state)
    })
}

/// The caller's arrays for `pdbforge_successors`. Each has room for `capacity` successors, or is null if it is not wanted.
#[repr(C)]
pub struct PdbforgeSuccessors {
    /// `pdbforge_moves` for each state is always enough.
    pub capacity: usize,
    /// Gets the successors, end to end.
    pub states: *mut u8,
    /// Gets the number of the state that each move was made on.
    pub parents: *mut u32,
    /// Gets each move's number.
    pub moves: *mut u32,
    /// Gets each move's cost, which is 1 in a puzzle without costs.
    pub costs: *mut u32,
}

/// Makes every move on each of `count` states, which lie end to end in `length` bytes. The successors come in the order
/// of their parents, and then of their moves. It sets `*found` to their count, even where it fails for lack of room.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_successors(
    database: *const PdbforgeDatabase,
    states: *const u8,
    length: usize,
    count: usize,
    successors: *const PdbforgeSuccessors,
    found: *mut usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        give(found, "found", 0)?;
        let database = shared(database, "database")?;
        let room = shared(successors, "successors")?;
        let states = many_states(states, length, count, database.goal.len())?;
        let mut made = Successors::default();
        database.moves()?.successors(states, &mut made).map_err(of_state)?;
        let total = made.moves.len();
        give(found, "found", total)?;
        if total > room.capacity {
            return Err(Failure::argument(format!("there are {total} successors, and room for {}", room.capacity)));
        }
        copy_if_wanted(&made.states, room.states);
        copy_if_wanted(&made.parents, room.parents);
        copy_if_wanted(&made.moves, room.moves);
        copy_if_wanted(&made.costs, room.costs);
        Ok(())
    })
}
