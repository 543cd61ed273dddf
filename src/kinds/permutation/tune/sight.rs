//! What a group sees of a puzzle, in a form that can be made a little finer or coarser at random.

use pdbforge_core::permutation::{Colour, Colouring, Puzzle};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::proposer::Random;

/// The group that sees some pieces as the goal does.
pub fn of_pieces(puzzle: &Puzzle, pieces: &[usize]) -> Option<Colouring> {
    let colours = puzzle.colouring().colours().iter().enumerate();
    Colouring::new(puzzle.pieces(), colours.map(|(piece, colour)| colour.filter(|_| pieces.contains(&piece))).collect())
        .ok()
}

/// How one of the goal's colours is seen. Those of one orbit with equal marks are alike.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Mark {
    set: usize,
    shows_twist: bool,
}

#[derive(Clone)]
pub struct Sight<'a> {
    puzzle: &'a Puzzle,
    /// The goal's colours, and a mark for each that is seen.
    colours: Vec<Colour>,
    marks: Vec<Option<Mark>>,
    /// No mark has this set, or a later one.
    next_set: usize,
}

impl<'a> Sight<'a> {
    /// That of a group, or of nothing.
    pub fn new(puzzle: &'a Puzzle, group: Option<&Colouring>) -> Self {
        let colours: Vec<Colour> = puzzle.colouring().classes().into_iter().map(|(colour, _)| colour).collect();
        let mark = |own: &Colour| {
            group?.colours()[own.first].map(|seen| Mark { set: seen.first, shows_twist: seen.shows_twist })
        };
        Self { puzzle, marks: colours.iter().map(mark).collect(), colours, next_set: puzzle.pieces().count() }
    }

    /// Unless it sees nothing.
    pub fn group(&self) -> Option<Colouring> {
        let mut seen = Vec::new();
        for colour in self.puzzle.colouring().colours().iter().flatten() {
            let mark = self.marks[self.colours.binary_search(colour).ok()?];
            let first = self.marks.iter().position(|other| *other == mark)?;
            seen.push(mark.map(|mark| Colour { first: self.colours[first].first, shows_twist: mark.shows_twist }));
        }
        Colouring::new(self.puzzle.pieces(), seen).ok().filter(|group| group.kept().next().is_some())
    }

    /// Takes in a colour, by itself or as one like another; or tells one from those that it was like.
    pub fn see_more(&mut self, random: &mut Random) {
        let Some(number) = self.next_colour(random) else { return };
        let shows_twist = self.colours[number].shows_twist;
        let others = self.others_of_orbit(number);
        let like =
            others.choose(random).and_then(|&other| self.marks[other]).filter(|mark| shows_twist || !mark.shows_twist);
        if self.marks[number].is_none() && like.is_some() && random.random_ratio(1, 3) {
            self.marks[number] = like;
            return;
        }
        let shows_twist = shows_twist && (self.marks[number].is_some() || !random.random_ratio(1, 6));
        self.marks[number] = Some(Mark { set: self.next_set, shows_twist });
        self.next_set += 1;
    }

    /// Leaves a colour out, makes it like another, or drops its twist.
    pub fn see_less(&mut self, random: &mut Random) {
        let seen: Vec<usize> = (0..self.marks.len()).filter(|&number| self.marks[number].is_some()).collect();
        let Some(&number) = seen.choose(random) else { return };
        let mark = self.marks[number];
        let like = self.others_of_orbit(number).choose(random).and_then(|&other| self.marks[other]);
        self.marks[number] = match random.random_range(0..4) {
            0 => like.filter(|like| self.colours[number].shows_twist || !like.shows_twist),
            1 if self.colours[number].shows_twist => mark.map(|mark| Mark { shows_twist: false, ..mark }),
            _ => None,
        };
    }

    /// One that is not seen in full. Of two that are drawn, it is the one whose moves affect more of the others.
    fn next_colour(&self, random: &mut Random) -> Option<usize> {
        let is_partly_seen = |&number: &usize| {
            let own = self.marks[number];
            let is_alone = self.marks.iter().filter(|&&other| other == own).count() == 1;
            own.is_none_or(|mark| !is_alone || mark.shows_twist != self.colours[number].shows_twist)
        };
        let open: Vec<usize> = (0..self.marks.len()).filter(is_partly_seen).collect();
        let drawn = [*open.choose(random)?, *open.choose(random)?];
        drawn.into_iter().max_by_key(|&number| self.shared_moves(number))
    }

    fn shared_moves(&self, number: usize) -> usize {
        let goal = self.puzzle.goal();
        let mut shared = 0;
        for step in self.puzzle.move_states() {
            let affects =
                |number: usize| step.spots()[self.colours[number].first] != goal.spots()[self.colours[number].first];
            if affects(number) {
                shared += (0..self.marks.len()).filter(|&other| self.marks[other].is_some() && affects(other)).count();
            }
        }
        shared
    }

    /// The other colours of one's orbit that are seen.
    fn others_of_orbit(&self, number: usize) -> Vec<usize> {
        let orbit =
            self.puzzle.pieces().ranges().find(|orbit| orbit.contains(&self.colours[number].first)).unwrap_or_default();
        let is_other = |&other: &usize| other != number && orbit.contains(&self.colours[other].first);
        (0..self.marks.len()).filter(is_other).filter(|&other| self.marks[other].is_some()).collect()
    }
}
