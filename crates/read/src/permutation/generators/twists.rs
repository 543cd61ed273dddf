//! Joins the stickers of an orbit into pieces that twist.
//!
//! Twisting every piece where it stands is a permutation of the stickers that commutes with every move. Conversely, the
//! cycles of any such permutation can serve as pieces: a move takes each cycle to another, and keeps its cyclic order.
//! These permutations are the *centraliser* of the moves. The one with the longest cycles gives the smallest tables.

use pdbforge_core::permutation::MAX_ORIENTATIONS;

use super::orbits::{Action, StickerOrbit};

/// A piece at home.
pub struct Piece {
    /// The stickers of each side: one of the orbit's own, and then those that follow it.
    pub sides: Vec<Vec<usize>>,
    /// The colours of those stickers. Of the piece's twists, this is the least, so alike pieces have equal lists.
    pub colours: Vec<Vec<usize>>,
}

impl Piece {
    /// The piece whose sides are these, in cyclic order.
    fn new(mut sides: Vec<Vec<usize>>, goal: &[usize]) -> Self {
        let mut colours: Vec<Vec<usize>> = Vec::new();
        for side in &sides {
            colours.push(side.iter().map(|&sticker| goal[sticker]).collect());
        }
        let least = (0..sides.len()).min_by(|&one, &other| {
            let order = twisted(&colours, one).cmp(twisted(&colours, other));
            order.then(sides[one].cmp(&sides[other]))
        });
        sides.rotate_left(least.unwrap_or(0));
        colours.rotate_left(least.unwrap_or(0));
        Self { sides, colours }
    }

    pub fn shows_twist(&self) -> bool {
        self.colours.iter().any(|side| *side != self.colours[0])
    }

    /// Whether some twists can be seen and others cannot, as with the colours `A B A B`. No spec can say that.
    fn shows_part_of_twist(&self) -> bool {
        let is_unseen = |twist| twisted(&self.colours, twist).eq(&self.colours);
        self.shows_twist() && (1..self.colours.len()).any(is_unseen)
    }
}

fn twisted(sides: &[Vec<usize>], twist: usize) -> impl Iterator<Item = &Vec<usize>> {
    sides[twist..].iter().chain(&sides[..twist])
}

/// The fewest pieces that suit the moves and the `goal`, which has a number for each sticker's colour. At worst each
/// sticker is a piece.
pub fn pieces(action: &Action, orbit: &StickerOrbit, goal: &[usize]) -> Vec<Piece> {
    let singles = Vec::from_iter((0..orbit.stickers.len()).map(|number| vec![number]));
    let mut best = pieces_of_cycles(&singles, orbit, goal);
    for &image in &orbit.stickers[1..] {
        let Some(twist) = action.commuting_map(&orbit.stickers, image) else { continue };
        let cycles = cycles(action, &twist);
        if cycles.len() >= best.len() || cycles[0].len() > usize::from(MAX_ORIENTATIONS) {
            continue;
        }
        let pieces = pieces_of_cycles(&cycles, orbit, goal);
        if !pieces.iter().any(Piece::shows_part_of_twist) {
            best = pieces;
        }
    }
    best.sort_by_key(|piece| piece.sides.iter().map(|side| side[0]).min());
    best
}

/// The cycles of a permutation of an orbit, as numbers within that orbit.
fn cycles(action: &Action, images: &[usize]) -> Vec<Vec<usize>> {
    let mut is_seen = vec![false; images.len()];
    let mut cycles = Vec::new();
    for first in 0..images.len() {
        let mut cycle = Vec::new();
        let mut number = first;
        while !is_seen[number] {
            is_seen[number] = true;
            cycle.push(number);
            number = action.numbers[images[number]];
        }
        if !cycle.is_empty() {
            cycles.push(cycle);
        }
    }
    cycles
}

fn pieces_of_cycles(cycles: &[Vec<usize>], orbit: &StickerOrbit, goal: &[usize]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for cycle in cycles {
        let mut sides = Vec::new();
        for &number in cycle {
            let mut side = vec![orbit.stickers[number]];
            side.extend(orbit.followers.iter().map(|follower| follower[number]));
            sides.push(side);
        }
        pieces.push(Piece::new(sides, goal));
    }
    pieces
}
