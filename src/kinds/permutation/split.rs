//! Chooses the outer colouring of a pattern, from counts that need no listing.
//!
//! The choice is part of a table's id, so these rules must stay as they are.

use std::ops::Range;

use pdbforge_core::permutation::coloured::{MAX_LOOKS, Pattern};
use pdbforge_core::permutation::{Colour, Colouring, Pieces, State};

/// The combinations of the orbits' choices that are tried.
const MOST_COMBINATIONS: usize = 1024;
/// What a listed look and a row cost, and an entry where the rows have ways home, if any other entry costs 1.
const COST_OF_LOOK: f64 = 60.0;
const COST_OF_ROW: f64 = 1000.0;
const COST_OF_WAYS_HOME: f64 = 3.0;
/// Lookups slow down as their hash tables outgrow the cache. Inner looks need one if just some places have twists.
const HASHED_LOOKS_TO_DOUBLE_COST: f64 = 4e6;
/// A count does not know of parity, so it may be this many times too high.
const SLACK: f64 = 2.0;
/// Of the splits that could have a ranked inner half, so many are tried. Each takes a stabiliser chain.
const MOST_RANKINGS_TRIED: usize = 8;

/// About what an index takes for each look that it lists, while it is made, if a look has few pieces.
pub const BYTES_PER_LOOK: u64 = 100;

/// A pattern with its outer colouring.
pub struct Split {
    pub pattern: Pattern,
    /// About how many entries it has.
    pub entries: f64,
    /// About how many looks its index lists, whenever the table is built or opened.
    pub looks: f64,
    /// A closer estimate, which has no part in the choice.
    pub likely_size: IndexSize,
    /// Whether its index ranks the inner looks, or numbers them as a product, and so does not list them.
    pub is_ranked: bool,
}

/// The size of a pattern's index.
#[derive(Clone, Copy)]
pub struct IndexSize {
    pub rows: u64,
    pub row_length: u64,
    /// The looks that it lists, of both halves.
    pub looks: u64,
}

/// The cheapest split; or else about how many states the pattern has, which no split can number.
///
/// The splits whose halves may be small enough to list come first. Only if there is none, or the cheapest is sure to
/// be refused, are those with a larger, ranked inner half tried.
pub fn choose(whole: &Pattern) -> Result<Split, f64> {
    let orbits: Vec<OrbitFacts> = whole.pieces().ranges().map(|range| OrbitFacts::new(whole, range)).collect();
    let listed = match cheapest_to_list(whole, &orbits) {
        Ok(listed) => listed,
        Err(states) => return cheapest_to_rank(whole, &orbits).ok_or(states),
    };
    let IndexSize { row_length, looks, .. } = listed.likely_size;
    if let Some(ranked) = ranked(&listed.pattern, (looks - row_length) as f64) {
        return Ok(ranked);
    }
    // Where the moves reach every arrangement of the whole, the counts are exact.
    if row_length.max(looks - row_length) > MAX_LOOKS as u64 && whole.ranked_looks().is_some() {
        return Ok(cheapest_to_rank(whole, &orbits).unwrap_or(listed));
    }
    Ok(listed)
}

/// The same for a folded pattern. A split whose inner half is a product comes first: its neighbouring columns differ
/// only in their twists, and it may have far more of them than can be listed.
pub fn choose_folded(whole: &Pattern) -> Result<Split, f64> {
    let orbits: Vec<OrbitFacts> = whole.pieces().ranges().map(|range| OrbitFacts::new(whole, range)).collect();
    cheapest_of_whole_orbits(whole, &orbits, product).map_or_else(|| choose(whole), Ok)
}

/// A pattern with about so many outer looks, if its index numbers the inner ones as a product.
fn product(pattern: &Pattern, outer_looks: f64) -> Option<Split> {
    let (row_length, arrangements) = pattern.product_looks()?;
    Some(unlisted(pattern, outer_looks, row_length, arrangements))
}

/// The cheapest split whose outer half is some whole orbits, and whose inner half is ranked.
fn cheapest_to_rank(whole: &Pattern, orbits: &[OrbitFacts]) -> Option<Split> {
    cheapest_of_whole_orbits(whole, orbits, ranked)
}

