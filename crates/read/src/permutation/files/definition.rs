//! Makes a puzzle of what a definition's file lists.

use pdbforge_core::permutation::{Colour, Colouring, MAX_MOVES, Orbit, Pieces, Puzzle, Spot, State, check_move_name};

use super::blocks::{Lists, by_orbit};
use crate::faults::{DefinitionFault, Fault, ListFault, quoted};
use crate::input::ReadError;
use crate::permutation::moves::Moves;
use crate::permutation::scramble;

/// Further notes are left out, so that a file of countless unknown keys is read quickly.
const MOST_NOTES: usize = 1000;

/// A puzzle as another tool defines it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// What the file calls it.
    pub name: Option<String>,
    /// Rotations, and further names for its moves, are its notation. A piece is named after its number from 1, and
    /// further ones with the number 7 are `7_2` and so on; or, if the file permutes stickers, after its stickers.
    pub puzzle: Puzzle,
    /// Whether every power of each of its moves is meant to be a move too, as in a `.tws` file and a KPuzzle.
    pub has_powers: bool,
    /// What the file holds that is passed over, each with its line.
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct Draft {
    pub name: Option<String>,
    pub orbits: Vec<DraftOrbit>,
    pub goal: Option<Vec<Lists>>,
    pub moves: Vec<DraftMove>,
    /// What a partial goal shows of each orbit.
    mask: Vec<Lists>,
    /// Each note, and the first line that it concerns.
    notes: Vec<(usize, String)>,
}

pub struct DraftOrbit {
    pub line: usize,
    pub name: String,
    pub count: usize,
    pub orientations: usize,
}

pub struct DraftMove {
    pub line: usize,
    pub name: String,
    pub written: Written,
}

/// The lists say where each place's piece comes from.
pub enum Written {
    TwistsByPlaceLeft(Vec<Lists>),
    TwistsByPlaceReached(Vec<Lists>),
    Sequence(String),
    /// A further name for another move or for a power of one. It is notation, even if that move is a rotation.
    Alias(String),
}

impl Draft {
    /// Adds a note, unless an earlier line has the same.
    pub fn note(&mut self, line: usize, note: String) {
        if self.notes.len() < MOST_NOTES && self.notes.iter().all(|(_, earlier)| *earlier != note) {
            self.notes.push((line, note));
        }
    }

    /// Refuses orbits that are past a puzzle's limits, before any time is spent on their moves.
    pub fn check_orbits(&self) -> Result<(), ReadError> {
        let Some(last) = self.orbits.last() else { return Ok(()) };
        let (orbits, _) = self.goal()?;
        Pieces::of(&orbits).map(drop).map_err(|error| ReadError::new(last.line, error))
    }

    pub fn orbit(&self, name: &str) -> Option<&DraftOrbit> {
        self.orbits.iter().find(|orbit| orbit.name.eq_ignore_ascii_case(name))
    }

