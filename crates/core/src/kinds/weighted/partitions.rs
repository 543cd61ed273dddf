//! The lines of a manifest that hold a partition with costs.

use pdbforge_rules::{Group, Partition, Share, System};

use super::puzzle::Puzzle;
use crate::format::Lines;
use crate::{Error, Result};

/// The lines on which the partition's tables depend.
pub fn groups_text(partition: &Partition, system: &System) -> String {
    let mut text = match partition.share {
        Share::Affected => "partition affected\n".to_owned(),
        Share::Moved => format!("partition moved {}\n", partition.scale(system)),
        Share::Place(variable) => format!("partition place {variable}\n"),
        Share::Axis { .. } => "partition axis\n".to_owned(),
    };
    for group in &partition.groups {
        text += &Lines::line("group", &group.variables);
        for classes in &group.classes {
            text += &Lines::line("classes", classes.iter().map(|class| class.map_or(0, |first| u16::from(first) + 1)));
        }
    }
    text
}

pub fn to_text(partition: &Partition, system: &System) -> String {
    groups_text(partition, system) + if partition.reflects { "reflect\n" } else { "" }
}

/// The partition has yet to be checked.
pub fn parse(lines: &mut Lines<'_>, puzzle: &Puzzle) -> Result<Partition> {
    let words: Vec<String> = lines.many("partition")?;
    let unknown = || Error::damaged("a partition has an unknown share");
    let share = match (&Vec::from_iter(words.iter().map(String::as_str))[..], puzzle) {
        (["affected"], _) => Share::Affected,
        // The scale follows from the groups, and the comparison with the canonical text checks it.
        (["moved", _], _) => Share::Moved,
        (["place", variable], _) => Share::Place(variable.parse().map_err(|_| unknown())?),
        (["axis"], Puzzle::Tiles(board, _)) => Share::Axis { width: board.width() },
        _ => return Err(unknown()),
    };
    let mut groups = Vec::new();
    while lines.at("group") {
        let mut group = Group { variables: lines.many("group")?, classes: Vec::new() };
        while lines.at("classes") {
            // A code that is too large for a byte fails the comparison with the canonical text.
            let codes: Vec<u16> = lines.many("classes")?;
            group.classes.push(codes.iter().map(|code| code.checked_sub(1).map(|first| first as u8)).collect());
        }
        groups.push(group);
    }
    let reflects = lines.at("reflect");
    if reflects {
        lines.exactly::<u8, 0>("reflect")?;
    }
    Ok(Partition { groups, share, reflects })
}
