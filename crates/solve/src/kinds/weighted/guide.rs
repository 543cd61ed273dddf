//! A problem with costs, and its heuristic.

use pdbforge_core::weighted::{Heuristic, Layout, Puzzle};
use pdbforge_core::{permutation, tiles};
use pdbforge_read::faults::TileFault;
use pdbforge_read::permutation::renaming;
use pdbforge_search::weighted::{Space, Strategy};

use crate::problem::{Error, Method, Query, of_reader};

/// A puzzle whose moves cost no more than this has few distinct totals, so IDA* suits it as it does one without costs.
const SMALL_COST: u32 = 4;

/// A permutation puzzle's state from its bytes, whether or not it can be solved.
pub fn arrangement(puzzle: &permutation::Puzzle, bytes: &[u8]) -> Result<permutation::State, Error> {
    Ok(puzzle.state(bytes).or_else(|_| puzzle.taking_any_state().state(bytes))?)
}

pub struct Guide<'a> {
    pub layout: &'a Layout,
    pub space: Space<'a>,
}

impl<'a> Guide<'a> {
    pub fn of_database(heuristic: &'a Heuristic) -> Self {
        Self { layout: heuristic.layout(), space: Space::guided(heuristic) }
    }

    /// Every estimate is 0.
    pub fn without_tables(layout: &'a Layout) -> Self {
        Self { layout, space: Space::unguided(layout.system()) }
    }

    pub fn strategy(&self, method: &Method) -> Strategy {
        match self.layout.puzzle() {
            _ if method.plain => Strategy::PlainIda,
            Puzzle::Rules(_) => Strategy::AStarFirst,
            _ if self.space.system.highest_cost() > SMALL_COST => Strategy::AStarFirst,
            _ => Strategy::Ida,
        }
    }

    /// Does some work with the guide to a query's goal. Costs may tell the pieces apart, so none can be renamed, and each
    /// other goal needs tables of its own.
    pub fn toward<T>(
        &self,
        query: &Query<'_, Vec<u8>>,
        work: impl FnOnce(&Guide<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(goal) = query.goal else { return work(self) };
        self.check_reachable(query.start, goal)?;
        let layout = self.layout.clone().toward(goal).map_err(Error::Refused)?;
        if layout.system().goals == self.space.system.goals {
            return work(self);
        }
        if !self.space.is_guided() {
            return work(&Guide::without_tables(&layout));
        }
        let database = query.tables.for_goal(goal)?;
        match database.heuristic() {
            pdbforge_core::Heuristic::Weighted(other) if other.layout().system() == layout.system() => {
                work(&Guide::of_database(other))
            }
            _ => Err(Error::Tables("the further tables are for another goal".to_owned())),
        }
    }

    /// Refuses a start that a puzzle's own test shows not to reach a goal.
    pub fn check_reachable(&self, start: &[u8], goal: &[u8]) -> Result<(), Error> {
        match self.layout.puzzle() {
            Puzzle::Rules(_) => {}
            Puzzle::Tiles(puzzle, _) => {
                if tiles::Puzzle::new(puzzle.width(), puzzle.height(), goal)?.board(start).is_err() {
                    return Err(of_reader(TileFault::Unsolvable { reachable: Vec::new() }.into()));
                }
            }
            Puzzle::Permutation(puzzle, _) => {
                renaming::rename(puzzle, &arrangement(puzzle, start)?, &arrangement(puzzle, goal)?)
                    .map_err(of_reader)?;
            }
        }
        Ok(())
    }
}
