//! Specs of permutation puzzles' databases.

mod colours;
mod moves;
mod partition;
mod spots;
mod words;

use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::coloured::{MAX_VIEWS, Partition, Sums};
use pdbforge_core::permutation::{
    Colouring, Groups, Layout, MAX_ORBIT_STICKERS, MAX_ORIENTATIONS, Orbit, Pattern, Pieces, Puzzle, Symmetry,
    check_orbit_name,
};

use super::symmetries;
use crate::document::{Section, Value, WantedEncoding};
use crate::error::Result;

const WHY_NO_BIT: &str = "`bit` needs every move to change the cost, and a move can leave a pattern's cost as it was";

/// What a spec asks for.
#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    pub encoding: WantedEncoding,
    /// Those of the puzzle that its tables may use.
    pub symmetries: Vec<Symmetry>,
}

/// Reads and checks a whole spec.
pub fn read(root: Section<'_>) -> Result<Spec> {
    let root =
        root.only(&["description", "problem", "orbits", "definitions", "moves", "notation", "partition", "tables"])?;
    root.require("problem")?.section()?.only(&["kind"])?;
    let puzzle = read_puzzle(&root)?;
    let listed = root.require("partition")?;
    let mut partitions = Vec::new();
    for section in listed.sections()? {
        partitions.push(Partition { groups: partition::read(section, &puzzle)?, symmetries: Vec::new() });
    }
    let tables = root.optional("tables", &["encoding", "symmetry", "index"])?;
    let encoding = WantedEncoding::read_with_two_bits(&tables, Some(WHY_NO_BIT))?;
    let is_symmetric = tables.choice("symmetry", &[("none", false), ("auto", true)])?;
    let lists_reachable = tables.choice("index", &[("auto", false), ("reachable", true)])?;

    let needs_colours = is_symmetric || lists_reachable || encoding.encoding == Some(Encoding::TwoBit);
    if !needs_colours && let Some(distinct) = as_distinct(&puzzle, &partitions) {
        let layout = Layout { puzzle, groups: Groups::Distinct(distinct) };
        return Ok(Spec { layout, encoding, symmetries: Vec::new() });
    }
    if partitions.len() > MAX_VIEWS {
        return Err(listed.error(format!("such a database has at most {MAX_VIEWS} partitions")));
    }
    let symmetries = if is_symmetric { symmetries::find(&puzzle) } else { Vec::new() };
    symmetries::add_views(puzzle.pieces(), &symmetries, &mut partitions);
    // A table of the whole puzzle has the same value for the inverse.
    let is_whole = partitions.iter().any(|partition| partition.groups.contains(puzzle.colouring()));
    let inverts = is_symmetric && !is_whole && Sums::can_invert(&puzzle);
    Ok(Spec { layout: Layout { puzzle, groups: Groups::Coloured(Sums { partitions, inverts }) }, encoding, symmetries })
}

/// The pieces of each group, if the tables of distinct pieces can serve them all.
fn as_distinct(puzzle: &Puzzle, partitions: &[Partition]) -> Option<Vec<Vec<Vec<u8>>>> {
    let goal = puzzle.colouring().colours();
    let is_distinct = |group: &Colouring| group.kept().all(|piece| group.colours()[piece] == goal[piece]);
    if !Pattern::can_serve(puzzle) || !partitions.iter().flat_map(|partition| &partition.groups).all(is_distinct) {
        return None;
    }
    let pieces = |group: &Colouring| group.kept().map(|piece| piece as u8).collect();
    Some(partitions.iter().map(|partition| partition.groups.iter().map(pieces).collect()).collect())
}

/// Reads the orbits and the moves alone.
pub fn read_puzzle(root: &Section<'_>) -> Result<Puzzle> {
    let listed = root.require("orbits")?;
    let mut orbits = Vec::new();
    let mut goal = Vec::new();
    for value in listed.section()?.values() {
        check_orbit_name(value.key, &orbits).map_err(|cause| value.error(cause))?;
        let orbit = read_orbit(value)?;
        goal.extend(colours::of_goal(&value.section()?, &orbit, goal.len())?.into_iter().map(Some));
        orbits.push(orbit);
    }
    let pieces = Pieces::of(&orbits).map_err(|cause| listed.error(cause))?;
    let moves::Named { moves, notation } = moves::read(root, &orbits, &pieces)?;
    let at = |key: &str| root.get(key).unwrap_or(listed);
    let puzzle = Puzzle::new(orbits, moves).map_err(|cause| at("moves").error(cause))?;
    let puzzle = puzzle.with_notation(notation).map_err(|cause| at("notation").error(cause))?;
    Colouring::new(&pieces, goal).and_then(|goal| puzzle.with_colouring(goal)).map_err(|cause| listed.error(cause))
}

fn read_orbit(value: Value<'_>) -> Result<Orbit> {
    let section = value.section()?.only(&["pieces", "orientations", "alike", "any-twist"])?;
    let pieces = section.require("pieces")?;
    let names = if pieces.integer().is_ok() {
        let count = pieces.within(1..=MAX_ORBIT_STICKERS)?;
        (1..=count).map(|number| number.to_string()).collect()
    } else {
        words::read(pieces)?
    };
    let orientations = match section.get("orientations") {
        Some(orientations) => orientations.within(1..=MAX_ORIENTATIONS)?,
        None => 1,
    };
    Orbit::new(value.key, names, orientations).map_err(|cause| pieces.error(cause))
}
