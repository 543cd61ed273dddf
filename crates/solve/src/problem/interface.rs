//! The trait that each kind of problem implements, and the one for work on any of them.

use pdbforge_core::units;

use super::{Answer, Error, Method};
use crate::{Effort, Instance, Prediction, ReadError};

/// A problem and a heuristic for it. Each kind's `Guide` is one. See the [module](super) for an example.
pub trait Problem: Sync {
    /// What is to be solved. A method may panic if it is given another problem's.
    type State: Send + Sync;

    /// Whether a search stores its nodes, so that a batch is best solved one instance at a time.
    const NEEDS_ALL_MEMORY: bool = false;

    /// Whether the database holds an instance, which [`read`](Self::read) gives for an empty text.
    const HAS_OWN_INSTANCE: bool = false;

    /// A solution's length, in words.
    fn length_in_words(length: u32) -> String {
        units::counted(length as usize, "move")
    }

    /// Reads every instance of a text. One that cannot be used is an error in its place.
    fn read(&self, text: &str) -> Vec<Result<Instance<Self::State>, ReadError>>;

    /// An instance as [`read`](Self::read) takes it.
    fn write(&self, state: &Self::State) -> String;

    /// Uniformly random instances, without end. A seed gives the same ones everywhere.
    fn random(&self, seed: u64) -> impl Iterator<Item = Self::State>;

    /// If the search is IDA*: the nodes that one iteration of the plain search is expected to expand.
    /// Its bound is by default a typical solution's length.
    fn predict(&self, _bound: Option<u32>, _seed: u64) -> Option<Prediction> {
        None
    }

    /// A lower bound on a solution's length.
    fn estimate(&self, state: &Self::State) -> u32;

    /// Searches for an optimal solution, and replays what it finds.
    fn solve(&self, state: &Self::State, method: &Method, effort: &Effort) -> Result<Answer, Error>;
}

/// What is done with a problem of any kind. See the [module](super) for an example.
pub trait Task {
    /// What comes of it.
    type Output;

    /// Does it.
    fn run<P: Problem>(self, problem: &P) -> Self::Output;
}
