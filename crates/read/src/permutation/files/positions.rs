//! Reads the instances of a `.scr` file, and a KPuzzle pattern.

use pdbforge_core::permutation::{Puzzle, State};

use super::blocks::{self, Line, Lists, by_orbit};
use super::json;
use crate::account::{Entry, Ledger, Read};
use crate::faults::{DefinitionFault, Fault, ListFault, quoted};
use crate::input::{Instance, ReadError};
use crate::permutation::line::MAY_BE_UNSOLVABLE;
use crate::permutation::moves::Moves;
use crate::permutation::{notation, scramble};

const KEYWORDS: [&str; 4] = ["Scramble", "ScrambleState", "StartState", "ScrambleAlg"];

/// Options of ksolve that only say how far to search, or which solutions to print.
const SEARCH_OPTIONS: [&str; 2] = ["Slack", "MaxDepth"];

/// A file's instances, if it has one of those forms.
pub fn read_positions(text: &str, moves: &Moves<'_>, ledger: &mut Ledger<'_>) -> Option<Vec<Entry<State>>> {
    let is_json = text.trim_start().starts_with('{');
    let whole_file = |read| Some(vec![Entry::new(read, text.lines().count())]);
    if is_json && text.contains("\"pieces\"") && text.contains("\"orientation\"") {
        let lists = json::parse(text).and_then(|value| json::pattern(text, &value));
        return whole_file(lists.and_then(|lists| instance(1, None, &lists, moves.puzzle)));
    }
    if is_json && text.contains("\"extraScrambles\"") {
        return whole_file(Err(ReadError::new(1, DefinitionFault::Competition)));
    }
    if !text.lines().any(|line| line.trim().eq_ignore_ascii_case("End"))
        || !blocks::lines(text).any(|line| is_head(&line))
    {
        return None;
    }
    let mut entries = Vec::new();
    let mut lines = blocks::lines(text);
    while let Some(head) = lines.next() {
        if let Some(option) = SEARCH_OPTIONS.iter().find(|option| head.starts_with(option)) {
            ledger.pass_over(head.number, &format!("ksolve's option {option}, which has no effect here"));
            continue;
        }
        // A block ends before the next one's head, so that a faulty `End` spares that one.
        let mut body = Vec::new();
        while !body.last().is_some_and(is_end)
            && let Some(line) = lines.next_if(|line| !is_head(line))
        {
            body.push(line);
        }
        let last_line = body.last().map_or(head.number, |line| line.number);
        entries.push(Entry::new(checked_block(&head, body, moves), last_line));
    }
    Some(entries)
}

/// A line such as `Scramble 1: R U` is a labelled scramble, and starts no block.
fn is_head(line: &Line<'_>) -> bool {
    KEYWORDS.iter().any(|keyword| line.starts_with(keyword)) && !line.text.contains(": ")
}

fn is_end(line: &Line<'_>) -> bool {
    line.starts_with("End") && line.words.len() == 1
}

fn checked_block(head: &Line<'_>, mut body: Vec<Line<'_>>, moves: &Moves<'_>) -> Read<State> {
    if !is_head(head) {
        return Err(head.error(DefinitionFault::NotScramble(quoted(head.words[0]))));
    }
    if body.pop_if(|line| is_end(line)).is_none() {
        return Err(head.error(DefinitionFault::NoEnd(head.words[0].to_owned())));
    }
    block(head, body, moves).map_err(|error| match error.line {
        line if line == head.number => error,
        _ => head.error(Fault::OnLine { fault: error.fault, line: error.line }),
    })
}

fn block(head: &Line<'_>, body: Vec<Line<'_>>, moves: &Moves<'_>) -> Read<State> {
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

fn instance(line: usize, label: Option<String>, lists: &[Lists], puzzle: &Puzzle) -> Read<State> {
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
                return Err(lists.error(ListFault::UnknownPiece(*number)));
            };
            let colour = puzzle.colouring().colours()[range.start + usize::from(piece)];
            if twist.is_none() && colour.is_some_and(|colour| colour.shows_twist) {
                return Err(lists.error(ListFault::MissingTwist(*number)));
            }
            bytes[range.start + place] = piece * orbit.orientations() + twist.unwrap_or(0);
        }
    }
    puzzle.state(&bytes).map_err(|error| {
        let is_partial = error.to_string().ends_with("twice");
        let fault = Fault::from(error);
        ReadError::new(line, if is_partial { Fault::AsWholeState(Box::new(fault)) } else { fault })
    })
}
