//! Descriptions of permutation puzzles' databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::permutation::{Groups, Layout, Puzzle};
use pdbforge_core::units;

use super::label;
use crate::description::{Cell, Description, Figure};
use crate::error::Result;

/// The most pieces in a row of a figure.
const ROW: usize = 8;

/// A database in words and figures.
pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { puzzle, groups } = Layout::parse(&manifest.body)?;
    let partitions = groups.pieces();
    let mut figures = Vec::new();
    for (number, groups) in partitions.iter().enumerate() {
        figures.push(Figure { caption: format!("partition {}", number + 1), rows: rows(&puzzle, groups) });
    }
    let mut method = "static: the largest sum over a partition's groups".to_owned();
    let mut tables: Vec<String> = partitions.iter().flatten().map(|group| label::pieces(&puzzle, group)).collect();
    if let Groups::Coloured(sums) = &groups {
        let images: usize = sums.partitions.iter().map(|partition| partition.symmetries.len()).sum();
        if images > 0 {
            method += &format!(", with {} through symmetries", units::counted(images, "further lookup"));
        }
        if sums.inverts {
            method += ", of the state and of its inverse";
        }
        let colourings = sums.partitions.iter().flat_map(|partition| &partition.groups);
        tables = colourings.map(|group| label::coloured(&puzzle, group)).collect();
    }
    Ok(Description { problem: problem_in_words(&puzzle), method, figures, tables })
}

pub fn problem_in_words(puzzle: &Puzzle) -> String {
    let orbits =
        Vec::from_iter(puzzle.orbits().iter().map(|orbit| format!("{} {}", orbit.pieces().len(), orbit.name())));
    format!("permutation puzzle, {}, {}", orbits.join(", "), units::counted(puzzle.moves().len(), "move"))
}

/// Every piece with its group. Each orbit starts a row.
fn rows(puzzle: &Puzzle, groups: &[Vec<usize>]) -> Vec<Vec<Cell>> {
    let mut rows = Vec::new();
    let mut piece = 0;
    for names in puzzle.orbits().iter().flat_map(|orbit| orbit.pieces().chunks(ROW)) {
        let mut row = Vec::new();
        for name in names {
            row.push(Cell { text: name.clone(), group: groups.iter().position(|group| group.contains(&piece)) });
            piece += 1;
        }
        rows.push(row);
    }
    rows
}
