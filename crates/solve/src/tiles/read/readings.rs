//! The ways in which one line's words can be a board.

use std::fmt;

use super::words::{Line, Word};

/// A line may have so many numbers after its board, such as its length and a count of nodes.
const MOST_AFTER: usize = 4;
/// And so many words in all before it.
const MOST_BEFORE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    pub fn cells(self) -> usize {
        self.width * self.height
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// Each tile once. They may be those of a larger board.
    pub tiles: Vec<u8>,
    pub label: Option<String>,
    /// How many words stand before the board, and after it.
    pub layout: (usize, usize),
}

impl Reading {
    pub fn describe(&self, size: Size) -> String {
        let tiles = self.tiles.iter().map(u8::to_string).collect::<Vec<_>>().join(" ");
        let board = match self.tiles.len() {
            cells if cells == size.cells() => format!("the board [{tiles}]"),
            cells => format!("the board [{tiles}] of {cells} cells, which is the wrong size,"),
        };
        match (&self.label, self.layout.1) {
            (Some(label), 0) => format!("the label {label} and then {board}"),
            (Some(label), _) => format!("the label {label}, {board} and then its length"),
            (None, 0) => board.trim_end_matches(',').to_owned(),
            (None, _) => format!("{board} and then its length"),
        }
    }
}

/// The words as tiles, if they are each tile once. The blank may be the highest number.
fn tiles(words: &[Word<'_>]) -> Option<Vec<u8>> {
    let (cells, mut seen) = (words.len() as u64, 0_u64);
    let tile = |word: &Word<'_>| {
        let tile = word.value.filter(|&value| value <= cells)? % cells;
        (seen >> tile & 1 == 0).then(|| seen |= 1 << tile).map(|()| tile as u8)
    };
    words.iter().map(tile).collect()
}

/// The board that is all of these words.
pub fn exactly(words: &[Word<'_>], size: Size) -> Option<Reading> {
    let tiles = (words.len() == size.cells()).then(|| tiles(words))??;
    Some(Reading { tiles, label: None, layout: (0, 0) })
}

/// The boards of a line that holds nothing else, as a list of lists does.
pub fn side_by_side(line: &Line<'_>, size: Size) -> Option<Vec<Reading>> {
    line.words.chunks(size.cells()).map(|words| exactly(words, size)).collect()
}

/// Every way to read a line as one board, with a label before it and figures after it.
pub fn of(line: &Line<'_>, size: Size) -> Vec<Reading> {
    let plain = windows(&line.words, size);
    if !plain.is_empty() {
        return plain;
    }
    let others = line.unpacked(size.width, size.cells()).into_iter().chain(line.fields());
    others.map(|words| windows(&words, size)).find(|found| !found.is_empty()).unwrap_or_default()
}

fn windows(words: &[Word<'_>], size: Size) -> Vec<Reading> {
    let numbers =
        |words: &[Word<'_>]| words.iter().filter(|word| word.value.is_some() && !word.text.is_empty()).count();
    // Another separator than those within the board, such as a bracket or a colon, sets it off.
    let set_off = |start: usize, end: usize| {
        let differs = |edge: usize| {
            edge == 0
                || words
                    .get(edge)
                    .is_none_or(|edge| words[start + 1..end].iter().all(|word| word.before != edge.before))
        };
        differs(start) && differs(end)
    };
    let of_length = |cells: usize| {
        (0..(words.len() + 1).saturating_sub(cells).min(MOST_BEFORE + 1)).filter_map(move |start| {
            let (tiles, end) = (tiles(&words[start..start + cells])?, start + cells);
            let (before, after, clear) = (&words[..start], &words[end..], set_off(start, end));
            let named = || before.iter().find(|word| word.value.is_some() && !word.text.is_empty()).or(before.first());
            let label =
                named().map(|word| word.text.trim_end_matches('.').to_owned()).filter(|label| !label.is_empty());
            let reading = Reading { tiles, label, layout: (start, after.len()) };
            // So many other numbers could be a second board, which must not be lost.
            let allowed = if clear {
                numbers(before) + numbers(after) < cells
            } else {
                numbers(before) <= 1 && numbers(after) <= MOST_AFTER.min(cells - 1)
            };
            allowed.then_some((reading, clear))
        })
    };
    let mut found: Vec<_> = of_length(size.cells()).collect();
    if found.iter().any(|&(_, clear)| clear) {
        found.retain(|&(_, clear)| clear);
    } else if !found.is_empty() {
        // What looks like a board with its figures may be a larger board.
        let is_size =
            |cells: &usize| (2..=8).any(|width| cells.is_multiple_of(width) && (2..=8).contains(&(cells / width)));
        found.extend((size.cells() + 1..=size.cells() + MOST_AFTER + 1).filter(is_size).flat_map(of_length));
    }
    found.into_iter().map(|(reading, _)| reading).collect()
}

/// What keeps these words from being a board.
pub fn complaint(words: &[Word<'_>], size: Size) -> String {
    let (cells, numbers) = (size.cells(), words.iter().filter(|word| word.value.is_some()).count());
    let quoted = |word: &Word<'_>| format!("{:?}", format!("{:.40}", word.text));
    let flaws = |board: &&[Word<'_>]| {
        (0..cells as u64).filter(|&tile| board.iter().all(|word| word.value != Some(tile))).count()
    };
    let board = words.windows(cells).take(2).min_by_key(flaws).filter(|_| words.len() <= cells + 2);
    let Some(board) = board else {
        return match words.iter().find(|word| word.value.is_none()) {
            Some(word) if 2 * numbers < cells => format!("{} is not a tile, so this is no {size} board", quoted(word)),
            _ => format!("a {size} board has {cells} cells, and the count of numbers here is {numbers}"),
        };
    };
    if let Some(word) = board.iter().find(|word| word.value.is_none_or(|value| value > cells as u64)) {
        return format!("{} is not a tile of a {size} board, which has 1 to {} and the blank", quoted(word), cells - 1);
    }
    let count =
        |tile: &u64| board.iter().filter(|word| word.value.is_some_and(|value| value % cells as u64 == *tile)).count();
    let name = |tile: u64| if tile == 0 { "the blank".to_owned() } else { format!("tile {tile}") };
    match ((0..cells as u64).find(|tile| count(tile) > 1), (0..cells as u64).find(|tile| count(tile) == 0)) {
        (Some(twice), Some(missing)) => {
            format!("{} stands twice on this {size} board, and {} is missing", name(twice), name(missing))
        }
        _ => format!("a {size} board has {cells} cells, and the count of numbers here is {numbers}"),
    }
}
