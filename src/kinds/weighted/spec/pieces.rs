//! The problem and the groups of a spec of a permutation puzzle with costs.

use pdbforge_core::permutation::{self, Colouring};
use pdbforge_core::weighted::Puzzle;
use pdbforge_rules::Group;

use crate::document::{Section, Value};
use crate::error::Result;
use crate::kinds::permutation::spec as plain;

pub fn has_costs(root: &Section<'_>) -> bool {
    let Some(Ok(moves)) = root.get("moves").map(Value::section) else { return false };
    let names_costs = moves.values().any(|written| written.section().is_ok_and(|keys| keys.get("cost").is_some()));
    names_costs && plain::read_costs(root).is_ok_and(|costs| costs.iter().any(|&cost| cost != 1))
}

pub fn read_puzzle(root: &Section<'_>) -> Result<Puzzle> {
    let root = plain::checked_root(root.clone())?;
    Ok(Puzzle::Permutation(plain::read_puzzle(&root)?, plain::read_costs(&root)?))
}

pub fn checked_tables<'a>(root: &Section<'a>) -> Result<Section<'a>> {
    if let Some(stage) = root.get("stage") {
        return Err(stage.cannot_go_with_costs("[[stage]]"));
    }
    let tables = root.optional("tables", &["encoding", "symmetry", "index"])?;
    tables.allow_with_costs("symmetry", "none")?;
    tables.allow_with_costs("index", "auto")?;
    Ok(tables)
}

pub fn read_groups(listed: Value<'_>, puzzle: &permutation::Puzzle) -> Result<Vec<Group>> {
    Ok(plain::read_disjoint_groups(listed, puzzle)?.iter().map(|colouring| group_of(colouring, puzzle)).collect())
}

/// It keeps the places of each orbit that has one of its pieces. A class is a colour, with a twist if that shows.
fn group_of(colouring: &Colouring, puzzle: &permutation::Puzzle) -> Group {
    let mut group = Group { variables: Vec::new(), classes: Vec::new() };
    for (orbit, pieces) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
        let orientations = orbit.orientations();
        let mut classes = Vec::new();
        for colour in &colouring.colours()[pieces.clone()] {
            for twist in 0..orientations {
                classes.push(colour.map(|colour| {
                    (colour.first - pieces.start) as u8 * orientations + if colour.shows_twist { twist } else { 0 }
                }));
            }
        }
        if classes.iter().any(Option::is_some) {
            group.variables.extend(pieces);
        }
        group.classes.push(classes);
    }
    group
}
