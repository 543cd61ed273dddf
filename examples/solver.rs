//! An optimal sliding-tile solver that needs only `pdbforge-loader`.
//!
//! `echo 8 7 6 0 4 1 2 5 3 | cargo run --release --example solver -- artifacts eight-4-4`

use pdbforge_loader::Database;
use pdbforge_loader::tiles::{Board, Direction, Tracker};

/// Looks for the goal within `budget` more moves, and leaves the blank's moves to it in `path`.
fn search(tracker: &mut Tracker<'_>, goal: &Board, budget: u32, path: &mut Vec<Direction>) -> bool {
    if budget == 0 {
        return tracker.board() == goal;
    }
    let back = path.last().map(|last| last.opposite());
    tracker.prefetch();
    for direction in Direction::ALL.into_iter().filter(|&direction| Some(direction) != back) {
        if tracker.peek(direction).is_some_and(|estimate| estimate < budget) {
            tracker.advance(direction);
            path.push(direction);
            if search(tracker, goal, budget - 1, path) {
                return true;
            }
            path.pop();
            tracker.undo();
        }
    }
    false
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [store, name] = &arguments[..] else { return Err("usage: solver STORE NAME < BOARDS".into()) };
    let database = Database::open(store, name).map_err(|error| error.to_string())?;
    let heuristic = database.tiles()?;
    let puzzle = heuristic.puzzle();

    for line in std::io::stdin().lines() {
        let tiles: Vec<u8> = line?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let board = puzzle.board(&tiles).map_err(|error| error.to_string())?;
        let (mut tracker, mut path) = (heuristic.track(&board), Vec::new());
        // Every solution's length has the parity of the Manhattan distance.
        let mut bound = tracker.value() + (tracker.value() + puzzle.manhattan(&board)) % 2;
        while !search(&mut tracker, puzzle.goal(), bound, &mut path) {
            bound += 2;
        }
        println!("{} moves: {path:?}", path.len());
    }
    Ok(())
}
