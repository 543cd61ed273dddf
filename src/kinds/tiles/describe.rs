//! Descriptions of sliding-tile databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::tiles::Puzzle;
use pdbforge_core::tiles::{Combine, Layout, Method, PartitionLayout};
use pdbforge_solve::tiles::common_goals;

use crate::description::{Cell, Description, Figure};
use crate::error::Result;
use crate::wording;

pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { puzzle, method } = Layout::parse(&manifest.body)?;
    let (width, height) = (puzzle.width(), puzzle.height());
    let named = common_goals(width, height).into_iter().find(|(_, tiles)| tiles == puzzle.goal().tiles());
    let goal = named.map_or_else(|| puzzle.goal().to_string(), |(name, _)| name.to_owned());
    let problem = format!("sliding tiles, {width}x{height}, goal {goal}");
    Ok(match method {
        Method::Static(partitions) => Description {
            problem,
            method: "static: the largest sum over a partition's groups".to_owned(),
            figures: partitions.iter().map(|partition| figure(&puzzle, partition)).collect(),
            tables: partitions
                .iter()
                .flat_map(|partition| &partition.groups)
                .map(|group| wording::members("tile", &group.tiles))
                .collect(),
        },
        Method::Dynamic { combine, keeps_blank } => {
            let combine = if combine == Combine::Cover { "least weighted vertex cover" } else { "heaviest matching" };
            let blank = if keeps_blank { "the blank's cell kept" } else { "the blank compressed" };
            let goal = Figure {
                caption: "goal".to_owned(),
                ..figure(&puzzle, &PartitionLayout { groups: Vec::new(), reflect: false })
            };
            let tables = ["pairs", "triples", "quadruples"].iter().take(manifest.tables.len());
            Description {
                problem,
                method: format!("dynamic: Manhattan distance and the {combine} of the conflicts, with {blank}"),
                figures: vec![goal],
                tables: tables.map(|groups| format!("{groups}, by moves beyond Manhattan distance")).collect(),
            }
        }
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
