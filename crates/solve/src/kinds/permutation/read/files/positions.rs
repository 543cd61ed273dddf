//! Reads the instances of a `.scr` file, and a KPuzzle pattern.

use pdbforge_core::permutation::{Puzzle, State};

use super::blocks::{self, Line, Lists, by_orbit};
use super::json;
use crate::input::{Instance, ReadError, quoted};
use crate::kinds::permutation::read::line::MAY_BE_UNSOLVABLE;
use crate::kinds::permutation::read::moves::Moves;
use crate::kinds::permutation::read::{notation, scramble};

const KEYWORDS: [&str; 4] = ["Scramble", "ScrambleState", "StartState", "ScrambleAlg"];

type Read = Result<Instance<State>, ReadError>;

/// A file's instances, if it has one of those forms.
pub fn read_positions(text: &str, moves: &Moves<'_>) -> Option<Vec<Read>> {
    if text.trim_start().starts_with('{') && text.contains("\"pieces\"") && text.contains("\"orientation\"") {
        let lists = json::parse(text).and_then(|value| json::pattern(text, &value));
        return Some(vec![lists.and_then(|lists| instance(1, None, &lists, moves.puzzle))]);
    }
    let mut lines = blocks::lines(text);
    let is_head = |line: &Line<'_>| KEYWORDS.iter().any(|keyword| line.starts_with(keyword));
    if !lines.peek().is_some_and(is_head) || !text.lines().any(|line| line.trim().eq_ignore_ascii_case("End")) {
        return None;
    }
    let mut instances = Vec::new();
    while let Some(head) = lines.next() {
        if is_head(&head) {
            instances.push(blocks::body(&head, &mut lines).and_then(|body| block(&head, body, moves)));
        } else {
            let found = quoted(head.words[0]);
            instances.push(Err(head.error(format!("`Scramble` or `ScrambleAlg` belongs here, and not {found}"))));
            while lines.next_if(|line| !is_head(line)).is_some() {}
        }
    }
    Some(instances)
}

fn block(head: &Line<'_>, body: Vec<Line<'_>>, moves: &Moves<'_>) -> Read {
    let label = Some(head.words[1..].join(" ")).filter(|label| !label.is_empty());
    if !head.starts_with("ScrambleAlg") {
        let lists = blocks::lists(body, head.starts_with("Scramble").into())?;
        return instance(head.number, label, &lists, moves.puzzle);
    }
    let text = Vec::from_iter(body.iter().map(|line| line.text)).join(" ");
    let scramble = scramble::read(&notation::plain_signs(&text), moves).map_err(|cause| head.error(cause))?;
    let mut instance = Instance::new(head.number, label, scramble.state);
    for note in scramble.notes {
        instance.add_note(note);
    }
    Ok(instance)
}

fn instance(line: usize, label: Option<String>, lists: &[Lists], puzzle: &Puzzle) -> Read {
    let mut instance = Instance::new(line, label, state(line, lists, puzzle)?);
    if !puzzle.is_surely_solvable(&instance.state) {
        instance.add_note(MAY_BE_UNSOLVABLE);
    }
    Ok(instance)
}

/// An orbit that is left out is solved.
fn state(line: usize, all: &[Lists], puzzle: &Puzzle) -> Result<State, ReadError> {
    let names: Vec<&str> = puzzle.orbits().iter().map(|orbit| orbit.name()).collect();
    let mut bytes = puzzle.pieces_of(&puzzle.goal());
    for ((orbit, range), lists) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()).zip(by_orbit(all, &names)?) {
        let Some(lists) = lists else { continue };
        let twists = lists.checked_twists(range.len(), orbit.orientations())?;
        for (place, (number, twist)) in lists.pieces.iter().zip(twists).enumerate() {
            let Ok((piece, _)) = orbit.piece(&number.to_string()) else {
                return Err(lists.error(format!(
                    "it has no piece named {number}, counted from 1; is this file for another definition?"
                )));
            };
            let colour = puzzle.colouring().colours()[range.start + usize::from(piece)];
            if twist.is_none() && colour.is_some_and(|colour| colour.shows_twist) {
                return Err(lists.error(format!(
                    "the twist of piece {number}, counted from 1, matters in this puzzle, and is not given"
                )));
            }
            bytes[range.start + place] = piece * orbit.orientations() + twist.unwrap_or(0);
        }
    }
    puzzle.state(&bytes).map_err(|error| {
        let is_partial = error.to_string().ends_with("twice");
        let advice = if is_partial { "; for a partial goal, give this file to `pdbforge new --goal`" } else { "" };
        ReadError::new(line, format!("{error}{advice}"))
    })
}
