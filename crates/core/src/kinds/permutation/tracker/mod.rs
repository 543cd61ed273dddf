//! The incremental path: a state and its estimate, followed move by move.

mod coloured;
mod distinct;

use super::heuristic::Heuristic;
use super::state::{Spot, State};

/// Stands for the estimate of a child that has not been looked up.
const UNKNOWN: u32 = u32::MAX;

/// Follows a state through a depth-first search, and looks up its children together.
///
/// It keeps the estimates of the children of every state on the path, so no child is looked up twice. It reuses its
/// memory: only [`state`](Self::state) allocates, once the path and the sets of prefetched moves have stopped growing.
///
/// Moves go by their numbers, and a method panics if there is no such move. See the
/// [module](super) for an example.
#[derive(Debug)]
pub struct Tracker<'a> {
    heuristic: &'a Heuristic,
    piece_count: usize,
    move_count: usize,
    /// The spots of every state on the path, one state after another.
    spots: Vec<Spot>,
    /// The estimate of every state on the path.
    estimates: Vec<u32>,
    /// For every state on the path, and for each move: the child's estimate, or `UNKNOWN`.
    child_estimates: Vec<u32>,
    lookups: Lookups<'a>,
}

/// How children are looked up, for each of the two kinds of table.
#[derive(Debug)]
enum Lookups<'a> {
    Distinct(distinct::Lookups<'a>),
    Coloured(coloured::Lookups<'a>),
}

impl Heuristic {
    /// Starts to follow `state` move by move. Each thread needs a tracker of its own.
    ///
    /// # Panics
    ///
    /// If the state is that of a puzzle with other orbits.
    pub fn track(&self, state: &State) -> Tracker<'_> {
        let move_count = self.puzzle().moves().len();
        let lookups = match self.views() {
            Some(views) => Lookups::Coloured(coloured::Lookups::new(self.puzzle(), views)),
            None => Lookups::Distinct(distinct::Lookups::new(self)),
        };
        Tracker {
            heuristic: self,
            piece_count: state.0.len(),
            move_count,
            spots: state.0.clone(),
            estimates: vec![self.estimate(state)],
            child_estimates: vec![UNKNOWN; move_count],
            lookups,
        }
    }
}

impl<'a> Tracker<'a> {
    /// The state as it is now.
    pub fn state(&self) -> State {
        State(last(&self.spots, self.piece_count).to_vec())
    }

    /// The estimate for the state as it is now.
    #[inline(always)]
    pub fn value(&self) -> u32 {
        self.estimates[self.estimates.len() - 1]
    }

    /// Loads the entries of the moves whose bits are set, so that their cache misses overlap. Call it before you
    /// [`peek`](Self::peek) at those moves.
    #[inline(always)]
    pub fn prefetch(&mut self, moves: u64) {
        let spots = last(&self.spots, self.piece_count);
        match &mut self.lookups {
            Lookups::Distinct(lookups) => lookups.prefetch(spots, moves),
            Lookups::Coloured(lookups) => {
                let child_estimates = last_mut(&mut self.child_estimates, self.move_count);
                for (step, &estimate) in child_estimates.iter().enumerate().take(u64::BITS as usize) {
                    if moves >> step & 1 == 1 && estimate == UNKNOWN {
                        lookups.ask(spots, step);
                    }
                }
                lookups.answer(child_estimates);
            }
        }
    }

    /// The estimate after a move, without making it.
    #[inline(always)]
    pub fn peek(&mut self, step: usize) -> u32 {
        assert!(step < self.move_count, "there is no such move");
        let child_estimates = last_mut(&mut self.child_estimates, self.move_count);
        if child_estimates[step] == UNKNOWN {
            let spots = last(&self.spots, self.piece_count);
            match &mut self.lookups {
                Lookups::Distinct(lookups) => child_estimates[step] = lookups.estimate(spots, step),
                Lookups::Coloured(lookups) => {
                    lookups.ask(spots, step);
                    lookups.answer(child_estimates);
                }
            }
        }
        child_estimates[step]
    }

    /// Makes a move.
    #[inline(always)]
    pub fn advance(&mut self, step: usize) {
        let estimate = self.peek(step);
        let puzzle = self.heuristic.puzzle();
        let end = self.spots.len();
        self.spots.extend_from_within(end - self.piece_count..);
        for (piece, spot) in self.spots[end..].iter_mut().enumerate() {
            *spot = puzzle.pieces().moved(piece, *spot, &puzzle.move_states()[step]);
        }
        self.estimates.push(estimate);
        self.child_estimates.resize(self.child_estimates.len() + self.move_count, UNKNOWN);
        self.forget_entries();
    }

    /// Takes back the latest move. At the start it does nothing.
    #[inline(always)]
    pub fn undo(&mut self) {
        if self.estimates.len() > 1 {
            self.estimates.pop();
            self.spots.truncate(self.spots.len() - self.piece_count);
            self.child_estimates.truncate(self.child_estimates.len() - self.move_count);
            self.forget_entries();
        }
    }

    #[inline(always)]
    fn forget_entries(&mut self) {
        if let Lookups::Distinct(lookups) = &mut self.lookups {
            lookups.forget_entries();
        }
    }
}

#[inline(always)]
fn last<T>(items: &[T], count: usize) -> &[T] {
    &items[items.len() - count..]
}

#[inline(always)]
fn last_mut<T>(items: &mut [T], count: usize) -> &mut [T] {
    let start = items.len() - count;
    &mut items[start..]
}
