//! The problem and the groups of a spec of tiles with costs.

use pdbforge_core::tiles;
use pdbforge_core::weighted::{Metric, Puzzle};
use pdbforge_rules::{Group, Share, System, limits};

use crate::document::{Section, Value};
use crate::error::Result;
use crate::kinds::tiles::spec as plain;

/// Only the builder with costs has alike tiles, so they count as a cost does.
pub fn has_costs(root: &Section<'_>, partitions: &[Section<'_>]) -> bool {
    let has_table = |partition: &Section<'_>| {
        let groups = partition.get("groups").and_then(Value::as_list).unwrap_or_default();
        groups.iter().any(|group| group.section().is_ok())
    };
    let Some(Ok(problem)) = root.get("problem").map(Value::section) else { return false };
    problem.get("weights").is_some()
        || plain::is_multi_tile(&problem).unwrap_or(false)
        || partitions.iter().any(has_table)
}

pub fn read_puzzle(root: &Section<'_>) -> Result<Puzzle> {
    let board = plain::read_puzzle(root.clone())?;
    let problem = root.require("problem")?.section()?;
    let tiles = board.grid().cells() - 1;
    let metric = match (problem.get("weights"), plain::is_multi_tile(&problem)?) {
        (Some(weights), true) => {
            return Err(weights.error("a multi-tile move costs 1, whatever it slides, so it takes no weights"));
        }
        (None, true) => Metric::MultiTile,
        (Some(weights), false) => Metric::Weights(read_weights(weights, tiles)?),
        (None, false) => Metric::Weights(vec![1; tiles]),
    };
    Ok(Puzzle::Tiles(board, metric))
}

fn read_weights(written: Value<'_>, tiles: usize) -> Result<Vec<u32>> {
    let Some(items) = written.as_list() else {
        written.text().map_err(|_| written.expected("\"number\", or a list with a weight for each tile"))?;
        written.choice(&[("number", ())])?;
        return Ok((1..=tiles as u32).collect());
    };
    if items.len() != tiles {
        return Err(written
            .error(format!("there is a weight for each of the tiles 1 to {tiles}, and this lists {}", items.len())));
    }
    items.iter().map(|item| item.within(0..=limits::COST)).collect()
}

/// A table with costs always keeps the blank's cell, is compact, and pays what its partition says.
pub fn checked_tables<'a>(root: &Section<'a>) -> Result<Section<'a>> {
    if let Some(dynamic) = root.get("dynamic") {
        return Err(dynamic.cannot_go_with_costs("[dynamic]"));
    }
    let tables = root.optional("tables", &["mapping", "blank", "cost", "encoding"])?;
    for (key, allowed) in [("mapping", "compact"), ("blank", "cell"), ("cost", "pattern")] {
        tables.allow_with_costs(key, allowed)?;
    }
    Ok(tables)
}

pub fn read_groups(
    partition: &Section<'_>,
    board: &tiles::Puzzle,
    system: &System,
    share: Share,
) -> Result<Vec<Group>> {
    let group_of = |sets: &[Vec<u8>]| {
        let mut classes = vec![None; system.width()];
        classes[0] = Some(0);
        for set in sets {
            for &tile in set {
                classes[usize::from(tile)] = Some(set[0]);
            }
        }
        Group { classes: vec![classes], ..Group::whole(system) }
    };
    let Some(listed) = partition.get("groups").filter(|_| partition.get("picture").is_none()) else {
        let (_, groups) = plain::read_groups(partition, board)?;
        return Ok(groups.iter().map(|tiles| group_of(&singles(tiles))).collect());
    };

    let mut groups = Vec::new();
    let mut taken = Vec::new();
    for written in listed.list()? {
        // Groups that pay for different axes may both have a tile.
        if matches!(share, Share::Axis { .. }) {
            taken.clear();
        }
        let sets = read_sets(written, board, &taken)?;
        groups.push(group_of(&sets));
        taken.extend(sets);
    }
    Ok(groups)
}

fn singles(tiles: &[u8]) -> Vec<Vec<u8>> {
    tiles.iter().map(|&tile| vec![tile]).collect()
}

/// One group, as the sets of tiles that it tells apart. It has none of the `taken` tiles.
fn read_sets(written: Value<'_>, board: &tiles::Puzzle, taken: &[Vec<u8>]) -> Result<Vec<Vec<u8>>> {
    let Ok(section) = written.section() else {
        return Ok(singles(&plain::with_members(board, |members| members.own_group(written, taken))?));
    };
    let section = section.only(&["tiles", "alike"])?;
    let mut sets = Vec::new();
    if let Some(tiles) = section.get("tiles") {
        sets = singles(&plain::with_members(board, |members| members.group(tiles, taken))?);
    }
    for alike in section.get("alike").map(Value::sets).unwrap_or_default() {
        let set = plain::with_members(board, |members| members.group(alike, taken))?;
        if let Some(tile) = set.iter().find(|tile| sets.iter().any(|other| other.contains(tile))) {
            return Err(alike.error(format!("tile {tile} stands twice in this group")));
        }
        sets.push(set);
    }
    if sets.is_empty() {
        return Err(section.error("this keeps no tile; give `tiles` or `alike`"));
    }
    Ok(sets)
}