    /// Passes over the lists of orbits that the puzzle lacks, as cubing.js does. Where one of the puzzle's own orbits
    /// has no lists, an unknown name may be a slip for that orbit's, and is refused.
    pub fn without_unlisted_orbits(&mut self, all: Vec<Lists>) -> Result<Vec<Lists>, ReadError> {
        let (listed, unlisted): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|lists| self.orbit(&lists.orbit).is_some());
        if listed.len() < self.orbits.len() {
            self.each_orbit(&unlisted)?;
        }
        for lists in unlisted {
            self.note(lists.line, format!("{} is passed over, since `orbits` has no such orbit", quoted(&lists.orbit)));
        }
        Ok(listed)
    }

    /// Has the goal show only what a pattern does. In a pattern that repeats a piece, and has the twist 1 just on all
    /// of those, that marks twists that do not matter.
    pub fn mask(&mut self, pattern: Vec<Lists>) -> Result<(), ReadError> {
        let earlier_notes = self.notes.len();
        let mut pattern = self.without_unlisted_orbits(pattern)?;
        for (_, note) in &mut self.notes[earlier_notes..] {
            note.insert_str(0, "in the goal, ");
        }
        let goals = self.each_orbit(self.goal.as_deref().unwrap_or_default())?;
        for ((orbit, mask), goal) in self.orbits.iter().zip(self.each_orbit(&pattern)?).zip(goals) {
            let Some(mask) = mask else { continue };
            mask.checked_twists(orbit.count, orbit.orientations.clamp(1, 255) as u8)?;
            let numbers = goal.map_or_else(|| Vec::from_iter(1..=orbit.count), |goal| goal.pieces.clone());
            let same = |numbers: &[usize], at: usize| numbers.iter().position(|&other| other == numbers[at]);
            let has_repeats = (0..orbit.count).any(|at| same(&mask.pieces, at) != Some(at));
            let is_coarser = (0..numbers.len().min(orbit.count))
                .all(|at| same(&numbers, at).map(|first| mask.pieces[first]) == Some(mask.pieces[at]));
            if !is_coarser || !(has_repeats || mask.pieces == numbers) {
                return Err(mask.error(ListFault::MovesPieces));
            }
        }
        for Lists { pieces, twists, .. } in &mut pattern {
            let is_repeated = |piece| pieces.iter().filter(|&other| other == piece).count() > 1;
            if pieces.iter().zip(&*twists).all(|(piece, &twist)| twist == Some(is_repeated(piece).into())) {
                twists.iter_mut().for_each(|twist| *twist = twist.filter(|&twist| twist == 0));
            }
        }
        self.mask = pattern;
        Ok(())
    }

    pub fn finish(self) -> Result<Definition, ReadError> {
        let last_orbit = self.orbits.last().ok_or_else(|| ReadError::new(1, DefinitionFault::NoOrbit))?;
        let last_move = self.moves.last().ok_or_else(|| ReadError::new(last_orbit.line, DefinitionFault::NoMove))?;
        let at = |line: usize| move |error: pdbforge_core::Error| ReadError::new(line, error);
        let (orbits, colours) = self.goal()?;
        let pieces = Pieces::of(&orbits).map_err(at(last_orbit.line))?;
        let colouring = Colouring::new(&pieces, colours).map_err(at(last_orbit.line))?;

        let states = self.move_states(&orbits, &pieces)?;
        let Names { moves, notation } = Names::sort(&self.moves, states, &pieces)?;
        let puzzle =
            Puzzle::new(orbits, moves).and_then(|puzzle| puzzle.with_notation(notation)?.with_colouring(colouring));
        let notes = self.notes.iter().map(|(line, note)| format!("line {line}: {note}")).collect();
        Ok(Definition { puzzle: puzzle.map_err(at(last_move.line))?, name: self.name, has_powers: true, notes })
    }

    fn each_orbit<'a>(&self, lists: &'a [Lists]) -> Result<Vec<Option<&'a Lists>>, ReadError> {
        by_orbit(lists, &Vec::from_iter(self.orbits.iter().map(|orbit| orbit.name.as_str())))
    }

    /// The orbits, and each piece's colour.
    fn goal(&self) -> Result<(Vec<Orbit>, Vec<Option<Colour>>), ReadError> {
        let mut orbits = Vec::new();
        let mut colours = Vec::new();
        let goals = self.each_orbit(self.goal.as_deref().unwrap_or_default())?;
        for ((own, goal), mask) in self.orbits.iter().zip(goals).zip(self.each_orbit(&self.mask)?) {
            let orientations = u8::try_from(own.orientations).unwrap_or(u8::MAX);
            let refused = |error: pdbforge_core::Error| {
                ReadError::new(own.line, Fault::OfName { fault: Box::new(error.into()), name: own.name.clone() })
            };
            let in_order = Vec::from_iter(1..=own.count);
            Orbit::new(&own.name, in_order.iter().map(usize::to_string).collect(), orientations).map_err(refused)?;
            let plain = Lists { line: own.line, orbit: own.name.clone(), pieces: in_order, twists: Vec::new() };
            let goal = goal.unwrap_or(&plain);
            goal.checked_twists(own.count, orientations)?;
            orbits.push(Orbit::new(&own.name, piece_names(&goal.pieces), orientations).map_err(refused)?);

            let shown = mask.unwrap_or(goal);
            let twists = shown.checked_twists(own.count, orientations)?;
            if twists.iter().flatten().any(|&twist| twist != 0) {
                return Err(shown.error(ListFault::TwistedGoal));
            }
            let start = colours.len();
            for (at, number) in shown.pieces.iter().enumerate() {
                let first = shown.pieces.iter().position(|other| other == number).unwrap_or(at);
                if twists[first] != twists[at] {
                    return Err(shown.error(ListFault::MixedTwists(*number)));
                }
                colours.push(Some(Colour { first: start + first, shows_twist: twists[at].is_some() }));
            }
        }
        Ok((orbits, colours))
    }

    /// What each move does. A sequence may use any other move.
    fn move_states(&self, orbits: &[Orbit], pieces: &Pieces) -> Result<Vec<State>, ReadError> {
        let mut states = Vec::new();
        for (number, DraftMove { line, name, written }) in self.moves.iter().enumerate() {
            check_move_name(name).map_err(|error| ReadError::new(*line, error))?;
            if number == MAX_MOVES {
                return Err(ReadError::new(*line, DefinitionFault::TooManyMoves(name.clone())));
            }
            if self.moves[..number].iter().any(|earlier| earlier.name == *name) {
                return Err(ReadError::new(*line, DefinitionFault::MoveTwice(name.clone())));
            }
            states.push(match written {
                Written::TwistsByPlaceLeft(lists) => Some(self.listed_move(*line, lists, true, pieces)?),
                Written::TwistsByPlaceReached(lists) => Some(self.listed_move(*line, lists, false, pieces)?),
                Written::Sequence(_) | Written::Alias(_) => None,
            });
        }
        while let Some(unknown) = states.iter().position(Option::is_none) {
            let named =
                self.moves.iter().zip(&states).filter_map(|(own, state)| Some((own.name.clone(), state.clone()?)));
            let refused = |cause: Fault| {
                ReadError::new(
                    self.moves[unknown].line,
                    Fault::OfName { fault: Box::new(cause), name: self.moves[unknown].name.clone() },
                )
            };
            let known = Puzzle::new(orbits.to_vec(), named.collect()).map_err(|error| refused(error.into()))?;
            let moves = Moves::own(&known);
            let mut causes = Vec::new();
            let missing = states.iter().filter(|state| state.is_none()).count();
            for (own, state) in self.moves.iter().zip(&mut states) {
                if let (Written::Sequence(text) | Written::Alias(text), None) = (&own.written, &state) {
                    *state = scramble::read_exactly(text, &moves).map_err(|cause| causes.push(cause)).ok();
                }
            }
            if causes.len() == missing {
                return Err(refused(causes.swap_remove(0)));
            }
        }
        Ok(states.into_iter().flatten().collect())
    }

    fn listed_move(
        &self,
        line: usize,
        all: &[Lists],
        by_place_left: bool,
        pieces: &Pieces,
    ) -> Result<State, ReadError> {
        let mut spots = pieces.goal().spots().to_vec();
        for (lists, range) in self.each_orbit(all)?.into_iter().zip(pieces.ranges()) {
            let Some(lists) = lists else { continue };
            let twists = lists.checked_twists(range.len(), pieces.orientations(range.start))?;
            for (place, &source) in lists.pieces.iter().enumerate() {
                if source > range.len() || lists.pieces[..place].contains(&source) {
                    return Err(lists.error(ListFault::NoPermutation));
                }
                let twist = twists[if by_place_left { source - 1 } else { place }];
                let twist = twist.ok_or_else(|| lists.error(ListFault::UnknownTwistOfMove))?;
                spots[range.start + source - 1] = Spot { place: place as u8, twist };
            }
        }
        pieces.state(spots).map_err(|error| ReadError::new(line, error))
    }
}

