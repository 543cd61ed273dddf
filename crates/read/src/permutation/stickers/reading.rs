//! Finds the pieces that a list of colours shows.

use std::collections::HashSet;
use std::ops::Range;

use pdbforge_core::permutation::{Colouring, Spot, State};

use super::layout::Layout;
use crate::faults::{Fault, GeneratorFault, quoted};

/// Whether there is a word for each sticker, and each is a colour of the goal.
pub fn is_list_of_colours(words: &[&str], layout: &Layout) -> bool {
    words.len() == layout.colours.len() && count_colours(words, layout) == words.len()
}

/// Whether most of some words are colours of the goal.
pub fn resembles_colours(words: &[&str], layout: &Layout) -> bool {
    words.len() > 2 && 2 * count_colours(words, layout) > words.len()
}

fn count_colours(words: &[&str], layout: &Layout) -> usize {
    let colours: HashSet<&str> = layout.colours.iter().map(String::as_str).collect();
    words.iter().filter(|word| colours.contains(**word)).count()
}

/// The arrangement that shows these colours of the layout's own goal. It may be unsolvable.
pub fn read_own_colours(shown: &[&str], layout: &Layout) -> Result<State, Fault> {
    let goal: Vec<&str> = layout.colours.iter().map(String::as_str).collect();
    Painted::new(layout, &goal)?.read(shown)
}

/// A puzzle whose stickers have some colours when it is solved.
pub struct Painted<'a> {
    layout: &'a Layout,
    goal: &'a [&'a str],
}

impl<'a> Painted<'a> {
    pub fn new(layout: &'a Layout, goal: &'a [&'a str]) -> Result<Self, Fault> {
        check_count(goal, layout)?;
        Ok(Self { layout, goal })
    }

    /// Whether its colours make just the same pieces alike as a colouring does, and hide just the same twists.
    pub fn has_colouring(&self, colouring: &Colouring) -> bool {
        let colours = colouring.colours();
        for orbit in self.layout.pieces.ranges() {
            let orientations = self.layout.places[orbit.start].len();
            for piece in orbit.clone() {
                let hides_twist = colours[piece].is_some_and(|colour| !colour.shows_twist);
                for place in orbit.clone() {
                    let looks_solved = |twist| colours[place] == colours[piece] && (twist == 0 || hides_twist);
                    let agrees = |twist| self.shows(self.goal, piece, place, twist) == looks_solved(twist);
                    if !(0..orientations).all(agrees) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// The arrangement that shows these colours. It may be unsolvable.
    pub fn read(&self, shown: &[&str]) -> Result<State, Fault> {
        check_count(shown, self.layout)?;
        self.check_colours(shown)?;
        let mut spots = vec![None; self.layout.places.len()];
        for orbit in self.layout.pieces.ranges() {
            for place in orbit.clone() {
                let unplaced = orbit.clone().filter(|&piece| spots[piece].is_none());
                let Some((piece, twist)) = self.find_piece(shown, place, unplaced) else {
                    return Err(self.complaint(shown, place, orbit).into());
                };
                spots[piece] = Some(Spot { place: (place - orbit.start) as u8, twist: twist as u8 });
            }
        }
        Ok(self.layout.pieces.state(spots.into_iter().flatten().collect())?)
    }

    /// Refuses an unknown colour, and a wrong one on a sticker that never moves.
    fn check_colours(&self, shown: &[&str]) -> Result<(), GeneratorFault> {
        let known: HashSet<&str> = self.goal.iter().copied().collect();
        let moving: HashSet<usize> = self.layout.places.iter().flatten().flatten().copied().collect();
        for (sticker, (&found, &wanted)) in shown.iter().zip(self.goal).enumerate() {
            if !known.contains(found) {
                return Err(GeneratorFault::UnknownColour { sticker, colour: quoted(found) });
            }
            if found != wanted && !moving.contains(&sticker) {
                return Err(GeneratorFault::FixedSticker { sticker, wanted: quoted(wanted), found: quoted(found) });
            }
        }
        Ok(())
    }

    /// The first of some pieces that a place shows, and its twist.
    fn find_piece(&self, shown: &[&str], place: usize, pieces: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
        for piece in pieces {
            for twist in 0..self.layout.places[place].len() {
                if self.shows(shown, piece, place, twist) {
                    return Some((piece, twist));
                }
            }
        }
        None
    }

    /// Whether a place has the colours of a piece with a twist.
    fn shows(&self, shown: &[&str], piece: usize, place: usize, twist: usize) -> bool {
        let sides = &self.layout.places[place];
        for (side, homes) in self.layout.places[piece].iter().enumerate() {
            let reached = &sides[(side + twist) % sides.len()];
            if homes.iter().zip(reached).any(|(&home, &sticker)| self.goal[home] != shown[sticker]) {
                return false;
            }
        }
        true
    }

    /// Why no piece is left for a place.
    fn complaint(&self, shown: &[&str], place: usize, orbit: Range<usize>) -> GeneratorFault {
        let own = || self.layout.places[place].iter().flatten();
        let stickers = own().map(usize::to_string).collect::<Vec<_>>().join(" ");
        let colours = quoted(&own().map(|&sticker| shown[sticker]).collect::<Vec<_>>().join(" "));
        match self.find_piece(shown, place, orbit) {
            Some(_) => GeneratorFault::SparePiece { stickers, colours },
            None => GeneratorFault::NoSuchPiece { stickers, colours },
        }
    }
}

fn check_count(colours: &[&str], layout: &Layout) -> Result<(), GeneratorFault> {
    if colours.len() != layout.colours.len() {
        return Err(GeneratorFault::StickerCount { wanted: layout.colours.len(), found: colours.len() });
    }
    Ok(())
}
