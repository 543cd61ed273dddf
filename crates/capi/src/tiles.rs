//! The fast paths for sliding tiles: one group's cost, and the tracker.

use std::ptr::null_mut;
use std::sync::Arc;

use pdbforge_loader::Database;
use pdbforge_loader::tiles::{Direction, Tracker};

use crate::database::PdbforgeDatabase;
use crate::guard::{bytes, exclusive, give, guarded, item, shared};
use crate::status::{Failure, PdbforgeStatus};

/// The blank's directions. Each one's opposite is 3 less it.
pub const PDBFORGE_UP: u32 = 0;
pub const PDBFORGE_LEFT: u32 = 1;
pub const PDBFORGE_RIGHT: u32 = 2;
pub const PDBFORGE_DOWN: u32 = 3;
/// In place of a cost: there is no such move, or no solution.
pub const PDBFORGE_NONE: u32 = 0xFFFF_FFFF;

/// A board's columns and rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tiles_size(
    database: *const PdbforgeDatabase,
    width: *mut usize,
    height: *mut usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let puzzle = shared(database, "database")?.inner.tiles()?.puzzle();
        give(width, "width", puzzle.width()).and(give(height, "height", puzzle.height()))
    })
}

/// The tiles of one table's group, in ascending order. A dynamic database has no groups.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tiles_group(
    database: *const PdbforgeDatabase,
    group: usize,
    tiles: *mut *const u8,
    count: *mut usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let group = item(shared(database, "database")?.inner.tiles()?.groups(), group, "group")?;
        give(tiles, "tiles", group.tiles().as_ptr()).and(give(count, "count", group.tiles().len()))
    })
}

/// One table's cost, with its group's tiles on `cells` and the blank on `blank`; or PDBFORGE_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tiles_cost(
    database: *const PdbforgeDatabase,
    group: usize,
    cells: *const u8,
    count: usize,
    blank: u8,
    cost: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let group = item(shared(database, "database")?.inner.tiles()?.groups(), group, "group")?;
        give(
            cost,
            "cost",
            group.cost(bytes(cells, count, group.tiles().len(), "cells")?, blank)?.unwrap_or(PDBFORGE_NONE),
        )
    })
}

/// Follows a board through a depth-first search, and redoes only the table lookups that a move changes.
pub struct PdbforgeTracker {
    /// It borrows from the database, so it is dropped first.
    inner: Tracker<'static>,
    _database: Arc<Database>,
}

/// Checks a board, and starts to follow it. On failure `*tracker` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_new(
    database: *const PdbforgeDatabase,
    board: *const u8,
    length: usize,
    tracker: *mut *mut PdbforgeTracker,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        give(tracker, "tracker", null_mut())?;
        // What this borrows is inside the `Arc`, of which the tracker keeps a clone.
        let database: &'static Arc<Database> = &shared(database, "database")?.inner;
        let (heuristic, puzzle) = database.tiles().map(|heuristic| (heuristic, heuristic.puzzle()))?;
        let inner = heuristic.track(&puzzle.board(bytes(board, length, puzzle.goal().tiles().len(), "board")?)?);
        give(tracker, "tracker", Box::into_raw(Box::new(PdbforgeTracker { inner, _database: database.clone() })))
    })
}

/// Frees a tracker, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_free(tracker: *mut PdbforgeTracker) {
    if !tracker.is_null() {
        drop(unsafe { Box::from_raw(tracker) });
    }
}

/// The estimate for the board as it is now; PDBFORGE_NONE for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_value(tracker: *const PdbforgeTracker) -> u32 {
    unsafe { tracker.as_ref() }.map_or(PDBFORGE_NONE, |tracker| tracker.inner.value())
}

/// The board as it is now, until the tracker is next used; null for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_board(tracker: *const PdbforgeTracker) -> *const u8 {
    unsafe { tracker.as_ref() }.map_or(std::ptr::null(), |tracker| tracker.inner.board().tiles().as_ptr())
}

/// Gives four estimates, those after a move in each direction, with their cache misses overlapped.
/// A move off the board gets PDBFORGE_NONE. So does `except`, which may itself be PDBFORGE_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_peek(
    tracker: *mut PdbforgeTracker,
    except: u32,
    estimates: *mut u32,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let tracker = &mut exclusive(tracker, "tracker")?.inner;
        tracker.prefetch();
        let peek = |direction: Direction| (direction as u32 != except).then(|| tracker.peek(direction)).flatten();
        give(estimates.cast(), "estimates", Direction::ALL.map(peek).map(|estimate| estimate.unwrap_or(PDBFORGE_NONE)))
    })
}

/// Moves the blank. A move off the board is an error, and changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_slide(tracker: *mut PdbforgeTracker, direction: u32) -> PdbforgeStatus {
    guarded(|| {
        let tracker = &mut unsafe { exclusive(tracker, "tracker") }?.inner;
        let direction = match direction {
            PDBFORGE_UP => Direction::Up,
            PDBFORGE_LEFT => Direction::Left,
            PDBFORGE_RIGHT => Direction::Right,
            PDBFORGE_DOWN => Direction::Down,
            other => return Err(Failure::argument(format!("there is no direction {other}"))),
        };
        tracker.slide(direction).map(drop).ok_or_else(|| Failure::argument("that move takes the blank off the board"))
    })
}

/// Takes back the latest move. At the start it does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_undo(tracker: *mut PdbforgeTracker) -> PdbforgeStatus {
    guarded(|| unsafe { exclusive(tracker, "tracker") }.map(|tracker| tracker.inner.undo()))
}
