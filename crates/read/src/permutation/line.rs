//! Reads one line, as a scramble or as pieces, and refuses it if it could be either.

use pdbforge_core::permutation::{Puzzle, State};

use super::margins::{self, Labelled};
use super::moves::Moves;
use super::stickers::{self, split_colours};
use super::{cube, pieces, scramble};
use crate::faults::{Fault, MoveFault, PieceFault, quoted};
use crate::rows::words::{has_prose, is_digits, is_prose, letter_runs};

pub const MAY_BE_UNSOLVABLE: &str =
    "it would take too long to tell whether this is solvable; if it is not, no search ends";

pub struct Reading {
    pub label: Option<String>,
    /// More than one for a list of lists.
    pub states: Vec<State>,
    pub notes: Vec<&'static str>,
}

pub fn read(line: &str, moves: &Moves<'_>) -> Result<Reading, Fault> {
    let Some(labelled) = margins::label(line, moves).filter(|_| !is_stickers(line, moves)) else {
        return unlabelled(line, moves);
    };
    check_label(&labelled, moves)?;
    let label = labelled.label;
    match unlabelled(labelled.rest, moves) {
        Ok(reading) => Ok(Reading { label: Some(label.to_owned()), ..reading }),
        Err(cause) if is_prose(label) => {
            Err(Fault::AfterLabel { fault: Box::new(cause), label: label.to_owned(), mark: labelled.mark })
        }
        Err(cause) => Err(cause),
    }
}

/// A line without its label.
pub fn body<'a>(line: &'a str, moves: &Moves<'_>) -> &'a str {
    margins::label(line, moves).map_or(line, |labelled| labelled.rest)
}

/// Whether a line has the shape of a state, or is mostly the puzzle's moves and pieces.
pub fn is_nearly_state(line: &str, moves: &Moves<'_>) -> bool {
    let body = body(line, moves);
    if moves.is_cube && cube::is_nearly_facelets(body) {
        return true;
    }
    if resembles_stickers(body, moves) {
        return true;
    }
    let words = pieces::words(body);
    let mut turns_in_a_row = 0;
    let mut pieces_in_a_row = 0;
    let mut turns = 0;
    for word in &words {
        let is_turn = !is_digits(word) && resembles_moves(word, moves);
        let is_piece = pieces::resembles_piece(moves.puzzle, word);
        let is_orbit = pieces::heading(moves.puzzle, word).is_some() && words.len() > 2;
        turns_in_a_row = if is_turn { turns_in_a_row + 1 } else { 0 };
        pieces_in_a_row = if is_piece { pieces_in_a_row + 1 } else { 0 };
        if is_orbit || turns_in_a_row == 2 || pieces_in_a_row == 3 || (is_turn && word.contains('\'')) {
            return true;
        }
        turns += usize::from(is_turn);
    }
    // After a label, a word that is no prose is meant as a move.
    let is_lone_stranger = matches!(words[..], [word] if word.starts_with(char::is_alphabetic) && !has_prose(word));
    (turns > 0 && 2 * turns >= words.len()) || is_lone_stranger
}

fn resembles_moves(word: &str, moves: &Moves<'_>) -> bool {
    let is_other_turn = moves.is_cube && cube::is_spelled_as_turns(word) && !is_prose(word);
    is_other_turn || moves.spell(word)
}

/// Refuses a label that is a move, or that says that the line is no instance.
fn check_label(labelled: &Labelled<'_>, moves: &Moves<'_>) -> Result<(), Fault> {
    let Labelled { label, mark, rest } = *labelled;
    if letter_runs(label) == ["solution"] {
        return Err(MoveFault::Solution(quoted(label)).into());
    }
    if is_digits(label) || mark == '=' || !moves.is_single(label) {
        return Ok(());
    }
    if scramble::read(&format!("{label} {rest}"), moves).is_ok() {
        return Err(MoveFault::UnclearLabel { label: quoted(label), mark }.into());
    }
    Ok(())
}

/// Whether a text has a colour of the goal for each sticker.
fn is_stickers(text: &str, moves: &Moves<'_>) -> bool {
    moves.stickers.as_ref().is_some_and(|layout| stickers::is_list_of_colours(&split_colours(text), layout))
}

fn resembles_stickers(text: &str, moves: &Moves<'_>) -> bool {
    let has_heading = text.contains(':');
    let is_mostly_colours = |layout| stickers::resembles_colours(&split_colours(text), layout);
    !has_heading && moves.stickers.as_ref().is_some_and(is_mostly_colours)
}

