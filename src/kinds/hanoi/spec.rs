//! Specs of Towers of Hanoi databases.

use pdbforge_core::hanoi::{Layout, Method, Pattern, Puzzle};
use pdbforge_core::units;

use crate::document::{Members, Section, Value, WantedEncoding};
use crate::error::Result;

const WHY_NO_BIT: &str = "`bit` needs every move to change the cost, and a move of a disk can leave it as it was";

/// What a spec asks for.
#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    /// That of the largest group, which serves them all.
    pub pattern: Pattern,
    pub encoding: WantedEncoding,
}

/// Reads and checks a whole spec.
pub fn read(root: Section<'_>) -> Result<Spec> {
    let puzzle = read_puzzle(root.clone())?;
    let method = match root.dynamic()? {
        Some(dynamic) => Method::Dynamic(read_sizes(dynamic.only(&["sizes"])?.require("sizes")?, puzzle.disks())?),
        None => Method::Static(read_partitions(root.require("partition")?, puzzle.disks())?),
    };
    let tables = root.optional("tables", &["merge", "encoding"])?;
    let largest = method.sizes().into_iter().max().unwrap_or(1);
    let merge = match tables.get("merge") {
        Some(merge) => merge.within(0..=largest - 1)?,
        None => 0,
    };
    Ok(Spec {
        pattern: Pattern { pegs: puzzle.pegs(), disks: largest, merge },
        encoding: WantedEncoding::read(&tables, Some(WHY_NO_BIT))?,
        layout: Layout { puzzle, method },
    })
}

/// Checks a spec's sections, and reads its problem alone.
pub fn read_puzzle(root: Section<'_>) -> Result<Puzzle> {
    let root = root.only(&["description", "problem", "partition", "dynamic", "tables"])?;
    let problem = root.require("problem")?.section()?.only(&["kind", "pegs", "disks"])?;
    let pegs = problem.require("pegs")?.within(3..=8)?;
    let disks = problem.require("disks")?;
    Puzzle::new(pegs, disks.within(1..=32)?).map_err(|cause| disks.error(cause))
}

fn read_partitions(written: Value<'_>, disks: u8) -> Result<Vec<Vec<Vec<u8>>>> {
    let outside = |disk| format!("there is no disk {disk}: they are 1, the smallest, to {disks}");
    let members = Members { noun: "disk", numbers: 1..=disks, outside: &outside };
    let mut partitions = Vec::new();
    for partition in written.sections()? {
        partitions.push(members.groups(partition.only(&["groups"])?.require("groups")?)?);
    }
    Ok(partitions)
}

fn read_sizes(written: Value<'_>, disks: u8) -> Result<Vec<u8>> {
    let mut sizes = Vec::new();
    for size in written.list()? {
        sizes.push(size.within(1..=disks)?);
    }
    let total: usize = sizes.iter().map(|&size| usize::from(size)).sum();
    if total != usize::from(disks) {
        let cause = format!("the sizes do not fit the disks: they add up to {total}, and there are {disks}");
        return Err(written.error(cause));
    }
    let splits = Method::splits(&sizes);
    if splits > Method::MOST_SPLITS {
        let splits = units::count(splits.round() as u128);
        let most = units::count(Method::MOST_SPLITS as u64);
        let cause = format!("each lookup would try {splits} splits, and the limit is {most}; use fewer groups");
        return Err(written.error(cause));
    }
    Ok(sizes)
}
