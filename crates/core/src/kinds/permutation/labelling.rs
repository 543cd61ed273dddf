//! Finds a state that the moves reach and that looks like a given one.
//!
//! Where pieces are alike, any of them may be the one that a level of the [`Chain`] takes home; where a twist does
//! not show, it may be any. The search tries each in turn. It can take long, so it may give up.

use super::chain::Chain;
use super::colouring::Colouring;
use super::pieces::Pieces;
use super::state::{Spot, State};

/// The search gives up once it has moved so many pieces, which takes a tenth of a second or so.
const MOST_WORK: usize = 30_000_000;

pub(super) enum Labelling {
    Found(State),
    Impossible,
    Undecided,
}

/// The order of a chain that makes the search short: the pieces with the fewest choices come first.
pub(super) fn order(pieces: &Pieces, goal: &Colouring) -> Vec<usize> {
    let mut classes = goal.classes();
    classes.sort_by_key(|(colour, members)| {
        let twists = if colour.shows_twist { 1 } else { pieces.orientations(colour.first) };
        (members.len(), twists)
    });
    classes.into_iter().flat_map(|(_, members)| members).collect()
}

pub(super) fn find(pieces: &Pieces, goal: &Colouring, chain: &Chain, state: &State) -> Labelling {
    if chain.holds(pieces, state) {
        return Labelling::Found(state.clone());
    }
    let mut search = Search { pieces, goal, chain, work: 0 };
    match search.from(0, state) {
        Some(reached) => Labelling::Found(reached),
        None if search.work > MOST_WORK => Labelling::Undecided,
        None => Labelling::Impossible,
    }
}

struct Search<'a> {
    pieces: &'a Pieces,
    goal: &'a Colouring,
    chain: &'a Chain,
    work: usize,
}

impl Search<'_> {
    /// A state of the levels from `depth` on that looks like `state`, whose earlier levels' pieces are home.
    fn from(&mut self, depth: usize, state: &State) -> Option<State> {
        let Self { pieces, goal, chain, .. } = *self;
        let Some(level) = chain.levels.get(depth) else { return Some(pieces.goal()) };
        let colour = goal.colours()[level.piece];
        let shows_twist = colour.is_some_and(|colour| colour.shows_twist);
        // A colour's pieces have consecutive levels.
        for alike in chain.levels[depth..].iter().take_while(|later| goal.colours()[later.piece] == colour) {
            let Spot { place, twist } = state.0[alike.piece];
            let twists = if shows_twist { twist..twist + 1 } else { 0..pieces.orientations(level.piece) };
            for twist in twists {
                let Some(way_back) = level.ways_back.get(&Spot { place, twist }) else { continue };
                self.work += pieces.count();
                if self.work > MOST_WORK {
                    return None;
                }
                let mut relabelled = state.clone();
                relabelled.0.swap(level.piece, alike.piece);
                relabelled.0[level.piece].twist = twist;
                if let Some(rest) = self.from(depth + 1, &pieces.then(&relabelled, way_back)) {
                    return Some(pieces.then(&rest, &pieces.inverse(way_back)));
                }
            }
        }
        None
    }
}
