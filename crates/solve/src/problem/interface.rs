//! The trait that each kind of problem implements, and the one for work on any of them.

use pdbforge_core::units;

use super::{Answer, Error, Listing, Method, Move, Query, Rotation, Take};
use crate::{Account, Effort, Instance, Prediction, ReadError};

/// A problem and a heuristic for it. Each kind's `Guide` is one. See the [module](super) for an example.
pub trait Problem: Sync {
    /// What is to be solved. A method may panic if it is given another problem's.
    type State: Send + Sync;

    /// Whether a search stores its nodes, so that a batch is best solved one instance at a time.
    const NEEDS_ALL_MEMORY: bool = false;

    /// Whether the database holds an instance, which [`read`](Self::read) gives for an empty text.
    const HAS_OWN_INSTANCE: bool = false;

    /// Whether it has a [fast](Method::fast) search.
    const SOLVES_FAST: bool = false;

    /// Whether its optimal search can go on from a checkpoint.
    const RESUMES: bool = false;

    /// Whether its estimates and bounds are costs, and not counts of moves.
    const HAS_COSTS: bool = false;

    /// A solution's length, in words.
    fn length_in_words(length: u32) -> String {
        units::counted(length as usize, "move")
    }

    /// Reads every instance of a text. One that cannot be used is an error in its place.
    fn read(&self, text: &str) -> Vec<Result<Instance<Self::State>, ReadError>>;

    /// The same, but an instance has the [goal](Instance::goal) that the text gives it, or else this one. One that
    /// cannot reach its goal is an error.
    fn read_with_goals(
        &self,
        text: &str,
        _goal: Option<&Self::State>,
    ) -> Vec<Result<Instance<Self::State>, ReadError>> {
        self.read(text)
    }

    /// The same, with a note of its own for each line that was passed over, such as a title.
    fn account(&self, text: &str, goal: Option<&Self::State>) -> Account<Self::State> {
        self.read_with_goals(text, goal).into()
    }

    /// Reads one state, to serve as a goal.
    fn read_goal(&self, _text: &str) -> Result<Self::State, Error> {
        Err(Error::one_goal())
    }

    /// An instance as [`read`](Self::read) takes it.
    fn write(&self, state: &Self::State) -> String;

    /// A state from its bytes, which are as [`Database::estimate`](pdbforge_core::Database::estimate) takes them. Like one
    /// that [`read_goal`](Self::read_goal) gives, it need not be able to reach the problem's own goal.
    fn state_of(&self, bytes: &[u8]) -> Result<Self::State, Error>;

    /// The reverse.
    fn bytes_of(&self, state: &Self::State) -> Vec<u8>;

    /// Its own goal, if it is a puzzle. Other states may be solved too.
    fn goal(&self) -> Option<Self::State> {
        None
    }

    /// Whether a query's start is its goal.
    fn is_solved(&self, query: &Query<'_, Self::State>) -> bool {
        let start = Some(self.bytes_of(query.start));
        match query.goal {
            Some(goal) => start == Some(self.bytes_of(goal)),
            None => start == self.goal().map(|goal| self.bytes_of(&goal)),
        }
    }

    /// Refuses a query whose start is known not to reach its goal. It needs no further tables.
    fn check_reach(&self, _query: &Query<'_, Self::State>) -> Result<(), Error> {
        Ok(())
    }

    /// The rotations that make other goals of a permutation puzzle's partial one. The first changes nothing.
    fn rotations(&self) -> Result<Vec<Rotation>, Error> {
        Err(Error::Refused("only a permutation puzzle without costs has rotations".to_owned()))
    }

    /// A solution's moves as people write them. For tiles that is the way that tiles slide, as in `R2 D3`.
    fn notation(&self, _start: &Self::State, moves: &[Move]) -> Result<String, Error> {
        Ok(Vec::from_iter(moves.iter().map(Move::to_string)).join(" "))
    }

    /// The moves that undo a solution, and so make its start of the goal, in that notation.
    fn scramble(&self, _start: &Self::State, _solution: &[Move]) -> Result<String, Error> {
        Err(Error::Refused("only tiles, Hanoi and permutation puzzles have scrambles".to_owned()))
    }

    /// The state that some moves leave. They are written as a solution's are, or by their [names](pdbforge_core::Moves::name).
    /// For tiles they may also be the ways that tiles slide, as in `R2 D3`.
    fn apply(&self, _state: &Self::State, _moves: &str) -> Result<Self::State, Error> {
        Err(Error::Refused("only puzzles have moves, and not graphs".to_owned()))
    }

    /// A picture of a state, and of what each move of its solution leaves. A picture is lines of text.
    fn draw(&self, _start: &Self::State, _moves: &[Move]) -> Result<Vec<Vec<String>>, Error> {
        Err(Error::Refused("only puzzles can be drawn, and not graphs".to_owned()))
    }

    /// Random instances, without end. A seed gives the same ones everywhere. They are uniform, but for rules each is the
    /// end of a long random walk.
    fn random(&self, seed: u64) -> impl Iterator<Item = Self::State>;

    /// If the search is IDA*: the nodes that one iteration of the plain search is expected to expand.
    /// Its bound is by default a typical solution's length. There is none where the plain search would be no guide
    /// to the usual one, as with symmetric and inverse lookups of a permutation puzzle.
    fn predict(&self, _bound: Option<u32>, _seed: u64) -> Option<Prediction> {
        None
    }

    /// A lower bound on a solution's cost. It is `u32::MAX` for a state of rules that a table shows to be unsolvable.
    fn estimate(&self, state: &Self::State) -> u32;

    /// Searches for a solution, and replays what it finds. It is optimal unless the method is fast.
    fn solve(&self, state: &Self::State, method: &Method, effort: &Effort) -> Result<Answer, Error>;

    /// Asks for the further tables that a query will need, so that no search waits for them.
    fn prepare(&self, _query: &Query<'_, Self::State>, _method: &Method) -> Result<(), Error> {
        Ok(())
    }

    /// What [`estimate`](Self::estimate) does, for a query.
    fn bound(&self, query: &Query<'_, Self::State>) -> Result<u32, Error> {
        Ok(self.estimate(query.start_without_goal()?))
    }

    /// What [`solve`](Self::solve) does, for a query.
    fn answer(&self, query: &Query<'_, Self::State>, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.solve(query.start_without_goal()?, method, effort)
    }

    /// Gives `take` each optimal solution once, in a fixed order, and keeps none. Of those that differ only in the
    /// order of neighbouring moves that commute, it gives the first.
    fn list(&self, _query: &Query<'_, Self::State>, _effort: &Effort, _take: &mut Take<'_>) -> Result<Listing, Error> {
        Err(Error::Refused("only tiles and permutation puzzles can have their solutions listed".to_owned()))
    }

    /// Whether a [GPU](crate::Gpu) can serve its optimal search.
    fn suits_gpu(&self) -> bool {
        false
    }

    /// Refuses a method, or a heuristic, that the [GPU](crate::Gpu) of an effort cannot serve. Without one it refuses nothing.
    fn check_device(&self, _method: &Method, effort: &Effort) -> Result<(), Error> {
        match pdbforge_search::device_of(effort) {
            Some(_) => Err(Error::Refused("the GPU serves only sliding tiles".to_owned())),
            None => Ok(()),
        }
    }
}

/// What is done with a problem of any kind. See the [module](super) for an example.
pub trait Task {
    /// What comes of it.
    type Output;

    /// Does it.
    fn run<P: Problem>(self, problem: &P) -> Self::Output;
}
