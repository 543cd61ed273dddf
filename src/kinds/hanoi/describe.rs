//! Descriptions of Towers of Hanoi databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::hanoi::{Layout, Method, Puzzle};
use pdbforge_core::units;

use crate::description::{Cell, Description, Figure};
use crate::error::Result;
use crate::wording;

/// A database in words and figures.
pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { puzzle, method } = Layout::parse(&manifest.body)?;
    match method {
        Method::Static(partitions) => Ok(describe_static(&puzzle, &partitions)),
        Method::Dynamic(sizes) => Ok(describe_dynamic(&puzzle, &sizes)),
    }
}

fn describe_static(puzzle: &Puzzle, partitions: &[Vec<Vec<u8>>]) -> Description {
    let mut figures = Vec::new();
    for groups in partitions {
        figures.push(figure(puzzle, format!("partition {}, largest disk first", sizes_text(groups)), groups));
    }
    Description {
        problem: problem(puzzle),
        method: "static: the largest sum over a partition's groups, all from one table".to_owned(),
        figures,
        tables: partitions.iter().flatten().map(|group| wording::members("disk", group)).collect(),
    }
}

fn describe_dynamic(puzzle: &Puzzle, sizes: &[u8]) -> Description {
    let mut disks = (1..=puzzle.disks()).rev();
    let mut example: Vec<Vec<u8>> = Vec::new();
    for &size in sizes {
        example.push(disks.by_ref().take(size.into()).collect());
    }
    let splits = units::count(Method::splits(sizes).round() as u64);
    Description {
        problem: problem(puzzle),
        method: format!("dynamic: the best {} split for each state, all from one table", sizes_text(&example)),
        figures: vec![figure(puzzle, format!("one of the {splits} splits, largest disk first"), &example)],
        tables: sizes.iter().map(|&size| format!("any {}", units::counted(size.into(), "disk"))).collect(),
    }
}

fn problem(puzzle: &Puzzle) -> String {
    format!("Towers of Hanoi, {} pegs, {}", puzzle.pegs(), units::counted(puzzle.disks().into(), "disk"))
}

/// The groups' sizes, as in `14-2`.
fn sizes_text(groups: &[Vec<u8>]) -> String {
    let sizes: Vec<String> = groups.iter().map(|group| group.len().to_string()).collect();
    sizes.join("-")
}

fn figure(puzzle: &Puzzle, caption: String, groups: &[Vec<u8>]) -> Figure {
    let mut row = Vec::new();
    for disk in (1..=puzzle.disks()).rev() {
        row.push(Cell { text: disk.to_string(), group: groups.iter().position(|group| group.contains(&disk)) });
    }
    Figure { caption, rows: vec![row] }
}
