//! Reads a file of states: scrambles, or the pieces in each place. `docs/puzzles.md` lists the forms.

mod cube;
mod definitions;
mod effect;
mod files;
pub mod generators;
mod line;
mod margins;
mod moves;
mod notation;
mod pieces;
pub mod renaming;
mod scramble;
mod stickers;
mod strict;
mod write;

use pdbforge_core::permutation::{Puzzle, State};

use crate::account::{Account, Entries, Ledger};
use crate::faults::{Fault, LineFault, MoveFault};
use crate::input::{Instance, ReadError};
use crate::rows::titles::take_titles;
use crate::rows::{Row, Shape, goals, read_rows};
pub use cube::{Cube, write_facelets};
pub use definitions::{read_definition, read_generators};
pub use files::Definition;
use line::{MAY_BE_UNSOLVABLE, Reading};
use moves::Moves;
pub use stickers::NumberedStickers;
use stickers::contest;
pub use write::write_state;

/// A line may have so many bytes, which bounds the memory that its words take.
const LONGEST_LINE: usize = 4 << 20;

/// Reads a state from each line: moves such as `R U' F2` or `[F: (R U)2]`, or the pieces, as [`write_state`] has
/// them. A label such as `1.` or `easy:` may come first. Titles above the first state are passed over, with a note.
///
/// A cube may also be its facelets, or in Reid's notation; and a text may be a `.scr` file or a KPuzzle pattern. A
/// puzzle that [`read_generators`] has read also takes its stickers' colours, and the CSV files of its contests.
pub fn read_states(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<State>, ReadError>> {
    let goal = puzzle.goal();
    let own = format!("`{}`", write_state(&goal, puzzle));
    let refuse_other_goal = |instance: Instance<State>| match instance.goal {
        Some(_) => Err(LineFault::OtherGoal { line: instance.line, own: own.clone() }.into()),
        None => solvable(instance, puzzle),
    };
    match contest::entries(text, puzzle, None, LONGEST_LINE) {
        Some(entries) => entries.finished(refuse_other_goal).into_instances(),
        None => goals::refuse_others(entries(text, puzzle), &goal, &own).into_instances(),
    }
}

/// The same, each with the goal that the text gives it, or else this one.
pub fn account(text: &str, puzzle: &Puzzle, goal: Option<&State>) -> Account<State> {
    if let Some(entries) = contest::entries(text, puzzle, goal, LONGEST_LINE) {
        return entries.finished(|instance| solvable(instance, puzzle));
    }
    let own = puzzle.goal();
    if goal.is_none() {
        // Only this reading can say why a state is unsolvable.
        let checked = entries(text, puzzle);
        if !checked.list.iter().any(|entry| entry.is_goal) {
            return checked.without_goals();
        }
    }
    let mut entries = entries(text, &puzzle.taking_any_state());
    for goal in entries.list.iter_mut().filter(|entry| entry.is_goal).flat_map(|entry| &mut entry.read) {
        goal.state = renaming::plain(puzzle, &goal.state);
    }
    goals::assign(entries, &own, goal, |instance| solvable(instance, puzzle))
}

/// Refuses an instance that is known not to reach its goal, and adds a note if that cannot be told.
fn solvable(mut instance: Instance<State>, puzzle: &Puzzle) -> Result<Instance<State>, Fault> {
    let is_sure = match &instance.goal {
        Some(goal) => {
            let renamed = renaming::rename(puzzle, &instance.state, goal)?;
            renamed.puzzle.as_ref().unwrap_or(puzzle).is_surely_solvable(&renamed.start)
        }
        None => {
            instance.state = puzzle.solvable(instance.state.clone())?;
            puzzle.is_surely_solvable(&instance.state)
        }
    };
    if !is_sure {
        instance.add_note(MAY_BE_UNSOLVABLE);
    }
    Ok(instance)
}

/// Reads any one arrangement.
pub fn read_goal(text: &str, puzzle: &Puzzle) -> Result<State, Fault> {
    Ok(renaming::plain(puzzle, &goals::only_state(entries(text, &puzzle.taking_any_state()))?))
}

fn entries(text: &str, puzzle: &Puzzle) -> Entries<State> {
    let moves = Moves::new(puzzle);
    let mut ledger = Ledger::new(text);
    if let Some(entries) = files::read_positions(text, &moves, &mut ledger) {
        return ledger.close(entries);
    }
    let rows = instance_rows(text, puzzle, &mut ledger);
    let list_line = line_with_list_of_moves(&rows, &moves);
    let mut entries = Vec::new();
    for row in &rows {
        let reading = match read_row(row, list_line, &moves) {
            Ok(reading) => reading,
            Err(cause) => {
                entries.push(row.entry(Err(cause)));
                continue;
            }
        };
        for state in reading.states {
            // A goal is compared with the puzzle's own, so it must be that if it looks like it.
            let state = if puzzle.is_solved(&state) { puzzle.goal() } else { state };
            let mut instance = row.instance(reading.label.clone(), state);
            for note in &reading.notes {
                instance.add_note(note);
            }
            entries.push(row.entry(Ok(instance)));
        }
    }
    ledger.close(entries)
}

/// A row for each state or goal. The ledger gets the titles and headers.
fn instance_rows(text: &str, puzzle: &Puzzle, ledger: &mut Ledger<'_>) -> Vec<Row> {
    // An unsolvable state is written as an instance is, and so is neither a title nor a header.
    let any_state = puzzle.taking_any_state();
    let moves = Moves::new(&any_state);
    let shape = Shape {
        values: pieces::count(puzzle),
        is_instance: &|text| text.len() <= LONGEST_LINE && line::read(&notation::plain_signs(text), &moves).is_ok(),
        is_nearly_instance: &|text| {
            text.len() > LONGEST_LINE || line::is_nearly_state(&notation::plain_signs(text), &moves)
        },
    };
    let mut rows = read_rows(text, &shape, ledger);
    for row in &mut rows {
        if row.text.len() > LONGEST_LINE {
            row.fault = Some(LineFault::TooLong { mebibytes: LONGEST_LINE >> 20 }.into());
            row.text.clear();
        }
        row.text = notation::plain_signs(&row.text);
    }
    if let Some(cube) = &moves.cube {
        rows = cube::join_pictures(&rows, cube.side());
    }
    take_titles(&mut rows, &shape, ledger);
    rows
}

/// The first line such as `[R, U, F]`, beside which `[R, U]` may be a list too.
fn line_with_list_of_moves(rows: &[Row], moves: &Moves<'_>) -> Option<usize> {
    for row in rows {
        let body = line::body(&row.text, moves);
        if scramble::is_bare_list(body) && scramble::read(body, moves).is_ok() {
            return Some(row.line);
        }
    }
    None
}

fn read_row(row: &Row, list_line: Option<usize>, moves: &Moves<'_>) -> Result<Reading, Fault> {
    if let Some(fault) = &row.fault {
        return Err(fault.clone());
    }
    if let Some(list_line) = list_line
        && scramble::could_be_list_of_two(line::body(&row.text, moves))
    {
        return Err(MoveFault::UnclearBrackets { list_line }.into());
    }
    line::read(&row.text, moves)
}

/// The state that some moves leave. They may be in any notation that a scramble may, and dots may set them apart, as they
/// do in Santa's files.
pub fn apply(text: &str, state: &State, puzzle: &Puzzle) -> Result<State, Fault> {
    // The puzzle's own names come first, since finding its other notation takes far longer.
    match puzzle.scrambled(&text.replace('.', " ")) {
        Ok(made) => Ok(puzzle.composed(state, &made)),
        Err(cause) => {
            let made = scramble::read_from(state, text, &Moves::new(&puzzle.taking_any_state()));
            made.map(|scramble| scramble.state).map_err(|_| cause.into())
        }
    }
}
