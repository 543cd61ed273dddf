//! The ways in which one line's words can be a board.

use super::size::{Size, is_count_of_cells};
use super::words::{Line, Word};
use crate::faults::{Fault, TileFault, Way};
use crate::rows::words::check_figures;

/// A line may have so many numbers after its board, such as its length and a count of nodes.
const MOST_AFTER: usize = 4;
/// A line may have so many words before its board.
const MOST_BEFORE: usize = 8;

/// How many words stand before a board, and after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout {
    pub before: usize,
    pub after: usize,
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// Each tile once. They may be those of a larger board.
    pub tiles: Vec<u8>,
    /// Whether they were written from 1 up to the count of cells.
    pub counts_from_one: bool,
    pub label: Option<String>,
    pub layout: Layout,
    /// What else on the line speaks against it.
    pub fault: Option<Fault>,
}

impl Reading {
    pub fn way(&self, size: Size) -> Way {
        let has_own_size = self.tiles.len() == size.cells();
        Way { label: self.label.clone(), tiles: self.tiles.clone(), has_own_size, has_length: self.layout.after > 0 }
    }
}

/// The words as a board of any size, if they are each tile once. The blank may be the highest number.
fn whole(words: &[Word]) -> Option<Reading> {
    let cells = words.len() as u64;
    let mut tiles = Vec::with_capacity(words.len());
    for word in words {
        let value = word.value?;
        let tile = (value % cells) as u8;
        if value > cells || tiles.contains(&tile) {
            return None;
        }
        tiles.push(tile);
    }
    let counts_from_one = words.iter().any(|word| word.value == Some(cells));
    Some(Reading { tiles, counts_from_one, label: None, layout: Layout::default(), fault: None })
}

/// The board that is all of these words.
pub fn exactly(words: &[Word], size: Size) -> Option<Reading> {
    if words.len() == size.cells() { whole(words) } else { None }
}

/// The boards of a line that holds nothing else but a name, as a list of lists does.
pub fn side_by_side(line: &Line<'_>, size: Size) -> Option<Vec<Reading>> {
    let first = line.words.iter().position(|word| word.value.is_some())?;
    let mut boards = Vec::new();
    for words in line.words[first..].chunks(size.cells()) {
        boards.push(Reading { fault: check_rows(words, size).err(), ..exactly(words, size)? });
    }
    Some(boards)
}

/// Every way to read a line as one board, with a label before it and figures after it.
pub fn of(line: &Line<'_>, size: Size) -> Vec<Reading> {
    let mut found = among(&line.words, size);
    if found.is_empty()
        && let Some(words) = line.unpacked(size)
    {
        found = among(&words, size);
    }
    if found.is_empty()
        && let Some(words) = line.fields()
    {
        found = among(&words, size);
    }
    found
}

fn among(words: &[Word], size: Size) -> Vec<Reading> {
    let mut found = of_length(words, size.cells(), size);
    let is_clear = |reading: &Reading| is_set_off(words, reading.layout);
    if found.iter().any(is_clear) {
        found.retain(is_clear);
    } else if !found.is_empty() {
        // What looks like a board with its figures may be a larger board.
        for cells in size.cells() + 1..=size.cells() + MOST_AFTER + 1 {
            if is_count_of_cells(cells) {
                found.extend(of_length(words, cells, size));
            }
        }
    }
    found
}

/// Each run of so many words that is a board.
fn of_length(words: &[Word], cells: usize, size: Size) -> Vec<Reading> {
    let mut found = Vec::new();
    for (start, board) in words.windows(cells).enumerate().take(MOST_BEFORE + 1) {
        let Some(reading) = whole(board) else {
            continue;
        };
        let before = &words[..start];
        let after = &words[start + cells..];
        let layout = Layout { before: before.len(), after: after.len() };
        // So many other numbers could be a second board, which must not be lost.
        let is_allowed = if is_set_off(words, layout) {
            count_numbers(before) + count_numbers(after) < cells
        } else {
            count_numbers(before) <= 1 && count_numbers(after) <= MOST_AFTER.min(cells - 1)
        };
        if is_allowed {
            let checked = check_rows(board, size).and(check_figures(after.iter().map(|word| word.text.as_str())));
            found.push(Reading { label: label(before), layout, fault: checked.err(), ..reading });
        }
    }
    found
}

fn count_numbers(words: &[Word]) -> usize {
    words.iter().filter(|word| word.is_number()).count()
}

/// The first number of the words before a board, or else the first word.
pub fn label(before: &[Word]) -> Option<String> {
    let word = before.iter().find(|word| word.is_number()).or(before.first())?;
    let label = word.text.trim_end_matches('.');
    if label.is_empty() { None } else { Some(label.to_owned()) }
}

/// Whether another separator than those within a board, such as a bracket or a colon, stands at each of its ends.
fn is_set_off(words: &[Word], layout: Layout) -> bool {
    let end = words.len() - layout.after;
    let within = &words[layout.before + 1..end];
    let differs = |edge: &Word| within.iter().all(|word| word.before != edge.before);
    (layout.before == 0 || differs(&words[layout.before])) && (layout.after == 0 || differs(&words[end]))
}

/// Refuses a board whose brackets, slashes or semicolons cut it into anything but its rows.
fn check_rows(board: &[Word], size: Size) -> Result<(), Fault> {
    let mut lengths = vec![1];
    for word in &board[1..] {
        let reopens = word.before.contains([')', ']', '}']) && word.before.contains(['(', '[', '{']);
        if reopens || word.before.contains(['/', '\\', ';', '|']) {
            lengths.push(0);
        }
        if let Some(last) = lengths.last_mut() {
            *last += 1;
        }
    }
    // Where most words have such a mark between them, it is the plain separator.
    if lengths.len() == 1 || 2 * lengths.len() > board.len() || lengths.iter().all(|&length| length == size.width) {
        return Ok(());
    }
    Err(TileFault::Parts { size, lengths }.into())
}
