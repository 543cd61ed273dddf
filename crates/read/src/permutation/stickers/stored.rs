//! Keeps a puzzle's stickers in its names, so that they reach `solve` through any spec and any manifest.
//!
//! A piece is named after its stickers, as `4_5` is. The rest is notation that moves nothing: `stickers-10` counts
//! them, `colours-0-C-A-C` gives the goal's colours from sticker 0 on, and `puzzle-wreath_6-6` is Santa's type. Where
//! the names of the second orbit's pieces would be too long, `pieces-2-0-4-5` lists their stickers in the same way.

use pdbforge_core::permutation::{Orbit, Puzzle, check_move_name};

use super::layout::Layout;

const COUNT: &str = "stickers-";
const COLOURS: &str = "colours-";
const PIECES: &str = "pieces-";
const PUZZLE: &str = "puzzle-";

/// No count that is read is larger.
const MOST_STICKERS: usize = 1 << 16;

/// A puzzle's stickers, as its names give them.
pub struct Stored {
    pub layout: Layout,
    type_name: Option<String>,
}

impl Stored {
    /// `None` unless the names are as [`Names::of`] writes them.
    pub fn of(puzzle: &Puzzle) -> Option<Self> {
        let names: Vec<&str> = puzzle.notation().iter().map(|(name, _)| name.as_str()).collect();
        let count: usize = names.iter().find_map(|name| name.strip_prefix(COUNT))?.parse().ok()?;
        if count > MOST_STICKERS {
            return None;
        }
        let colours: Vec<String> = match read_list(&names, COLOURS)? {
            listed if listed.is_empty() => (0..count).map(|sticker| sticker.to_string()).collect(),
            listed if listed.len() == count => listed.into_iter().map(str::to_owned).collect(),
            _ => return None,
        };
        let mut places = Vec::new();
        for (number, orbit) in (1..).zip(puzzle.orbits()) {
            let mut words = read_list(&names, &format!("{PIECES}{number}-"))?;
            if words.is_empty() {
                words = orbit.pieces().iter().flat_map(|name| name.split('_')).collect();
            }
            places.extend(places_of(orbit, &words, count)?);
        }
        let type_name = names.iter().find(|name| name.starts_with(PUZZLE)).map(|&name| name.to_owned());
        Some(Self { layout: Layout { pieces: puzzle.pieces().clone(), places, colours }, type_name })
    }

    /// Whether a value of Santa's column `puzzle_type` is this puzzle's, if the puzzle has a type.
    pub fn has_type(&self, puzzle_type: &str) -> Option<bool> {
        self.type_name.as_ref().map(|own| *own == type_name(puzzle_type))
    }
}

/// The sides of each piece of an orbit. `words` has the stickers of each piece in turn, and as many for each.
fn places_of(orbit: &Orbit, words: &[&str], count: usize) -> Option<Vec<Vec<Vec<usize>>>> {
    let orientations = usize::from(orbit.orientations());
    if !words.len().is_multiple_of(orbit.pieces().len() * orientations) {
        return None;
    }
    let mut places = Vec::new();
    for piece in words.chunks(words.len() / orbit.pieces().len()) {
        let mut sides = vec![Vec::new(); orientations];
        for (at, word) in piece.iter().enumerate() {
            sides[at % orientations].push(word.parse().ok().filter(|&sticker: &usize| sticker < count)?);
        }
        places.push(sides);
    }
    Some(places)
}

/// Whether a name of a puzzle's notation is one that [`Names::of`] writes.
pub fn describes_stickers(name: &str) -> bool {
    [COUNT, COLOURS, PIECES, PUZZLE].iter().any(|start| name.starts_with(start))
}

/// The names that keep a layout.
pub struct Names {
    pub orbits: Vec<Orbit>,
    pub notation: Vec<String>,
}

impl Names {
    /// `None` if a colour cannot stand in a name.
    pub fn of(orbits: &[Orbit], layout: &Layout, puzzle_type: Option<&str>) -> Option<Self> {
        let mut names = Self { orbits: Vec::new(), notation: vec![format!("{COUNT}{}", layout.colours.len())] };
        names.notation.extend(puzzle_type.map(type_name));
        if layout.colours.iter().enumerate().any(|(sticker, colour)| *colour != sticker.to_string()) {
            names.notation.extend(write_list(&layout.colours, COLOURS)?);
        }
        for (orbit, range) in orbits.iter().zip(layout.pieces.ranges()) {
            let pieces: Vec<Vec<String>> = layout.places[range].iter().map(|sides| stickers_of(sides)).collect();
            let piece_names = pieces.iter().map(|stickers| stickers.join("_")).collect();
            if let Ok(renamed) = Orbit::new(orbit.name(), piece_names, orbit.orientations()) {
                names.orbits.push(renamed);
            } else {
                names.orbits.push(orbit.clone());
                names.notation.extend(write_list(&pieces.concat(), &format!("{PIECES}{}-", names.orbits.len()))?);
            }
        }
        Some(names)
    }
}

/// The first sticker of each side, then the second of each, and so on.
fn stickers_of(sides: &[Vec<usize>]) -> Vec<String> {
    let mut stickers = Vec::new();
    for copy in 0..sides[0].len() {
        stickers.extend(sides.iter().map(|side| side[copy].to_string()));
    }
    stickers
}

/// A list as names. Each has the prefix, the count of earlier words, and as many words as fit.
fn write_list(words: &[String], prefix: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    let mut name = format!("{prefix}0");
    for (earlier, word) in words.iter().enumerate() {
        if check_move_name(&format!("{name}-{word}")).is_err() {
            names.push(name);
            name = format!("{prefix}{earlier}");
        }
        name = format!("{name}-{word}");
        if word.is_empty() || word.contains(['-', '\'']) || check_move_name(&name).is_err() {
            return None;
        }
    }
    names.push(name);
    Some(names)
}

/// The reverse, unless a part is missing.
fn read_list<'a>(names: &[&'a str], prefix: &str) -> Option<Vec<&'a str>> {
    let mut parts = Vec::new();
    for part in names.iter().filter_map(|name| name.strip_prefix(prefix)) {
        let (earlier, words) = part.split_once('-')?;
        parts.push((earlier.parse::<usize>().ok()?, words));
    }
    parts.sort_unstable();
    let mut list = Vec::new();
    for (earlier, words) in parts {
        if earlier != list.len() {
            return None;
        }
        list.extend(words.split('-'));
    }
    Some(list)
}

fn type_name(puzzle_type: &str) -> String {
    let plain = puzzle_type.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
    format!("{PUZZLE}{plain:.25}")
}
