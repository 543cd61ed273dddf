//! Specs of Towers of Hanoi databases.

use pdbforge_core::hanoi::Puzzle;
use pdbforge_core::hanoi::{Layout, Method, Pattern};

use crate::document::Members;
use crate::document::WantedEncoding;
use crate::document::{Section, Value};
use crate::error::Result;
use pdbforge_core::units;

#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    /// That of the largest group, which serves them all.
    pub pattern: Pattern,
    pub encoding: WantedEncoding,
}

pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = root.only(&["description", "problem", "partition", "dynamic", "tables"])?;
    let problem = root.require("problem")?.section()?.only(&["kind", "pegs", "disks"])?;
    let (pegs, disks) = (problem.require("pegs")?.within(3..=8)?, problem.require("disks")?);
    let puzzle = Puzzle::new(pegs, disks.within(1..=32)?).map_err(|cause| disks.error(cause))?;

    let method = match root.dynamic()? {
        Some(dynamic) => Method::Dynamic(sizes(dynamic.only(&["sizes"])?.require("sizes")?, puzzle.disks())?),
        None => {
            let outside = |disk| format!("there is no disk {disk}: they are 1, the smallest, to {}", puzzle.disks());
            let members = Members { noun: "disk", numbers: 1..=puzzle.disks(), outside: &outside };
            let groups = |partition: Section<'_>| members.groups(partition.only(&["groups"])?.require("groups")?);
            Method::Static(root.require("partition")?.sections()?.into_iter().map(groups).collect::<Result<_>>()?)
        }
    };
    let (tables, largest) =
        (root.optional("tables", &["merge", "encoding"])?, method.sizes().into_iter().max().unwrap_or(1));
    let merge = tables.get("merge").map_or(Ok(0), |merge| merge.within(0..=largest - 1))?;
    let no_bit = "`bit` needs every move to change the cost, and a move of a disk can leave it as it was";
    Ok(Spec {
        pattern: Pattern { pegs: puzzle.pegs(), disks: largest, merge },
        encoding: WantedEncoding::read(&tables, Some(no_bit))?,
        layout: Layout { puzzle, method },
    })
}

fn sizes(written: Value<'_>, disks: u8) -> Result<Vec<u8>> {
    let sizes: Vec<u8> = written.list()?.into_iter().map(|size| size.within(1..=disks)).collect::<Result<_>>()?;
    let total: usize = sizes.iter().map(|&size| usize::from(size)).sum();
    if total != usize::from(disks) {
        return Err(
            written.error(format!("the sizes do not fit the disks: they add up to {total}, and there are {disks}"))
        );
    }
    match Method::splits(&sizes) {
        splits if splits > Method::MOST_SPLITS => {
            let (splits, most) = (units::count(splits.round() as u128), units::count(Method::MOST_SPLITS as u64));
            Err(written
                .error(format!("each lookup would try {splits} splits, and the limit is {most}; use fewer groups")))
        }
        _ => Ok(sizes),
    }
}
