//! Reads a scramble: moves in cubers' notation, or a list of them as a program prints it.

use pdbforge_core::permutation::State;

use super::cube::{self, Cube, Frame};
use super::effect::Effect;
use super::moves::{Case, Moves, SMALL_FACES};
use super::notation::{self, Tree};
use crate::faults::{CubeFault, Fault, MoveFault};

pub struct Scramble {
    pub state: State,
    pub notes: Vec<&'static str>,
}

/// What some moves make of the goal.
pub fn read(text: &str, moves: &Moves<'_>) -> Result<Scramble, Fault> {
    read_from(&moves.puzzle.goal(), text, moves)
}

/// What some moves make of a state.
pub fn read_from(start: &State, text: &str, moves: &Moves<'_>) -> Result<Scramble, Fault> {
    let is_repeat = |(at, _)| text[at..][2..].starts_with(|c: char| c.is_ascii_digit());
    if !moves.puzzle.moves().iter().any(|name| name.starts_with('x')) && text.match_indices(")x").any(is_repeat) {
        return Err(MoveFault::UnclearTimes.into());
    }
    if moves.is_cube && cube::is_stickers(text) {
        return Err(CubeFault::OrMoves.into());
    }
    let mut plain = list_items(text).map_or_else(|| text.to_owned(), |items| items.join(" "));
    if moves.is_cube {
        plain = cube::without_bracketed_rotations(&plain);
    }
    if moves.stickers.is_some() && plain.contains(char::is_alphanumeric) {
        // The contests put a full stop between moves.
        plain = plain.replace('.', " ");
    }
    let tree = notation::parse(&plain, moves.are_numbered())?;
    let case = moves.case_of(text);
    let mut scramble = match (by_own_moves(start, &tree, moves, case), &moves.cube) {
        (Err(_), Some(cube)) if cube.side() == 2 && *start == moves.puzzle.goal() => by_all_faces(&tree, cube, case)?,
        (scramble, _) => scramble?,
    };
    if moves.is_cube && case == Case::Either && plain.contains(SMALL_FACES) {
        scramble.notes.push("all in lower case, so read as face turns and not as wide turns");
    }
    if could_be_list_of_two(text) {
        scramble.notes.push("`[A, B]` was read as the commutator A B A' B', and not as a list");
    }
    Ok(scramble)
}

fn by_own_moves(start: &State, tree: &Tree<'_>, moves: &Moves<'_>, case: Case) -> Result<Scramble, Fault> {
    let Effect { state, frame, uses_notation, has_idle_move, .. } = effect(tree, moves, case)?;
    let mut state = moves.puzzle.composed(start, &state);
    let mut notes = Vec::new();
    if let Some(cube) = moves.cube.as_ref().filter(|_| frame != Frame::UNTURNED) {
        state = cube.as_held(&state, frame);
        notes.push("this turns the centres, so the solution is for the cube as it is held at the end");
    }
    if uses_notation {
        state = moves.puzzle.solvable(state)?;
    }
    if has_idle_move {
        notes.push("passed over the moves that turn no piece of this puzzle, as those of a Pyraminx's tips");
    }
    Ok(Scramble { state, notes })
}

/// A scramble of a 2x2x2 that moves the corner which the puzzle holds still.
fn by_all_faces(tree: &Tree<'_>, cube: &Cube<'_>, case: Case) -> Result<Scramble, Fault> {
    let stickers = effect(tree, &Moves::own(cube::pocket_stickers()), case)?.state;
    let note =
        "this moves the corner that the spec holds still, so the solution is for the cube as it is held at the end";
    Ok(Scramble { state: cube.of_pocket_stickers(&stickers)?, notes: vec![note] })
}

/// What some moves make of the goal, where a program has written them and their letter case is exact.
pub fn read_exactly(text: &str, moves: &Moves<'_>) -> Result<State, Fault> {
    Ok(effect(&notation::parse(text, moves.are_numbered())?, moves, Case::Exact)?.state)
}

/// Whether a text is a list of three or more moves in square brackets, without quotes.
pub fn is_bare_list(text: &str) -> bool {
    bracketed_words(text).is_some_and(|words| words.len() > 2 && !words.iter().any(|word| unquoted(word).is_some()))
}

/// Whether a text is a commutator of two words, and nothing else.
pub fn could_be_list_of_two(text: &str) -> bool {
    bracketed_words(text).is_some_and(|words| words.len() == 2) && list_items(text).is_none()
}

/// The words of a text such as `[R, U, F]`, which has nothing but a comma between each two.
fn bracketed_words(text: &str) -> Option<Vec<&str>> {
    let inside = text.trim().trim_matches('"').trim_end_matches(',').strip_prefix('[')?.strip_suffix(']')?;
    let words: Vec<&str> = inside.split(',').map(str::trim).collect();
    let is_word = |word: &&str| !word.is_empty() && !word.contains([' ', ':', '[', ']', '(', ')', '{', '}']);
    if words.iter().all(is_word) { Some(words) } else { None }
}

/// The moves of a list that can be no commutator, since they are in quotes or more than two.
fn list_items(text: &str) -> Option<Vec<&str>> {
    let words = bracketed_words(text)?;
    let in_quotes: Option<Vec<&str>> = words.iter().map(|word| unquoted(word)).collect();
    if in_quotes.is_none() && words.len() > 2 { Some(words) } else { in_quotes }
}

fn unquoted(word: &str) -> Option<&str> {
    let quote = word.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    word[1..].strip_suffix(quote)
}

fn effect(tree: &Tree<'_>, moves: &Moves<'_>, case: Case) -> Result<Effect, Fault> {
    let puzzle = moves.puzzle;
    match tree {
        Tree::Word(word) => moves.effect_of(word, case),
        Tree::Sequence(parts) => {
            let mut total = Effect::nothing(puzzle);
            for part in parts {
                total = total.then(&effect(part, moves, case)?, puzzle)?;
            }
            Ok(total)
        }
        Tree::Power(inside, power) => effect(inside, moves, case)?.power(*power, puzzle),
        Tree::Conjugate(setup, inside) => {
            let setup = effect(setup, moves, case)?;
            let inside = effect(inside, moves, case)?;
            setup.then(&inside, puzzle)?.then(&setup.inverse(), puzzle)
        }
        Tree::Commutator(first, second) => {
            let first = effect(first, moves, case)?;
            let second = effect(second, moves, case)?;
            first.then(&second, puzzle)?.then(&first.inverse(), puzzle)?.then(&second.inverse(), puzzle)
        }
    }
}
