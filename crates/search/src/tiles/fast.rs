//! A good solution of any board: by ever wider beams, and where one stalls, by [rows](super::rows) from its best board.

use pdbforge_core::tiles::{Board, Direction, Heuristic};

use super::guide::Guide;
use super::rows;
use crate::anytime::{self, Improver};
use crate::effort::Clock;
use crate::error::Error;
use crate::{Effort, Outcome};

const TRIAL_NODES: u64 = 150_000;
/// The first beam's width is `min(FIRST_WORK / cells², WIDEST_FIRST)`.
const FIRST_WORK: usize = 48_000_000;
const WIDEST_FIRST: usize = 50_000;
/// Under a time limit the width starts at `1 / 2^EARLY_ROUNDS` of that, so that an early end has a good solution.
const EARLY_ROUNDS: u32 = 6;
const WIDEST: usize = 1 << 23;
/// A beam takes less than this many bytes for each unit of its width, each cell of the board and each partition.
const BYTES_PER_CELL: usize = 96;
/// A beam has stalled if its rank has not fallen for this many levels.
const PATIENCE: u32 = 64;

/// Finds a good solution at once, and better ones until any time limit.
pub fn solve_fast(guide: Guide<'_>, board: &Board, effort: &Effort) -> Result<Outcome<Direction>, Error> {
    let manhattan = Heuristic::manhattan(guide.puzzle().clone());
    let heuristic = match guide {
        Guide::Database(heuristic) if heuristic.has_lanes() => heuristic,
        _ => &manhattan,
    };
    anytime::solve(|effort| guide.solve(board, effort), TRIAL_NODES, Beams { heuristic, board, effort }, effort)
}

struct Beams<'a> {
    heuristic: &'a Heuristic,
    board: &'a Board,
    effort: &'a Effort,
}

impl Improver for Beams<'_> {
    type Move = Direction;

    fn improve(&mut self, round: u32, outcome: &mut Outcome<Direction>, clock: Clock<'_>) -> Result<bool, Error> {
        if round == 0 {
            self.finish(Vec::new(), outcome);
        }
        let cells = self.board.tiles().len();
        let first = (FIRST_WORK / (cells * cells)).min(WIDEST_FIRST);
        let early_rounds = if clock.has_deadline() { EARLY_ROUNDS } else { 0 };
        let wanted = (first >> early_rounds) << round;
        let mut width = wanted.min(WIDEST);
        while width > 1 && !self.effort.allows((width * self.bytes_per_board()) as u64) {
            width /= 2;
        }
        self.search(width, outcome, clock);
        Ok(width == wanted)
    }
}

impl Beams<'_> {
    fn bytes_per_board(&self) -> usize {
        let grouped: usize = self.heuristic.groups().iter().map(|group| group.tiles().len()).sum();
        BYTES_PER_CELL * grouped.max(self.board.tiles().len())
    }

    fn search(&self, width: usize, outcome: &mut Outcome<Direction>, clock: Clock<'_>) {
        let most_moves = outcome.moves.as_ref().map_or(u32::MAX, |moves| (moves.len() as u32).saturating_sub(1));
        let Some(mut beam) = self.heuristic.beam(self.board, width, most_moves, self.effort.kernel) else { return };
        let mut lowest_rank = u32::MAX;
        let mut best_path = Vec::new();
        let mut levels_since = 0;
        while !beam.is_solved() && levels_since < PATIENCE && !clock.expired() {
            outcome.expanded += beam.boards() as u64;
            if !beam.advance() {
                break;
            }
            levels_since += 1;
            if beam.rank() < lowest_rank || beam.is_solved() {
                lowest_rank = beam.rank();
                best_path = beam.path();
                levels_since = 0;
            }
        }
        outcome.generated += beam.generated();
        self.finish(best_path, outcome);
    }

    /// Completes a path by solving its last board row by row, and keeps the result if it is the shortest so far.
    fn finish(&self, path: Vec<Direction>, outcome: &mut Outcome<Direction>) {
        let puzzle = self.heuristic.puzzle();
        let mut board = self.board.clone();
        for &direction in &path {
            board.slide(puzzle, direction);
        }
        let rest = if board == *puzzle.goal() { Vec::new() } else { rows::solve(puzzle, &board) };
        let mut moves = path;
        for direction in rest {
            if moves.pop_if(|last| *last == direction.opposite()).is_none() {
                moves.push(direction);
            }
        }
        if outcome.moves.as_ref().is_none_or(|best| moves.len() < best.len()) {
            outcome.moves = Some(moves);
        }
    }
}
