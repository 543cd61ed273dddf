//! What a search found, in a form that is the same for every kind of problem.

use std::fmt;
use std::ops::ControlFlow;

use serde::{Serialize, Serializer};

use super::Error;
use crate::Outcome;

/// One step of a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Such as the tile that slides.
    Number(u64),
    /// Such as the turn of a face.
    Name(String),
    /// Such as a disk, the peg that it leaves, and the peg that it goes to.
    Numbers(Vec<u64>),
}

/// Such as `13`, `R'`, or `2:1>0` for disk 2 from peg 1 to peg 0.
impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
            Self::Numbers(numbers) => {
                for (place, number) in numbers.iter().enumerate() {
                    write!(f, "{}{number}", ["", ":", ">"][place.min(2)])?;
                }
                Ok(())
            }
        }
    }
}

/// As a number, a string or a list.
impl Serialize for Move {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => number.serialize(serializer),
            Self::Name(name) => name.serialize(serializer),
            Self::Numbers(numbers) => numbers.serialize(serializer),
        }
    }
}

/// Moves that have been replayed to the goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// For programs.
    pub moves: Vec<Move>,
    /// The same, as lines for people.
    pub lines: Vec<String>,
    /// The sum of the moves' costs. Where moves have no costs, it is the length.
    pub cost: u32,
}

impl Solution {
    /// One whose moves each cost 1.
    pub(crate) fn new(moves: Vec<Move>, lines: Vec<String>) -> Self {
        Self { cost: moves.len() as u32, moves, lines }
    }

    /// The count of its moves.
    pub fn length(&self) -> u32 {
        self.moves.len() as u32
    }
}

/// A search's [`Outcome`], with its moves replayed and written out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// A solution, unless the search ran out of time or memory, or [there is none](Self::is_unsolvable).
    pub solution: Option<Solution>,
    /// No solution costs less than this, unless the heuristic is [refuted](Self::refutes_heuristic).
    pub lower_bound: u32,
    /// The start's estimate.
    pub h: u32,
    /// The nodes whose estimates were computed.
    pub generated: u64,
    /// The nodes whose children were generated.
    pub expanded: u64,
    /// Whether the search was one whose solution may be longer than its bound.
    pub(crate) is_fast: bool,
    /// Whether the instance allows solutions that the search did not look for.
    pub(crate) ignores_wildcards: bool,
}

impl Answer {
    /// `replay` makes the moves and writes them out, unless one cannot be made or they miss the goal.
    pub(crate) fn new<Step>(
        outcome: Outcome<Step>,
        replay: impl FnOnce(&[Step]) -> Option<Solution>,
    ) -> Result<Self, Error> {
        let Outcome { moves, lower_bound, h, generated, expanded, .. } = outcome;
        let solution = match moves {
            Some(moves) => Some(replay(&moves).ok_or(Error::WrongMoves)?),
            None => None,
        };
        Ok(Self { solution, lower_bound, h, generated, expanded, is_fast: false, ignores_wildcards: false })
    }

    /// The answer for an instance with so many wildcards, for which the search's bound does not hold.
    pub(crate) fn with_wildcards(self, wildcards: usize) -> Self {
        if wildcards == 0 || self.refutes_heuristic() {
            return self;
        }
        Self { lower_bound: 0, is_fast: true, ignores_wildcards: true, ..self }
    }

    /// Whether the search has proved that there is no solution. The lower bound is then `u32::MAX`.
    pub fn is_unsolvable(&self) -> bool {
        self.solution.is_none() && self.lower_bound == pdbforge_search::weighted::UNSOLVABLE
    }

    /// Whether the solution is cheaper than the heuristic allows, so that none of its bounds holds.
    pub fn refutes_heuristic(&self) -> bool {
        let Some(solution) = &self.solution else { return false };
        solution.cost < self.lower_bound.max(self.h) || (solution.cost > self.lower_bound && !self.is_fast)
    }

    /// Whether it has a solution, and a proof that none is cheaper.
    pub fn is_optimal(&self) -> bool {
        let meets_bound = self.solution.as_ref().is_some_and(|solution| solution.cost == self.lower_bound);
        meets_bound && !self.ignores_wildcards && !self.refutes_heuristic()
    }
}

/// Is given each solution of a list, and may end it.
pub type Take<'a> = dyn FnMut(Solution) -> ControlFlow<()> + 'a;

/// How a list of solutions ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// Its solution is the first of the list.
    pub answer: Answer,
    /// Whether the search ran to its end, so that there is no further solution.
    pub is_complete: bool,
}

/// Replays each solution that a search lists, and passes it on.
pub(crate) struct Lister<'a, 'b> {
    take: &'a mut Take<'b>,
    first: Option<Solution>,
    has_failed: bool,
}

impl<'a, 'b> Lister<'a, 'b> {
    pub fn new(take: &'a mut Take<'b>) -> Self {
        Self { take, first: None, has_failed: false }
    }

    pub fn add(&mut self, replayed: Option<Solution>) -> ControlFlow<()> {
        let Some(solution) = replayed else {
            self.has_failed = true;
            return ControlFlow::Break(());
        };
        self.first.get_or_insert_with(|| solution.clone());
        (self.take)(solution)
    }

    /// `answer` is that of the search which found the length.
    pub fn finish(self, mut answer: Answer, is_complete: bool) -> Result<Listing, Error> {
        if self.has_failed {
            return Err(Error::WrongMoves);
        }
        match (self.first, &answer.solution) {
            (Some(first), _) => answer.solution = Some(first),
            // The time may end between the search for the length and the list's first solution.
            (None, Some(only)) => _ = (self.take)(only.clone()),
            (None, None) => {}
        }
        Ok(Listing { answer, is_complete })
    }
}
