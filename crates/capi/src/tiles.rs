//! The fast paths for sliding tiles: one group's cost, and the tracker.

use std::ptr::{null, null_mut};
use std::sync::Arc;

use pdbforge_loader::Database;
use pdbforge_loader::tiles::{Direction, Tracker};

use crate::database::PdbforgeDatabase;
use crate::guard::{Result, bytes, exclusive, give, guarded, item, shared};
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
        let heuristic = shared(database, "database")?.inner.tiles()?;
        let group = item(heuristic.groups(), group, "group")?;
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
        let heuristic = shared(database, "database")?.inner.tiles()?;
        let group = item(heuristic.groups(), group, "group")?;
        let cells = bytes(cells, count, group.tiles().len(), "cells")?;
        give(cost, "cost", group.cost(cells, blank)?.unwrap_or(PDBFORGE_NONE))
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
        let heuristic = database.tiles()?;
        let puzzle = heuristic.puzzle();
        let tiles = bytes(board, length, puzzle.goal().tiles().len(), "board")?;
        let board = puzzle.board(tiles)?;
        let started = PdbforgeTracker { inner: heuristic.track(&board), _database: database.clone() };
        give(tracker, "tracker", Box::into_raw(Box::new(started)))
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
    unsafe { tracker.as_ref() }.map_or(null(), |tracker| tracker.inner.board().tiles().as_ptr())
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
        let mut peeked = [PDBFORGE_NONE; 4];
        for (estimate, direction) in peeked.iter_mut().zip(Direction::ALL) {
            if direction as u32 != except {
                *estimate = tracker.peek(direction).unwrap_or(PDBFORGE_NONE);
            }
        }
        give(estimates.cast::<[u32; 4]>(), "estimates", peeked)
    })
}

#[inline(always)]
fn direction_of(number: u32) -> Result<Direction> {
    match number {
        PDBFORGE_UP => Ok(Direction::Up),
        PDBFORGE_LEFT => Ok(Direction::Left),
        PDBFORGE_RIGHT => Ok(Direction::Right),
        PDBFORGE_DOWN => Ok(Direction::Down),
        other => Err(Failure::argument(format!("there is no direction {other}"))),
    }
}

/// Moves the blank. A move off the board is an error, and changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_slide(tracker: *mut PdbforgeTracker, direction: u32) -> PdbforgeStatus {
    guarded(|| {
        let tracker = &mut unsafe { exclusive(tracker, "tracker") }?.inner;
        match tracker.advance(direction_of(direction)?) {
            Some(_) => Ok(()),
            None => Err(Failure::argument("that move takes the blank off the board")),
        }
    })
}

/// Takes back the latest move. At the start it does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_tracker_undo(tracker: *mut PdbforgeTracker) -> PdbforgeStatus {
    guarded(|| unsafe {
        exclusive(tracker, "tracker")?.inner.undo();
        Ok(())
    })
}
