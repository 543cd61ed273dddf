//! Says why some lines are no board.

use super::readings;
use super::size::{SIDES, Size};
use super::words::{Line, Word};
use crate::input::quoted;

pub struct Complaint {
    /// How many lines belong together.
    pub lines: usize,
    pub cause: String,
}

/// Why the first of these lines start no board.
pub fn of_lines(lines: &[Line<'_>], size: Size) -> Complaint {
    let first = &lines[0];
    if !first.is_grid_row() || first.words.len() + 1 >= size.cells() {
        return Complaint { lines: 1, cause: of_words(&first.words, size) };
    }
    // A grid ends at an empty line, or when it is as high as one of its width would be.
    let width = first.words.len();
    let height = if width == size.width { size.height } else { width.max(size.height) };
    let mut rows = vec![first];
    for line in lines.iter().take(height).skip(1) {
        let adjoins = line.row.line == first.row.line + rows.len() && !line.row.is_goal;
        if !adjoins || line.words.len() > *SIDES.end() || !readings::of(line, size).is_empty() {
            break;
        }
        rows.push(line);
    }
    let cause = match rows.iter().find(|line| line.words.len() != size.width) {
        Some(odd) if rows.len() > 1 => {
            let found = odd.words.len();
            format!("a row of a {size} board has {} cells, and line {} has {found}", size.width, odd.row.line)
        }
        _ => of_words(&rows.iter().flat_map(|line| line.words.clone()).collect::<Vec<_>>(), size),
    };
    Complaint { lines: rows.len(), cause }
}

/// What keeps these words from being a board.
pub fn of_words(words: &[Word], size: Size) -> String {
    let cells = size.cells();
    let numbers = words.iter().filter(|word| word.value.is_some()).count();
    let miscount = format!("a {size} board has {cells} cells, and the count of numbers here is {numbers}");
    let Some(board) = likeliest_board(words, cells) else {
        return match words.iter().find(|word| word.value.is_none()) {
            Some(word) if 2 * numbers < cells => {
                format!("{} is not a tile, so this is no {size} board", quoted(&word.text))
            }
            _ => miscount,
        };
    };
    let mut counts = vec![0; cells];
    for word in board {
        match word.value {
            Some(value) if value <= cells as u64 => counts[value as usize % cells] += 1,
            _ => {
                let word = quoted(&word.text);
                return format!("{word} is not a tile of a {size} board, which has 1 to {} and the blank", cells - 1);
            }
        }
    }
    let twice = counts.iter().position(|&count| count > 1);
    let missing = counts.iter().position(|&count| count == 0);
    match (twice, missing) {
        (Some(twice), Some(missing)) => {
            format!("{} stands twice on this {size} board, and {} is missing", name(twice), name(missing))
        }
        _ => miscount,
    }
}

/// The words that lack the fewest tiles, if there are enough for a board, and at most a label and a length more.
fn likeliest_board(words: &[Word], cells: usize) -> Option<&[Word]> {
    if words.len() > cells + 2 {
        return None;
    }
    let lacks = |board: &[Word], tile: u64| board.iter().all(|word| word.value != Some(tile));
    words.windows(cells).take(2).min_by_key(|board| (0..cells as u64).filter(|&tile| lacks(board, tile)).count())
}

fn name(tile: usize) -> String {
    if tile == 0 { "the blank".to_owned() } else { format!("tile {tile}") }
}
