//! Descriptions of permutation puzzles' databases.

use pdbforge_loader::internal::Manifest;
use pdbforge_loader::internal::permutation::Layout;
use pdbforge_loader::permutation::Puzzle;

use super::{Cell, Description, Figure};
use crate::error::Result;
use crate::units;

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
        tables: partitions.iter().flatten().map(|group| pieces(&puzzle, group)).collect(),
    })
}

/// What to call a group: `all corners`, or `edges UR,UF`.
pub fn pieces(puzzle: &Puzzle, group: &[u8]) -> String {
    let parts = puzzle.orbits().iter().zip(puzzle.parts().0.ranges()).filter_map(|(orbit, (range, _))| {
        let kept = orbit.pieces().iter().zip(range).filter(|&(_, piece)| group.contains(&(piece as u8)));
        match kept.map(|(name, _)| name.as_str()).collect::<Vec<_>>() {
            names if names.is_empty() => None,
            names if names.len() == orbit.pieces().len() => Some(format!("all {}", orbit.name())),
            names => Some(format!("{} {}", orbit.name(), names.join(","))),
        }
    });
    parts.collect::<Vec<_>>().join(" and ")
}
