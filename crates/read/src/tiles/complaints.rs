//! Says why some lines are no board.

use super::readings;
use super::size::{SIDES, Size};
use super::slides::are_nearly_slides;
use super::words::{Line, Word};
use crate::faults::{TileFault, quoted};
use crate::rows::words::has_prose;

pub struct Complaint {
    /// How many lines belong together.
    pub lines: usize,
    pub cause: TileFault,
}

/// Whether the first line could be a mistyped row, and the rows below it are one short of whole grids.
pub fn is_faulty_first_row(lines: &[Line<'_>], size: Size) -> bool {
    let first = &lines[0];
    let numbers = first.words.iter().filter(|word| word.value.is_some()).count();
    let is_title = has_prose(&first.row.text) && numbers + 1 < size.width.max(3);
    if first.grid_row(size).is_some() || first.words.len() > size.width + 1 || is_title {
        return false;
    }
    let rows = lines[1..].iter().take_while(|line| !line.row.follows_gap && line.grid_row(size).is_some()).count();
    rows % size.height == size.height - 1
}

/// Whether all but one of the first lines are the rows of a grid.
pub fn is_nearly_grid(lines: &[Line<'_>], size: Size) -> bool {
    let faulty = |grid: &[Line<'_>]| grid.iter().filter(|line| line.grid_row(size).is_none()).count();
    lines.get(..size.height).is_some_and(|grid| faulty(grid) <= 1)
}

/// Why the first of these lines start no board. All the lines of a faulty grid or column go with it, so that the next
/// board is read from its own first line.
pub fn of_lines(lines: &[Line<'_>], size: Size) -> Complaint {
    let first = &lines[0];
    if are_nearly_slides(first) {
        return Complaint { lines: 1, cause: TileFault::NotSlides };
    }
    let is_tile = |line: &Line<'_>| line.is_cell() && line.words[0].text.len() <= 2;
    if let Some(column) = lines.get(..size.cells())
        && column.iter().filter(|line| !is_tile(line)).count() <= 1
        && column.iter().all(|line| line.words.len() <= 2)
    {
        let words: Vec<Word> = column.iter().flat_map(|line| line.words.clone()).collect();
        return Complaint { lines: column.len(), cause: of_words(&words, size) };
    }
    let is_own_row = first.grid_row(size).is_some() || is_faulty_first_row(lines, size);
    if !is_own_row && (!first.is_grid_row() || first.words.len() + 1 >= size.cells()) {
        return Complaint { lines: 1, cause: of_words(&first.words, size) };
    }
    // A grid ends at an empty line, or when it is as high as one of its width would be.
    let height = if is_own_row { size.height } else { first.words.len().max(size.height) };
    let mut rows = vec![first];
    let mut rules = 0;
    for line in &lines[1..] {
        let adjoins = !line.row.follows_gap && !line.row.is_goal;
        if rows.len() == height + rules
            || !adjoins
            || line.words.len() > *SIDES.end()
            || !readings::of(line, size).is_empty()
        {
            break;
        }
        // A rule between rows is a line here only if it is mistyped.
        if line.row.text.contains("---") {
            rules += 1;
        }
        rows.push(line);
    }
    let cells_of = |line: &Line<'_>| line.grid_row(size).unwrap_or_else(|| line.words.clone());
    let cause = match rows.iter().find(|line| cells_of(line).len() != size.width) {
        Some(odd) if rows.len() > 1 => TileFault::RowLength { size, line: odd.row.line, found: odd.words.len() },
        _ => of_words(&rows.iter().flat_map(|line| cells_of(line)).collect::<Vec<_>>(), size),
    };
    Complaint { lines: rows.len(), cause }
}

/// What keeps these words from being a board.
pub fn of_words(words: &[Word], size: Size) -> TileFault {
    let cells = size.cells();
    let numbers = words.iter().filter(|word| word.value.is_some()).count();
    let miscount = TileFault::Miscount { size, numbers };
    let Some(board) = likeliest_board(words, cells) else {
        return match words.iter().find(|word| word.value.is_none()) {
            Some(word) if 2 * numbers < cells => TileFault::MostlyWords { size, word: quoted(&word.text) },
            _ => miscount,
        };
    };
    let mut counts = vec![0; cells];
    for word in board {
        match word.value {
            Some(value) if value <= cells as u64 => counts[value as usize % cells] += 1,
            _ => {
                return TileFault::UnknownTile { size, word: quoted(&word.text) };
            }
        }
    }
    let twice = counts.iter().position(|&count| count > 1);
    let missing = counts.iter().position(|&count| count == 0);
    match (twice, missing) {
        (Some(twice), Some(missing)) => TileFault::Twice { size, twice, missing },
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
