//! The moves of a puzzle of any kind, made on many states at once.

use std::fmt;
use std::sync::Arc;

use crate::{Error, Result};

/// Room is made at first for at most so many successors of each state.
const LIKELY_SUCCESSORS: usize = 16;

/// A puzzle's moves, numbered from 0. They work on states as [`estimate`](crate::Database::estimate) takes them. A
/// state need not be able to reach the goal.
///
/// | Kind | A move is |
/// |---|---|
/// | Sliding tiles | The blank's direction: up, left, right or down. The multi-tile metric has four for each length. |
/// | Hanoi | An ordered pair of pegs |
/// | Permutation | A move of the spec |
/// | Rules | A rule; or one outcome of a rule that chooses values |
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
/// let moves = database.moves()?;
/// let mut successors = pdbforge_loader::Successors::default();
/// moves.successors(&database.goal(), &mut successors).map_err(|(_, error)| error)?;
/// assert_eq!(successors.moves, [2, 3]);
/// assert_eq!(moves.name(2).unwrap(), "blank-right");
/// assert_eq!(successors.states[..9], [1, 0, 2, 3, 4, 5, 6, 7, 8]);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone)]
pub struct Moves {
    mover: Arc<dyn Mover>,
    width: usize,
}

/// The states that one move makes of some others, in the order of their parents and then of their moves. Each list has
/// one item for each successor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Successors {
    /// They lie end to end.
    pub states: Vec<u8>,
    /// The number of the state that the move was made on.
    pub parents: Vec<u32>,
    /// The move's number.
    pub moves: Vec<u32>,
    /// The move's cost, which is 1 in a puzzle without costs.
    pub costs: Vec<u32>,
}

/// One kind's moves.
pub(crate) trait Mover: Send + Sync {
    fn count(&self) -> usize;

    fn name(&self, step: usize) -> String;

    /// Refuses a state of the right length that is no arrangement of the puzzle. Where several forms of a state look the
    /// same, it writes the usual one.
    fn check(&self, state: &mut [u8]) -> Result<()>;

    /// Makes a move on a checked state and gives its cost, unless the state does not allow it. `result` starts as a
    /// copy of `state`.
    fn make(&self, state: &[u8], step: usize, result: &mut [u8]) -> Option<u32>;

    /// Adds the successors of a checked state, but not their parents.
    fn expand(&self, state: &[u8], successors: &mut Successors) {
        for step in 0..self.count() {
            successors.add(state, step, |result| self.make(state, step, result));
        }
    }

    /// Fills empty lists with the successors of checked states, which lie end to end.
    fn expand_all(&self, states: &[u8], width: usize, successors: &mut Successors) {
        for (parent, state) in (0..).zip(states.chunks(width)) {
            self.expand(state, successors);
            successors.parents.resize(successors.moves.len(), parent);
        }
    }
}

impl Successors {
    /// Adds what `make` makes of a copy of `state`, if it gives a cost.
    #[inline(always)]
    pub(crate) fn add(&mut self, state: &[u8], step: usize, make: impl FnOnce(&mut [u8]) -> Option<u32>) {
        let start = self.states.len();
        // A copy of a known length is one instruction, and one of any other length is a call.
        match <&[u8; 16]>::try_from(state) {
            Ok(vector) => self.states.extend_from_slice(vector),
            Err(_) => self.states.extend_from_slice(state),
        }
        match make(&mut self.states[start..]) {
            Some(cost) => {
                self.moves.push(step as u32);
                self.costs.push(cost);
            }
            None => self.states.truncate(start),
        }
    }
}

impl Moves {
    pub(crate) fn new(mover: impl Mover + 'static, width: usize) -> Self {
        Self { mover: Arc::new(mover), width }
    }

    /// The count of moves. A state may allow only some of them.
    pub fn count(&self) -> usize {
        self.mover.count()
    }

    /// The name of the move with this number, if there is one.
    pub fn name(&self, step: usize) -> Option<String> {
        (step < self.count()).then(|| self.mover.name(step))
    }

    /// Replaces the contents of `successors` by those of the states that lie end to end in `states`. The error has the
    /// first bad state's number, from 0.
    pub fn successors(&self, states: &[u8], successors: &mut Successors) -> Result<(), (usize, Error)> {
        successors.states.clear();
        successors.parents.clear();
        successors.moves.clear();
        successors.costs.clear();
        let likely_count = states.len() / self.width * self.count().min(LIKELY_SUCCESSORS);
        successors.states.reserve(likely_count * self.width);
        for list in [&mut successors.parents, &mut successors.moves, &mut successors.costs] {
            list.reserve(likely_count);
        }
        let mut checked = states.to_vec();
        for (number, state) in checked.chunks_mut(self.width).enumerate() {
            if number >= u32::MAX as usize {
                return Err((number, Error::state("one call takes under 2^32 states")));
            }
            self.check_length(state).and_then(|()| self.mover.check(state)).map_err(|error| (number, error))?;
        }
        self.mover.expand_all(&checked, self.width, successors);
        Ok(())
    }

    /// Makes one of `moves` on each of the states that lie end to end in `states`. The error has the number of the
    /// first state that is bad or does not allow its move. That state and all later ones are then as they were.
    pub fn apply(&self, states: &mut [u8], moves: &[u32]) -> Result<(), (usize, Error)> {
        let count = states.len().div_ceil(self.width);
        if count != moves.len() {
            return Err((0, Error::state(format!("there are {count} states and {} moves", moves.len()))));
        }
        let mut checked = vec![0; self.width];
        let mut result = vec![0; self.width];
        for (number, (state, &step)) in states.chunks_mut(self.width).zip(moves).enumerate() {
            self.check(state, &mut checked).map_err(|error| (number, error))?;
            self.make(&checked, step as usize, &mut result).map_err(|error| (number, error))?;
            state.copy_from_slice(&result);
        }
        Ok(())
    }

    /// Checks a state, and fills in its usual form.
    #[inline]
    pub(crate) fn check(&self, state: &[u8], checked: &mut [u8]) -> Result<()> {
        self.check_length(state)?;
        checked.copy_from_slice(state);
        self.mover.check(checked)
    }

    #[inline]
    fn check_length(&self, state: &[u8]) -> Result<()> {
        if state.len() != self.width {
            return Err(Error::state(format!("a state has {} bytes, and this one has {}", self.width, state.len())));
        }
        Ok(())
    }

    fn make(&self, state: &[u8], step: usize, result: &mut [u8]) -> Result<()> {
        let count = self.count();
        if step >= count {
            return Err(Error::state(format!("there is no move {step}: there are {count}, from 0")));
        }
        result.copy_from_slice(state);
        match self.mover.make(state, step, result) {
            Some(_) => Ok(()),
            None => Err(Error::state(format!("the state does not allow move {step}, {}", self.mover.name(step)))),
        }
    }
}

impl fmt::Debug for Moves {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Moves").field("count", &self.count()).finish_non_exhaustive()
    }
}
