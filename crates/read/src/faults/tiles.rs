//! Faults of sliding-tile boards.

use std::fmt;

use super::text::Quoted;
use crate::tiles::Size;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TileFault {
    /// The names are those of the common goals that the board can reach.
    #[error("the board is unsolvable: no moves lead from it to the goal{}", other_goals(.reachable))]
    Unsolvable { reachable: Vec<&'static str> },
    #[error("a goal is blank-first, blank-last, snail or a board, and not {0}")]
    UnknownGoal(Quoted),

    #[error("there is no {0} board here or on any later line")]
    NoBoard(Size),
    #[error("a {size} board has {} cells, and the count of numbers here is {numbers}", .size.cells())]
    Miscount { size: Size, numbers: usize },
    #[error("{word} is not a tile, so this is no {size} board")]
    MostlyWords { size: Size, word: Quoted },
    #[error("{word} is not a tile of a {size} board, which has 1 to {} and the blank", .size.cells() - 1)]
    UnknownTile { size: Size, word: Quoted },
    #[error("{} stands twice on this {size} board, and {} is missing", tile_name(*.twice), tile_name(*.missing))]
    Twice { size: Size, twice: usize, missing: usize },
    #[error("a row of a {size} board has {} cells, and line {line} has {found}", .size.width)]
    RowLength { size: Size, line: usize, found: usize },
    #[error("a row of a {size} board has {} cells, and this is cut into parts of {lengths:?}", .size.width)]
    Parts { size: Size, lengths: Vec<usize> },

    #[error("line {line} gives the size {stated}, and the database's is {own}")]
    OtherSize { line: usize, stated: Size, own: Size },
    #[error("as a size line, this gives {stated} as the count of boards, and it is {found}")]
    OtherCount { stated: usize, found: usize },

    #[error(
        "this can be read in two ways: as {}, or as {}; put the board in brackets, or leave out the other numbers",
        .0[0],
        .0[1]
    )]
    TwoWays(Box<[Way; 2]>),
    #[error(
        "by its title this can be read in two ways: as the tile in each cell, or as the cell of each tile; make the \
         title say \"row by row\" or \"cell of each tile\""
    )]
    UnclearTitle,
    #[error("the cell of each tile must be counted from 0, with the blank's first")]
    CellsFromOne,

    #[error("a scramble has only the letters U, D, L and R, each with any count from 1 to 9, as in `D2 R3 U`")]
    NotSlides,
    #[error(
        "move {number} of this scramble, {letter}, finds no tile to slide; the moves start from the goal {goal:?}, and \
         each letter is the way that a tile goes, not the blank"
    )]
    NoTileToSlide { number: usize, letter: char, goal: Vec<u8> },
}

/// One way to read a line as a board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Way {
    pub label: Option<String>,
    pub tiles: Vec<u8>,
    pub has_own_size: bool,
    pub has_length: bool,
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tiles: Vec<_> = self.tiles.iter().map(u8::to_string).collect();
        let mut board = format!("the board [{}]", tiles.join(" "));
        if !self.has_own_size {
            board += &format!(" of {} cells, which is the wrong size,", tiles.len());
        }
        match (&self.label, self.has_length) {
            (Some(label), false) => write!(f, "the label {label} and then {board}"),
            (Some(label), true) => write!(f, "the label {label}, {board} and then its length"),
            (None, false) => f.write_str(board.trim_end_matches(',')),
            (None, true) => write!(f, "{board} and then its length"),
        }
    }
}

fn tile_name(tile: usize) -> String {
    if tile == 0 { "the blank".to_owned() } else { format!("tile {tile}") }
}

fn other_goals(names: &[&str]) -> String {
    if names.is_empty() {
        return String::new();
    }
    let flags: Vec<_> = names.iter().map(|name| format!("`--goal {name}`")).collect();
    let keys: Vec<_> = names.iter().map(|name| format!("\"{name}\"")).collect();
    format!("; it can be solved with {}, or with a spec that has goal = {}", flags.join(" or "), keys.join(" or "))
}
