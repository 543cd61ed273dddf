//! The words of the boards that a search in lanes starts and ends with.

use super::super::puzzle::Puzzle;
use super::super::tracker::Tracker;
use super::stack::{CELL_BITS, FIRST_KEY, Stack};
use super::views::Views;

/// How many words a node has.
pub fn columns(views: &Views) -> usize {
    FIRST_KEY + views.words() + views.uncounted.start
}

/// The words of a tracker's board.
pub fn words(
    puzzle: &Puzzle,
    views: &Views,
    tracker: &Tracker<'_>,
    moves_left: u32,
    state: u32,
    tag: u32,
) -> impl Iterator<Item = u32> {
    let cells = tracker.board().cells();
    let place = moves_left.min(u32::MAX >> CELL_BITS) << CELL_BITS | u32::from(cells[0]);
    let keys = views.list.iter().flat_map(move |view| views.packing.words(&view.tiles, cells));
    let distance = move |&tile: &u8| u32::from(puzzle.distance(tile, cells[usize::from(tile)]));
    let costs = views.list.iter().map(move |view| match view.origin {
        Some((sum, group)) => tracker.cost_of_group(sum, group),
        None => view.tiles.iter().map(distance).sum(),
    });
    [place, state, tag].into_iter().chain(keys).chain(costs)
}

/// The words of the goal's keys.
#[derive(Debug)]
pub struct Goal(Vec<u32>);

impl Goal {
    pub fn new(puzzle: &Puzzle, views: &Views) -> Self {
        let cells = puzzle.goal().cells();
        Self(views.list.iter().flat_map(|view| views.packing.words(&view.tiles, cells)).collect())
    }

    pub fn is_at(&self, stack: &Stack, node: usize) -> bool {
        self.0.iter().zip(&stack.columns[FIRST_KEY..]).all(|(&word, column)| column[node] == word)
    }
}
