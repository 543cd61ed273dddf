//! Solves any board as people do, a row at a time. The solution is long, but takes milliseconds and never fails.
//!
//! The goal's blank is first slid to the last cell. In each row but the last two, the tiles go home one by one, except
//! that the row's last two tiles go together. The last two rows are solved a column at a time, and the last three tiles
//! together. The unsolved cells always contain a cycle, so each step can be done without moving a tile that is home.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use pdbforge_core::tiles::{Board, Cells, Direction, Puzzle, mask_of};
use rustc_hash::FxHashMap;

use super::blank::way_between;

/// About the moves of the blank that it takes to move a tile by one cell.
const MOVES_PER_STEP: u32 = 4;

/// The cells of the blank and of up to three tiles. With fewer tiles, the first tile's cell fills the rest.
type Placing = [u8; 4];

/// Moves that take a board to the puzzle's goal.
pub fn solve(puzzle: &Puzzle, start: &Board) -> Vec<Direction> {
    let last = puzzle.grid().cells() as u8 - 1;
    let way_to_last = way_between(puzzle, puzzle.home(0), last);
    let mut target = puzzle.goal().clone();
    for &direction in &way_to_last {
        target.slide(puzzle, direction);
    }
    let mut board = start.clone();
    let mut moves = Vec::new();
    let mut fixed = 0;
    for homes in steps(puzzle) {
        let tiles: Vec<u8> = homes.iter().map(|&home| target.tiles()[usize::from(home)]).collect();
        for direction in bring_home(puzzle, &board, &tiles, &homes, fixed) {
            board.slide(puzzle, direction);
            moves.push(direction);
        }
        fixed |= mask_of(&homes);
    }
    moves.extend(way_to_last.into_iter().rev().map(Direction::opposite));
    moves
}

/// The cells that are filled in each step.
fn steps(puzzle: &Puzzle) -> Vec<Vec<u8>> {
    let width = puzzle.width() as u8;
    let height = puzzle.height() as u8;
    let mut steps = Vec::new();
    for row in 0..height - 2 {
        let end = (row + 1) * width;
        steps.extend((row * width..end - 2).map(|cell| vec![cell]));
        steps.push(vec![end - 2, end - 1]);
    }
    let end = (height - 1) * width;
    steps.extend((end - width..end - 2).map(|cell| vec![cell, cell + width]));
    steps.push(vec![end - 2, end - 1, end - 2 + width]);
    steps
}

/// A best-first search over the cells of some tiles and the blank, which stays off the `fixed` ones.
fn bring_home(puzzle: &Puzzle, board: &Board, tiles: &[u8], homes: &[u8], fixed: Cells) -> Vec<Direction> {
    let cell_of = |tile: u8| board.tiles().iter().position(|&other| other == tile).unwrap_or_default() as u8;
    let mut start: Placing = [cell_of(tiles[0]); 4];
    start[0] = board.blank();
    for (cell, &tile) in start[1..].iter_mut().zip(tiles) {
        *cell = cell_of(tile);
    }

    let mut arrivals = FxHashMap::from_iter([(start, None)]);
    let mut waiting = BinaryHeap::from([Reverse((promise(puzzle, start, homes), start))]);
    while let Some(Reverse((left, placing))) = waiting.pop() {
        if left == 0 {
            return path_to(placing, &arrivals);
        }
        for direction in Direction::ALL {
            let blank = placing[0];
            let Some(to) = puzzle.neighbour(blank, direction).filter(|&cell| fixed >> cell & 1 == 0) else { continue };
            let mut next = placing.map(|cell| if cell == to { blank } else { cell });
            next[0] = to;
            if let Entry::Vacant(arrival) = arrivals.entry(next) {
                arrival.insert(Some((placing, direction)));
                waiting.push(Reverse((promise(puzzle, next, homes), next)));
            }
        }
    }
    unreachable!("each step of a solvable board can be done")
}

/// A guess at the moves that are left, which is 0 only where the tiles are home.
fn promise(puzzle: &Puzzle, [blank, tiles @ ..]: Placing, homes: &[u8]) -> u32 {
    let grid = puzzle.grid();
    let mut steps = 0;
    let mut to_first_stray = None;
    for (cell, &home) in tiles.into_iter().zip(homes).filter(|&(cell, &home)| cell != home) {
        steps += u32::from(grid.distance(cell, home));
        to_first_stray.get_or_insert(u32::from(grid.distance(blank, cell)));
    }
    MOVES_PER_STEP * steps + to_first_stray.unwrap_or(0)
}

fn path_to(mut placing: Placing, arrivals: &FxHashMap<Placing, Option<(Placing, Direction)>>) -> Vec<Direction> {
    let mut path = Vec::new();
    while let Some((before, direction)) = arrivals[&placing] {
        path.push(direction);
        placing = before;
    }
    path.reverse();
    path
}
