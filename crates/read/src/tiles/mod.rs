//! Reads boards as people write them. `docs/instances.md` lists the forms.

mod bare;
mod complaints;
mod named_goals;
mod readings;
mod records;
mod size;
mod slides;
mod steps;
mod titles;
mod words;

use std::collections::BTreeMap;

use pdbforge_core::tiles::{Board, Puzzle};

use crate::account::{Account, Entries, Entry, Ledger};
use crate::faults::{Fault, TileFault, quoted};
use crate::input::{Instance, ReadError};
use crate::rows::words::letter_runs;
use crate::rows::{Row, Shape, goals, read_rows};
pub use named_goals::common_goals;
use readings::{Layout, Reading};
use records::{Content, Record};
pub use size::{Size, parse_sides};
use slides::Slides;
pub use steps::apply;
use titles::Listing;
use words::Line;

/// An instance as a file has it.
#[derive(Clone, PartialEq)]
enum Written {
    Board(Board),
    /// These make a board once the instance's goal is known.
    Slides(Slides),
}

impl Written {
    fn board(self, goal: &Board, puzzle: &Puzzle) -> Result<Board, Fault> {
        match self {
            Self::Board(board) => Ok(board),
            Self::Slides(slides) => slides.made_from(goal, puzzle),
        }
    }
}

/// Reads every board of a text. One that cannot be used is an error in its place, and does not
/// keep the others from being read.
pub fn read_boards(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<Board>, ReadError>> {
    let own = Written::Board(puzzle.goal().clone());
    let written = goals::refuse_others(entries(text, puzzle), &own, &format!("[{}]", puzzle.goal()));
    let mut boards = Vec::new();
    for read in written.into_instances() {
        boards.push(read.and_then(|instance| {
            let line = instance.line;
            solvable(instance, puzzle).map_err(|cause| ReadError::new(line, cause))
        }));
    }
    boards
}

/// The same, each with the goal that the text gives it, or else this one.
pub fn account(text: &str, puzzle: &Puzzle, goal: Option<&Board>) -> Account<Board> {
    with_goals(text, puzzle, goal, solvable)
}

/// The same, but a board that cannot reach its goal is no error.
pub fn account_of_any(text: &str, puzzle: &Puzzle, goal: Option<&Board>) -> Account<Board> {
    with_goals(text, puzzle, goal, as_boards)
}

type Conversion = fn(Instance<Written>, &Puzzle) -> Result<Instance<Board>, Fault>;

fn with_goals(text: &str, puzzle: &Puzzle, goal: Option<&Board>, convert: Conversion) -> Account<Board> {
    let own = Written::Board(puzzle.goal().clone());
    let default = goal.cloned().map(Written::Board);
    goals::assign(entries(text, puzzle), &own, default.as_ref(), |instance| convert(instance, puzzle))
}

/// The instance with its state and any goal as boards.
fn as_boards(instance: Instance<Written>, puzzle: &Puzzle) -> Result<Instance<Board>, Fault> {
    let Instance { line, label, state, goal, note, .. } = instance;
    let goal = goal.map(|goal| goal.board(puzzle.goal(), puzzle)).transpose()?;
    let state = state.board(goal.as_ref().unwrap_or(puzzle.goal()), puzzle)?;
    Ok(Instance { goal, note, ..Instance::new(line, label, state) })
}

/// The same, if the board can reach its goal.
fn solvable(instance: Instance<Written>, puzzle: &Puzzle) -> Result<Instance<Board>, Fault> {
    let instance = as_boards(instance, puzzle)?;
    let goal = instance.goal.as_ref().unwrap_or(puzzle.goal());
    if puzzle.accepts(&instance.state) != puzzle.accepts(goal) {
        return Err(why_unsolvable(&instance.state, puzzle));
    }
    Ok(instance)
}

/// Reads a goal's name, or any one board.
pub fn read_goal(text: &str, puzzle: &Puzzle) -> Result<Board, Fault> {
    let wanted = letter_runs(text).join("-");
    for (name, tiles) in common_goals(puzzle.width(), puzzle.height()) {
        if name == wanted {
            return any_board(&tiles, puzzle);
        }
    }
    if !text.contains(|c: char| c.is_ascii_digit()) && slides::read(&Line::new(&Row::new(0, text))).is_none() {
        return Err(TileFault::UnknownGoal(quoted(text)).into());
    }
    goals::only_state(entries(text, puzzle))?.board(puzzle.goal(), puzzle)
}

/// A text's boards and goals, whether or not they can be solved.
fn entries(text: &str, puzzle: &Puzzle) -> Entries<Written> {
    let Some(boards) = bare::boards(text, size_of(puzzle)) else {
        return entries_in_any_form(text, puzzle);
    };
    let mut entries = Vec::with_capacity(boards.len());
    for (line, tiles) in boards {
        let read = any_board(&tiles, puzzle).map(|board| Instance::new(line, None, Written::Board(board)));
        entries.push(Entry::new(read.map_err(|fault| ReadError::new(line, fault)), line));
    }
    Ledger::new(text).close(entries)
}

fn entries_in_any_form(text: &str, puzzle: &Puzzle) -> Entries<Written> {
    let size = size_of(puzzle);
    let is_instance = |line: &Line<'_>| !readings::of(line, size).is_empty() || slides::read(line).is_some();
    let shape = Shape {
        values: size.cells(),
        is_instance: &|text| is_instance(&Line::new(&Row::new(0, text))),
        is_nearly_instance: &|text| titles::is_nearly_board(&Line::new(&Row::new(0, text)), size),
    };
    let mut ledger = Ledger::new(text);
    let rows = read_rows(text, &shape, &mut ledger);
    let lines: Vec<Line<'_>> = rows.iter().map(Line::new).collect();
    let (records, titles) = records::find(&lines, size, &shape, &mut ledger);
    if let Some(first) = rows.first()
        && records.is_empty()
    {
        let cause = TileFault::NoBoard(size).into();
        return ledger.close(vec![first.entry(Err(cause))]);
    }
    let layouts = Layouts::of(&records);
    let mut entries = Vec::with_capacity(records.len());
    for record in &records {
        let read = instance(record, &layouts, puzzle).map_err(|cause| ReadError::new(record.row.line, cause));
        entries.push(Entry { read, last_line: record.last_line, is_goal: record.is_goal });
    }
    for title in titles {
        if let Some(goal) = goal_named_in(&title.text, puzzle) {
            entries.push(Entry { is_goal: true, ..title.entry(Ok(title.instance(None, Written::Board(goal)))) });
        }
    }
    ledger.close(entries)
}

fn size_of(puzzle: &Puzzle) -> Size {
    Size { width: puzzle.width(), height: puzzle.height() }
}

/// How many of the lines that can be read in one way have each layout. They show how the file's other lines are laid
/// out. The commonest counts, so that one faulty line cannot outvote the rest.
struct Layouts(BTreeMap<Layout, usize>);

impl Layouts {
    fn of(records: &[Record<'_>]) -> Self {
        let mut counts = BTreeMap::new();
        for record in records {
            if let Content::Readings(readings) = &record.content
                && let [only] = &readings[..]
            {
                *counts.entry(only.layout).or_default() += 1;
            }
        }
        Self(counts)
    }

    fn count(&self, layout: Layout) -> usize {
        self.0.get(&layout).copied().unwrap_or(0)
    }

    /// The one reading of a line, or the one whose layout more clear lines have than those of its other readings.
    fn choose<'a>(&self, readings: &'a [Reading], size: Size) -> Result<&'a Reading, Fault> {
        let most = readings.iter().map(|reading| self.count(reading.layout)).max();
        let mut likeliest = readings.iter().filter(|reading| Some(self.count(reading.layout)) == most);
        if let (Some(only), None) = (likeliest.next(), likeliest.next()) {
            return Ok(only);
        }
        Err(TileFault::TwoWays(Box::new([readings[0].way(size), readings[1].way(size)])).into())
    }

    /// Whether more lines have as many words, with their board in another place.
    fn is_unusual(&self, layout: Layout) -> bool {
        let is_as_long = |other: &Layout| other.before + other.after == layout.before + layout.after;
        self.0.iter().any(|(other, &count)| is_as_long(other) && count > self.count(layout))
    }
}

