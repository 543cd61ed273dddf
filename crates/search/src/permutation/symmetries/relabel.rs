//! Finds the relabelling of the pieces that makes given moves of given moves.
//!
//! Once one piece has an image, the moves give that of every piece whose place it can reach.

use std::ops::Range;

use pdbforge_core::permutation::{Pieces, Spot, State, Symmetry};

/// A move, and what it must become.
type Pair<'a> = (&'a State, &'a State);

pub fn relabel(pieces: &Pieces, pairs: &[Pair<'_>]) -> Option<Symmetry> {
    let orbits: Vec<Range<usize>> = pieces.ranges().collect();
    let mut first_stickers = vec![0];
    for orbit in &orbits {
        first_stickers.push(
            first_stickers[first_stickers.len() - 1] + orbit.len() * usize::from(pieces.orientations(orbit.start)),
        );
    }
    let mut free: Vec<usize> = (0..orbits.len()).collect();
    let mut stickers = Vec::new();
    for (number, from) in orbits.iter().enumerate() {
        let orientations = pieces.orientations(from.start);
        free.sort_by_key(|&other| (other != number, other));
        let (at, positions) = free.iter().enumerate().find_map(|(at, &other)| {
            let to = &orbits[other];
            let is_as_large = to.len() == from.len() && pieces.orientations(to.start) == orientations;
            let mut units = (1..orientations.max(2)).filter(|&unit| is_as_large && gcd(unit, orientations) == 1);
            let attempt = |unit| OrbitMap { pairs, from: from.clone(), to: to.start, orientations, unit }.positions();
            Some((at, units.find_map(attempt)?))
        })?;
        let first = first_stickers[free.remove(at)];
        stickers.extend(positions.into_iter().map(|position| (first + position) as u16));
    }
    Symmetry::new(pieces, stickers).ok()
}

pub fn gcd(one: u8, other: u8) -> u8 {
    if one == 0 { other } else { gcd(other % one, one) }
}

/// An attempt to take one orbit to another.
struct OrbitMap<'a> {
    pairs: &'a [Pair<'a>],
    from: Range<usize>,
    /// The other's first piece.
    to: usize,
    orientations: u8,
    /// What a twist by one becomes.
    unit: u8,
}

impl OrbitMap<'_> {
    /// The image of each of the orbit's positions.
    fn positions(&self) -> Option<Vec<usize>> {
        let count = self.from.len();
        let mut images = vec![None; count];
        for seed in 0..count {
            if images[seed].is_none() {
                let is_free =
                    |&place: &usize| images.iter().flatten().all(|spot: &Spot| usize::from(spot.place) != place);
                let mut places = std::iter::once(seed).chain(0..count).filter(is_free);
                images = places.find_map(|place| self.spread(images.clone(), seed, place))?;
            }
        }
        let orientations = usize::from(self.orientations);
        let mut positions = Vec::new();
        for Spot { place, twist } in images.into_iter().flatten() {
            let turned = |turns: usize| (usize::from(twist) + turns * usize::from(self.unit)) % orientations;
            positions.extend((0..orientations).map(|turns| usize::from(place) * orientations + turned(turns)));
        }
        Some(positions)
    }

    /// The images, with all that follow if `seed` becomes the piece in `place`.
    fn spread(&self, mut images: Vec<Option<Spot>>, seed: usize, place: usize) -> Option<Vec<Option<Spot>>> {
        let orientations = u32::from(self.orientations);
        images[seed] = Some(Spot { place: place as u8, twist: 0 });
        let mut waiting = vec![seed];
        while let Some(piece) = waiting.pop() {
            let image = images[piece]?;
            for (step, its_image) in self.pairs {
                let moved = step.spots()[self.from.start + piece];
                let moved_image = its_image.spots()[self.to + usize::from(image.place)];
                let gained = u32::from(image.twist) + u32::from(moved_image.twist);
                let lost = u32::from(self.unit) * u32::from(moved.twist) % orientations;
                let wanted =
                    Spot { place: moved_image.place, twist: ((gained + orientations - lost) % orientations) as u8 };
                match images[usize::from(moved.place)].replace(wanted) {
                    None => waiting.push(moved.place.into()),
                    Some(known) if known != wanted => return None,
                    Some(_) => {}
                }
            }
        }
        let mut places: Vec<u8> = images.iter().flatten().map(|spot| spot.place).collect();
        places.sort_unstable();
        places.is_sorted_by(|a, b| a < b).then_some(images)
    }
}
