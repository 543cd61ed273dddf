//! Tells a title from a faulty board, and finds what a title says of the numbers below it.

use super::size::Size;
use super::slides::are_nearly_slides;
use super::words::Line;
use crate::rows::words::{is_among, is_digits, letter_runs};

const CELLS: &str = "cell cells position positions pos location locations place places index indices square squares";

/// What the numbers of a board stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Listing {
    /// The tile in each cell, row by row.
    #[default]
    Tiles,
    /// The tile in each cell, column by column.
    Columns,
    /// The cell of each tile, the blank's first.
    Cells,
    /// Either `Tiles` or `Cells`.
    Unclear,
}

impl Listing {
    /// The listing that a title or a label speaks of, if any.
    pub fn named_in(text: &str) -> Option<Self> {
        let words = letter_runs(text);
        let mut listing = None;
        for at in 0..words.len() {
            let ahead: Vec<&str> = words[at..].iter().take(4).map(String::as_str).collect();
            match ahead[..] {
                [cell, "of" | "for", "each" | "every", "tile"] if is_among(cell, CELLS) => return Some(Self::Cells),
                ["each", "tile", "s", cell] if is_among(cell, CELLS) => return Some(Self::Cells),
                ["column", "major", ..] | ["column", "by", "column", ..] => return Some(Self::Columns),
                ["row", "major", ..] | ["row", "by", "row", ..] => return Some(Self::Tiles),
                [cell, "of" | "for", "the", "tiles"] | [cell, "of" | "for", "tiles", ..] if is_among(cell, CELLS) => {
                    listing = Some(Self::Unclear);
                }
                ["tile", cell] if at == 0 && is_among(cell, CELLS) => listing = Some(Self::Unclear),
                ["inverse", "permutation" | "permutations", ..] => listing = Some(Self::Unclear),
                _ => {}
            }
        }
        listing
    }

    /// The listing of columns such as `pos_of_tile_1`, from the letters of their names.
    pub fn of_columns(stem: &str) -> Option<Self> {
        match stem.split_once("of") {
            Some((cell, "tile" | "")) if is_among(cell, CELLS) => Some(Self::Cells),
            _ => None,
        }
    }
}

/// Whether a line has a word that could be a mistyped packed board, or is mostly tiles or moves.
pub fn is_nearly_board(line: &Line<'_>, size: Size) -> bool {
    let mut numbers = 0;
    let mut other_words = 0;
    for word in &line.words {
        let digits = word.text.chars().filter(char::is_ascii_digit).count();
        let is_nearly_packed = match line.words.len() {
            1 => digits > 4 || 2 * digits > word.text.len(),
            2 => digits > 4 && word.text.len().abs_diff(size.cells()) <= 1 && !word.text.contains('-'),
            _ => is_digits(&word.text) && digits == size.cells() && digits > 4,
        };
        if is_nearly_packed {
            return true;
        }
        if word.value.is_some() {
            numbers += 1;
        } else if word.text.contains(char::is_alphabetic) {
            other_words += 1;
        }
    }
    let is_mostly_tiles = numbers > other_words && (other_words == 0 || 2 * numbers >= size.cells());
    is_mostly_tiles || are_nearly_slides(line)
}
