//! Chooses groups for a budget of memory.
//!
//! Each group starts in an orbit that no earlier one sees much of, and takes in the colours that share most moves
//! with its own, for as long as it fits. It keeps to one orbit until it has all of that.

use std::cmp::Reverse;

use pdbforge_core::permutation::coloured::Pattern;
use pdbforge_core::permutation::{Colour, Colouring, Puzzle, Symmetry};
use pdbforge_core::units;

use super::symmetric;
use crate::error::{Result, fail};
use crate::kinds::permutation::split::{self, BYTES_PER_LOOK, Split};

/// About the most that an entry takes, while its table is built and when it is used.
const BYTES_PER_ENTRY: f64 = 1.0;
const MOST_GROUPS: usize = 4;
/// With more looks, opening one of several tables would take longer than most searches.
const MOST_LOOKS: f64 = 5e5;
/// The same for a table that has most of the memory.
const MOST_LOOKS_OF_MAIN_TABLE: f64 = 4e6;
/// So many symmetric groups are split before the search for one that fits gives up.
const MOST_TRIES: usize = 16;
/// A symmetric group replaces the others only if it has this many times the states of each.
const LEAST_GAIN: f64 = 2.0;

pub fn choose(puzzle: &Puzzle, symmetries: &[Symmetry], memory: u64) -> Result<Vec<Colouring>> {
    let chooser = Chooser { puzzle, symmetries };
    if chooser.split(puzzle.colouring()).is_some_and(|split| bytes(&split) <= memory as f64) {
        return Ok(vec![puzzle.colouring().clone()]);
    }
    let pieces = puzzle.pieces();
    let mut is_seen = vec![false; pieces.count()];
    let mut groups = Vec::new();
    let mut seeds = puzzle.colouring().classes();
    seeds.retain(|(_, members)| chooser.moves_affecting(members).contains(&true));
    while groups.len() < MOST_GROUPS {
        seeds.retain(|(colour, _)| !is_seen[colour.first]);
        let orbit_of = |piece: usize| pieces.ranges().find(|range| range.contains(&piece)).unwrap_or_default();
        let seen_in_orbit = |at: &usize| orbit_of(seeds[*at].0.first).filter(|&piece| is_seen[piece]).count();
        let Some(at) = (0..seeds.len()).min_by_key(seen_in_orbit) else { break };
        let Some(group) = chooser.grow(seeds.remove(at).0, &is_seen, memory as f64 / MOST_GROUPS as f64) else {
            continue;
        };
        for piece in group.kept() {
            is_seen[piece] = true;
            for symmetry in symmetries {
                is_seen[symmetry.piece(pieces, piece)] = true;
            }
        }
        groups.push(group);
    }
    if groups.is_empty() {
        fail!(TooLarge, "no group of this puzzle fits {} of memory", units::bytes(memory));
    }
    Ok(groups)
}

/// One group that many symmetries keep in place of the `chosen` ones, if it sees far more states in the same memory.
pub fn with_symmetric_group(
    puzzle: &Puzzle,
    symmetries: &[Symmetry],
    memory: u64,
    chosen: Vec<Colouring>,
) -> Vec<Colouring> {
    if chosen.contains(puzzle.colouring()) {
        return chosen;
    }
    let chooser = Chooser { puzzle, symmetries };
    let states = |group: &Colouring| symmetric::count_states(puzzle, group);
    let least_states = LEAST_GAIN * chosen.iter().map(states).fold(0.0, f64::max);
    let fits = |split: Split| split.looks <= MOST_LOOKS_OF_MAIN_TABLE && bytes(&split) <= memory as f64;
    let mut candidates = symmetric::candidates(puzzle, symmetries, memory as f64 / BYTES_PER_ENTRY);
    candidates.retain(|group| states(group) >= least_states && sees_every_orbit(puzzle, group));
    for group in candidates.into_iter().take(MOST_TRIES) {
        if chooser.split(&group).is_some_and(fits) {
            return vec![group];
        }
    }
    chosen
}

/// A database's only group must, or states that differ from the goal in another orbit would get no estimate at all.
fn sees_every_orbit(puzzle: &Puzzle, group: &Colouring) -> bool {
    let tells_apart = |colours: &[Option<Colour>]| {
        colours.iter().any(|&colour| colour != colours[0] || colour.is_some_and(|colour| colour.shows_twist))
    };
    let goal = puzzle.colouring().colours();
    puzzle.pieces().ranges().all(|orbit| tells_apart(&group.colours()[orbit.clone()]) || !tells_apart(&goal[orbit]))
}

fn bytes(split: &Split) -> f64 {
    split.entries * BYTES_PER_ENTRY + split.looks * BYTES_PER_LOOK as f64
}

struct Chooser<'a> {
    puzzle: &'a Puzzle,
    symmetries: &'a [Symmetry],
}

impl Chooser<'_> {
    fn split(&self, group: &Colouring) -> Option<Split> {
        split::choose(&Pattern::new(self.puzzle, group, self.symmetries).ok()?).ok()
    }

    fn fits(&self, group: &Colouring, memory: f64) -> bool {
        self.split(group).is_some_and(|split| split.looks <= MOST_LOOKS && bytes(&split) <= memory)
    }

    /// For each move, whether it changes any of some pieces at home.
    fn moves_affecting(&self, pieces: &[usize]) -> Vec<bool> {
        let goal = self.puzzle.goal();
        let affects = |spots: &[_]| pieces.iter().any(|&piece| spots[piece] != goal.spots()[piece]);
        self.puzzle.move_states().iter().map(|step| affects(step.spots())).collect()
    }

    fn group_of(&self, colours: &[Colour]) -> Option<Colouring> {
        let kept =
            self.puzzle.colouring().colours().iter().map(|colour| colour.filter(|colour| colours.contains(colour)));
        Colouring::new(self.puzzle.pieces(), kept.collect()).ok()
    }

    /// The largest group from a seed on that fits so much memory.
    fn grow(&self, seed: Colour, is_seen: &[bool], memory: f64) -> Option<Colouring> {
        let orbit_of = |colour: Colour| self.puzzle.pieces().ranges().position(|range| range.contains(&colour.first));
        let mut left: Vec<_> = self
            .puzzle
            .colouring()
            .classes()
            .into_iter()
            .map(|(colour, members)| (colour, self.moves_affecting(&members)))
            .collect();
        left.retain(|(_, moves)| moves.contains(&true));
        let mut uses = vec![0; self.puzzle.moves().len()];
        let mut colours = Vec::new();
        let mut largest = None;
        let mut at = left.iter().position(|(colour, _)| *colour == seed);
        while let Some((colour, moves)) = at.map(|at| left.remove(at)) {
            colours.push(colour);
            let Some(group) = self.group_of(&colours).filter(|group| self.fits(group, memory)) else { break };
            largest = Some(group);
            for (count, is_affecting) in uses.iter_mut().zip(moves) {
                *count += usize::from(is_affecting);
            }
            at = (0..left.len()).min_by_key(|&at| {
                let (other, moves) = &left[at];
                let shared: usize =
                    uses.iter().zip(moves).filter(|(_, is_affecting)| **is_affecting).map(|(count, _)| count).sum();
                (orbit_of(*other) != orbit_of(colour), is_seen[other.first], Reverse(shared))
            });
        }
        largest
    }
}
