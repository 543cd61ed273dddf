//! Problems with costs as a kind of problem.

use pdbforge_rules::Rule;

use super::costs::Costs;
use super::heuristic::Heuristic;
use super::layout::Layout;
use super::mover::RuleMover;
use super::puzzle::Puzzle;
use super::tiles::Metric;
use crate::cost_array::CostArray;
use crate::format::Header;
use crate::kind::Kind;
use crate::moves::Moves;
use crate::permutation::Turner;
use crate::puzzle_kind::{PuzzleKind, Route};
use crate::rearrangement::{Rearrangement, names_of};
use crate::tiles::Slider;
use crate::{Error, Id, Result, Table};

/// How many states are checked before they are estimated together.
const BATCH: usize = 1024;

impl Kind for Heuristic {
    fn check_body(body: &str) -> Result<()> {
        Layout::parse(body).map(drop)
    }

    fn check_tables(body: &str, tables: &[(Id, &Header)]) -> Result<()> {
        Layout::parse(body)?.check_tables(tables)
    }

    fn open(body: &str, tables: &[Table]) -> Result<Self> {
        Self::new(Layout::parse(body)?, tables)
    }

    fn goal_bytes(&self) -> Vec<u8> {
        self.layout().system().first_goal()
    }

    fn estimate_bytes(&self, state: &[u8]) -> Result<u32> {
        let mut checked = Vec::new();
        self.append_checked(state, &mut checked)?;
        let mut estimate = [0];
        self.estimate_within(&checked, &[u32::MAX], &mut estimate);
        if estimate == [Costs::NO_SOLUTION] { Err(unsolvable()) } else { Ok(estimate[0]) }
    }

    // Checking a permutation puzzle's state would list what the moves reach, which can take long.
    fn estimate_goal(&self) -> Result<u32> {
        let mut estimate = [0];
        self.estimate_within(&self.goal_bytes(), &[u32::MAX], &mut estimate);
        Ok(estimate[0])
    }

    fn estimate_each(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        let width = self.layout().system().width();
        let mut checked = Vec::new();
        for (batch, (states, estimates)) in states.chunks(BATCH * width).zip(estimates.chunks_mut(BATCH)).enumerate() {
            checked.clear();
            let outcome = states
                .chunks(width)
                .take(estimates.len())
                .try_for_each(|state| self.append_checked(state, &mut checked));
            let sound = checked.len() / width;
            self.estimate_within(&checked, &[u32::MAX; BATCH][..sound], &mut estimates[..sound]);
            if let Some(number) = estimates[..sound].iter().position(|&estimate| estimate == Costs::NO_SOLUTION) {
                return Err((batch * BATCH + number, unsolvable()));
            }
            outcome.map_err(|error| (batch * BATCH + sound, error))?;
        }
        Ok(())
    }

    fn is_consistent(&self) -> bool {
        Self::is_consistent(self)
    }
}

impl PuzzleKind for Heuristic {
    fn moves(&self, is_backward: bool) -> Moves {
        let width = self.layout().system().width();
        match self.layout().puzzle() {
            Puzzle::Rules(system) => Moves::new(RuleMover::new(system, is_backward), width),
            Puzzle::Tiles(puzzle, Metric::Weights(weights)) => Moves::new(Slider::with_weights(puzzle, weights), width),
            Puzzle::Tiles(puzzle, Metric::MultiTile) => Moves::new(Slider::multi_tile(puzzle), width),
            Puzzle::Permutation(puzzle, costs) => Moves::new(Turner::new(puzzle, costs.clone(), is_backward), width),
        }
    }

    // Costs may tell the pieces apart, so none can be renamed, and each other goal needs tables of its own.
    fn route(&self, goal: &[u8]) -> Result<Route> {
        let is_own = self.layout().system().goals == [Rule::goal(goal)];
        let renaming = match self.layout().puzzle() {
            Puzzle::Permutation(puzzle, _) => Turner::usual_form(puzzle),
            _ => Rearrangement::new((0..goal.len()).map(|variable| (variable, names_of(256, |value| value)))),
        };
        Ok(Route::Renaming { renaming, served: (!is_own).then(|| goal.to_vec()) })
    }

    fn group_values(&self, state: &[u8], values: &mut [u32]) -> Result<()> {
        let mut checked = Vec::new();
        self.append_checked(state, &mut checked)?;
        self.fill_terms(&checked, values);
        if values.contains(&Costs::NO_SOLUTION) { Err(unsolvable()) } else { Ok(()) }
    }

    fn cost_array(&self, group: usize) -> Result<CostArray<'_>> {
        let costs = self.costs(group);
        Ok(CostArray::of_each(costs.diagram().count(), |entry| costs.get(entry)))
    }
}

impl Heuristic {
    /// Checks a state as its own kind does, and appends it as the system has it. A puzzle's own check is for its own goal,
    /// so it does not serve a layout with a target.
    fn append_checked(&self, state: &[u8], checked: &mut Vec<u8>) -> Result<()> {
        let layout = self.layout();
        match (layout.puzzle(), layout.target()) {
            (Puzzle::Tiles(puzzle, _), None) => checked.extend(puzzle.board(state)?.tiles()),
            (Puzzle::Permutation(puzzle, _), None) => checked.extend(puzzle.pieces_of(&puzzle.state(state)?)),
            _ => {
                layout.system().check_state(state).map_err(Error::state)?;
                checked.extend(state);
            }
        }
        Ok(())
    }
}

fn unsolvable() -> Error {
    Error::state("the state is unsolvable: a table shows that no moves lead from it to a goal")
}
