//! Solves a state in stages, as Kociemba's two phases do.
//!
//! Each stage has its own moves and goal. A stage's solutions are tried from the shortest up, and the later stages
//! continue each of them. That goes on for as long as the total could be shorter than the best solution so far.

use pdbforge_core::Kernel;
use pdbforge_core::permutation::{Heuristic, Puzzle, State};

use super::batched::{Solutions, Step};
use super::commuting::Pairs;
use crate::Outcome;
use crate::anytime::Improver;
use crate::effort::Clock;
use crate::error::Error;

/// The first round ends after this many nodes, once it has a solution or its time is up.
const FIRST_WORK: u64 = 1_200_000;
/// What it costs to start a stage, in nodes.
const WORK_OF_A_START: u64 = 60;
/// The stages do not fit together if this many solutions of one stage leave a state that the next cannot solve.
const MOST_DEAD_ENDS: u32 = 1000;
/// Nor do they fit if a stage has no useful solution within this many moves of its estimate. A search gets that deep
/// only where the stage's moves make few sequences, or none that leaves its goal.
const MOST_EXTRA_MOVES: u32 = 256;
/// A stage's move must be a power of one of the puzzle's moves, with at most this exponent.
const HIGHEST_POWER: usize = 256;

struct Stage<'a, const WORDS: usize> {
    heuristic: &'a Heuristic,
    solutions: Solutions<'a, WORDS>,
    /// For each of the stage's moves, the sequence of the whole puzzle's moves that has the same effect.
    spellings: Vec<Vec<usize>>,
    /// For each of its moves, whether that leaves its goal as it is.
    is_idle: Vec<bool>,
}

impl<'a, const WORDS: usize> Stage<'a, WORDS> {
    fn new(heuristic: &'a Heuristic, whole: &Puzzle, kernel: Kernel) -> Result<Self, Error> {
        let puzzle = heuristic.puzzle();
        let spellings: Option<Vec<_>> = puzzle.move_states().iter().map(|step| spell(whole, step)).collect();
        let (Some(spellings), Some(_)) = (spellings, heuristic.views()) else {
            return Err(Error::ForeignStage);
        };
        let solutions = Solutions::new(puzzle, Some(heuristic), &Pairs::new(puzzle).needless(), kernel);
        let is_idle = puzzle.move_states().iter().map(|step| puzzle.is_solved(step)).collect();
        Ok(Self { heuristic, solutions, spellings, is_idle })
    }
}

/// The shortest repetition of a single move that takes the goal to `wanted`.
fn spell(puzzle: &Puzzle, wanted: &State) -> Option<Vec<usize>> {
    let mut powers = puzzle.move_states().to_vec();
    for exponent in 1..=HIGHEST_POWER {
        if let Some(step) = powers.iter().position(|power| power == wanted) {
            return Some(vec![step; exponent]);
        }
        for (step, power) in powers.iter_mut().enumerate() {
            *power = puzzle.moved(power, step);
        }
    }
    None
}

pub struct Stages<'a, const WORDS: usize> {
    start: &'a State,
    stages: Vec<Stage<'a, WORDS>>,
    pairs: Pairs,
}

impl<'a, const WORDS: usize> Stages<'a, WORDS> {
    pub fn new(puzzle: &Puzzle, start: &'a State, heuristics: &[&'a Heuristic], kernel: Kernel) -> Result<Self, Error> {
        let stages: Result<_, _> = heuristics.iter().map(|heuristic| Stage::new(heuristic, puzzle, kernel)).collect();
        Ok(Self { start, stages: stages?, pairs: Pairs::new(puzzle) })
    }
}

impl<const WORDS: usize> Improver for Stages<'_, WORDS> {
    type Move = usize;

    fn improve(&mut self, round: u32, outcome: &mut Outcome<usize>, clock: Clock<'_>) -> Result<bool, Error> {
        let most_work = FIRST_WORK << round.min(32);
        let mut search = Search { pairs: &self.pairs, outcome, clock, most_work, work: 0, dead_ends: 0 };
        match search.stage(&mut self.stages, self.start, &[]) {
            Ok(()) if search.outcome.moves.is_some() => Ok(false),
            Err(End::Spent) => Ok(true),
            Ok(()) | Err(End::DeadEnds) => Err(Error::StagesDoNotFit),
        }
    }
}