fn instance(record: &Record<'_>, layouts: &Layouts, puzzle: &Puzzle) -> Result<Instance<Written>, Fault> {
    let size = size_of(puzzle);
    let reading = match &record.content {
        Content::Readings(readings) => layouts.choose(readings, size)?,
        Content::Slides(label, slides) => {
            let mut instance = record.row.instance(label.clone(), Written::Slides(slides.clone()));
            instance.add_note(slides::NOTE);
            return Ok(instance);
        }
        Content::Fault(cause) => return Err(cause.clone()),
    };
    if let Some(fault) = &reading.fault {
        return Err(fault.clone());
    }
    let board = any_board(&tiles_by_row(reading, record.listing, size)?, puzzle)?;
    let mut instance = record.row.instance(reading.label.clone(), Written::Board(board));
    match record.listing {
        Listing::Cells => instance.add_note("read as the cell of each tile, with the blank's first"),
        Listing::Columns => instance.add_note("read column by column"),
        Listing::Tiles | Listing::Unclear => {}
    }
    if layouts.is_unusual(reading.layout) {
        instance.add_note(&format!("unlike most lines, this was read as {}", reading.way(size)));
    }
    if record.shares_line {
        instance.add_note("each board of the line was read as an instance, and none as a goal");
    }
    Ok(instance)
}

/// The tile in each cell, row by row.
fn tiles_by_row(reading: &Reading, listing: Listing, size: Size) -> Result<Vec<u8>, Fault> {
    let listed = &reading.tiles;
    match listing {
        Listing::Tiles => Ok(listed.clone()),
        Listing::Columns => {
            Ok((0..size.cells()).map(|cell| listed[cell % size.width * size.height + cell / size.width]).collect())
        }
        Listing::Cells if reading.counts_from_one => Err(TileFault::CellsFromOne.into()),
        Listing::Cells => Ok(inverse(listed)),
        Listing::Unclear if inverse(listed) == *listed => Ok(listed.clone()),
        Listing::Unclear => Err(TileFault::UnclearTitle.into()),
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
pub fn any_board(tiles: &[u8], puzzle: &Puzzle) -> Result<Board, Fault> {
    let as_goal = |_| Puzzle::new(puzzle.width(), puzzle.height(), tiles).map(|other| other.goal().clone());
    puzzle.board(tiles).or_else(as_goal).map_err(Fault::from)
}

/// For a board that cannot reach its goal: the common goals that it can.
fn why_unsolvable(board: &Board, puzzle: &Puzzle) -> Fault {
    let mut reachable = Vec::new();
    for (name, goal) in common_goals(puzzle.width(), puzzle.height()) {
        if Puzzle::new(puzzle.width(), puzzle.height(), &goal).is_ok_and(|other| other.accepts(board)) {
            reachable.push(name);
        }
    }
    TileFault::Unsolvable { reachable }.into()
}
