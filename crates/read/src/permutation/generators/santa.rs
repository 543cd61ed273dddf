//! Reads `puzzle_info.csv` of Kaggle's Santa 2023: on each row a puzzle's type, and its moves as a Python dict.

use serde_json::{Map, Value};

use super::keys::Keys;
use super::listed::{Generator, Inverses, Listed};
use crate::faults::{GeneratorFault, quoted};
use crate::input::ReadError;
use crate::rows::headers::{Header, table_lines};

/// A message names no more puzzles than this.
const MOST_NAMED: usize = 40;

struct Row {
    line: usize,
    puzzle_type: String,
    moves: String,
}

/// `None` unless the text has one of the contests' headers.
pub fn read(text: &str, puzzle: Option<&str>) -> Option<Result<Listed, ReadError>> {
    if let Some(header) = Header::find(text, "initial_state") {
        return Some(Err(ReadError::new(header.line, GeneratorFault::Instances)));
    }
    let header = Header::find(text, "allowed_moves")?;
    Some(read_table(text, &header, puzzle))
}

fn read_table(text: &str, header: &Header, puzzle: Option<&str>) -> Result<Listed, ReadError> {
    let mut listed = read_row(&choose_row(text, header, puzzle)?)?;
    for (line, _) in table_lines(text).take_while(|&(line, _)| line < header.line) {
        listed.note(line, "taken for a title");
    }
    for name in header.names.iter().filter(|name| !["puzzle_type", "allowed_moves", ""].contains(&name.as_str())) {
        listed.note(header.line, &format!("the column {} is passed over", quoted(name)));
    }
    Ok(listed)
}

fn split_row(line: usize, text: &str, header: &Header) -> Option<Row> {
    let fields = header.split(text);
    let field = |wanted: &str| fields.get(header.names.iter().position(|name| name == wanted)?).cloned();
    let row = Row { line, puzzle_type: field("puzzle_type")?, moves: field("allowed_moves")? };
    (fields.len() == header.names.len()).then_some(row)
}

fn choose_row(text: &str, header: &Header, puzzle: Option<&str>) -> Result<Row, ReadError> {
    let mut known = Vec::new();
    let mut chosen = None;
    for (line, text) in table_lines(text).filter(|&(line, _)| line > header.line) {
        let row = split_row(line, text, header).ok_or_else(|| ReadError::new(line, GeneratorFault::NotPuzzleRow))?;
        if known.len() < MOST_NAMED {
            known.push(format!("{:.40}", row.puzzle_type));
        }
        if puzzle.is_some_and(|wanted| wanted != row.puzzle_type) {
            continue;
        }
        if puzzle.is_some() && chosen.is_some() {
            return Err(ReadError::new(line, GeneratorFault::PuzzleTwice(quoted(&row.puzzle_type))));
        }
        chosen = Some(row);
    }
    let fault = match (chosen, puzzle) {
        (Some(_), None) if known.len() > 1 => GeneratorFault::ChoosePuzzle(known),
        (Some(row), _) => return Ok(row),
        (None, Some(name)) if !known.is_empty() => GeneratorFault::UnknownPuzzle { name: quoted(name), known },
        (None, _) => GeneratorFault::NoGenerator,
    };
    Err(ReadError::new(header.line, fault))
}

fn read_row(row: &Row) -> Result<Listed, ReadError> {
    let json = row.moves.replace('\'', "\"");
    let moves: Map<String, Value> =
        serde_json::from_str(&json).map_err(|_| ReadError::new(row.line, GeneratorFault::NotPuzzleRow))?;
    let keys = Keys::of(&json, row.line);
    keys.refuse_repeats()?;

    let mut listed = Listed::new(Inverses::WithMinus);
    listed.name = Some(row.puzzle_type.clone());
    listed.puzzle_type = Some(row.puzzle_type.clone());
    listed.separator = ";";
    listed.generators = keys.generators(1, &moves)?;
    let count = listed.check()?;
    let (goal, description) = usual_goal(&row.puzzle_type, &listed.generators, count);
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