/// The cheapest split whose outer half is some whole orbits, and which `numbered` accepts.
fn cheapest_of_whole_orbits(
    whole: &Pattern,
    orbits: &[OrbitFacts],
    numbered: fn(&Pattern, f64) -> Option<Split>,
) -> Option<Split> {
    let pieces = whole.pieces();
    let colours = whole.colouring().colours();
    let likely_colours = without_fixed_twists(whole, colours);
    let mut choices = Vec::new();
    for outer in candidates(pieces, whole.colouring()) {
        let mut outer_looks = 1.0;
        let mut inner_looks = 1.0;
        for orbit in orbits {
            let seen = &outer[orbit.range.clone()];
            if seen == &colours[orbit.range.clone()] {
                outer_looks *= orbit.count_looks(pieces, &likely_colours);
            } else if seen.iter().all(Option::is_none) {
                inner_looks *= orbit.count_looks(pieces, colours);
            } else {
                inner_looks = f64::INFINITY;
            }
        }
        if outer_looks > MAX_LOOKS as f64 || inner_looks >= f64::from(u32::MAX) {
            continue;
        }
        let Ok(pattern) = Colouring::new(pieces, outer).and_then(|outer| whole.split(outer)) else { continue };
        let cost = count_rows(&pattern, outer_looks) * (inner_looks + COST_OF_ROW) + COST_OF_LOOK * outer_looks;
        choices.push((cost, pattern, outer_looks));
    }
    choices.sort_by(|a, b| a.0.total_cmp(&b.0));
    choices.iter().take(MOST_RANKINGS_TRIED).find_map(|(_, pattern, outer_looks)| numbered(pattern, *outer_looks))
}

/// A pattern with about so many outer looks, if its index ranks the inner ones.
fn ranked(pattern: &Pattern, outer_looks: f64) -> Option<Split> {
    Some(unlisted(pattern, outer_looks, pattern.ranked_looks()?, 0))
}

/// A split whose index lists its outer looks, and only so many `arrangements` of its inner ones.
fn unlisted(pattern: &Pattern, outer_looks: f64, row_length: u64, arrangements: u64) -> Split {
    let rows = count_rows(pattern, outer_looks);
    let looks = outer_looks + arrangements as f64;
    let likely_size = IndexSize { rows: rows.round() as u64, row_length, looks: looks.round() as u64 };
    Split { pattern: pattern.clone(), entries: rows * row_length as f64, looks, likely_size, is_ranked: true }
}

/// The cheapest split whose halves may both be small enough to list; or else about how many states the pattern has.
fn cheapest_to_list(whole: &Pattern, orbits: &[OrbitFacts]) -> Result<Split, f64> {
    let pieces = whole.pieces();
    let count =
        |colours: &[Option<Colour>]| orbits.iter().map(|orbit| orbit.count_looks(pieces, colours)).product::<f64>();
    let colours = whole.colouring().colours();
    let most = SLACK * MAX_LOOKS as f64;
    let mut states = count(colours);
    if orbits.len() > 1 && orbits.iter().all(|orbit| orbit.count_looks(pieces, colours) <= most * most) {
        states = states.min(whole.count_arrangements(|_| true));
    }

    let mut best = Err(states);
    let mut least_cost = f64::INFINITY;
    for outer in candidates(pieces, whole.colouring()) {
        let outer_looks = count(&outer).min(states);
        let inner_looks = states / outer_looks;
        if !(outer_looks <= most && inner_looks <= most) {
            continue;
        }
        let is_whole = |range: Range<usize>| {
            outer[range.clone()] == colours[range.clone()] || outer[range].iter().all(Option::is_none)
        };
        let cost_of_entry = if pieces.ranges().all(is_whole) { 1.0 } else { COST_OF_WAYS_HOME };
        let is_partly_twisted = |range: Range<usize>| {
            let twisted = colours[range.clone()].iter().flatten().filter(|colour| colour.shows_twist).count();
            outer[range.clone()] != colours[range.clone()] && (1..range.len()).contains(&twisted)
        };
        let hashed_looks = outer_looks + if pieces.ranges().any(is_partly_twisted) { inner_looks } else { 0.0 };
        let cost_of_entry = cost_of_entry * (1.0 + hashed_looks / HASHED_LOOKS_TO_DOUBLE_COST);
        let likely_states = count(&without_fixed_twists(whole, colours)).min(states);
        let likely_outer_looks = count(&without_fixed_twists(whole, &outer)).min(outer_looks).min(likely_states);
        let Ok(pattern) = Colouring::new(pieces, outer).and_then(|outer| whole.split(outer)) else { continue };
        let rows = count_rows(&pattern, outer_looks);
        let entries = rows * inner_looks;
        let cost = entries * cost_of_entry + COST_OF_LOOK * (outer_looks + inner_looks) + COST_OF_ROW * rows;
        if cost < least_cost {
            least_cost = cost;
            let row_length = (likely_states / likely_outer_looks).round() as u64;
            let likely_size = IndexSize {
                rows: count_rows(&pattern, likely_outer_looks).round() as u64,
                row_length,
                looks: likely_outer_looks.round() as u64 + row_length,
            };
            best = Ok(Split { pattern, entries, looks: outer_looks + inner_looks, likely_size, is_ranked: false });
        }
    }
    best
}

