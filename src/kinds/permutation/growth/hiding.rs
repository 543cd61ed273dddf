//! Hides what follows from the rest of a state, so that an index has few numbers that no state has.
//!
//! If the moves keep a parity, the order of two pieces follows from the rest, and so those may count as alike. If they keep
//! a total twist, one piece's twist need not be seen. Either is right if the moves reach no other state that would then
//! look solved.

use pdbforge_core::permutation::{Colour, Colouring, MAX_MOVES, Pieces, Puzzle, State};

use crate::error::Result;
use crate::kinds::permutation::spec::Parts;

/// A space with more arrangements is too large to index even after hiding, so its group is not computed.
const MOST_ARRANGEMENTS: f64 = 1e16;
/// No more states that look solved are tried.
const MOST_HIDDEN: usize = 1024;

pub struct Hidden {
    pub colouring: Colouring,
    /// The moves reach no more states.
    pub most_states: f64,
    /// A puzzle with that colouring and the same group, unless nothing is hidden.
    puzzle: Option<Puzzle>,
}

impl Hidden {
    /// The solvable state that looks like one that a census has found.
    pub fn reveal(&self, state: State) -> State {
        match &self.puzzle {
            Some(puzzle) => puzzle.solvable(state).expect("a census finds only what the moves reach"),
            None => state,
        }
    }
}

/// A colouring without the twists of the colours whose components no move twists.
pub fn without_fixed_twists(
    pieces: &Pieces,
    colouring: &Colouring,
    components: &[Vec<usize>],
    moves: &[State],
) -> Result<Colouring> {
    let mut is_twisted = vec![false; pieces.count()];
    for places in components {
        if moves.iter().any(|step| places.iter().any(|&place| step.spots()[place].twist != 0)) {
            for colour in places.iter().flat_map(|&place| colouring.colours()[place]) {
                is_twisted[colour.first] = true;
            }
        }
    }
    let seen = |colour: Colour| Colour { shows_twist: colour.shows_twist && is_twisted[colour.first], ..colour };
    Ok(Colouring::new(pieces, colouring.colours().iter().map(|colour| colour.map(seen)).collect())?)
}

/// A change to the goal, which a coarser colouring would not see.
enum Change {
    Swap(usize, usize),
    Twist(usize),
}

/// Hides what it can of a puzzle that has so many `arrangements` with this `colouring`.
pub fn hide(
    parts: &Parts,
    colouring: Colouring,
    components: &[Vec<usize>],
    moves: &[State],
    arrangements: f64,
) -> Result<Hidden> {
    let changes = changes(&colouring, components);
    if changes.is_empty() || arrangements > MOST_ARRANGEMENTS {
        return Ok(Hidden { colouring, most_states: f64::INFINITY, puzzle: None });
    }
    let puzzle = puzzle_of_group(parts, moves)?.with_colouring(colouring.clone())?;
    let pieces = puzzle.pieces();
    let mut colours = colouring.colours().to_vec();
    let mut looking_solved = vec![pieces.goal()];
    for change in changes {
        let further = products(pieces, &looking_solved, &change.state(pieces)?);
        let is_unreachable = |state: &State| puzzle.solvable(state.clone()).is_err();
        if looking_solved.len() + further.len() <= MOST_HIDDEN && further.iter().all(is_unreachable) {
            looking_solved.extend(further);
            match change {
                Change::Swap(first, second) => colours[second] = colours[first],
                Change::Twist(first) => colours[first] = Some(Colour { first, shows_twist: false }),
            }
        }
    }
    let most_states = puzzle.count_states();
    let colouring = Colouring::new(pieces, colours)?;
    let is_hidden = looking_solved.len() > 1;
    let puzzle = if is_hidden { Some(puzzle.with_colouring(colouring.clone())?) } else { None };
    Ok(Hidden { colouring, most_states, puzzle })
}

/// For each component whose pieces all differ: a swap of its first two, and a twist of its last.
fn changes(colouring: &Colouring, components: &[Vec<usize>]) -> Vec<Change> {
    let colours = colouring.colours();
    let is_distinct = |piece: usize| colours.iter().filter(|&&colour| colour == colours[piece]).count() == 1;
    let shows_twist = |piece: usize| colours[piece].is_some_and(|colour| colour.shows_twist);
    let mut changes = Vec::new();
    for places in components.iter().filter(|places| places.iter().all(|&piece| is_distinct(piece))) {
        let Some((&last, others)) = places.split_last() else { continue };
        if shows_twist(last) {
            changes.push(Change::Twist(last));
        }
        if let [first, second, ..] = *others
            && shows_twist(first) == shows_twist(second)
        {
            changes.push(Change::Swap(first, second));
        }
    }
    changes
}

impl Change {
    fn state(&self, pieces: &Pieces) -> Result<State> {
        let mut spots = pieces.goal().spots().to_vec();
        match *self {
            Self::Swap(first, second) => spots.swap(first, second),
            Self::Twist(piece) => spots[piece].twist = 1,
        }
        Ok(pieces.state(spots)?)
    }
}

/// Each of some states, followed by each power of `change` that is not the goal.
fn products(pieces: &Pieces, states: &[State], change: &State) -> Vec<State> {
    let mut products = Vec::new();
    let mut power = change.clone();
    while power != pieces.goal() {
        products.extend(states.iter().map(|state| pieces.then(state, &power)));
        power = pieces.then(&power, change);
    }
    products
}

/// A puzzle whose moves generate what `moves` do. Those may be more than a puzzle can have.
fn puzzle_of_group(parts: &Parts, moves: &[State]) -> Result<Puzzle> {
    let mut generators = moves[..moves.len().min(MAX_MOVES / 2)].to_vec();
    let mut puzzle = parts.with_moves(&generators)?;
    for step in &moves[generators.len()..] {
        if !puzzle.is_surely_solvable(step) {
            generators.push(step.clone());
            puzzle = parts.with_moves(&generators)?;
        }
    }
    Ok(puzzle)
}
