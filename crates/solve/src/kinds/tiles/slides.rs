//! Moves as speed-solvers write them: the way that tiles slide, and how many slide together, as in `R2 D3`.

use crate::problem::{Error, Move};

/// The moves from a board of this width. Each pushes a tile, and any between it and the blank.
pub fn write(board: &[u8], width: usize, moves: &[Move]) -> Result<String, Error> {
    Ok(words(&letters(board, width, moves)?))
}

/// The moves that undo those.
pub fn undoing(board: &[u8], width: usize, moves: &[Move]) -> Result<String, Error> {
    let opposite = |letter: &char| match letter {
        'U' => 'D',
        'D' => 'U',
        'L' => 'R',
        _ => 'L',
    };
    Ok(words(&Vec::from_iter(letters(board, width, moves)?.iter().rev().map(opposite))))
}

/// The way of each tile that slides.
fn letters(board: &[u8], width: usize, moves: &[Move]) -> Result<Vec<char>, Error> {
    let mut board = board.to_vec();
    let mut letters = Vec::new();
    for step in moves {
        let cell_of = |wanted: &Move| board.iter().position(|&tile| Move::Number(tile.into()) == *wanted);
        let pushed = cell_of(step).ok_or(Error::WrongMoves)?;
        let mut blank = cell_of(&Move::Number(0)).ok_or(Error::WrongMoves)?;
        let is_in_row = pushed / width == blank / width;
        if !is_in_row && pushed % width != blank % width {
            return Err(Error::WrongMoves);
        }
        while blank != pushed {
            let (letter, next) = match (is_in_row, pushed > blank) {
                (true, true) => ('L', blank + 1),
                (true, false) => ('R', blank - 1),
                (false, true) => ('U', blank + width),
                (false, false) => ('D', blank - width),
            };
            board.swap(blank, next);
            blank = next;
            letters.push(letter);
        }
    }
    Ok(letters)
}

fn words(letters: &[char]) -> String {
    let word = |run: &[char]| if run.len() == 1 { run[0].to_string() } else { format!("{}{}", run[0], run.len()) };
    Vec::from_iter(letters.chunk_by(|one, next| one == next).map(word)).join(" ")
}
