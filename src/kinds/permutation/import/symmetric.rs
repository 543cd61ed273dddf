//! Proposes groups that many of a puzzle's symmetries keep.
//!
//! A table has one entry for each class of states under the symmetries that keep its group, so such a group sees more
//! states for its memory. Two symmetries carry each piece through a set of places. A group that takes each of those
//! sets for one colour is kept by both.

use std::collections::BTreeSet;

use pdbforge_core::permutation::{Colour, Colouring, Puzzle, Spot, Symmetry};

/// The ways to make sets that are tried, and the combinations of the orbits' sights that are tried with each.
const MOST_WAYS: usize = 256;
const MOST_COMBINATIONS: usize = 256;

/// What a group sees of an orbit.
#[derive(Clone, Copy)]
enum Sight {
    SetsAndTwists,
    Sets,
    Everything,
    Nothing,
}

const SIGHTS: [Sight; 4] = [Sight::SetsAndTwists, Sight::Sets, Sight::Everything, Sight::Nothing];

/// Some groups whose tables may have at most so many entries. Those with the most states come first.
pub fn candidates(puzzle: &Puzzle, symmetries: &[Symmetry], most_entries: f64) -> Vec<Colouring> {
    let pieces = puzzle.pieces();
    let mut images = Vec::new();
    for symmetry in symmetries {
        images.push(Vec::from_iter((0..pieces.count()).map(|piece| symmetry.piece(pieces, piece))));
    }
    let mut ways = BTreeSet::new();
    for (number, one) in images.iter().enumerate() {
        for other in &images[..=number] {
            ways.insert(sets(puzzle, &[one, other]));
        }
    }
    let families = families(puzzle, &images);
    let family_count = families.iter().max().map_or(0, |last| last + 1);
    let combinations = SIGHTS.len().saturating_pow(family_count as u32).min(MOST_COMBINATIONS);

    let mut groups = BTreeSet::new();
    for firsts in ways.iter().take(MOST_WAYS) {
        for combination in 0..combinations {
            // A combination has a digit for each family.
            let unit = |orbit: usize| SIGHTS.len().saturating_pow(families[orbit] as u32);
            let sight = |orbit: usize| SIGHTS[combination / unit(orbit) % SIGHTS.len()];
            groups.insert(colours(puzzle, firsts, sight));
        }
    }
    let mut ranked = Vec::new();
    for colours in groups {
        let Ok(group) = Colouring::new(pieces, colours) else { continue };
        let states = count_states(puzzle, &group);
        if states <= 1.0 || states > most_entries * (symmetries.len() + 1) as f64 {
            continue;
        }
        let keeping = symmetries.iter().filter(|symmetry| symmetry.keeps_colours(pieces, &group)).count();
        if states <= most_entries * (keeping + 1) as f64 {
            ranked.push((states, group));
        }
    }
    ranked.sort_by(|(one, _), (other, _)| other.total_cmp(one));
    ranked.into_iter().map(|(_, group)| group).collect()
}

/// For each piece, the first of its orbit that the goal makes it like, or that these maps of the pieces lead it to.
fn sets(puzzle: &Puzzle, maps: &[&Vec<usize>]) -> Vec<usize> {
    let mut firsts: Vec<usize> = puzzle.colouring().colours().iter().flatten().map(|colour| colour.first).collect();
    for orbit in puzzle.pieces().ranges() {
        for piece in orbit.clone() {
            for image in maps.iter().map(|map| map[piece]).filter(|image| orbit.contains(image)) {
                let kept = firsts[piece].min(firsts[image]);
                let merged = firsts[piece].max(firsts[image]);
                if kept == merged {
                    continue;
                }
                for first in firsts[orbit.clone()].iter_mut().filter(|first| **first == merged) {
                    *first = kept;
                }
            }
        }
    }
    firsts
}

/// A number for each orbit, which is the same for orbits that a symmetry exchanges.
fn families(puzzle: &Puzzle, images: &[Vec<usize>]) -> Vec<usize> {
    let orbits: Vec<_> = puzzle.pieces().ranges().collect();
    let mut families: Vec<usize> = Vec::new();
    let mut count = 0;
    for (number, orbit) in orbits.iter().enumerate() {
        let is_image = |&earlier: &usize| images.iter().any(|image| orbits[earlier].contains(&image[orbit.start]));
        if let Some(earlier) = (0..number).find(is_image) {
            families.push(families[earlier]);
        } else {
            families.push(count);
            count += 1;
        }
    }
    families
}

/// `firsts` has the first piece of each piece's set.
fn colours(puzzle: &Puzzle, firsts: &[usize], sight_of_orbit: impl Fn(usize) -> Sight) -> Vec<Option<Colour>> {
    let goal = puzzle.colouring().colours();
    let mut shows_twist = vec![true; goal.len()];
    for (colour, &first) in goal.iter().flatten().zip(firsts) {
        shows_twist[first] &= colour.shows_twist;
    }
    let mut colours = Vec::new();
    for (number, orbit) in puzzle.pieces().ranges().enumerate() {
        for piece in orbit {
            let first = firsts[piece];
            colours.push(match sight_of_orbit(number) {
                Sight::SetsAndTwists => Some(Colour { first, shows_twist: shows_twist[first] }),
                Sight::Sets => Some(Colour { first, shows_twist: false }),
                Sight::Everything => goal[piece],
                Sight::Nothing => None,
            });
        }
    }
    colours
}

/// About how many states a group tells apart, if each piece can reach all the places of its orbit.
pub fn count_states(puzzle: &Puzzle, group: &Colouring) -> f64 {
    let pieces = puzzle.pieces();
    let colours = group.colours();
    let mut states = 1.0;
    for orbit in pieces.ranges() {
        let orientations = usize::from(pieces.orientations(orbit.start));
        let mut alike = vec![0; orbit.len()];
        let mut free_places = orbit.len();
        let mut twisted = 0;
        for colour in colours[orbit.clone()].iter().flatten() {
            alike[colour.first - orbit.start] += 1;
            states *= free_places as f64 / f64::from(alike[colour.first - orbit.start]);
            free_places -= 1;
            twisted += usize::from(colour.shows_twist);
        }
        let keeps_total_twist = || {
            let total = |spots: &[Spot]| spots.iter().map(|spot| usize::from(spot.twist)).sum::<usize>();
            puzzle.move_states().iter().all(|step| total(&step.spots()[orbit.clone()]) % orientations == 0)
        };
        if twisted == orbit.len() && keeps_total_twist() {
            twisted -= 1;
        }
        states *= (orientations as f64).powi(twisted as i32);
    }
    states
}
