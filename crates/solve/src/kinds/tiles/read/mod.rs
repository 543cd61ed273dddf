//! Reads boards as people write them. `docs/commands.md` lists the forms.

mod complaints;
mod readings;
mod records;
mod size;
mod titles;
mod words;

use pdbforge_core::tiles::{Board, Puzzle};

use super::common_goals;
use crate::input::{Instance, ReadError, quoted};
use crate::rows::goals::{self, Entry};
use crate::rows::words::letter_runs;
use crate::rows::{Row, Shape, read_rows};
use readings::{Layout, Reading};
use records::Record;
use size::Size;
use titles::Listing;
use words::Line;

pub const UNSOLVABLE: &str = "the board is unsolvable: no moves lead from it to the goal";

/// Reads every board of a text. One that cannot be used is an error in its place, and does not
/// keep the others from being read.
pub fn read_boards(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<Board>, ReadError>> {
    let mut entries = entries(text, puzzle);
    for entry in &mut entries {
        if let Ok(instance) = &entry.read
            && !puzzle.accepts(&instance.state)
        {
            entry.read = Err(ReadError::new(instance.line, why_unsolvable(&instance.state, puzzle)));
        }
    }
    goals::refuse_others(entries, puzzle.goal(), &format!("[{}]", puzzle.goal()))
}

/// The same, each with the goal that the text gives it, or else this one.
pub fn read_with_goals(text: &str, puzzle: &Puzzle, goal: Option<&Board>) -> Vec<Result<Instance<Board>, ReadError>> {
    goals::assign(entries(text, puzzle), puzzle.goal(), goal, |instance| {
        let goal = instance.goal.as_ref().unwrap_or(puzzle.goal());
        let can_reach = puzzle.accepts(&instance.state) == puzzle.accepts(goal);
        if can_reach { Ok(()) } else { Err(why_unsolvable(&instance.state, puzzle)) }
    })
}

/// Reads a goal's name, or any one board.
pub fn read_goal(text: &str, puzzle: &Puzzle) -> Result<Board, String> {
    let wanted = letter_runs(text).join("-");
    for (name, tiles) in common_goals(puzzle.width(), puzzle.height()) {
        if name == wanted {
            return any_board(&tiles, puzzle);
        }
    }
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return Err(format!("a goal is blank-first, blank-last, snail or a board, and not {}", quoted(text)));
    }
    goals::only_state(entries(text, puzzle))
}

/// A text's boards and goals, whether or not they can be solved.
fn entries(text: &str, puzzle: &Puzzle) -> Vec<Entry<Board>> {
    let size = size_of(puzzle);
    let is_instance = |text: &str| !readings::of(&Line::new(&Row::new(0, text)), size).is_empty();
    let rows = read_rows(text, &Shape { values: size.cells(), is_instance: &is_instance });
    let lines: Vec<Line<'_>> = rows.iter().map(Line::new).collect();
    let (records, titles) = records::find(&lines, size);
    if let Some(first) = rows.first()
        && records.is_empty()
    {
        let cause = format!("there is no {size} board here or on any later line");
        return vec![Entry { is_goal: false, read: Err(ReadError::new(first.line, cause)) }];
    }
    let layouts = clear_layouts(&records);
    let mut entries = Vec::new();
    for record in &records {
        let read = instance(record, &layouts, puzzle).map_err(|cause| ReadError::new(record.row.line, cause));
        entries.push(Entry { is_goal: record.is_goal, read });
    }
    for title in titles {
        if let Some(goal) = goal_named_in(&title.text, puzzle) {
            entries.push(Entry { is_goal: true, read: Ok(Instance::new(title.line, None, goal)) });
        }
    }
    entries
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
    let board = any_board(&tiles_by_row(reading, record.listing, size)?, puzzle)?;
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

/// The goal of a title such as `Goal: blank last`. If it names several, the puzzle's own counts.
fn goal_named_in(title: &str, puzzle: &Puzzle) -> Option<Board> {
    let words = letter_runs(title).join("-");
    if !words.contains("goal") {
        return None;
    }
    let mut named = Vec::new();
    for (name, goal) in common_goals(puzzle.width(), puzzle.height()) {
        if words.contains(name) {
            named.extend(any_board(&goal, puzzle));
        }
    }
    if named.contains(puzzle.goal()) { None } else { named.pop() }
}

/// The board with these tiles, whichever goal it can reach.
pub fn any_board(tiles: &[u8], puzzle: &Puzzle) -> Result<Board, String> {
    let as_goal = |_| Puzzle::new(puzzle.width(), puzzle.height(), tiles).map(|other| other.goal().clone());
    puzzle.board(tiles).or_else(as_goal).map_err(|error| error.to_string())
}

/// For a board that cannot reach its goal: that, and the usual goals that it can.
fn why_unsolvable(board: &Board, puzzle: &Puzzle) -> String {
    let mut flags = Vec::new();
    let mut keys = Vec::new();
    for (name, goal) in common_goals(puzzle.width(), puzzle.height()) {
        if Puzzle::new(puzzle.width(), puzzle.height(), &goal).is_ok_and(|other| other.accepts(board)) {
            flags.push(format!("`--goal {name}`"));
            keys.push(format!("\"{name}\""));
        }
    }
    if flags.is_empty() {
        return UNSOLVABLE.to_owned();
    }
    format!(
        "{UNSOLVABLE}; it can be solved with {}, or with a spec that has goal = {}",
        flags.join(" or "),
        keys.join(" or ")
    )
}
