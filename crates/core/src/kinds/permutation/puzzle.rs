//! A puzzle's orbits and moves, and states that are known to be solvable.

use std::sync::OnceLock;

use super::chain::Chain;
use super::pieces::{Orbit, Pieces, Spot, State};
use crate::{Error, Result};

/// No puzzle has more moves.
pub const MAX_MOVES: usize = 64;

/// The most bytes in a move's name as a spec gives it.
const LONGEST_MOVE_NAME: usize = 32;

/// Refuses a name that a scramble could not hold.
pub fn check_move_name(name: &str) -> Result<()> {
    let is_allowed = |c: char| c.is_alphanumeric() || "_'+-".contains(c);
    if name.is_empty() || name.len() > LONGEST_MOVE_NAME || !name.chars().all(is_allowed) {
        return Err(Error::state("a move's name is 1 to 32 letters, digits and any of _ ' + -"));
    }
    Ok(())
}

/// The same for the name of a move or of one of its powers, which adds up to two digits and a `'`.
fn check_power_name(name: &str) -> Result<()> {
    let mut base = name;
    if base.len() > LONGEST_MOVE_NAME {
        base = base.strip_suffix('\'').unwrap_or(base);
    }
    for _ in 0..2 {
        if base.len() > LONGEST_MOVE_NAME {
            base = base.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(base);
        }
    }
    check_move_name(base)
}

/// Refuses a name that one of the `earlier` orbits has, or that is a key of a spec's move.
pub fn check_orbit_name(name: &str, earlier: &[Orbit]) -> Result<()> {
    let mut taken = earlier.iter().map(Orbit::name).chain(["powers", "sequence"]);
    if taken.any(|other| other.eq_ignore_ascii_case(name)) {
        return Err(Error::state(format!("the name {name} is taken; give this orbit another")));
    }
    Ok(())
}

/// Orbits and moves. See the [module](super) for an example.
///
/// A method that takes a [`State`] may panic if it is another puzzle's.
#[derive(Clone, Debug)]
pub struct Puzzle {
    orbits: Vec<Orbit>,
    names: Vec<String>,
    pub(super) pieces: Pieces,
    pub(super) moves: Vec<State>,
    chain: OnceLock<Chain>,
}

impl Puzzle {
    pub fn new(orbits: Vec<Orbit>, moves: Vec<(String, State)>) -> Result<Self> {
        let (pieces, (names, moves)): (_, (Vec<String>, Vec<_>)) = (Pieces::of(&orbits)?, moves.into_iter().unzip());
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

    pub fn parts(&self) -> (&Pieces, &[State]) {
        (&self.pieces, &self.moves)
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
        let known = |word: &str| {
            let mut alike =
                (0..self.names.len()).filter(|&at| has_one_case && self.names[at].eq_ignore_ascii_case(word));
            let only = || alike.next().filter(|_| alike.next().is_none());
            self.names.iter().position(|name| name == word).or_else(only).map(|at| &self.moves[at])
        };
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
        let (mut state, found) = (self.goal(), pieces.len());
        if found != state.0.len() {
            return Err(Error::state(format!("the puzzle has {} pieces, and this state has {found}", state.0.len())));
        }
        for (orbit, (range, ways)) in self.orbits.iter().zip(self.pieces.ranges()) {
            let mut seen = 0_u128;
            for (place, &byte) in (0..).zip(&pieces[range.clone()]) {
                let piece = usize::from(byte / ways);
                let missing =
                    || Error::state(format!("the orbit {} has no piece {piece}, counted from 0", orbit.name()));
                let name = orbit.pieces().get(piece).ok_or_else(missing)?;
                if seen >> piece & 1 == 1 {
                    return Err(Error::state(format!("the piece {name} of {} stands twice", orbit.name())));
                }
                (seen, state.0[range.start + piece]) = (seen | 1 << piece, Spot { place, twist: byte % ways });
            }
        }
        if !self.chain().holds(&self.pieces, &state) {
            return Err(Error::state(format!("the state is unsolvable: {}", self.obstacle(&state))));
        }
        Ok(state)
    }

    /// A state's bytes, as [`state`](Self::state) takes them.
    pub fn pieces_of(&self, state: &State) -> Vec<u8> {
        let mut bytes = vec![0; state.0.len()];
        for (piece, (&spot, &[first, ways])) in state.0.iter().zip(&self.pieces.each).enumerate() {
            bytes[self.pieces.place(piece, spot)] = (piece as u8 - first) * ways + spot.twist;
        }
        bytes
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
        for (orbit, range) in self.orbits.iter().zip(self.pieces.ranges()) {
            let total = |state| Pieces::total_twist(state, range.clone());
            if total(state) != 0 && self.moves.iter().all(|step| total(step) == 0) {
                return format!(
                    "the twists of {} add up to {}, and no move changes that sum from 0",
                    orbit.name(),
                    total(state)
                );
            }
        }
        let is_odd = |state: &State| {
            let places: Vec<usize> =
                state.0.iter().enumerate().map(|(piece, &spot)| self.pieces.place(piece, spot)).collect();
            (0..places.len())
                .map(|at| places[..at].iter().filter(|&&earlier| earlier > places[at]).count())
                .sum::<usize>()
                % 2
                == 1
        };
        match is_odd(state) && !self.moves.iter().any(is_odd) {
            true => "it is an odd number of swaps from the goal, and every move makes an even number".to_owned(),
            false => "no moves lead from it to the goal".to_owned(),
        }
    }
}
