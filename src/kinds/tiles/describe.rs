//! Descriptions of sliding-tile databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::tiles::{Combine, GroupLayout, Layout, Method, PartitionLayout, Puzzle};
use pdbforge_solve::tiles::common_goals;

use crate::description::{Cell, Description, Figure};
use crate::error::Result;
use crate::wording;

/// The words and figures for a database.
pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { puzzle, method } = Layout::parse(&manifest.body)?;
    Ok(match method {
        Method::Static(partitions) => describe_static(&puzzle, &partitions),
        Method::Dynamic { combine, keeps_blank } => {
            describe_dynamic(&puzzle, combine, keeps_blank, manifest.tables.len())
        }
    })
}

fn describe_static(puzzle: &Puzzle, partitions: &[PartitionLayout]) -> Description {
    let mut figures = Vec::new();
    let mut tables = Vec::new();
    for partition in partitions {
        let sizes: Vec<_> = partition.groups.iter().map(|group| group.tiles.len().to_string()).collect();
        let reflected = if partition.reflect { ", also reflected" } else { "" };
        figures.push(figure(format!("partition {}{reflected}", sizes.join("-")), puzzle, &partition.groups));
        for group in &partition.groups {
            tables.push(wording::members("tile", &group.tiles));
        }
    }
    let method = "static: the largest sum over a partition's groups".to_owned();
    Description { problem: problem_in_words(puzzle), method, figures, tables }
}

fn describe_dynamic(puzzle: &Puzzle, combine: Combine, keeps_blank: bool, table_count: usize) -> Description {
    let combine = if combine == Combine::Cover { "least weighted vertex cover" } else { "heaviest matching" };
    let blank = if keeps_blank { "the blank's cell kept" } else { "the blank compressed" };
    let tables = ["pairs", "triples", "quadruples"].iter().take(table_count);
    Description {
        problem: problem_in_words(puzzle),
        method: format!("dynamic: Manhattan distance and the {combine} of the conflicts, with {blank}"),
        figures: vec![figure("goal".to_owned(), puzzle, &[])],
        tables: tables.map(|groups| format!("{groups}, by moves beyond Manhattan distance")).collect(),
    }
}

pub fn problem_in_words(puzzle: &Puzzle) -> String {
    let width = puzzle.width();
    let height = puzzle.height();
    let goal = match common_goals(width, height).into_iter().find(|(_, tiles)| tiles == puzzle.goal().tiles()) {
        Some((name, _)) => name.to_owned(),
        None => puzzle.goal().to_string(),
    };
    format!("sliding tiles, {width}x{height}, goal {goal}")
}

/// The goal, with each tile's group.
fn figure(caption: String, puzzle: &Puzzle, groups: &[GroupLayout]) -> Figure {
    let cell = |tile: &u8| Cell {
        text: if *tile == 0 { String::new() } else { tile.to_string() },
        group: groups.iter().position(|group| group.tiles.contains(tile)),
    };
    let rows = puzzle.goal().tiles().chunks(puzzle.width()).map(|row| row.iter().map(cell).collect()).collect();
    Figure { caption, rows }
}
