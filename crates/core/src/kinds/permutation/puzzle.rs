//! A puzzle's orbits and moves, and states that are known to be solvable.

use std::cell::Cell;
use std::sync::OnceLock;

use super::chain::Chain;
use super::colouring::{Colour, Colouring};
use super::labelling::{self, Labelling};
use super::names::{check_power_name, find_name};
use super::orbit::{MAX_ORBIT_STICKERS, Orbit, check_orbit_name};
use super::pieces::Pieces;
use super::state::{Spot, State};
use crate::{Error, Result};

/// No puzzle has more moves.
pub const MAX_MOVES: usize = 256;

/// Without a chain, a random state is so many random moves for each piece.
const MOVES_TO_SHUFFLE: usize = 200;

/// Orbits and moves. See the [module](super) for an example.
///
/// A method that takes a [`State`] may panic if it is another puzzle's.
#[derive(Clone, Debug)]
pub struct Puzzle {
    orbits: Vec<Orbit>,
    names: Vec<String>,
    pieces: Pieces,
    moves: Vec<State>,
    colouring: Colouring,
    notation: Vec<(String, State)>,
    /// Made when it is first needed, since that can take long; and not at all if it would take too long.
    chain: OnceLock<Option<Chain>>,
    takes_any_state: bool,
}

impl Puzzle {
    /// The puzzle with these orbits and named moves. A move is the state that it makes of the goal,
    /// which [`Pieces::state`] gives.
    pub fn new(orbits: Vec<Orbit>, moves: Vec<(String, State)>) -> Result<Self> {
        let pieces = Pieces::of(&orbits)?;
        let (names, moves): (Vec<String>, Vec<State>) = moves.into_iter().unzip();
        if !(1..=MAX_MOVES).contains(&moves.len()) {
            return Err(Error::state(format!("a puzzle has 1 to {MAX_MOVES} moves, and this one has {}", moves.len())));
        }
        for (number, orbit) in orbits.iter().enumerate() {
            check_orbit_name(orbit.name(), &orbits[..number])?;
        }
        for (number, name) in names.iter().enumerate() {
            check_power_name(name)?;
            if names[..number].contains(name) {
                return Err(Error::state(format!("the move {name} is defined twice")));
            }
        }
        if let Some(bad) = moves.iter().position(|step| !pieces.holds(step)) {
            return Err(Error::state(format!("the move {} is no permutation", names[bad])));
        }
        let colouring = Colouring::distinct(&pieces);
        Ok(Self {
            orbits,
            names,
            pieces,
            moves,
            colouring,
            notation: Vec::new(),
            chain: OnceLock::new(),
            takes_any_state: false,
        })
    }

    /// The same with alike pieces, or twists that do not matter. Every piece needs a colour.
    pub fn with_colouring(self, colouring: Colouring) -> Result<Self> {
        let colouring = Colouring::new(&self.pieces, colouring.colours().to_vec())?;
        if colouring.kept().count() < self.pieces.count() {
            return Err(Error::state("the goal leaves a piece without a colour"));
        }
        Ok(Self { colouring, chain: OnceLock::new(), ..self })
    }