/// The looks that are their own images make about as many further classes as the root of all.
fn count_rows(pattern: &Pattern, outer_looks: f64) -> f64 {
    outer_looks.min(outer_looks / pattern.symmetry_count() as f64 + outer_looks.sqrt())
}

/// Some colours, without the twists of the orbits that no move twists. They have just as many looks.
fn without_fixed_twists(pattern: &Pattern, colours: &[Option<Colour>]) -> Vec<Option<Colour>> {
    let mut colours = colours.to_vec();
    for orbit in pattern.pieces().ranges() {
        let twists = |step: &State| step.spots()[orbit.clone()].iter().any(|spot| spot.twist != 0);
        if !pattern.moves().iter().any(twists) {
            for colour in colours[orbit].iter_mut().flatten() {
                colour.shows_twist = false;
            }
        }
    }
    colours
}

/// Colourings that are coarser than a pattern's: each orbit's choices in every combination, and its first few colours.
fn candidates(pieces: &Pieces, colouring: &Colouring) -> Vec<Vec<Option<Colour>>> {
    let colours = colouring.colours();
    let mut combinations = vec![Vec::new()];
    for range in pieces.ranges() {
        let mut longer = Vec::new();
        for choice in choices(&colours[range]) {
            longer.extend(combinations.iter().map(|earlier: &Vec<_>| [&earlier[..], &choice[..]].concat()));
        }
        longer.truncate(MOST_COMBINATIONS);
        combinations = longer;
    }
    for (last, _) in colouring.classes() {
        combinations.push(colours.iter().map(|colour| colour.filter(|colour| colour.first <= last.first)).collect());
    }
    combinations
}

/// What the outer colouring may see of one orbit: nothing, all, all but twists, or the kept pieces as one colour.
fn choices(colours: &[Option<Colour>]) -> Vec<Vec<Option<Colour>>> {
    let first = colours.iter().flatten().map(|colour| colour.first).min().unwrap_or_default();
    let all_show_twists = colours.iter().flatten().all(|colour| colour.shows_twist);
    let changes: [&dyn Fn(Colour) -> Option<Colour>; 5] = [
        &|_| None,
        &Some,
        &|colour| Some(Colour { shows_twist: false, ..colour }),
        &|_| Some(Colour { first, shows_twist: all_show_twists }),
        &|_| Some(Colour { first, shows_twist: false }),
    ];
    let mut choices = Vec::new();
    for change in changes {
        let choice: Vec<_> = colours.iter().map(|colour| colour.and_then(change)).collect();
        if !choices.contains(&choice) {
            choices.push(choice);
        }
    }
    choices
}

/// What the moves allow in one orbit.
struct OrbitFacts {
    range: Range<usize>,
    /// The sets of places that a piece cannot leave.
    components: Vec<Vec<usize>>,
    keeps_total_twist: bool,
    arrangements: f64,
}

impl OrbitFacts {
    fn new(pattern: &Pattern, range: Range<usize>) -> Self {
        let pieces = pattern.pieces();
        let mut components: Vec<Vec<usize>> = Vec::new();
        let mut is_seen = vec![false; pieces.count()];
        for start in range.clone() {
            let mut component = Vec::new();
            let mut waiting = vec![start];
            while let Some(place) = waiting.pop() {
                if !std::mem::replace(&mut is_seen[place], true) {
                    component.push(place);
                    waiting.extend(pattern.moves().iter().map(|step| pieces.place(place, step.spots()[place])));
                }
            }
            components.push(component);
        }
        let total_twist =
            |step: &State| step.spots()[range.clone()].iter().map(|spot| u32::from(spot.twist)).sum::<u32>();
        let orientations = u32::from(pieces.orientations(range.start));
        let keeps_total_twist = pattern.moves().iter().all(|step| total_twist(step) % orientations == 0);
        let arrangements = pattern.count_arrangements(|piece| range.contains(&piece));
        Self { range, components, keeps_total_twist, arrangements }
    }

    /// No more looks of the orbit are reached.
    fn count_looks(&self, pieces: &Pieces, colours: &[Option<Colour>]) -> f64 {
        let orientations = f64::from(pieces.orientations(self.range.start));
        let shows_twist = |piece: usize| colours[piece].is_some_and(|colour| colour.shows_twist);
        let mut looks = 1.0;
        for component in &self.components {
            for (earlier, &piece) in component.iter().enumerate() {
                let alike = component[..=earlier].iter().filter(|&&other| colours[other] == colours[piece]).count();
                looks = looks * (earlier + 1) as f64 / alike as f64;
                looks *= if shows_twist(piece) { orientations } else { 1.0 };
            }
        }
        if self.keeps_total_twist && self.range.clone().all(shows_twist) {
            looks /= orientations;
        }
        looks.min(self.arrangements)
    }
}
