//! Finds a puzzle's moves in a word such as `R2'` or `RUR'U'`.
//!
//! Names may hold digits and primes, and one may start as another does. So every way to cut a word is followed, and
//! the word is refused if two of them differ in effect.

use std::collections::{BTreeMap, BTreeSet};

use pdbforge_core::permutation::Puzzle;

use super::cube::{self, Cube};
use super::effect::Effect;
use super::notation::{leading_count, leading_exponent};
use super::stickers::Layout;
use super::stickers::stored::{Stored, describes_stickers};
use crate::faults::{Fault, MoveFault, quoted};
use crate::rows::words::{is_digits, is_prose};

pub const SMALL_FACES: [char; 6] = ['u', 'r', 'f', 'd', 'l', 'b'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Exact,
    Either,
}

struct Move {
    name: String,
    /// Whether it is a wide turn, a slice or a rotation that the puzzle does not name itself.
    is_implied: bool,
    effect: Effect,
    /// Whether a digit after its name is a count. It is not where `t1` or `a` stands beside an unrelated `a2`.
    takes_count: bool,
}

pub struct Moves<'a> {
    pub puzzle: &'a Puzzle,
    /// Whether its moves are named after faces, as those of a cube, a Pyraminx or a Megaminx are.
    pub is_cube: bool,
    /// If it is a 3x3x3 or a 2x2x2, and does not just have their names.
    pub cube: Option<Cube<'a>>,
    /// If it was given as permutations of stickers.
    pub stickers: Option<Layout>,
    moves: Vec<Move>,
}

impl Move {
    /// Where letter case says nothing, `r` is the face and not the wide turn.
    fn is_read_in(&self, case: Case) -> bool {
        let layers = self.name.trim_start_matches(|c: char| c.is_ascii_digit());
        case == Case::Exact || !self.is_implied || !layers.starts_with(SMALL_FACES)
    }
}

/// One way to read the start of a word.
#[derive(Clone)]
struct Cut {
    effect: Effect,
    /// Its first moves, with spaces between them.
    shown: String,
}

impl<'a> Moves<'a> {
    /// A puzzle's moves and its notation.
    pub fn own(puzzle: &'a Puzzle) -> Self {
        let stickers = Stored::of(puzzle).map(|stored| stored.layout);
        let is_cube = cube::has_faces(puzzle.moves());
        let mut moves = Self { puzzle, is_cube, cube: None, stickers, moves: Vec::new() };
        for (name, state) in puzzle.moves().iter().zip(puzzle.move_states()) {
            moves.add(name.clone(), Effect::of_move(state.clone(), puzzle), false);
        }
        for (name, state) in puzzle.notation() {
            if moves.stickers.is_some() && describes_stickers(name) {
                continue;
            }
            let mut effect = Effect::of_move(state.clone(), puzzle);
            effect.uses_notation = true;
            effect.has_idle_move = *state == puzzle.goal();
            moves.add(name.clone(), effect, false);
        }
        moves
    }

    /// A puzzle's moves and its notation and, on Rubik's Cube, the wide turns, slices and rotations.
    pub fn new(puzzle: &'a Puzzle) -> Self {
        let mut moves = Self::own(puzzle);
        moves.cube = Cube::find(puzzle);
        for turn in moves.cube.as_ref().map(Cube::other_turns).unwrap_or_default() {
            if moves.moves.iter().all(|own| own.name != turn.name) {
                let mut effect = Effect::of_move(turn.state, puzzle);
                effect.frame = turn.frame;
                moves.add(turn.name, effect, true);
            }
        }
        moves
    }

    fn add(&mut self, name: String, effect: Effect, is_implied: bool) {
        self.moves.push(Move { takes_count: takes_count(&name, &effect, self.puzzle), name, is_implied, effect });
    }

