//! Keeps a puzzle's stickers in its names, so that they reach `solve` through any spec and any manifest.
//!
//! A piece is named after its stickers, as `4_5` is. The rest is notation that moves nothing: `stickers-10` counts
//! them, `colours-0-C-A-C` gives the goal's colours from sticker 0 on, and `puzzle-wreath_6-6` is Santa's type.

use pdbforge_core::permutation::{Orbit, Puzzle, check_move_name};

use super::layout::Layout;

const COUNT: &str = "stickers-";
const COLOURS: &str = "colours-";
const PUZZLE: &str = "puzzle-";

/// No count that is read is larger.
const MOST_STICKERS: usize = 1 << 16;

/// A puzzle's stickers, as its names give them.
pub struct Stored {
    pub layout: Layout,
    type_name: Option<String>,
}

impl Stored {
    /// `None` unless the names are as [`orbits`] and [`notation`] write them.
    pub fn of(puzzle: &Puzzle) -> Option<Self> {
        let names = || puzzle.notation().iter().map(|(name, _)| name.as_str());
        let count: usize = names().find_map(|name| name.strip_prefix(COUNT))?.parse().ok()?;
        if count > MOST_STICKERS {
            return None;
        }
        let mut colours: Vec<String> = (0..count).map(|sticker| sticker.to_string()).collect();
        for run in names().filter_map(|name| name.strip_prefix(COLOURS)) {
            let mut words = run.split('-');
            let first: usize = words.next()?.parse().ok()?;
            for (offset, colour) in words.enumerate() {
                colour.clone_into(colours.get_mut(first.checked_add(offset)?)?);
            }
        }
        let mut places = Vec::new();
        for orbit in puzzle.orbits() {
            places.extend(places_of(orbit, count)?);
        }
        let type_name = names().find(|name| name.starts_with(PUZZLE)).map(str::to_owned);
        Some(Self { layout: Layout { pieces: puzzle.pieces().clone(), places, colours }, type_name })
    }

    /// Whether a value of Santa's column `puzzle_type` is this puzzle's, if the puzzle has a type.
    pub fn has_type(&self, puzzle_type: &str) -> Option<bool> {
        self.type_name.as_ref().map(|own| *own == type_name(puzzle_type))
    }
}

/// The sides of each piece of an orbit. All must have as many stickers.
fn places_of(orbit: &Orbit, count: usize) -> Option<Vec<Vec<Vec<usize>>>> {
    let orientations = usize::from(orbit.orientations());
    let length = orbit.pieces()[0].split('_').count();
    let mut places = Vec::new();
    for name in orbit.pieces() {
        let mut sides = vec![Vec::new(); orientations];
        for (at, word) in name.split('_').enumerate() {
            sides[at % orientations].push(word.parse().ok().filter(|&sticker: &usize| sticker < count)?);
        }
        if sides.iter().any(|side| side.len() * orientations != length) {
            return None;
        }
        places.push(sides);
    }
    Some(places)
}

/// Whether a name of a puzzle's notation is one that [`notation`] writes.
pub fn describes_stickers(name: &str) -> bool {
    [COUNT, COLOURS, PUZZLE].iter().any(|start| name.starts_with(start))
}

/// The orbits with each piece named after all its stickers, unless a name would be too long.
pub fn orbits(orbits: &[Orbit], layout: &Layout) -> Option<Vec<Orbit>> {
    let mut renamed = Vec::new();
    for (orbit, range) in orbits.iter().zip(layout.pieces.ranges()) {
        let mut names = Vec::new();
        for sides in &layout.places[range] {
            let mut words = Vec::new();
            for copy in 0..sides[0].len() {
                words.extend(sides.iter().map(|side| side[copy].to_string()));
            }
            names.push(words.join("_"));
        }
        renamed.push(Orbit::new(orbit.name(), names, orbit.orientations()).ok()?);
    }
    Some(renamed)
}

/// The names that say the rest, unless a colour cannot stand in one.
pub fn notation(layout: &Layout, puzzle_type: Option<&str>) -> Option<Vec<String>> {
    let mut names = vec![format!("{COUNT}{}", layout.colours.len())];
    names.extend(puzzle_type.map(type_name));
    if layout.colours.iter().enumerate().all(|(sticker, colour)| *colour == sticker.to_string()) {
        return Some(names);
    }
    let mut run = format!("{COLOURS}0");
    for (sticker, colour) in layout.colours.iter().enumerate() {
        if check_move_name(&format!("{run}-{colour}")).is_err() {
            names.push(std::mem::replace(&mut run, format!("{COLOURS}{sticker}")));
        }
        run = format!("{run}-{colour}");
        if colour.is_empty() || colour.contains(['-', '\'']) || check_move_name(&run).is_err() {
            return None;
        }
    }
    names.push(run);
    Some(names)
}

fn type_name(puzzle_type: &str) -> String {
    let plain = puzzle_type.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
    format!("{PUZZLE}{plain:.25}")
}
