//! A puzzle's orbits and moves, and states that are known to be solvable.

use std::sync::OnceLock;

use super::chain::Chain;
use super::names::{check_power_name, find_name};
use super::orbit::{Orbit, check_orbit_name};
use super::pieces::Pieces;
use super::state::{Spot, State};
use crate::{Error, Result};

/// No puzzle has more moves.
pub const MAX_MOVES: usize = 64;

/// Orbits and moves. See the [module](super) for an example.
///
/// A method that takes a [`State`] may panic if it is another puzzle's.
#[derive(Clone, Debug)]
pub struct Puzzle {
    orbits: Vec<Orbit>,
    names: Vec<String>,
    pieces: Pieces,
    moves: Vec<State>,
    /// Made when it is first needed, since that can take long.
    chain: OnceLock<Chain>,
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
        Ok(Self { orbits, names, pieces, moves, chain: OnceLock::new() })
    }

    /// Its pieces, numbered through all the orbits.
    #[inline(always)]
    pub fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// What each move makes of the goal, in the order of their [names](Self::moves).
    #[inline(always)]
    pub(super) fn move_states(&self) -> &[State] {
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
    pub fn scrambled(&self, scramble: &str) -> Result<State> {
        let has_one_case = !scramble.contains(char::is_lowercase) || !scramble.contains(char::is_uppercase);
        let known = |word: &str| find_name(&self.names, word, has_one_case).map(|number| &self.moves[number]);
        self.pieces.sequence(scramble, known).map_err(|word| {
            Error::state(format!(
                "there is no move {:?}; the moves are {}, each set apart and with any power, as in {}^2",
                format!("{word:.40}"),
                self.names.join(" "),
                self.names[0]
            ))
        })
    }

    /// Checks a byte for each place of each orbit: the number of the piece there, times the orbit's
    /// orientations, plus its twist. The moves must be able to bring it to the goal.
    pub fn state(&self, pieces: &[u8]) -> Result<State> {
        let expected = self.pieces.count();
        let found = pieces.len();
        if found != expected {
            return Err(Error::state(format!("the puzzle has {expected} pieces, and this state has {found}")));
        }
        let mut state = self.goal();
        for (orbit, range) in self.orbits.iter().zip(self.pieces.ranges()) {
            fill_spots(orbit, &pieces[range.clone()], &mut state.0[range])?;
        }
        if !self.chain().holds(&self.pieces, &state) {
            return Err(Error::state(format!("the state is unsolvable: {}", self.obstacle(&state))));
        }
        Ok(state)
    }

    /// A state's bytes, as [`state`](Self::state) takes them.
    pub fn pieces_of(&self, state: &State) -> Vec<u8> {
        self.pieces.by_place(state)
    }

    /// Panics unless a state has this puzzle's orbits.
    pub(super) fn expect_own(&self, state: &State) {
        assert!(self.pieces.holds(state), "the state is another puzzle's");
    }

    /// How many states are solvable.
    pub fn count_states(&self) -> f64 {
        self.chain().count()
    }

    /// A solvable state. If `below(n)` is uniformly random from 0 to `n - 1`, so is the state.
    pub fn random_state(&self, below: impl FnMut(usize) -> usize) -> State {
        self.chain().state(&self.pieces, below)
    }

    fn chain(&self) -> &Chain {
        self.chain.get_or_init(|| Chain::new(&self.pieces, &self.moves))
    }

    /// Why no moves solve a state.
    fn obstacle(&self, state: &State) -> String {
        for (orbit, span) in self.orbits.iter().zip(self.pieces.spans()) {
            let total = span.total_twist(state);
            if total != 0 && span.keeps_total_twist(&self.moves) {
                return format!(
                    "the twists of {} add up to {total}, and no move changes that sum from 0",
                    orbit.name()
                );
            }
        }
        if self.pieces.is_odd(state) && !self.moves.iter().any(|step| self.pieces.is_odd(step)) {
            return "it is an odd number of swaps from the goal, and every move makes an even number".to_owned();
        }
        "no moves lead from it to the goal".to_owned()
    }
}

/// Turns the byte of each of an orbit's places into the spot of each of its pieces.
fn fill_spots(orbit: &Orbit, bytes: &[u8], spots: &mut [Spot]) -> Result<()> {
    let mut seen = 0_u128;
    for (place, &byte) in (0..).zip(bytes) {
        let piece = usize::from(byte / orbit.orientations());
        let Some(name) = orbit.pieces().get(piece) else {
            return Err(Error::state(format!("the orbit {} has no piece {piece}, counted from 0", orbit.name())));
        };
        if seen >> piece & 1 == 1 {
            return Err(Error::state(format!("the piece {name} of {} stands twice", orbit.name())));
        }
        seen |= 1 << piece;
        spots[piece] = Spot { place, twist: byte % orbit.orientations() };
    }
    Ok(())
}