    /// The case in which to read a scramble. One that is all in one letter case may be in either, unless a face's
    /// small letter has a meaning of its own: a big cube's wide turn, a Pyraminx's tip, or a name in the spec.
    pub fn case_of(&self, scramble: &str) -> Case {
        let is_mixed = scramble.contains(char::is_lowercase) && scramble.contains(char::is_uppercase);
        let names_small_faces = self.own_names().any(|name| name.starts_with(SMALL_FACES));
        let case_matters = self.is_cube && (self.cube.is_none() || names_small_faces);
        if is_mixed || case_matters { Case::Exact } else { Case::Either }
    }

    pub fn are_numbered(&self) -> bool {
        self.own_names().any(|name| name.starts_with(|c: char| c.is_ascii_digit()))
    }

    fn own_names(&self) -> impl Iterator<Item = &str> {
        self.moves.iter().filter(|own| !own.is_implied).map(|own| own.name.as_str())
    }

    /// A name of several capitals, such as a Megaminx's `BR`. Beside it, `FR` may be a face too, and not `F R`.
    fn name_of_several_capitals(&self) -> Option<&str> {
        self.puzzle.moves().iter().map(String::as_str).find(|name| has_adjacent_capitals(name))
    }

    /// Whether a word is one move, with any power.
    pub fn is_single(&self, word: &str) -> bool {
        self.leading(word, self.case_of(word)).iter().any(|(own, _, rest)| !own.is_implied && rest.is_empty())
    }

    /// Whether there is any way to cut a word into the puzzle's own moves.
    pub fn spell(&self, word: &str) -> bool {
        let case = self.case_of(word);
        let mut reached = BTreeSet::from([0]);
        while let Some(at) = reached.pop_first() {
            if at == word.len() {
                return true;
            }
            for (_, _, rest) in self.leading(&word[at..], case).into_iter().filter(|(own, _, _)| !own.is_implied) {
                reached.insert(word.len() - rest.len());
            }
        }
        false
    }

    pub fn effect_of(&self, word: &str, case: Case) -> Result<Effect, Fault> {
        if let Some(own) = self.moves.iter().find(|own| own.name == word && own.is_read_in(case)) {
            return Ok(own.effect.clone());
        }
        // A word is read as one move if it can be, and as moves that have run together otherwise. The longest name wins.
        let whole = self.leading(word, case).into_iter().filter(|(_, _, rest)| rest.is_empty());
        if let Some((own, power, _)) = whole.max_by_key(|(own, _, _)| own.name.len()) {
            return own.effect.power(power, self.puzzle);
        }
        if let Some(name) = self.name_of_several_capitals().filter(|_| has_adjacent_capitals(word)) {
            return Err(MoveFault::UnknownCapitals {
                word: quoted(word),
                moves: self.puzzle.moves().to_vec(),
                name: name.to_owned(),
            }
            .into());
        }
        self.run_together(word, case)
    }

    fn run_together(&self, word: &str, case: Case) -> Result<Effect, Fault> {
        // For each byte that has been reached, up to two cuts that differ in effect.
        let mut reached =
            BTreeMap::from([(0, vec![Cut { effect: Effect::nothing(self.puzzle), shown: String::new() }])]);
        let mut furthest = 0;
        while let Some((at, cuts)) = reached.pop_first() {
            if at == word.len() {
                return only_effect(word, cuts);
            }
            furthest = at;
            for (own, power, rest) in self.leading(&word[at..], case) {
                let end = word.len() - rest.len();
                let text = &word[at..end];
                // In `U2R` the digit is a count, and starts no slice.
                let may_be_implied = cube::is_spelled_as_turns(word) && own.name.starts_with(char::is_alphabetic);
                if is_doubtful_seam(&own.name, text, rest) || (own.is_implied && !may_be_implied) {
                    continue;
                }
                let step = own.effect.power(power, self.puzzle)?;
                let longer = reached.entry(end).or_default();
                for cut in &cuts {
                    let effect = cut.effect.then(&step, self.puzzle)?;
                    if longer.len() < 2 && longer.iter().all(|other| other.effect.state != effect.state) {
                        longer.push(Cut { effect, shown: format!("{:.40} {text:.40}", cut.shown) });
                    }
                }
            }
        }
        Err(self.complaint(word, furthest).into())
    }

