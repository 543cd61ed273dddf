//! Reads `puzzle_info.csv` of Kaggle's Santa 2023: on each row a puzzle's type, and its moves as a Python dict.

use serde_json::{Map, Value};

use super::keys::Keys;
use super::listed::{Generator, Inverses, Listed};
use crate::faults::{GeneratorFault, quoted};
use crate::input::ReadError;

/// A message names no more puzzles than this.
const MOST_NAMED: usize = 40;

struct Row<'a> {
    line: usize,
    puzzle_type: &'a str,
    moves: &'a str,
}

/// `None` unless the text has one of the contests' headers.
pub fn read(text: &str, puzzle: Option<&str>) -> Option<Result<Listed, ReadError>> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let (header_line, header) = lines.next()?;
    let columns: Vec<&str> = header.splitn(16, ',').map(unquoted).collect();
    if columns.contains(&"initial_state") {
        return Some(Err(ReadError::new(header_line, GeneratorFault::Instances)));
    }
    let is_santa = columns == ["puzzle_type", "allowed_moves"];
    is_santa.then(|| read_row(&choose_row(lines, puzzle)?))
}

fn unquoted(field: &str) -> &str {
    field.trim().trim_matches('"')
}

fn choose_row<'a>(lines: impl Iterator<Item = (usize, &'a str)>, puzzle: Option<&str>) -> Result<Row<'a>, ReadError> {
    let mut known = Vec::new();
    let mut chosen = None;
    for (line, text) in lines {
        let (name, moves) = text.split_once(',').ok_or_else(|| ReadError::new(line, GeneratorFault::NotPuzzleRow))?;
        let row = Row { line, puzzle_type: unquoted(name), moves: unquoted(moves) };
        if known.len() < MOST_NAMED {
            known.push(format!("{:.40}", row.puzzle_type));
        }
        if puzzle.is_some_and(|wanted| wanted != row.puzzle_type) {
            continue;
        }
        if puzzle.is_some() && chosen.is_some() {
            return Err(ReadError::new(line, GeneratorFault::PuzzleTwice(quoted(row.puzzle_type))));
        }
        chosen = Some(row);
    }
    let fault = match (chosen, puzzle) {
        (Some(_), None) if known.len() > 1 => GeneratorFault::ChoosePuzzle(known),
        (Some(row), _) => return Ok(row),
        (None, Some(name)) if !known.is_empty() => GeneratorFault::UnknownPuzzle { name: quoted(name), known },
        (None, _) => GeneratorFault::NoGenerator,
    };
    Err(ReadError::new(1, fault))
}

fn read_row(row: &Row<'_>) -> Result<Listed, ReadError> {
    let json = row.moves.replace("\"\"", "\"").replace('\'', "\"");
    let moves: Map<String, Value> =
        serde_json::from_str(&json).map_err(|_| ReadError::new(row.line, GeneratorFault::NotPuzzleRow))?;
    let keys = Keys::of(&json, row.line);
    keys.refuse_repeats()?;

    let mut listed = Listed::new(Inverses::WithMinus);
    listed.name = Some(row.puzzle_type.to_owned());
    listed.puzzle_type = Some(row.puzzle_type.to_owned());
    listed.separator = ";";
    listed.generators = keys.generators(1, &moves)?;
    let count = listed.check()?;
    let (goal, description) = usual_goal(row.puzzle_type, &listed.generators, count);
    listed.goal = Some(goal);
    listed.goal_note = Some(format!("line {}: the file has no goal, so {description}; --goal gives another", row.line));
    Ok(listed)
}

/// The goal that most of the contest's rows of this type have, and its description.
fn usual_goal(puzzle_type: &str, generators: &[Generator], count: usize) -> (Vec<String>, &'static str) {
    let mut goal = Vec::new();
    if puzzle_type.starts_with("cube_") && count.is_multiple_of(6) {
        for face in ["A", "B", "C", "D", "E", "F"] {
            goal.extend(vec![face.to_owned(); count / 6]);
        }
        return (goal, "the faces are A to F, as is usual in the contest");
    }
    if let (true, [left, right]) = (puzzle_type.starts_with("wreath_"), generators) {
        for sticker in 0..count {
            let colour = match (left.sources[sticker] != sticker, right.sources[sticker] != sticker) {
                (true, true) => "C",
                (true, false) => "A",
                (false, _) => "B",
            };
            goal.push(colour.to_owned());
        }
        return (goal, "the rings are A and B and their crossings C, as in the contest");
    }
    goal.extend((0..count).map(|sticker| format!("N{sticker}")));
    (goal, "all stickers differ")
}
