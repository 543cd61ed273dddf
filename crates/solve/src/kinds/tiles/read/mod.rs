//! Reads boards as people write them. `docs/commands.md` lists the forms.

mod complaints;
mod readings;
mod records;
mod size;
mod titles;
mod words;

use pdbforge_core::tiles::{Board, Puzzle};

use super::common_goals;
use crate::input::{Instance, ReadError};
use crate::rows::goals::{self, Entry};
use crate::rows::words::letter_runs;
use crate::rows::{Row, Shape, read_rows};
use readings::{Layout, Reading};
use records::Record;
use size::Size;
use titles::Listing;
use words::Line;

/// Reads every board of a text. One that cannot be used is an error in its place, and does not
/// keep the others from being read.
pub fn read_boards(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<Board>, ReadError>> {
    let size = size_of(puzzle);
    let is_instance = |text: &str| !readings::of(&Line::new(&Row::new(0, text)), size).is_empty();
    let rows = read_rows(text, &Shape { values: size.cells(), is_instance: &is_instance });
    let lines: Vec<Line<'_>> = rows.iter().map(Line::new).collect();
    let (records, titles) = records::find(&lines, size);
    if let Some(first) = rows.first()
        && records.is_empty()
    {
        return vec![Err(ReadError::new(first.line, format!("there is no {size} board here or on any later line")))];
    }
    let layouts = clear_layouts(&records);
    let mut entries = Vec::new();
    for record in &records {
        let read = instance(record, &layouts, puzzle).map_err(|cause| ReadError::new(record.row.line, cause));
        entries.push(Entry { is_goal: record.is_goal, read });
    }
    for title in titles {
        if let Some(name) = other_goal_named_in(&title.text, puzzle) {
            let cause = format!("it is goal = \"{name}\"");
            entries.push(Entry { is_goal: true, read: Err(ReadError::new(title.line, cause)) });
        }
    }
    goals::settle(entries, puzzle.goal(), &format!("[{}]", puzzle.goal()))
}

fn size_of(puzzle: &Puzzle) -> Size {
    Size { width: puzzle.width(), height: puzzle.height() }
}

/// The layouts of the lines that can be read in one way, which show how the file's other lines are laid out.
fn clear_layouts(records: &[Record<'_>]) -> Vec<Layout> {
    let mut layouts = Vec::new();
    for record in records {
        if let Ok([only]) = record.readings.as_deref()
            && !layouts.contains(&only.layout)
        {
            layouts.push(only.layout);
        }
    }
    layouts
}

fn instance(record: &Record<'_>, layouts: &[Layout], puzzle: &Puzzle) -> Result<Instance<Board>, String> {
    let size = size_of(puzzle);
    let reading = choose(record.readings.as_deref()?, layouts, size)?;
    if let Some(fault) = &reading.fault {
        return Err(fault.clone());
    }
    let board = checked(&tiles_by_row(reading, record.listing, size)?, puzzle)?;
    let mut instance = record.row.instance(reading.label.clone(), board);
    match record.listing {
        Listing::Cells => instance.add_note("read as the cell of each tile, with the blank's first"),
        Listing::Columns => instance.add_note("read column by column"),
        Listing::Tiles | Listing::Unclear => {}
    }
    if record.shares_line {
        instance.add_note("each board of the line was read as an instance, and none as a goal");
    }
    Ok(instance)
}

/// The one reading of a line, or the one that is laid out as the file's clear lines are.
fn choose<'a>(readings: &'a [Reading], layouts: &[Layout], size: Size) -> Result<&'a Reading, String> {
    let usual: Vec<_> = readings.iter().filter(|reading| layouts.contains(&reading.layout)).collect();
    if let [only] = usual[..] {
        return Ok(only);
    }
    let ways: Vec<_> = readings.iter().take(2).map(|reading| format!("as {}", reading.describe(size))).collect();
    Err(format!(
        "this can be read in two ways: {}; put the board in brackets, or leave out the other numbers",
        ways.join(", or ")
    ))
}

/// The tile in each cell, row by row.
fn tiles_by_row(reading: &Reading, listing: Listing, size: Size) -> Result<Vec<u8>, String> {
    let listed = &reading.tiles;
    match listing {
        Listing::Tiles => Ok(listed.clone()),
        Listing::Columns => {
            Ok((0..size.cells()).map(|cell| listed[cell % size.width * size.height + cell / size.width]).collect())
        }
        Listing::Cells if reading.counts_from_one => {
            Err("the cell of each tile must be counted from 0, with the blank's first".to_owned())
        }
        Listing::Cells => Ok(inverse(listed)),
        Listing::Unclear if inverse(listed) == *listed => Ok(listed.clone()),
        Listing::Unclear => Err("by its title this can be read in two ways: as the tile in each cell, or as the cell \
             of each tile; make the title say \"row by row\" or \"cell of each tile\""
            .to_owned()),
    }
}

fn inverse(cells: &[u8]) -> Vec<u8> {
    let mut tiles = vec![0; cells.len()];
    for (tile, &cell) in cells.iter().enumerate() {
        tiles[usize::from(cell)] = tile as u8;
    }
    tiles
}

/// The name of a goal that is not the puzzle's, in a title such as `Goal: blank last`.
fn other_goal_named_in(title: &str, puzzle: &Puzzle) -> Option<String> {
    let words = letter_runs(title).join("-");
    if !words.contains("goal") {
        return None;
    }
    let mut other = None;
    for (name, goal) in common_goals(puzzle.width(), puzzle.height()) {
        if words.contains(name) {
            if goal == puzzle.goal().tiles() {
                return None;
            }
            other = Some(name.to_owned());
        }
    }
    other
}

fn checked(tiles: &[u8], puzzle: &Puzzle) -> Result<Board, String> {
    let cause = match puzzle.board(tiles) {
        Ok(board) => return Ok(board),
        Err(cause) => cause,
    };
    let mut others = Vec::new();
    for (name, goal) in common_goals(puzzle.width(), puzzle.height()) {
        if Puzzle::new(puzzle.width(), puzzle.height(), &goal).is_ok_and(|other| other.board(tiles).is_ok()) {
            others.push(format!("\"{name}\""));
        }
    }
    if others.is_empty() {
        return Err(cause.to_string());
    }
    Err(format!("{cause}; it can be solved with goal = {}, so is this the right database?", others.join(" or ")))
}
