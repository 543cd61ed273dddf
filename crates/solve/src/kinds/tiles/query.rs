//! Makes a query with any goal into one with a heuristic's own.

use std::sync::Arc;

use pdbforge_core::tiles::{Board, Direction, Puzzle, Renaming};
use pdbforge_core::{Database, Heuristic};
use pdbforge_read::faults::TileFault;

use super::Guide;
use crate::problem::{Error, Move, Query, Solution, of_reader};

/// A query as it is searched.
pub struct Translation<'a> {
    /// What was asked.
    puzzle: &'a Puzzle,
    start: &'a Board,
    goal: &'a Board,
    /// What is searched.
    pub guide: Guide<'a>,
    pub board: Board,
    /// For each direction there, the one here.
    directions: [Direction; 4],
}

/// Does some work with a query's translation.
pub fn translate<T>(
    guide: Guide<'_>,
    query: &Query<'_, Board>,
    work: impl FnOnce(&Translation<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let puzzle = guide.puzzle();
    let start = query.start;
    let Some(goal) = query.goal else {
        let goal = puzzle.goal();
        return work(&Translation { puzzle, start, goal, guide, board: start.clone(), directions: Direction::ALL });
    };
    let (renaming, board) = renamed(puzzle, start, goal)?;
    let served = renaming.served();

    let database: Arc<Database>;
    let guide = match guide {
        _ if served == puzzle => guide,
        Guide::Manhattan(_) => Guide::Manhattan(served),
        Guide::LinearConflict(_) => Guide::LinearConflict(served),
        _ => {
            database = query.tables.for_goal(served.goal().tiles())?;
            match database.heuristic() {
                Heuristic::Tiles(heuristic) if heuristic.puzzle() == served => Guide::Database(heuristic),
                _ => return Err(Error::Tables("the further tables are for another goal".to_owned())),
            }
        }
    };
    let directions = directions_before(puzzle, |cell| renaming.turn(cell));
    work(&Translation { puzzle, start, goal, guide, board, directions })
}

/// The renaming for a goal, and what it makes of a start. It refuses a start that cannot reach that goal.
pub fn renamed(puzzle: &Puzzle, start: &Board, goal: &Board) -> Result<(Renaming, Board), Error> {
    let renaming = Renaming::new(puzzle, goal.tiles())?;
    let board = renaming.board(start).map_err(|_| of_reader(TileFault::Unsolvable { reachable: Vec::new() }.into()))?;
    Ok((renaming, board))
}

/// For each direction, the one that `turn` takes to it. The first cell's two moves show that.
fn directions_before(puzzle: &Puzzle, turn: impl Fn(u8) -> u8) -> [Direction; 4] {
    let mut directions = Direction::ALL;
    for before in [Direction::Right, Direction::Down] {
        for after in Direction::ALL {
            if puzzle.neighbour(turn(0), after) == puzzle.neighbour(0, before).map(&turn) {
                directions[after as usize] = before;
                directions[after.opposite() as usize] = before.opposite();
            }
        }
    }
    directions
}

impl Translation<'_> {
    /// Makes the search's moves on the query's start and writes them out, unless they miss its goal.
    pub fn replay(&self, searched: &[Direction]) -> Option<Solution> {
        let mut board = self.start.clone();
        let mut moves = Vec::new();
        let mut tiles = Vec::new();
        let mut letters = String::new();
        for &direction in searched {
            let direction = self.directions[direction as usize];
            let tile = board.slide(self.puzzle, direction)?;
            moves.push(Move::Number(tile.into()));
            tiles.push(tile.to_string());
            letters.push(b"ULRD"[direction as usize].into());
        }
        if board != *self.goal {
            return None;
        }
        let lines = vec![format!("tiles moved: {}", tiles.join(" ")), format!("the blank goes: {letters}")];
        Some(Solution::new(moves, lines))
    }
}
