//! Descriptions of Towers of Hanoi databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::hanoi::{Layout, Method};

use crate::description::{Cell, Description, Figure};
use crate::error::Result;
use crate::wording;
use pdbforge_core::units;

pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { puzzle, method } = Layout::parse(&manifest.body)?;
    let (problem, sizes) = (
        format!("Towers of Hanoi, {} pegs, {}", puzzle.pegs(), units::counted(puzzle.disks().into(), "disk")),
        method.sizes(),
    );
    let figure = |caption: String, groups: &[Vec<u8>]| {
        let cell =
            |disk: u8| Cell { text: disk.to_string(), group: groups.iter().position(|group| group.contains(&disk)) };
        Figure { caption, rows: vec![(1..=puzzle.disks()).rev().map(cell).collect()] }
    };
    let split =
        |sizes: &mut dyn Iterator<Item = usize>| sizes.map(|size| size.to_string()).collect::<Vec<_>>().join("-");
    Ok(match method {
        Method::Static(partitions) => Description {
            problem,
            method: "static: the largest sum over a partition's groups, all from one table".to_owned(),
            figures: partitions
                .iter()
                .map(|groups| {
                    figure(format!("partition {}, largest disk first", split(&mut groups.iter().map(Vec::len))), groups)
                })
                .collect(),
            tables: partitions.iter().flatten().map(|group| wording::members("disk", group)).collect(),
        },
        Method::Dynamic(_) => {
            let mut disks = (1..=puzzle.disks()).rev();
            let example: Vec<Vec<u8>> = sizes.iter().map(|&size| disks.by_ref().take(size.into()).collect()).collect();
            let splits = units::count(Method::splits(&sizes).round() as u64);
            Description {
                problem,
                method: format!(
                    "dynamic: the best {} split for each state, all from one table",
                    split(&mut sizes.iter().map(|&size| size.into()))
                ),
                figures: vec![figure(format!("one of the {splits} splits, largest disk first"), &example)],
                tables: sizes.iter().map(|&size| format!("any {}", units::counted(size.into(), "disk"))).collect(),
            }
        }
    })
}
