//! Specs of permutation puzzles' databases.

mod moves;
mod partition;
mod spots;
mod words;

use pdbforge_core::permutation::{Layout, MAX_ORIENTATIONS, MAX_PIECES, Orbit, Pieces, Puzzle, check_orbit_name};

use crate::document::{Section, Value, WantedEncoding};
use crate::error::Result;

const WHY_NO_BIT: &str = "`bit` needs every move to change the cost, and a move can leave a pattern's cost as it was";

/// What a spec asks for.
#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    pub encoding: WantedEncoding,
}

/// Reads and checks a whole spec.
pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = root.only(&["description", "problem", "orbits", "definitions", "moves", "partition", "tables"])?;
    root.require("problem")?.section()?.only(&["kind"])?;
    let puzzle = read_puzzle(&root)?;
    let mut partitions = Vec::new();
    for section in root.require("partition")?.sections()? {
        partitions.push(partition::read(section, &puzzle)?);
    }
    let encoding = WantedEncoding::read(&root.optional("tables", &["encoding"])?, Some(WHY_NO_BIT))?;
    Ok(Spec { layout: Layout { puzzle, partitions }, encoding })
}

fn read_puzzle(root: &Section<'_>) -> Result<Puzzle> {
    let listed = root.require("orbits")?;
    let mut orbits = Vec::new();
    for value in listed.section()?.values() {
        check_orbit_name(value.key, &orbits).map_err(|cause| value.error(cause))?;
        orbits.push(read_orbit(value)?);
    }
    let pieces = Pieces::of(&orbits).map_err(|cause| listed.error(cause))?;
    let moves = moves::read(root, &orbits, &pieces)?;
    Puzzle::new(orbits, moves).map_err(|cause| root.get("moves").unwrap_or(listed).error(cause))
}

fn read_orbit(value: Value<'_>) -> Result<Orbit> {
    let section = value.section()?.only(&["pieces", "orientations"])?;
    let pieces = section.require("pieces")?;
    let names = if pieces.integer().is_ok() {
        let count = pieces.within(1..=MAX_PIECES)?;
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