/// Why a round ends early.
enum End {
    Spent,
    DeadEnds,
}

struct Search<'a> {
    pairs: &'a Pairs,
    outcome: &'a mut Outcome<usize>,
    clock: Clock<'a>,
    most_work: u64,
    work: u64,
    dead_ends: u32,
}

impl Search<'_> {
    /// Continues `path`, which has led to `state`, with the first of these stages and then with the others.
    fn stage<const WORDS: usize>(
        &mut self,
        stages: &mut [Stage<'_, WORDS>],
        state: &State,
        path: &[usize],
    ) -> Result<(), End> {
        let Some((stage, later)) = stages.split_first_mut() else {
            if path.len() < self.best_length() {
                self.outcome.moves = Some(path.to_vec());
            }
            return Ok(());
        };
        self.work += WORK_OF_A_START;
        if self.is_spent(0) {
            return Err(End::Spent);
        }
        // Until a first solution limits the length, a search from a state that this stage cannot solve would never end.
        if self.outcome.moves.is_none() && stage.heuristic.puzzle().solvable(state.clone()).is_err() {
            self.dead_ends += 1;
            return if self.dead_ends < MOST_DEAD_ENDS { Ok(()) } else { Err(End::DeadEnds) };
        }

        let estimate = stage.heuristic.estimate(state);
        let mut length = estimate;
        while path.len() + (length as usize) < self.best_length() {
            stage.solutions.start(state, length);
            while let Some(steps) = self.next_solution(&mut stage.solutions)? {
                // This solution reached the goal a move earlier, and that shorter one has been tried.
                if steps.last().is_some_and(|&last| stage.is_idle[last]) {
                    continue;
                }
                let mut longer = path.to_vec();
                let mut reached = state.clone();
                for &step in &steps {
                    reached = stage.heuristic.puzzle().moved(&reached, step);
                    for &own in &stage.spellings[step] {
                        self.pairs.append(&mut longer, own);
                    }
                }
                self.stage(later, &reached, &longer)?;
                if later.is_empty() {
                    return Ok(());
                }
            }
            self.work += WORK_OF_A_START;
            if self.is_spent(0) {
                return Err(End::Spent);
            }
            length += 1;
            if self.outcome.moves.is_none() && length > estimate + MOST_EXTRA_MOVES {
                return Err(End::DeadEnds);
            }
        }
        Ok(())
    }

    fn next_solution<const WORDS: usize>(
        &mut self,
        solutions: &mut Solutions<'_, WORDS>,
    ) -> Result<Option<Vec<usize>>, End> {
        let before = solutions.counts();
        let step = solutions.next(|generated| self.is_spent(generated - before.generated));
        let after = solutions.counts();
        self.work += after.generated - before.generated;
        self.outcome.generated += after.generated - before.generated;
        self.outcome.expanded += after.expanded - before.expanded;
        match step {
            Step::Solution(steps) => Ok(Some(steps)),
            Step::Exhausted => Ok(None),
            Step::Stopped => Err(End::Spent),
        }
    }

    fn best_length(&self) -> usize {
        self.outcome.moves.as_ref().map_or(usize::MAX, Vec::len)
    }

    /// Whether the round is over after some more work.
    ///
    /// A round without a solution goes on until its time is up, and for at least `FIRST_WORK` nodes. So good stages
    /// give a solution under any time limit. A request to stop ends it at once.
    fn is_spent(&self, further_work: u64) -> bool {
        let work = self.work + further_work;
        if self.outcome.moves.is_none() {
            let clock = if work < FIRST_WORK { self.clock.without_deadline() } else { self.clock };
            return clock.expired();
        }
        let is_proved = self.best_length() <= self.outcome.lower_bound as usize;
        is_proved || work >= self.most_work || self.clock.expired()
    }
}
