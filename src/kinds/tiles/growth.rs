//! A whole board, as a space of pieces for a census.
//!
//! Half of all boards are solvable, and swapping two tiles leads from one half to the other. So two tiles count as alike:
//! their order follows from the rest.

use pdbforge_core::permutation::Spot;
use pdbforge_core::tiles::{Direction, Puzzle};

use super::starter::with_named_goal;
use crate::blocks::{self, Class, Move};
use crate::error::Result;
use crate::growth::pieces::Pieces;
use crate::growth::space::Space;

/// The tiles that count as alike.
const ALIKE: [u8; 2] = [1, 2];

pub fn space_of_board(width: usize, height: usize, goal: &str) -> Result<Box<dyn Space>> {
    let (_, puzzle) = with_named_goal(width, height, goal)?;
    Ok(space(puzzle))
}

pub fn space(puzzle: Puzzle) -> Box<dyn Space> {
    space_with_slides(puzzle, 1)
}

pub fn multi_tile_space(puzzle: Puzzle) -> Box<dyn Space> {
    space_with_slides(puzzle, u8::MAX)
}

/// A move slides up to so many tiles.
fn space_with_slides(puzzle: Puzzle, most_tiles: u8) -> Box<dyn Space> {
    let grid = puzzle.grid();
    let cells = grid.cells() as u8;
    let class = |tiles: &[u8]| {
        let mut homes: Vec<u8> = tiles.iter().map(|&tile| puzzle.home(tile)).collect();
        homes.sort_unstable();
        Class { orbit: 0, homes, orientations: 1 }
    };
    let mut classes = vec![class(&[0]), class(&ALIKE)];
    classes.extend((3..cells).map(|tile| class(&[tile])));

    let mut moves = Vec::new();
    for blank in 0..cells {
        for direction in Direction::ALL {
            let mut spots: Vec<Spot> = (0..cells).map(|place| Spot { place, twist: 0 }).collect();
            let mut cell = blank;
            for _ in 0..most_tiles {
                let Some(next) = puzzle.neighbour(cell, direction) else { break };
                spots[usize::from(next)].place = cell;
                spots[usize::from(blank)].place = next;
                moves.push(Move { spots: spots.clone(), blank: Some(blank) });
                cell = next;
            }
        }
    }
    let orbits = std::iter::once(0..grid.cells()).collect();
    let space = blocks::Space { orbits, classes, moves };
    Box::new(Pieces::new(space, f64::INFINITY, Box::new(move |spots| write(&puzzle, spots))))
}

/// The solvable one of the two boards that a state stands for.
fn write(puzzle: &Puzzle, spots: &[Spot]) -> String {
    let cell_of = |tile: u8| usize::from(spots[usize::from(puzzle.home(tile))].place);
    let mut tiles = vec![0; spots.len()];
    for tile in 0..spots.len() as u8 {
        tiles[cell_of(tile)] = tile;
    }
    let board = puzzle.board(&tiles).or_else(|_| {
        tiles.swap(cell_of(ALIKE[0]), cell_of(ALIKE[1]));
        puzzle.board(&tiles)
    });
    board.expect("one of the two boards is solvable").to_string()
}
