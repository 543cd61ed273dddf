//! Makes pieces, a goal and moves of permutations of stickers.

use std::collections::HashMap;

use pdbforge_core::permutation::{Colour, Colouring, Orbit, Pieces, Spot, State};

use super::listed::Listed;
use super::orbits::Action;
use super::twists::{self, Piece};
use crate::faults::Fault;
use crate::input::ReadError;
use crate::permutation::stickers::Layout;

/// A puzzle whose pieces were found from permutations of its stickers.
#[derive(Clone, Debug)]
pub struct Generated {
    /// What the file calls it.
    pub name: Option<String>,
    /// The moves take each piece of an orbit to all its places. A piece is named after one of its stickers.
    pub orbits: Vec<Orbit>,
    /// The goal: which pieces are alike, and whose twists are hidden.
    pub colouring: Colouring,
    /// The generators, with the inverses that the format implies, and no other power.
    pub moves: Vec<(String, State)>,
    /// What was passed over or assumed, each with its line.
    pub notes: Vec<String>,
    /// Further names of moves, such as `-f0` where `f0` is its own inverse.
    pub(crate) aliases: Vec<(String, State)>,
    pub(crate) puzzle_type: Option<String>,
    pub(crate) layout: Layout,
    separator: &'static str,
}

impl Generated {
    /// A state as the file's own tool writes it: its stickers' colours, such as `0,1,2` or `A;B;A`.
    pub fn write_stickers(&self, state: &State) -> String {
        self.stickers(state).join(self.separator)
    }

    /// Each sticker's colour in a state.
    pub fn stickers(&self, state: &State) -> Vec<&str> {
        self.layout.colours_of(state)
    }

    pub(super) fn new(mut listed: Listed) -> Result<Self, ReadError> {
        let count = listed.check()?;
        let aliases = listed.add_inverses()?;
        listed.make_names_usable();
        let line = listed.generators[0].line;
        let mut generated = Self::with_pieces(listed, count).map_err(|fault| ReadError::new(line, fault))?;
        for (name, number) in aliases {
            generated.aliases.push((name, generated.moves[number].1.clone()));
        }
        Ok(generated)
    }

    fn with_pieces(listed: Listed, count: usize) -> Result<Self, Fault> {
        let colours = listed.goal.unwrap_or_else(|| (0..count).map(|sticker| sticker.to_string()).collect());
        let goal = numbered(&colours);
        let action = Action::new(&listed.generators, count)?;
        let mut orbits = Vec::new();
        let mut piece_colours = Vec::new();
        let mut places = Vec::new();
        for sticker_orbit in action.independent_orbits() {
            let found = twists::pieces(&action, &sticker_orbit, &goal);
            let names = found.iter().map(|piece| piece.sides[0][0].to_string()).collect();
            orbits.push(Orbit::new(&format!("orbit{}", orbits.len() + 1), names, found[0].sides.len() as u8)?);
            piece_colours.extend(colours_of_pieces(&found, places.len()));
            places.extend(found.into_iter().map(|piece| piece.sides));
        }
        let pieces = Pieces::of(&orbits)?;
        let colouring = Colouring::new(&pieces, piece_colours)?;
        let layout = Layout { pieces, places, colours };

        let spots = spots_of_stickers(&layout);
        let mut moves = Vec::new();
        for (number, generator) in listed.generators.into_iter().enumerate() {
            // A piece goes where the first sticker of its first side does.
            let target = |sides: &Vec<Vec<usize>>| spots[usize::from(action.targets[sides[0][0]][number])];
            moves.push((generator.name, layout.pieces.state(layout.places.iter().map(target).collect())?));
        }
        let Listed { name, puzzle_type, separator, mut notes, goal_note, .. } = listed;
        notes.extend(goal_note);
        Ok(Self { name, orbits, colouring, moves, notes, aliases: Vec::new(), puzzle_type, layout, separator })
    }
}

/// For each sticker, the first one that has its colour.
fn numbered(colours: &[String]) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let mut numbers = Vec::new();
    for (sticker, colour) in colours.iter().enumerate() {
        numbers.push(*firsts.entry(colour).or_insert(sticker));
    }
    numbers
}

/// The colours of one orbit's pieces, which are numbered from `start`.
fn colours_of_pieces(pieces: &[Piece], start: usize) -> Vec<Option<Colour>> {
    let mut firsts = HashMap::new();
    let mut colours = Vec::new();
    for (number, piece) in pieces.iter().enumerate() {
        let first = *firsts.entry(&piece.colours).or_insert(start + number);
        colours.push(Some(Colour { first, shows_twist: piece.shows_twist() }));
    }
    colours
}

/// For the first sticker of each side, the spot of a piece that shows its first side there.
fn spots_of_stickers(layout: &Layout) -> Vec<Spot> {
    let mut spots = vec![Spot::default(); layout.colours.len()];
    for range in layout.pieces.ranges() {
        for (place, sides) in layout.places[range].iter().enumerate() {
            for (twist, side) in sides.iter().enumerate() {
                spots[side[0]] = Spot { place: place as u8, twist: twist as u8 };
            }
        }
    }
    spots
}
