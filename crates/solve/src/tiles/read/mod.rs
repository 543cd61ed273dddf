//! Reads boards as people write them. `docs/commands.md` lists the forms.

mod readings;
mod words;

use pdbforge_loader::tiles::{Board, Puzzle};

use super::common_goals;
use crate::input::{Instance, ReadError, content_lines};
use readings::{Reading, Size};
use words::{Line, Word};

/// Reads every board of a text. One that cannot be used is an error in its place, and does not
/// keep the others from being read.
pub fn read_boards(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<Board>, ReadError>> {
    let size = Size { width: puzzle.width(), height: puzzle.height() };
    let lines: Vec<Line<'_>> =
        content_lines(text).map(|(number, text)| Line::new(number, text)).filter(Line::has_content).collect();
    let records = records(&lines, size);
    if let (true, Some(line)) = (records.is_empty(), lines.first()) {
        return vec![Err(ReadError::new(line.number, format!("there is no {size} board here or on any later line")))];
    }
    // Lines that can be read in one way show how the file's other lines are laid out.
    let mut layouts: Vec<_> = records
        .iter()
        .filter_map(|(_, readings)| readings.as_ref().ok())
        .filter(|readings| readings.len() == 1)
        .map(|readings| readings[0].layout)
        .collect();
    layouts.sort_unstable();
    layouts.dedup();
    let instance = |(line, readings): Record| {
        let reading = readings.and_then(|readings| choose(readings, &layouts, size));
        let board = reading.and_then(|reading| Ok((checked(&reading.tiles, puzzle)?, reading.label)));
        board.map(|(state, label)| Instance { line, label, state }).map_err(|cause| ReadError::new(line, cause))
    };
    records.into_iter().map(instance).collect()
}

/// A board's first line, and the ways to read it or the reason that there is none.
type Record = (usize, Result<Vec<Reading>, String>);

fn records(mut lines: &[Line<'_>], size: Size) -> Vec<Record> {
    let (mut records, mut titles) = (Vec::new(), Vec::new());
    while let [line, later @ ..] = lines {
        let mut taken = 1;
        let starts_board = |lines: &[Line<'_>]| {
            grid(lines, size).is_some() || lines.first().is_some_and(|line| !readings::of(line, size).is_empty())
        };
        let found = readings::of(line, size);
        if let Some(reading) = grid(lines, size) {
            records.push((line.number, Ok(vec![reading])));
            taken = size.height;
        } else if !found.is_empty() {
            if !(records.is_empty() && !later.is_empty() && numbers_columns(&found, &later[0])) {
                records.push((line.number, Ok(found)));
            }
        } else if let Some(several) = readings::side_by_side(line, size) {
            records.extend(several.into_iter().map(|reading| (line.number, Ok(vec![reading]))));
        } else if is_title(line, size)
            && (records.is_empty() || grid(later, size).is_some() || titles.contains(&line.letters()))
        {
            titles.push(line.letters());
        } else if !(is_size_or_count(line) && (starts_board(later) || later.first().is_some_and(Line::is_row))) {
            let cause;
            (taken, cause) = complaint(lines, size);
            records.push((line.number, Err(cause)));
        }
        lines = &lines[taken..];
    }
    records
}

/// The board that the first lines make, a row each.
fn grid(lines: &[Line<'_>], size: Size) -> Option<Reading> {
    let rows: Option<Vec<_>> =
        lines.get(..size.height)?.iter().map(|line| line.row(size.width, size.cells())).collect();
    readings::exactly(&rows?.concat(), size)
}

fn is_title(line: &Line<'_>, size: Size) -> bool {
    let is_prose = |word: &Word<'_>| word.value.is_none() && word.text.contains(char::is_alphabetic);
    let numbers = line.words.iter().filter(|word| word.value.is_some()).count();
    let packed = line.words.len() == 1 && line.words[0].text.chars().filter(char::is_ascii_digit).count() > 4;
    let prose = line.words.iter().filter(|word| is_prose(word)).count();
    prose > 0 && !packed && (2 * numbers < size.cells() || numbers <= prose)
}

/// Whether a line is a header such as `id,0,1,2,…` above rows that are numbered.
fn numbers_columns(found: &[Reading], next: &Line<'_>) -> bool {
    let counts_up = |tiles: &[u8]| tiles.iter().zip(&tiles[1..]).all(|(a, b)| (a + 1) % tiles.len() as u8 == *b);
    let named = found[0].label.as_ref().is_some_and(|label| label.chars().all(char::is_alphabetic));
    named && counts_up(&found[0].tiles) && next.words[0].value.is_some()
}

/// Whether a line could give the size of the next board, or the number of boards.
fn is_size_or_count(line: &Line<'_>) -> bool {
    match &line.words[..] {
        [count] => count.text.len() <= 4 || count.text.contains(['x', 'X', '×']),
        [width, height] => [width, height].iter().all(|side| side.value.is_some_and(|side| (2..=8).contains(&side))),
        _ => false,
    }
}

/// Why the first lines are no board, and how many of them belong together.
fn complaint(lines: &[Line<'_>], size: Size) -> (usize, String) {
    let first = &lines[0];
    if !first.is_row() || first.words.len() + 1 >= size.cells() {
        return (1, readings::complaint(&first.words, size));
    }
    // A grid ends at an empty line, or when it is as high as one of its width would be.
    let width = first.words.len();
    let adjoining =
        lines.iter().zip(first.number..).take_while(|(line, number)| line.number == *number && line.words.len() <= 8);
    let rows: Vec<_> = adjoining
        .take(if width == size.width { size.height } else { width.max(size.height) })
        .map(|(line, _)| line)
        .take_while(|line| readings::of(line, size).is_empty())
        .collect();
    let words: Vec<_> = rows.iter().flat_map(|line| line.words.iter().cloned()).collect();
    match rows.iter().find(|line| line.words.len() != size.width) {
        Some(row) if rows.len() > 1 => (
            rows.len(),
            format!(
                "a row of a {size} board has {} cells, and line {} has {}",
                size.width,
                row.number,
                row.words.len()
            ),
        ),
        _ => (rows.len().max(1), readings::complaint(&words, size)),
    }
}

/// The one reading of a line, or the one that is laid out as the file's clear lines are.
fn choose(mut readings: Vec<Reading>, layouts: &[(usize, usize)], size: Size) -> Result<Reading, String> {
    let usual = |reading: &Reading| layouts.contains(&reading.layout);
    if readings.iter().filter(|reading| usual(reading)).count() == 1 {
        readings.retain(usual);
    }
    match &readings[..] {
        [first, second, ..] => Err(format!(
            "this can be read in two ways: as {}, or as {}; put the board in brackets, or leave out the other numbers",
            first.describe(size),
            second.describe(size)
        )),
        _ => readings.pop().ok_or_else(String::new),
    }
}

fn checked(tiles: &[u8], puzzle: &Puzzle) -> Result<Board, String> {
    puzzle.board(tiles).map_err(|cause| {
        let (width, height) = (puzzle.width(), puzzle.height());
        let solves = |goal: &[u8]| Puzzle::new(width, height, goal).is_ok_and(|other| other.board(tiles).is_ok());
        let others = common_goals(width, height).into_iter().filter(|(_, goal)| solves(goal));
        let others: Vec<_> = others.map(|(name, _)| format!("\"{name}\"")).collect();
        match others.is_empty() {
            true => cause.to_string(),
            false => {
                format!("{cause}; it can be solved with goal = {}, so is this the right database?", others.join(" or "))
            }
        }
    })
}
