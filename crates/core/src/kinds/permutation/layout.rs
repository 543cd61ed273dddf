//! The lines that a permutation database adds to its manifest.

use super::index::Indexer;
use super::orbit::Orbit;
use super::pattern::Pattern;
use super::puzzle::Puzzle;
use super::state::State;
use super::sums::forbids_sum;
use crate::error::ensure_sound;
use crate::format::{Encoding, Header, Lines};
use crate::{Error, Id, Result};

/// A puzzle, and how its tables' values combine.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The orbits and moves.
    pub puzzle: Puzzle,
    /// Each is of groups of ascending pieces. The largest sum is the estimate.
    pub partitions: Vec<Vec<Vec<u8>>>,
}

impl Layout {
    /// The body of the manifest.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for orbit in self.puzzle.orbits() {
            text += &Lines::line(&format!("orbit {} {}", orbit.name(), orbit.orientations()), orbit.pieces());
        }
        for (name, step) in self.puzzle.moves().iter().zip(self.puzzle.move_states()) {
            text += &Lines::line(&format!("move {name}"), step.bytes());
        }
        text + &Lines::partitions_text(&self.partitions)
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let mut lines = Lines::new(body);
        let mut orbits = Vec::new();
        while lines.at("orbit") {
            orbits.push(parse_orbit(&lines.many("orbit")?)?);
        }
        let mut moves = Vec::new();
        while lines.at("move") {
            moves.push(parse_move(&lines.many("move")?)?);
        }
        let puzzle = Puzzle::new(orbits, moves).map_err(|error| Error::damaged(error.to_string()))?;
        let last_piece = puzzle.pieces().count() as u8 - 1;
        let partitions = lines.partitions(0..=last_piece)?;
        lines.end()?;
        for groups in &partitions {
            if let Some(cause) = forbids_sum(&puzzle, groups) {
                return Err(Error::damaged(cause));
            }
        }
        let layout = Self { puzzle, partitions };
        Lines::expect_same(body, &layout.to_text())?;
        Ok(layout)
    }

    /// Refuses tables that are not those of its groups.
    pub(super) fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        let groups: Vec<&Vec<u8>> = self.partitions.iter().flatten().collect();
        ensure_sound!(groups.len() == tables.len(), "its groups and its tables differ in number");
        for (group, &(id, header)) in groups.into_iter().zip(tables) {
            let pattern = Pattern::new(&self.puzzle, group)?;
            header.check_kind(Pattern::TABLE)?;
            let serves = header.description == pattern.to_bytes() && header.encoding != Encoding::Bit;
            ensure_sound!(serves, "table {id:.12} is not that of pieces {group:?}");
            header.check_entries(Indexer::of_stored(&pattern)?.entries())?;
        }
        Ok(())
    }
}

/// Reads a name, a count of orientations, and the pieces' names.
fn parse_orbit(words: &[String]) -> Result<Orbit> {
    ensure_sound!((3..300).contains(&words.len()), "an `orbit` line has {} values", words.len());
    let orientations = parse_number(&words[1])?;
    Orbit::new(&words[0], words[2..].to_vec(), orientations).map_err(|error| Error::damaged(error.to_string()))
}

/// Reads a name, and a place and a twist for each piece. [`Puzzle::new`] checks them.
fn parse_move(words: &[String]) -> Result<(String, State)> {
    ensure_sound!(words.len() % 2 == 1, "a `move` line has {} values", words.len());
    let mut bytes = Vec::new();
    for word in &words[1..] {
        bytes.push(parse_number(word)?);
    }
    Ok((words[0].clone(), State::from_bytes(&bytes)))
}

fn parse_number(word: &str) -> Result<u8> {
    word.parse().map_err(|_| Error::damaged(format!("it has {word:?} for a number")))
}
