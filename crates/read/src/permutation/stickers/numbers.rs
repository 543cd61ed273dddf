//! Reads and writes many states quickly, where each is a list of colours that are numbers.

use std::collections::HashMap;

use pdbforge_core::permutation::Puzzle;

use super::layout::Layout;
use super::reading::read_own_colours;
use super::stored::Stored;
use crate::faults::Fault;

/// Turns the colours of a puzzle's stickers into the piece and the twist in each place, and back.
pub struct NumberedStickers {
    layout: Layout,
    places: Vec<Place>,
    /// Each sticker that never moves, with its colour.
    fixed: Vec<(usize, i64)>,
}

struct Place {
    stickers: Vec<usize>,
    /// The colours that those show, for each byte that a state can have here.
    colours: Vec<Vec<i64>>,
    /// The first such byte for each list of colours.
    bytes: HashMap<Vec<i64>, u8>,
}

impl NumberedStickers {
    /// There is none unless the puzzle was made from generators. It refuses colours that are not numbers.
    pub fn of(puzzle: &Puzzle) -> Option<Result<Self, Fault>> {
        let layout = Stored::of(puzzle)?.layout;
        let goal: Result<Vec<i64>, _> = layout.colours.iter().map(|colour| colour.parse()).collect();
        let not_numbers = |_| Fault::InWords("the colours of this puzzle's goal are not numbers".to_owned());
        Some(goal.map_err(not_numbers).map(|goal| Self::new(layout, &goal)))
    }

    fn new(layout: Layout, goal: &[i64]) -> Self {
        let mut places = Vec::new();
        let mut is_fixed = vec![true; goal.len()];
        for orbit in layout.pieces.ranges() {
            let mut colours = Vec::new();
            let mut bytes = HashMap::new();
            for sides in &layout.places[orbit.clone()] {
                let mut shown = sides.clone();
                for _twist in 0..sides.len() {
                    let own = Vec::from_iter(shown.iter().flatten().map(|&home| goal[home]));
                    bytes.entry(own.clone()).or_insert(colours.len() as u8);
                    colours.push(own);
                    shown.rotate_right(1);
                }
            }
            for sides in &layout.places[orbit] {
                places.push(Place { stickers: sides.concat(), colours: colours.clone(), bytes: bytes.clone() });
                for &sticker in sides.iter().flatten() {
                    is_fixed[sticker] = false;
                }
            }
        }
        let fixed = goal.iter().copied().enumerate().filter(|&(sticker, _)| is_fixed[sticker]).collect();
        Self { layout, places, fixed }
    }

    /// The count of the stickers.
    pub fn count(&self) -> usize {
        self.layout.colours.len()
    }

    /// Appends the state with a colour for each sticker. It does not check that each piece stands once.
    pub fn read(&self, colours: &[i64], states: &mut Vec<u8>) -> Result<(), Fault> {
        if colours.len() != self.count() || self.fixed.iter().any(|&(sticker, colour)| colours[sticker] != colour) {
            return Err(self.fault_of(colours));
        }
        let mut shown = Vec::new();
        for place in &self.places {
            shown.clear();
            shown.extend(place.stickers.iter().map(|&sticker| colours[sticker]));
            states.push(*place.bytes.get(&shown).ok_or_else(|| self.fault_of(colours))?);
        }
        Ok(())
    }

    /// Appends each sticker's colour in a state. It does not check that each piece stands once.
    pub fn write(&self, state: &[u8], colours: &mut Vec<i64>) -> Result<(), Fault> {
        let start = colours.len();
        colours.resize(start + self.count(), 0);
        for &(sticker, colour) in &self.fixed {
            colours[start + sticker] = colour;
        }
        for (number, (place, &byte)) in self.places.iter().zip(state).enumerate() {
            let Some(shown) = place.colours.get(usize::from(byte)) else {
                return Err(Fault::InWords(format!("place {number} has {byte}, which is no piece of its orbit")));
            };
            for (&sticker, &colour) in place.stickers.iter().zip(shown) {
                colours[start + sticker] = colour;
            }
        }
        Ok(())
    }

    /// The reader of texts says what is wrong.
    fn fault_of(&self, colours: &[i64]) -> Fault {
        let words = Vec::from_iter(colours.iter().map(i64::to_string));
        let fault = read_own_colours(&Vec::from_iter(words.iter().map(String::as_str)), &self.layout).err();
        fault.unwrap_or_else(|| Fault::InWords("its colours are not those of the puzzle's pieces".to_owned()))
    }
}
