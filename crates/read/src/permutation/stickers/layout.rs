//! Which stickers each piece has, and their colours in the goal.

use pdbforge_core::permutation::{Pieces, State};

/// The stickers of a puzzle's places.
///
/// A place has a *side* for each orientation. A piece with the twist `t` shows its own side `s` on the side `s + t` of
/// its place. A side has one sticker, and one more for each orbit of stickers that only repeats this one.
#[derive(Clone, Debug)]
pub struct Layout {
    pub pieces: Pieces,
    /// The stickers of each side of each place.
    pub places: Vec<Vec<Vec<usize>>>,
    /// Each sticker's colour in the goal. No move changes a sticker that no place has.
    pub colours: Vec<String>,
}

impl Layout {
    /// Each sticker's colour in a state.
    pub fn colours_of(&self, state: &State) -> Vec<&str> {
        let mut shown: Vec<&str> = self.colours.iter().map(String::as_str).collect();
        for (piece, &spot) in state.spots().iter().enumerate() {
            let place = &self.places[self.pieces.place(piece, spot)];
            for (side, homes) in self.places[piece].iter().enumerate() {
                let reached = &place[(side + usize::from(spot.twist)) % place.len()];
                for (&home, &sticker) in homes.iter().zip(reached) {
                    shown[sticker] = &self.colours[home];
                }
            }
        }
        shown
    }
}

/// The colours of a text such as `A;B;A`, `0,1,2` or `[0 1 2]`.
pub fn split_colours(text: &str) -> Vec<&str> {
    let is_gap = |c: char| c.is_whitespace() || ",;[]\"'".contains(c);
    text.split(is_gap).filter(|word| !word.is_empty()).collect()
}
