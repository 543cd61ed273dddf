//! Plain puzzles with alike pieces, twists that do not show, and planted symmetries.

use std::collections::HashMap;

use rand::Rng;
use rand::seq::SliceRandom;

use super::joined;
use super::permutation::{Plain, Stickers};

/// For each piece that is seen: the first piece that is like it, and whether its twist shows.
#[derive(Clone, Debug)]
pub struct Colours(pub Vec<Option<(u8, bool)>>);

impl Colours {
    pub fn distinct(puzzle: &Plain) -> Self {
        Self(puzzle.goal().into_iter().map(|(piece, _)| Some((piece, true))).collect())
    }

    /// Some colours merged, some without their twists and, if it `may_drop`, some left out.
    pub fn coarser(&self, puzzle: &Plain, may_drop: bool, rng: &mut impl Rng) -> Self {
        let mut coarser = self.clone();
        for (piece, (_, orbit_start, _)) in puzzle.places().into_iter().enumerate() {
            let own @ Some((first, shows_twist)) = coarser.0[piece] else { continue };
            if usize::from(first) != piece {
                continue;
            }
            let earlier = coarser.0[rng.random_range(usize::from(orbit_start)..=piece)];
            let changed = match rng.random_range(0..7) {
                0 => Some((first, false)),
                1 | 2 if earlier.is_some_and(|(_, shows)| shows_twist || !shows) => earlier,
                3 if may_drop && piece > 0 => None,
                _ => own,
            };
            for colour in coarser.0.iter_mut().filter(|colour| **colour == own) {
                *colour = changed;
            }
        }
        coarser
    }

    pub fn look(&self, state: &Stickers) -> Stickers {
        let seen = |&(piece, twist): &(u8, u8)| match self.0.get(usize::from(piece)).copied().flatten() {
            Some((first, shows_twist)) => (first, if shows_twist { twist } else { 0 }),
            None => (u8::MAX, 0),
        };
        state.iter().map(seen).collect()
    }

    pub fn costs(&self, puzzle: &Plain) -> HashMap<Stickers, u16> {
        puzzle.costs_of_looks(|state| self.look(state))
    }

    /// Each colour of an orbit: its pieces' names, and whether their twists show.
    fn classes(&self, puzzle: &Plain, orbit: usize) -> Vec<(Vec<u8>, bool)> {
        let mut classes = Vec::new();
        for (piece, (own_orbit, start, _)) in puzzle.places().into_iter().enumerate() {
            if let Some((first, shows_twist)) = self.0[piece]
                && usize::from(first) == piece
                && own_orbit == orbit
            {
                let members = (0..self.0.len() as u8).filter(|&other| self.0[usize::from(other)] == self.0[piece]);
                classes.push((members.map(|member| member - start + 1).collect(), shows_twist));
            }
        }
        classes
    }

    /// The start of a spec that has these colours as its goal.
    pub fn spec(&self, puzzle: &Plain) -> String {
        let mut spec = puzzle.spec(&[]);
        for orbit in 0..puzzle.orbits.len() {
            let classes = self.classes(puzzle, orbit);
            let alike = Vec::from_iter(classes.iter().map(|(members, _)| members));
            let untwisted = Vec::from_iter(classes.iter().filter(|(_, shows)| !shows).flat_map(|(members, _)| members));
            let heading = format!("[orbits.o{orbit}]\n");
            spec = spec.replace(&heading, &format!("{heading}alike = {alike:?}\nany-twist = {untwisted:?}\n"));
        }
        spec
    }

    /// A partition that has these colours as its group.
    pub fn partition(&self, puzzle: &Plain) -> String {
        let mut orbits = Vec::new();
        for orbit in 0..puzzle.orbits.len() {
            let set = |(members, shows): (Vec<u8>, bool)| format!("{{ alike = {members:?}, twists = {shows} }}");
            orbits.push(format!("o{orbit} = [{}]", joined(self.classes(puzzle, orbit).into_iter().map(set), ", ")));
        }
        format!("[[partition]]\ngroups = [{{ {} }}]\n", orbits.join(", "))
    }
}

impl Plain {
    fn inverse(&self, step: &Stickers) -> Stickers {
        let mut inverse = step.clone();
        for (place, (&(from, twist), (.., ways))) in step.iter().zip(self.places()).enumerate() {
            inverse[usize::from(from)] = (place as u8, (ways - twist) % ways);
        }
        inverse
    }

    pub fn add_inverses(&mut self) {
        let inverses = Vec::from_iter(self.moves.iter().map(|step| self.inverse(step)));
        self.moves.extend(inverses);
    }

    /// Adds the moves' images under a random renaming of the places, which may be a mirror.
    pub fn plant_symmetry(&mut self, rng: &mut impl Rng) {
        let mut renamed: Vec<u8> = Vec::new();
        for &(count, _) in &self.orbits {
            let mut own = Vec::from_iter(renamed.len() as u8..renamed.len() as u8 + count);
            own.shuffle(rng);
            renamed.extend(own);
        }
        let is_mirror = rng.random();
        self.moves.truncate(2);
        let mut next = 0;
        while let Some(step) = self.moves.get(next) {
            let mut image = step.clone();
            for (place, (&(from, twist), (.., ways))) in step.iter().zip(self.places()).enumerate() {
                let twist = if is_mirror { (ways - twist) % ways } else { twist };
                image[usize::from(renamed[place])] = (renamed[usize::from(from)], twist);
            }
            if !self.moves.contains(&image) {
                self.moves.push(image);
            }
            next += 1;
        }
    }
}

/// The spec of LRX on so many black pieces, and then so many white ones: shift left, shift right, or swap the first two.
pub fn black_and_white_lrx(black: usize, white: usize) -> String {
    let count = black + white;
    let ring = super::joined(1..=count, " ");
    format!(
        "[problem]\nkind = 'permutation'\n[orbits.p]\npieces = {count}\nalike = ['1-{black}', '{}-{count}']\n[moves]\n\
         R = {{ p = '({ring})' }}\nL = \"R'\"\nX = {{ p = '(1 2)' }}\n[[partition]]\ngroups = ['all']\n",
        black + 1
    )
}
