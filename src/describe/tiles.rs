//! Descriptions of sliding-tile databases.

use pdbforge_loader::internal::tiles::{Layout, PartitionLayout};
use pdbforge_loader::tiles::Puzzle;
use pdbforge_solve::tiles::common_goals;

use super::{Cell, Description, Figure};
use crate::error::Result;
use crate::units;

pub fn describe(body: &str) -> Result<Description> {
    let Layout { puzzle, partitions } = Layout::parse(body)?;
    let (width, height) = (puzzle.width(), puzzle.height());
    let named = common_goals(width, height).into_iter().find(|(_, tiles)| tiles == puzzle.goal().tiles());
    let goal = named.map_or_else(|| puzzle.goal().to_string(), |(name, _)| name.to_owned());
    let groups = partitions.iter().flat_map(|partition| &partition.groups);
    Ok(Description {
        problem: format!("sliding tiles, {width}x{height}, goal {goal}"),
        figures: partitions.iter().map(|partition| figure(&puzzle, partition)).collect(),
        tables: groups.map(|group| units::members("tile", &group.tiles)).collect(),
    })
}

fn figure(puzzle: &Puzzle, partition: &PartitionLayout) -> Figure {
    let cell = |tile: &u8| Cell {
        text: if *tile == 0 { String::new() } else { tile.to_string() },
        group: partition.groups.iter().position(|group| group.tiles.contains(tile)),
    };
    let sizes: Vec<_> = partition.groups.iter().map(|group| group.tiles.len().to_string()).collect();
    Figure {
        caption: format!("partition {}{}", sizes.join("-"), if partition.reflect { ", also reflected" } else { "" }),
        rows: puzzle.goal().tiles().chunks(puzzle.width()).map(|row| row.iter().map(cell).collect()).collect(),
    }
}