fn piece_names(numbers: &[usize]) -> Vec<String> {
    let mut names = Vec::new();
    for (at, number) in numbers.iter().enumerate() {
        let count = numbers[..=at].iter().filter(|&other| other == number).count();
        names.push(if count == 1 { number.to_string() } else { format!("{number}_{count}") });
    }
    names
}

/// A definition's names, sorted into those that a solution may use and those that only a scramble may.
#[derive(Default)]
struct Names {
    moves: Vec<(String, State)>,
    notation: Vec<(String, State)>,
}

impl Names {
    /// `states` says what each of the `drafts` does.
    fn sort(drafts: &[DraftMove], states: Vec<State>, pieces: &Pieces) -> Result<Self, ReadError> {
        let goal = pieces.goal();
        let mut names = Self::default();
        // The powers of the moves so far, but for the goal.
        let mut powers: Vec<State> = Vec::new();
        for (draft, state) in drafts.iter().zip(states) {
            let name = &draft.name;
            let base = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
            let is_named_as_power = base != name && names.moves.iter().any(|(other, _)| other == base);
            let is_known = state == goal || powers.contains(&state);
            if is_known && is_named_as_power {
                // The spec gives each power its name.
                continue;
            }
            if is_known || is_rotation(name, drafts) || matches!(draft.written, Written::Alias(_)) {
                names.notation.push((name.clone(), state));
                continue;
            }
            let mut power = state.clone();
            while power != goal {
                powers.push(power.clone());
                if powers.len() > MAX_MOVES {
                    let cause = DefinitionFault::TooManyPowers(name.clone());
                    return Err(ReadError::new(draft.line, cause));
                }
                power = pieces.then(&power, &state);
            }
            names.moves.push((name.clone(), state));
        }
        Ok(names)
    }
}

/// Whether cubers would take a name for a turn of the whole puzzle: `x`, `y`, `z`, or an axis and a `v`. An axis is
/// in capitals, or is one small letter that names a move, as Pyraminx's tips do.
fn is_rotation(name: &str, drafts: &[DraftMove]) -> bool {
    if matches!(name.trim_end_matches(['2', '\'']), "x" | "y" | "z") {
        return true;
    }
    let Some(axis) = name.strip_suffix('v') else { return false };
    let is_in_capitals = !axis.is_empty() && axis.chars().all(|c| c.is_ascii_uppercase() || c == '_');
    is_in_capitals || axis.len() == 1 && drafts.iter().any(|draft| draft.name == axis)
}