fn unlabelled(text: &str, moves: &Moves<'_>) -> Result<Reading, Fault> {
    let Some(layout) = &moves.stickers else { return without_stickers(text, moves) };
    let is_complete = is_stickers(text, moves);
    if !is_complete && !resembles_stickers(text, moves) {
        return without_stickers(text, moves);
    }
    let cause = match stickers::read_own_colours(&split_colours(text), layout) {
        Ok(state) => {
            let state = moves.puzzle.solvable(state)?;
            let notes = if moves.puzzle.is_surely_solvable(&state) { Vec::new() } else { vec![MAY_BE_UNSOLVABLE] };
            return Ok(Reading { label: None, states: vec![state], notes });
        }
        Err(cause) => cause,
    };
    // Colours may be named as moves are. They may be named as pieces too, so a list of pieces needs its headings.
    match scramble::read(text, moves) {
        Ok(scrambled) => Ok(Reading { label: None, states: vec![scrambled.state], notes: scrambled.notes }),
        Err(_) => Err(cause),
    }
}

fn without_stickers(text: &str, moves: &Moves<'_>) -> Result<Reading, Fault> {
    let cause = match moves_or_pieces(text, moves) {
        Ok(reading) => return Ok(reading),
        Err(cause) => cause,
    };
    // Only a scramble can be told from the numbers around it.
    let mut label = None;
    let mut rest = text;
    if let Some((number, after)) = margins::bare_number(text).filter(|_| !moves.are_numbered()) {
        label = Some(number.to_owned());
        rest = after;
    }
    let bare = margins::without_figures(rest);
    if bare == text.trim() || !bare.contains(char::is_alphabetic) || looks_like_pieces(text, moves) {
        return Err(cause);
    }
    Ok(Reading { label, ..moves_or_pieces(bare, moves)? })
}

fn moves_or_pieces(text: &str, moves: &Moves<'_>) -> Result<Reading, Fault> {
    let only = |state, notes| Reading { label: None, states: vec![state], notes };
    let listed = pieces::read(text, moves.puzzle);
    if let Some(cube) = moves.cube.as_ref().filter(|_| listed.is_err())
        && let Some(stickers) = cube::read_facelets(text, cube).or_else(|| cube::read_reid(text, cube))
    {
        let cube::Stickers { state, note } = stickers?;
        return Ok(only(state, Vec::from_iter(note)));
    }
    let scrambled = scramble::read(text, moves);
    let is_list = looks_like_pieces(text, moves);
    let is_bare_numbers = !moves.are_numbered() && !text.contains(char::is_alphabetic);
    let heading = moves.puzzle.orbits()[0].name();
    match (scrambled, listed) {
        (Ok(scrambled), Ok(listed)) if !is_list && !looks_like(&listed.states, &scrambled.state, moves.puzzle) => {
            Err(PieceFault::OrMoves { orbit: heading.to_owned() }.into())
        }
        (_, Ok(listed)) => {
            let mut notes = Vec::new();
            if listed.counts_from_zero {
                notes.push("the pieces were counted from 0");
            }
            if !listed.states.iter().all(|state| moves.puzzle.is_surely_solvable(state)) {
                notes.push(MAY_BE_UNSOLVABLE);
            }
            if listed.states.len() > 1 {
                notes.push("each list of the line was read as an instance");
            }
            Ok(Reading { label: None, states: listed.states, notes })
        }
        (Ok(_), Err(cause)) if is_list => Err(Fault::AsPieces(Box::new(cause))),
        (Ok(scrambled), Err(_)) => Ok(only(scrambled.state, scrambled.notes)),
        (Err(_), Err(cause)) if is_list || is_bare_numbers => Err(cause),
        (Err(cause), Err(_)) => Err(cause),
    }
}

fn looks_like(states: &[State], other: &State, puzzle: &Puzzle) -> bool {
    matches!(states, [only] if puzzle.pieces_of(only) == puzzle.pieces_of(other))
}

/// Whether a text has a heading, or mostly words that are pieces and not single moves. On a cube `UR` is a piece.
fn looks_like_pieces(text: &str, moves: &Moves<'_>) -> bool {
    let puzzle = moves.puzzle;
    let mut words = pieces::words(text);
    words.truncate(4 * pieces::count(puzzle));
    if words.first().is_some_and(|first| pieces::heading(puzzle, first).is_some()) {
        return true;
    }
    let mut piece_words = 0;
    for word in &words {
        if !moves.is_single(word) && pieces::resembles_piece(puzzle, word) {
            piece_words += 1;
        }
    }
    // A few words in brackets, as in `[RU, UF]` or `(RU)2`, are moves.
    let is_notation =
        text.contains(['[', '(']) && text.contains(char::is_alphabetic) && words.len() < pieces::count(puzzle) / 2;
    2 * piece_words > words.len() && !is_notation
}