    /// The same with further names that a scramble may use, and a solution may not.
    pub fn with_notation(self, notation: Vec<(String, State)>) -> Result<Self> {
        if notation.len() > MAX_MOVES {
            return Err(Error::state(format!(
                "a notation has at most {MAX_MOVES} names, and this one has {}",
                notation.len()
            )));
        }
        for (number, (name, state)) in notation.iter().enumerate() {
            check_power_name(name)?;
            if self.names.contains(name) || notation[..number].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::state(format!("the move {name} is defined twice")));
            }
            if !self.pieces.holds(state) {
                return Err(Error::state(format!("the move {name} is no permutation")));
            }
        }
        Ok(Self { notation, ..self })
    }

    /// The same, but it calls every arrangement solvable. It serves to read states that are meant for another goal.
    #[must_use]
    pub fn taking_any_state(&self) -> Self {
        Self { takes_any_state: true, ..self.clone() }
    }

    /// The same with each place named after the piece that `goal` has there. A state followed by the inverse of
    /// `goal` is solved in that puzzle by just the moves that make it look like `goal` in this one.
    #[must_use]
    pub fn toward(&self, goal: &State) -> Self {
        let back = self.pieces.inverse(goal);
        let moves = self.moves.iter().map(|step| self.pieces.then(&self.pieces.then(goal, step), &back)).collect();
        Self { moves, notation: Vec::new(), chain: OnceLock::new(), ..self.clone() }
    }

    /// Whether a state has each colour's pieces in the homes of one colour, all with the same twist. Then the way to that
    /// state is the way to the goal, once each piece is named after its place there.
    pub fn keeps_colours(&self, state: &State) -> bool {
        let colours = self.colouring.colours();
        let spots = state.spots();
        let colour_of_place = |piece: usize| colours[self.pieces.place(piece, spots[piece])];
        // Colours that go into one would leave another's homes empty, so some colour would be split.
        colours.iter().flatten().enumerate().all(|(piece, colour)| {
            let is_with_first = colour_of_place(piece) == colour_of_place(colour.first);
            let shows_twist = colour_of_place(piece).is_some_and(|other| other.shows_twist);
            let is_twisted_alike = !colour.shows_twist || spots[piece].twist == spots[colour.first].twist;
            is_with_first && shows_twist == colour.shows_twist && is_twisted_alike
        })
    }

    /// What tells its pieces apart.
    pub fn colouring(&self) -> &Colouring {
        &self.colouring
    }

    /// Whether no two pieces are alike, and every twist matters.
    pub fn is_distinct(&self) -> bool {
        self.colouring == Colouring::distinct(&self.pieces)
    }

    /// The names that a scramble may use beside the moves, such as rotations, and what each makes of the goal.
    pub fn notation(&self) -> &[(String, State)] {
        &self.notation
    }

    /// Its pieces, numbered through all the orbits.
    #[inline(always)]
    pub fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// What each move makes of the goal, in the order of their [names](Self::moves).
    #[inline(always)]
    pub fn move_states(&self) -> &[State] {
        &self.moves
    }

    /// Its orbits.
    pub fn orbits(&self) -> &[Orbit] {
        &self.orbits
    }

    /// The names of its moves, which are numbered in this order.
    pub fn moves(&self) -> &[String] {
        &self.names
    }

    /// Every piece at home, with no twist.
    pub fn goal(&self) -> State {
        self.pieces.goal()
    }

    /// Whether a state is solved. Where pieces are alike or twists do not matter, others than the [goal](Self::goal) are.
    pub fn is_solved(&self, state: &State) -> bool {
        self.colouring.looks_solved(&self.pieces, state)
    }

    /// A state after the move with this number.
    ///
    /// # Panics
    ///
    /// If there is no such move.
    pub fn moved(&self, state: &State, step: usize) -> State {
        self.pieces.then(state, &self.moves[step])
    }

    /// A state after the moves that make `other` of the goal.
    pub fn composed(&self, state: &State, other: &State) -> State {
        self.pieces.then(state, other)
    }

    /// What moves such as `R U' F2` make of the goal. Any name may be followed by `'` for its
    /// inverse, or by a power such as `^3`. A scramble that is all in one letter case may be in either.
    ///
    /// The state has each piece just where the moves take it, so it can be [composed](Self::composed) with another.
    pub fn scrambled(&self, scramble: &str) -> Result<State> {
        let has_one_case = !scramble.contains(char::is_lowercase) || !scramble.contains(char::is_uppercase);
        let uses_notation = Cell::new(false);
        let known = |word: &str| match self.notation.iter().find(|(name, _)| name == word) {
            Some((_, state)) => {
                uses_notation.set(true);
                Some(state)
            }
            None => find_name(&self.names, word, has_one_case).map(|number| &self.moves[number]),
        };
        let state = self.pieces.sequence(scramble, known).map_err(|word| {
            Error::state(format!(
                "there is no move {:?}; the moves are {}, each set apart and with any power, as in {}^2",
                format!("{word:.40}"),
                self.names.join(" "),
                self.names[0]
            ))
        })?;
        if uses_notation.get() {
            // The state that `solvable` gives only looks the same, and would act differently on any other than the goal.
            self.solvable(state.clone())?;
        }
        Ok(state)
    }

    /// Checks a byte for each place of each orbit: the number of the piece there, times the orbit's
    /// orientations, plus its twist. Of alike pieces, any number serves for each.
    ///
    /// A state that the moves cannot solve is refused, unless that [cannot be told](Self::is_surely_solvable) quickly.
    pub fn state(&self, pieces: &[u8]) -> Result<State> {
        let expected = self.pieces.count();
        let found = pieces.len();
        if found != expected {
            return Err(Error::state(format!("the puzzle has {expected} pieces, and this state has {found}")));
        }
        let mut state = self.goal();
        for (orbit, range) in self.orbits.iter().zip(self.pieces.ranges()) {
            fill_spots(orbit, &self.colouring.colours()[range.clone()], &pieces[range.clone()], &mut state.0[range])?;
        }
        self.solvable(state)
    }

    /// A state's bytes, as [`state`](Self::state) takes them. Alike pieces have their first one's number, and a twist
    /// that does not matter is 0, so states that look the same have the same bytes.
    pub fn pieces_of(&self, state: &State) -> Vec<u8> {
        let mut bytes = vec![0; state.0.len()];
        for (piece, (&spot, colour)) in state.0.iter().zip(self.colouring.colours().iter().flatten()).enumerate() {
            let span = self.pieces.span_of(piece);
            let number = (colour.first - usize::from(span.first)) as u8;
            let twist = if colour.shows_twist { spot.twist } else { 0 };
            bytes[self.pieces.place(piece, spot)] = number * span.orientations + twist;
        }
        bytes
    }

    /// Whether the moves are known to solve a state that [`state`](Self::state) has given. With alike pieces or very
    /// many, that can take too long to tell, and a search for a solution may then never end.
    pub fn is_surely_solvable(&self, state: &State) -> bool {
        self.takes_any_state || self.chain().is_some_and(|chain| chain.holds(&self.pieces, state))
    }

    /// Panics unless a state has this puzzle's orbits.
    pub(super) fn expect_own(&self, state: &State) {
        assert!(self.pieces.holds(state), "the state is another puzzle's");
    }

    /// How many states are solvable, with alike pieces told apart. It is infinite if that takes too long to find.
    pub fn count_states(&self) -> f64 {
        self.chain().map_or(f64::INFINITY, Chain::count)
    }

    /// A solvable state. If `below(n)` is uniformly random from 0 to `n - 1`, so is the state; but where the states
    /// cannot be [counted](Self::count_states), it is the end of a long random walk.
    pub fn random_state(&self, mut below: impl FnMut(usize) -> usize) -> State {
        if let Some(chain) = self.chain() {
            return chain.state(&self.pieces, below);
        }
        let mut state = self.goal();
        for _ in 0..MOVES_TO_SHUFFLE * self.pieces.count() {
            // A step that stays where it is keeps the walk from having one parity.
            if let Some(step) = self.moves.get(below(self.moves.len() + 1)) {
                state = self.pieces.then(&state, step);
            }
        }
        state
    }

    fn chain(&self) -> Option<&Chain> {
        // No thread waits for another to make it, since a forked child would wait for ever.
        if self.chain.get().is_none() {
            let order = labelling::order(&self.pieces, &self.colouring);
            let _ = self.chain.set(Chain::new(&self.pieces, &self.moves, order));
        }
        self.chain.get()?.as_ref()
    }

    /// Refuses a state that is known to be unsolvable, and otherwise gives one that looks the same.
    pub fn solvable(&self, state: State) -> Result<State> {
        if self.takes_any_state {
            return Ok(state);
        }
        let labelling = match self.chain() {
            Some(chain) => labelling::find(&self.pieces, &self.colouring, chain, &state),
            None => Labelling::Undecided,
        };
        let obstacle = match labelling {
            Labelling::Found(reached) => return Ok(reached),
            Labelling::Undecided => self.obstacle(&state),
            Labelling::Impossible => self.obstacle(&state).or(Some("no moves lead from it to the goal".to_owned())),
        };
        match obstacle {
            Some(obstacle) => Err(Error::state(format!("the state is unsolvable: {obstacle}"))),
            None => Ok(state),
        }
    }

    /// A simple reason why no moves solve a state, if there is one.
    fn obstacle(&self, state: &State) -> Option<String> {
        for (orbit, span) in self.orbits.iter().zip(self.pieces.spans()) {
            let total = span.total_twist(state);
            let all_matter = self.colouring.colours()[span.pieces()].iter().flatten().all(|colour| colour.shows_twist);
            if total != 0 && all_matter && span.keeps_total_twist(&self.moves) {
                let name = orbit.name();
                return Some(format!("the twists of {name} add up to {total}, and no move changes that sum from 0"));
            }
        }
        let none_are_alike = self.colouring.classes().len() == self.pieces.count();
        if none_are_alike && self.pieces.is_odd(state) && !self.moves.iter().any(|step| self.pieces.is_odd(step)) {
            return Some("it is an odd number of swaps from the goal, and every move makes an even number".to_owned());
        }
        None
    }
}

/// Turns the byte of each of an orbit's places into the spot of each of its pieces.
fn fill_spots(orbit: &Orbit, colours: &[Option<Colour>], bytes: &[u8], spots: &mut [Spot]) -> Result<()> {
    let mut is_placed = [false; MAX_ORBIT_STICKERS];
    for (place, &byte) in bytes.iter().enumerate() {
        let named = usize::from(byte / orbit.orientations());
        let Some(name) = orbit.pieces().get(named) else {
            return Err(Error::state(format!("the orbit {} has no piece {named}, counted from 0", orbit.name())));
        };
        let alike = (0..colours.len()).filter(|&piece| colours[piece] == colours[named]);
        let Some(piece) = std::iter::once(named).chain(alike.clone()).find(|&piece| !is_placed[piece]) else {
            let count = alike.count();
            let fault = if count == 1 { "twice".to_owned() } else { format!("more than {count} times, with its like") };
            return Err(Error::state(format!("the piece {name} of {} stands {fault}", orbit.name())));
        };
        is_placed[piece] = true;
        spots[piece] = Spot { place: place as u8, twist: byte % orbit.orientations() };
    }
    Ok(())
}
