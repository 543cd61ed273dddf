//! The lines that a permutation database adds to its manifest.

use super::coloured;
use super::colouring::Colouring;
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
    /// The largest sum over a partition's groups is the estimate.
    pub groups: Groups,
}

/// The partitions of a database. All its tables are of one kind.
#[derive(Clone, Debug)]
pub enum Groups {
    /// Each is of groups of ascending pieces, which have a [`Pattern`]'s tables.
    Distinct(Vec<Vec<Vec<u8>>>),
    /// They have a [`coloured::Pattern`]'s.
    Coloured(coloured::Sums),
}

impl Groups {
    /// The pieces of each group of each partition.
    pub fn pieces(&self) -> Vec<Vec<Vec<usize>>> {
        let mut partitions = Vec::new();
        match self {
            Self::Distinct(distinct) => {
                for groups in distinct {
                    partitions
                        .push(groups.iter().map(|group| group.iter().map(|&piece| piece.into()).collect()).collect());
                }
            }
            Self::Coloured(sums) => {
                for partition in &sums.partitions {
                    partitions.push(partition.groups.iter().map(|group| group.kept().collect()).collect());
                }
            }
        }
        partitions
    }
}

impl Layout {
    /// The body of the manifest.
    pub fn to_text(&self) -> String {
        let puzzle = &self.puzzle;
        match &self.groups {
            Groups::Distinct(partitions) => orbits_and_moves_text(puzzle) + &Lines::partitions_text(partitions),
            Groups::Coloured(sums) => whole_puzzle_text(puzzle) + &sums.to_text(),
        }
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let mut lines = Lines::new(body);
        let mut puzzle = parse_without_goal(&mut lines)?;
        let groups = if lines.at("goal") || !Pattern::can_serve(&puzzle) {
            puzzle = parse_goal(&mut lines, puzzle)?;
            Groups::Coloured(coloured::Sums::parse(&mut lines, &puzzle)?)
        } else {
            Groups::Distinct(lines.partitions(0..=puzzle.pieces().count() as u8 - 1)?)
        };
        lines.end()?;
        for groups in &groups.pieces() {
            if let Some(cause) = forbids_sum(&puzzle, groups) {
                return Err(Error::damaged(cause));
            }
        }
        let layout = Self { puzzle, groups };
        Lines::expect_same(body, &layout.to_text())?;
        Ok(layout)
    }

    /// Refuses tables that are not those of its groups.
    pub(super) fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        let count = self.groups.pieces().iter().flatten().count();
        ensure_sound!(count == tables.len(), "its groups and its tables differ in number");
        let partitions = match &self.groups {
            Groups::Distinct(partitions) => partitions,
            Groups::Coloured(sums) => return sums.check_tables(&self.puzzle, tables),
        };
        for (group, &(id, header)) in partitions.iter().flatten().zip(tables) {
            let pattern = Pattern::new(&self.puzzle, group)?;
            header.check_kind(Pattern::TABLE)?;
            let serves = header.description == pattern.to_bytes() && header.encoding != Encoding::Bit;
            ensure_sound!(serves, "table {id:.12} is not that of pieces {group:?}");
            header.check_entries(Indexer::of_stored(&pattern)?.entries())?;
        }
        Ok(())
    }
}

fn orbits_and_moves_text(puzzle: &Puzzle) -> String {
    let mut text = String::new();
    for orbit in puzzle.orbits() {
        text += &Lines::line(&format!("orbit {} {}", orbit.name(), orbit.orientations()), orbit.pieces());
    }
    for (name, step) in puzzle.moves().iter().zip(puzzle.move_states()) {
        text += &Lines::line(&format!("move {name}"), step.bytes());
    }
    text
}

/// The lines of a puzzle's orbits, moves, notation and goal.
pub fn whole_puzzle_text(puzzle: &Puzzle) -> String {
    let mut text = orbits_and_moves_text(puzzle);
    for (name, state) in puzzle.notation() {
        text += &Lines::line(&format!("notation {name}"), state.bytes());
    }
    text + &Lines::line("goal", puzzle.colouring().codes())
}

/// Reads those lines.
pub fn parse_whole_puzzle(lines: &mut Lines<'_>) -> Result<Puzzle> {
    let puzzle = parse_without_goal(lines)?;
    parse_goal(lines, puzzle)
}

fn parse_without_goal(lines: &mut Lines<'_>) -> Result<Puzzle> {
    let mut orbits = Vec::new();
    while lines.at("orbit") {
        orbits.push(parse_orbit(&lines.many("orbit")?)?);
    }
    let puzzle = Puzzle::new(orbits, parse_moves(lines, "move")?).map_err(damaged)?;
    puzzle.with_notation(parse_moves(lines, "notation")?).map_err(damaged)
}

fn parse_goal(lines: &mut Lines<'_>, puzzle: Puzzle) -> Result<Puzzle> {
    let goal = Colouring::from_codes(puzzle.pieces(), &lines.many("goal")?)?;
    puzzle.with_colouring(goal).map_err(damaged)
}

fn damaged(error: Error) -> Error {
    Error::damaged(error.to_string())
}

/// Reads a name, a count of orientations, and the pieces' names.
fn parse_orbit(words: &[String]) -> Result<Orbit> {
    ensure_sound!((3..300).contains(&words.len()), "an `orbit` line has {} values", words.len());
    let orientations = parse_number(&words[1])?;
    Orbit::new(&words[0], words[2..].to_vec(), orientations).map_err(damaged)
}

/// Reads the lines with this key: each has a name, and a place and a twist for each piece. [`Puzzle`] checks them.
fn parse_moves(lines: &mut Lines<'_>, key: &str) -> Result<Vec<(String, State)>> {
    let mut moves = Vec::new();
    while lines.at(key) {
        let words: Vec<String> = lines.many(key)?;
        ensure_sound!(words.len() % 2 == 1, "a `{key}` line has {} values", words.len());
        let mut bytes = Vec::new();
        for word in &words[1..] {
            bytes.push(parse_number(word)?);
        }
        moves.push((words[0].clone(), State::from_bytes(&bytes)));
    }
    Ok(moves)
}

fn parse_number(word: &str) -> Result<u8> {
    word.parse().map_err(|_| Error::damaged(format!("it has {word:?} for a number")))
}
