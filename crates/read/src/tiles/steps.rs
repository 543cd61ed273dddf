//! Makes the moves of a text on a board.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

use super::slides::blank_directions;
use crate::faults::Fault;
use crate::steps::{Refusal, make_each};

const FORMS: &str = "a tile's number, the way that tiles slide as in R2, or a name such as blank-up";
const WAYS: [&str; 4] = ["up", "left", "right", "down"];

/// The board that some moves leave. In the multi-tile metric, a tile's number pushes the tiles up to the blank too.
pub fn apply(text: &str, board: &Board, puzzle: &Puzzle, is_multi_tile: bool) -> Result<Board, Fault> {
    let mut board = board.clone();
    make_each(text, |word| {
        let directions = match word.parse::<u64>() {
            Ok(tile) => {
                way_to(tile, &board, puzzle).filter(|way| is_multi_tile || way.len() == 1).ok_or(Refusal::NotAllowed)?
            }
            Err(_) => named(word).or_else(|| blank_directions(word)).ok_or(Refusal::Unknown(FORMS))?,
        };
        for direction in directions {
            board.slide(puzzle, direction).ok_or(Refusal::NotAllowed)?;
        }
        Ok(())
    })?;
    Ok(board)
}

/// The blank's straight way to a tile, if there is one.
fn way_to(tile: u64, board: &Board, puzzle: &Puzzle) -> Option<Vec<Direction>> {
    for direction in Direction::ALL {
        let mut cell = board.blank();
        let mut way = Vec::new();
        while let Some(next) = puzzle.neighbour(cell, direction) {
            cell = next;
            way.push(direction);
            if u64::from(board.tiles()[usize::from(cell)]) == tile {
                return Some(way);
            }
        }
    }
    None
}

/// The blank's way for a name such as `blank-up` or `blank-left-2`.
fn named(word: &str) -> Option<Vec<Direction>> {
    let word = word.to_ascii_lowercase();
    let rest = word.strip_prefix("blank-")?;
    let (way, count) = rest.split_once('-').unwrap_or((rest, "1"));
    let direction = Direction::ALL[WAYS.iter().position(|&known| known == way)?];
    Some(vec![direction; count.parse::<u8>().ok()?.into()])
}
