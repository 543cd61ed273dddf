//! Reads a file of states: scrambles, or the pieces in each place. `docs/puzzles.md` lists the forms.

mod cube;
mod effect;
mod files;
mod line;
mod margins;
mod moves;
mod notation;
mod pieces;
mod scramble;

use pdbforge_core::permutation::{Puzzle, State};

use super::renaming;
use super::write::write_state;
use crate::input::{Instance, ReadError};
use crate::rows::goals::{self, Entry};
use crate::rows::{Row, Shape, is_start_heading, read_rows};
pub use cube::{Cube, write_facelets};
pub use files::{Definition, read_definition};
use line::{MAY_BE_UNSOLVABLE, Reading};
use moves::Moves;

/// A line may have so many bytes, which bounds the memory that its words take.
const LONGEST_LINE: usize = 4 << 20;

/// Reads a state from each line: moves such as `R U' F2` or `[F: (R U)2]`, or the pieces, as [`write_state`] has
/// them. A label such as `1.` or `easy:` may come first. Titles above the first state are passed over.
///
/// A cube may also be its 54 facelets, or in Reid's notation; and a text may be a `.scr` file or a KPuzzle pattern.
pub fn read_states(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<State>, ReadError>> {
    let goal = puzzle.goal();
    goals::refuse_others(entries(text, puzzle), &goal, &format!("`{}`", write_state(&goal, puzzle)))
}

/// The same, each with the goal that the text gives it, or else this one.
pub fn read_with_goals(text: &str, puzzle: &Puzzle, goal: Option<&State>) -> Vec<Result<Instance<State>, ReadError>> {
    let own = puzzle.goal();
    if goal.is_none() {
        // Only this reading can say why a state is unsolvable.
        let checked = entries(text, puzzle);
        if !checked.iter().any(|entry| entry.is_goal) {
            return checked.into_iter().map(|entry| entry.read).collect();
        }
    }
    let mut entries = entries(text, &puzzle.taking_any_state());
    for goal in entries.iter_mut().filter(|entry| entry.is_goal).flat_map(|entry| &mut entry.read) {
        goal.state = renaming::plain(puzzle, &goal.state);
    }
    goals::assign(entries, &own, goal, |instance| {
        let is_sure = match &instance.goal {
            Some(goal) => {
                let renamed = renaming::rename(puzzle, &instance.state, goal)?;
                renamed.puzzle.as_ref().unwrap_or(puzzle).is_surely_solvable(&renamed.start)
            }
            None => {
                instance.state = puzzle.solvable(instance.state.clone()).map_err(|error| error.to_string())?;
                puzzle.is_surely_solvable(&instance.state)
            }
        };
        if !is_sure {
            instance.add_note(MAY_BE_UNSOLVABLE);
        }
        Ok(())
    })
}

/// Reads any one arrangement.
pub fn read_goal(text: &str, puzzle: &Puzzle) -> Result<State, String> {
    Ok(renaming::plain(puzzle, &goals::only_state(entries(text, &puzzle.taking_any_state()))?))
}

fn entries(text: &str, puzzle: &Puzzle) -> Vec<Entry<State>> {
    let moves = Moves::new(puzzle);
    if let Some(instances) = files::read_positions(text, &moves) {
        return instances.into_iter().map(|read| Entry { is_goal: false, read }).collect();
    }
    let is_instance =
        |text: &str| text.len() <= LONGEST_LINE && line::read(&notation::plain_signs(text), &moves).is_ok();
    let mut rows = read_rows(text, &Shape { values: pieces::count(puzzle), is_instance: &is_instance });
    for row in &mut rows {
        if row.text.len() > LONGEST_LINE {
            row.fault = Some(format!("a line may be at most {} MiB long", LONGEST_LINE >> 20));
            row.text.clear();
        }
        row.text = notation::plain_signs(&row.text);
    }
    let list_line = line_with_list_of_moves(&rows, &moves);
    let mut entries = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let reading = match read_row(row, list_line, &moves) {
            Ok(reading) => reading,
            Err(cause) => {
                let may_be_title = (entries.is_empty() || is_start_heading(&row.text)) && row.is_plain();
                if !(may_be_title && line::is_title(&row.text, &moves)) {
                    entries.push(Entry { is_goal: row.is_goal, read: Err(ReadError::new(row.line, cause)) });
                } else if at + 1 == rows.len() {
                    let cause = format!("no state follows this title or header; if it is meant as one, {cause}");
                    entries.push(Entry { is_goal: false, read: Err(ReadError::new(row.line, cause)) });
                }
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
            entries.push(Entry { is_goal: row.is_goal, read: Ok(instance) });
        }
    }
    entries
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

fn read_row(row: &Row, list_line: Option<usize>, moves: &Moves<'_>) -> Result<Reading, String> {
    if let Some(fault) = &row.fault {
        return Err(fault.clone());
    }
    if let Some(list_line) = list_line
        && scramble::could_be_list_of_two(line::body(&row.text, moves))
    {
        return Err(format!(
            "this can be read in two ways: as a commutator, or as a list like that on line {list_line}; \
             write lists without square brackets"
        ));
    }
    line::read(&row.text, moves)
}
