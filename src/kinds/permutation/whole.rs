//! The states of a table that sees all of a permutation puzzle.
//!
//! Its group may leave out the pieces that never move, and in each orbit one colour, whose pieces fill the places that
//! the others leave.

use pdbforge_core::Table;
use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::{Colouring, Indexer, Pattern, Pieces, Puzzle, Spot, State, coloured};

use crate::error::Result;
use crate::whole_table::{MaybeWhole, WholeTable};

pub fn table<'a>(puzzle: &'a Puzzle, table: &Table) -> Result<MaybeWhole<'a>> {
    let header = table.header();
    if header.kind == Pattern::TABLE {
        return Ok(of_distinct(puzzle, &Pattern::parse(&header.description)?));
    }
    let pattern = coloured::Pattern::parse(&header.description)?;
    let is_exact = header.encoding != Encoding::TwoBit && header.kind == coloured::Pattern::TABLE;
    if !is_exact || !is_of_puzzle(puzzle, pattern.pieces(), pattern.moves()) {
        return Ok(None);
    }
    let Some(completion) = Completion::new(puzzle, pattern.colouring()) else { return Ok(None) };
    Ok(Some(Box::new(Coloured { index: coloured::Index::new(pattern)?, completion })))
}

/// Whether a table has all of a puzzle's orbits, in their own order.
fn is_of_puzzle(puzzle: &Puzzle, pieces: &Pieces, moves: &[State]) -> bool {
    pieces == puzzle.pieces() && moves.iter().all(|step| puzzle.move_states().contains(step))
}

fn of_distinct<'a>(puzzle: &'a Puzzle, pattern: &Pattern) -> MaybeWhole<'a> {
    if !is_of_puzzle(puzzle, pattern.pieces(), pattern.moves()) {
        return None;
    }
    let kept = Vec::from_iter(pattern.kept());
    let colours = puzzle.colouring().colours().iter().enumerate();
    let group = colours.map(|(piece, colour)| colour.filter(|_| kept.contains(&piece))).collect();
    let completion = Completion::new(puzzle, &Colouring::new(puzzle.pieces(), group).ok()?)?;
    let indexer = Indexer::allowing_long_rows(pattern).ok()?;
    Some(Box::new(move |entry: u64| {
        let row_length = u64::from(indexer.row_length());
        let spots = indexer.spots((entry / row_length) as u32, (entry % row_length) as u32);
        puzzle.pieces_of(&completion.state(kept.iter().copied().zip(spots)))
    }))
}

struct Coloured<'a> {
    index: coloured::Index,
    completion: Completion<'a>,
}

impl WholeTable for Coloured<'_> {
    fn weight(&self, entry: u64) -> u64 {
        self.index.states_per_entry((entry / self.index.row_length() as u64) as usize)
    }

    fn state(&self, entry: u64, choice: u64) -> Vec<u8> {
        let pattern = self.index.pattern();
        let pieces = pattern.pieces();
        let mut positions = vec![0; pieces.count()];
        self.index.positions(entry, &mut positions);
        let spot_of = |piece: usize| {
            let orientations = pieces.orientations(piece);
            (piece, Spot { place: positions[piece] / orientations, twist: positions[piece] % orientations })
        };
        let state = self.completion.state(pattern.colouring().kept().map(spot_of));
        let symmetry = &pattern.symmetries()[(choice % pattern.symmetry_count() as u64) as usize];
        self.completion.puzzle.pieces_of(&symmetry.turned(pieces, &state))
    }
}

/// Makes a whole state from the spots of a group's pieces.
struct Completion<'a> {
    puzzle: &'a Puzzle,
    /// The pieces outside the group that some move affects.
    fillers: Vec<usize>,
    /// For each orbit, the piece whose twist follows from the others', if no move changes their sum.
    implied_twists: Vec<Option<usize>>,
}

impl<'a> Completion<'a> {
    /// There is none if a group cannot tell some of the puzzle's states apart.
    fn new(puzzle: &'a Puzzle, group: &Colouring) -> Option<Self> {
        let colours = puzzle.colouring().colours();
        let goal = puzzle.goal();
        let moves = |piece: usize| puzzle.move_states().iter().any(|step| step.spots()[piece] != goal.spots()[piece]);
        let mut completion = Self { puzzle, fillers: Vec::new(), implied_twists: Vec::new() };
        for orbit in puzzle.pieces().ranges() {
            let (kept, left_out): (Vec<usize>, Vec<usize>) =
                orbit.clone().partition(|&piece| group.colours()[piece].is_some());
            let fillers = Vec::from_iter(left_out.into_iter().filter(|&piece| moves(piece)));
            let sees_kept = kept.iter().all(|&piece| group.colours()[piece] == colours[piece]);
            if !sees_kept || fillers.iter().any(|&piece| colours[piece] != colours[fillers[0]]) {
                return None;
            }

            let orientations = puzzle.pieces().orientations(orbit.start);
            let keeps_sum =
                puzzle.move_states().iter().all(|step| total_twist(&step.spots()[orbit.clone()], orientations) == 0);
            let shows_twist = |piece: usize| colours[piece].is_some_and(|colour| colour.shows_twist);
            let is_implied = keeps_sum && orbit.clone().all(shows_twist) && fillers.len() <= 1;
            if !is_implied && fillers.iter().any(|&piece| shows_twist(piece)) {
                return None;
            }
            completion.implied_twists.push(fillers.last().or(kept.last()).copied().filter(|_| is_implied));
            completion.fillers.extend(fillers);
        }
        Some(completion)
    }

    /// The state in which the group's pieces have these spots.
    fn state(&self, kept: impl Iterator<Item = (usize, Spot)>) -> State {
        let pieces = self.puzzle.pieces();
        let mut spots = self.puzzle.goal().spots().to_vec();
        for (piece, spot) in kept {
            spots[piece] = spot;
        }
        for (orbit, implied) in pieces.ranges().zip(&self.implied_twists) {
            let (fillers, placed): (Vec<usize>, Vec<usize>) =
                orbit.clone().partition(|piece| self.fillers.contains(piece));
            let taken = Vec::from_iter(placed.iter().map(|&piece| spots[piece].place));
            let free_places = (0..=u8::MAX).filter(|place| !taken.contains(place));
            for (piece, place) in fillers.into_iter().zip(free_places) {
                spots[piece].place = place;
            }
            if let Some(piece) = *implied {
                let orientations = pieces.orientations(piece);
                spots[piece].twist = 0;
                spots[piece].twist = (orientations - total_twist(&spots[orbit], orientations)) % orientations;
            }
        }
        pieces.state(spots).expect("each place has been given one piece")
    }
}

fn total_twist(spots: &[Spot], orientations: u8) -> u8 {
    let sum: u32 = spots.iter().map(|spot| u32::from(spot.twist)).sum();
    (sum % u32::from(orientations)) as u8
}
