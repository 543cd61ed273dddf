//! `pdbforge_loader::tiles`

use crate::loader;

implements!(loader::tiles::Board: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn board_tiles(own: &loader::tiles::Board) -> &[u8] {
    loader::tiles::Board::tiles(own)
}

fn board_blank(own: &loader::tiles::Board) -> u8 {
    loader::tiles::Board::blank(own)
}

fn board_slide(
    own: &mut loader::tiles::Board,
    puzzle: &loader::tiles::Puzzle,
    direction: loader::tiles::Direction,
) -> Option<u8> {
    loader::tiles::Board::slide(own, puzzle, direction)
}

implements!(loader::tiles::Direction: Clone, Copy, Eq, Ord, PartialEq, PartialOrd, Send, Sync, Unpin, std::fmt::Debug, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn direction_variants(own: loader::tiles::Direction) {
    match own {
        loader::tiles::Direction::Up => {}
        loader::tiles::Direction::Left => {}
        loader::tiles::Direction::Right => {}
        loader::tiles::Direction::Down => {}
    }
}

const DIRECTION_ALL: [loader::tiles::Direction; 4] = loader::tiles::Direction::ALL;

fn direction_opposite(own: loader::tiles::Direction) -> loader::tiles::Direction {
    loader::tiles::Direction::opposite(own)
}

implements!(loader::tiles::Group: Clone, Send, Sync, Unpin, std::fmt::Debug);

fn group_tiles(own: &loader::tiles::Group) -> &[u8] {
    loader::tiles::Group::tiles(own)
}

fn group_cost(own: &loader::tiles::Group, cells: &[u8], blank: u8) -> loader::Result<Option<u32>> {
    loader::tiles::Group::cost(own, cells, blank)
}

implements!(loader::tiles::Heuristic: Send, Sync, Unpin, std::fmt::Debug);

fn heuristic_puzzle(own: &loader::tiles::Heuristic) -> &loader::tiles::Puzzle {
    loader::tiles::Heuristic::puzzle(own)
}

fn heuristic_groups(own: &loader::tiles::Heuristic) -> &[loader::tiles::Group] {
    loader::tiles::Heuristic::groups(own)
}

fn heuristic_estimate(own: &loader::tiles::Heuristic, board: &loader::tiles::Board) -> u32 {
    loader::tiles::Heuristic::estimate(own, board)
}

fn heuristic_track<'own>(
    own: &'own loader::tiles::Heuristic,
    board: &loader::tiles::Board,
) -> loader::tiles::Tracker<'own> {
    loader::tiles::Heuristic::track(own, board)
}

implements!(loader::tiles::PatternTable: Send, Sync, Unpin, std::fmt::Debug);

fn pattern_table_new(table: loader::Table) -> loader::Result<loader::tiles::PatternTable> {
    loader::tiles::PatternTable::new(table)
}

fn pattern_table_homes(own: &loader::tiles::PatternTable) -> &[u8] {
    loader::tiles::PatternTable::homes(own)
}

fn pattern_table_blank_home(own: &loader::tiles::PatternTable) -> u8 {
    loader::tiles::PatternTable::blank_home(own)
}

fn pattern_table_cost(own: &loader::tiles::PatternTable, cells: &[u8], blank: u8) -> loader::Result<Option<u32>> {
    loader::tiles::PatternTable::cost(own, cells, blank)
}

implements!(loader::tiles::Puzzle: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn puzzle_new(width: usize, height: usize, goal: &[u8]) -> loader::Result<loader::tiles::Puzzle> {
    loader::tiles::Puzzle::new(width, height, goal)
}

fn puzzle_width(own: &loader::tiles::Puzzle) -> usize {
    loader::tiles::Puzzle::width(own)
}

fn puzzle_height(own: &loader::tiles::Puzzle) -> usize {
    loader::tiles::Puzzle::height(own)
}

fn puzzle_goal(own: &loader::tiles::Puzzle) -> &loader::tiles::Board {
    loader::tiles::Puzzle::goal(own)
}

fn puzzle_home(own: &loader::tiles::Puzzle, tile: u8) -> u8 {
    loader::tiles::Puzzle::home(own, tile)
}

fn puzzle_neighbour(own: &loader::tiles::Puzzle, cell: u8, direction: loader::tiles::Direction) -> Option<u8> {
    loader::tiles::Puzzle::neighbour(own, cell, direction)
}

fn puzzle_board(own: &loader::tiles::Puzzle, tiles: &[u8]) -> loader::Result<loader::tiles::Board> {
    loader::tiles::Puzzle::board(own, tiles)
}

fn puzzle_manhattan(own: &loader::tiles::Puzzle, board: &loader::tiles::Board) -> u32 {
    loader::tiles::Puzzle::manhattan(own, board)
}

implements!(loader::tiles::Tracker<'static>: Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn tracker_board<'own, 'a>(own: &'own loader::tiles::Tracker<'a>) -> &'own loader::tiles::Board {
    loader::tiles::Tracker::board(own)
}

fn tracker_value<'a>(own: &loader::tiles::Tracker<'a>) -> u32 {
    loader::tiles::Tracker::value(own)
}

fn tracker_prefetch<'a>(own: &mut loader::tiles::Tracker<'a>) {
    loader::tiles::Tracker::prefetch(own)
}

fn tracker_prefetch_further<'a>(own: &mut loader::tiles::Tracker<'a>) {
    loader::tiles::Tracker::prefetch_further(own)
}

fn tracker_peek<'a>(own: &mut loader::tiles::Tracker<'a>, direction: loader::tiles::Direction) -> Option<u32> {
    loader::tiles::Tracker::peek(own, direction)
}

fn tracker_slide<'a>(own: &mut loader::tiles::Tracker<'a>, direction: loader::tiles::Direction) -> Option<u32> {
    loader::tiles::Tracker::slide(own, direction)
}

fn tracker_undo<'a>(own: &mut loader::tiles::Tracker<'a>) {
    loader::tiles::Tracker::undo(own)
}
