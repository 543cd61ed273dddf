//! Descriptions of permutation puzzles' databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::permutation::Layout;

use super::label;
use crate::description::{Cell, Description, Figure};
use crate::error::Result;
use pdbforge_core::units;

/// The most pieces in a row of a figure.
const ROW: usize = 8;

pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { puzzle, partitions } = Layout::parse(&manifest.body)?;
    let orbits: Vec<_> =
        puzzle.orbits().iter().map(|orbit| format!("{} {}", orbit.pieces().len(), orbit.name())).collect();
    let figure = |(number, groups): (usize, &Vec<Vec<u8>>)| {
        let (mut numbers, mut rows) = (0_u8.., Vec::new());
        for names in puzzle.orbits().iter().flat_map(|orbit| orbit.pieces().chunks(ROW)) {
            let cell = |(name, piece): (&String, u8)| Cell {
                text: name.clone(),
                group: groups.iter().position(|group| group.contains(&piece)),
            };
            rows.push(names.iter().zip(&mut numbers).map(cell).collect());
        }
        Figure { caption: format!("partition {}", number + 1), rows }
    };
    Ok(Description {
        problem: format!("permutation puzzle, {}, {}", orbits.join(", "), units::counted(puzzle.moves().len(), "move")),
        method: "static: the largest sum over a partition's groups".to_owned(),
        figures: partitions.iter().enumerate().map(figure).collect(),
        tables: partitions.iter().flatten().map(|group| label::pieces(&puzzle, group)).collect(),
    })
}
