//! The lines that a permutation database adds to its manifest.

use super::index::Indexer;
use super::pattern::Pattern;
use super::pieces::{Orbit, Spot, State};
use super::puzzle::Puzzle;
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
        let orbits = self
            .puzzle
            .orbits()
            .iter()
            .map(|orbit| Lines::line(&format!("orbit {} {}", orbit.name(), orbit.orientations()), orbit.pieces()));
        let moves = self.puzzle.moves().iter().zip(&self.puzzle.moves).map(|(name, step)| {
            Lines::line(&format!("move {name}"), step.0.iter().flat_map(|spot| [spot.place, spot.twist]))
        });
        orbits.chain(moves).collect::<String>() + &Lines::partitions_text(&self.partitions)
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let (mut lines, mut orbits, mut moves) = (Lines::new(body), Vec::new(), Vec::new());
        let damaged = |error: Error| Error::damaged(error.to_string());
        let number = |word: &String| word.parse().map_err(|_| Error::damaged(format!("it has {word:?} for a number")));
        while lines.at("orbit") {
            let words: Vec<String> = lines.many("orbit")?;
            ensure_sound!((3..300).contains(&words.len()), "an `orbit` line has {} values", words.len());
            orbits.push(Orbit::new(&words[0], words[2..].to_vec(), number(&words[1])?).map_err(damaged)?);
        }
        while lines.at("move") {
            let words: Vec<String> = lines.many("move")?;
            ensure_sound!(words.len() % 2 == 1, "a `move` line has {} values", words.len());
            let spots =
                words[1..].chunks(2).map(|spot| Ok(Spot { place: number(&spot[0])?, twist: number(&spot[1])? }));
            moves.push((words[0].clone(), State(spots.collect::<Result<_>>()?)));
        }
        let puzzle = Puzzle::new(orbits, moves).map_err(damaged)?;
        let partitions = lines.partitions(0..=puzzle.pieces.each.len() as u8 - 1)?;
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
            let indexer = Indexer::new(&pattern).map_err(|_| Error::damaged("its pattern is too large to index"))?;
            header.check_entries(indexer.entries())?;
        }
        Ok(())
    }
}