    /// Each move that a text could start with, its power, and the rest of the text.
    fn leading<'t>(&self, text: &'t str, case: Case) -> Vec<(&Move, i64, &'t str)> {
        let mut found = Vec::new();
        for own in self.moves.iter().filter(|own| own.is_read_in(case)) {
            let Some((start, rest)) = text.split_at_checked(own.name.len()) else {
                continue;
            };
            if start == own.name || (case == Case::Either && self.is_only_spelling(&own.name, start)) {
                for (power, rest) in powers(rest, own.takes_count) {
                    found.push((own, power, rest));
                }
            }
        }
        found
    }

    /// Whether a name, and no other, is a word in some letter case.
    fn is_only_spelling(&self, name: &str, word: &str) -> bool {
        let is_alike = |name: &str| name.eq_ignore_ascii_case(word);
        is_alike(name)
            && self.moves.iter().filter(|own| own.is_read_in(Case::Either) && is_alike(&own.name)).count() == 1
    }

    /// Why a word holds no move from the byte `at` on.
    fn complaint(&self, word: &str, at: usize) -> MoveFault {
        if self.is_cube
            && !is_prose(word)
            && let Some(turn) = cube::other_turn(word, at)
        {
            let is_whole_word = at == 0 || word.len() <= 4;
            let may_be_repeat = word.starts_with('x') && word.len() > 1;
            return MoveFault::OtherTurn { word: quoted(word), turn, is_whole_word, may_be_repeat };
        }
        if word[at..].starts_with('-') && word[at + 1..].starts_with(char::is_alphabetic) && at > 0 {
            return MoveFault::UnclearHyphen(quoted(word));
        }
        MoveFault::Unknown { word: quoted(word), moves: self.puzzle.moves().to_vec() }
    }
}

fn has_adjacent_capitals(word: &str) -> bool {
    word.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_uppercase))
}

fn only_effect(word: &str, mut cuts: Vec<Cut>) -> Result<Effect, Fault> {
    if let [one, other] = &cuts[..] {
        let [one, other] = [one, other].map(|cut| cut.shown.trim().to_owned());
        return Err(MoveFault::TwoCuts { word: quoted(word), one, other }.into());
    }
    Ok(cuts.remove(0).effect)
}

fn takes_count(name: &str, effect: &Effect, puzzle: &Puzzle) -> bool {
    for (other, state) in puzzle.moves().iter().zip(puzzle.move_states()) {
        if let Some(digits) = other.strip_prefix(name).filter(|digits| is_digits(digits)) {
            let power = effect.power(digits.parse().unwrap_or(0), puzzle).ok();
            if power.is_none_or(|power| power.state != *state) {
                return false;
            }
        }
    }
    !name.ends_with(|c: char| c.is_ascii_digit())
}

/// Each power that could be written at the start of a text, and the rest: none, `'`, `-`, `3`, `2'` or `^-12`.
fn powers(text: &str, takes_count: bool) -> Vec<(i64, &str)> {
    let mut found = vec![(1, text)];
    if let Some((count @ 0..=9, rest)) = leading_count(text).filter(|_| takes_count) {
        found.push((count, rest));
    }
    found.extend(leading_exponent(text));
    for (power, rest) in found.clone() {
        if let Some(rest) = rest.strip_prefix(['\'', '-']) {
            found.push((-power, rest));
        }
    }
    found
}

/// Whether a move's text must not run into the rest: `12` is not `1 2`, and `R-U` may be `R U`.
fn is_doubtful_seam(name: &str, text: &str, rest: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let splits_number = text.ends_with(is_digit) && rest.starts_with(is_digit);
    let is_hyphen = text.len() > name.len() && text.ends_with('-') && !rest.is_empty();
    splits_number || is_hyphen
}
