//! Specs of sliding-tile databases.

use std::collections::BTreeMap;

use pdbforge_core::tiles::Puzzle;
use pdbforge_core::tiles::{Blank, Combine, ConflictSet, Cost, Layout, Mapping};
use pdbforge_solve::tiles::common_goals;

use crate::document::Members;
use crate::document::WantedEncoding;
use crate::document::{Section, Value};
use crate::error::Result;

#[derive(Debug)]
pub struct Spec {
    pub puzzle: Puzzle,
    pub method: Method,
}

#[derive(Debug)]
pub enum Method {
    Static(Static),
    Dynamic { group: usize, combine: Combine, keeps_blank: bool },
}

#[derive(Debug)]
pub struct Static {
    pub partitions: Vec<Partition>,
    pub mapping: Mapping,
    pub blank: Blank,
    pub cost: Cost,
    pub encoding: WantedEncoding,
}

#[derive(Debug)]
pub struct Partition {
    pub groups: Vec<Vec<u8>>,
    pub reflect: bool,
}

pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = root.only(&["description", "problem", "partition", "dynamic", "tables"])?;
    let puzzle = puzzle(&root.require("problem")?.section()?.only(&["kind", "width", "height", "goal"])?)?;

    let tables = root.optional("tables", &["mapping", "blank", "cost", "encoding"])?;
    let mapping = tables.choice("mapping", &[("compact", Mapping::Compact), ("sparse", Mapping::Sparse)])?;
    let blank = tables
        .choice("blank", &[("compressed", Blank::Compressed), ("region", Blank::Region), ("cell", Blank::Cell)])?;
    let cost = tables.choice("cost", &[("pattern", Cost::Pattern), ("all", Cost::All)])?;
    if let Some(dynamic) = root.dynamic()? {
        return Ok(Spec { method: read_dynamic(dynamic, &tables, &puzzle, (mapping, blank, cost))?, puzzle });
    }
    if (blank, cost) == (Blank::Region, Cost::All) {
        let cause = "with cost = \"all\" the cells of a region differ in cost; use blank = \"cell\" or \"compressed\"";
        return Err(tables.require("blank")?.error(cause));
    }
    let no_bit = "`bit` needs a consistent table, and one whose blank is compressed is inconsistent: a move can \
                  change its value by more than one; use blank = \"region\" (or \"cell\"), or another encoding";
    let encoding = WantedEncoding::read(&tables, (blank == Blank::Compressed).then_some(no_bit))?;

    let sections = root.require("partition")?.sections()?;
    let partitions = sections.into_iter().map(|section| partition(section, &puzzle, cost)).collect::<Result<_>>()?;
    Ok(Spec { puzzle, method: Method::Static(Static { partitions, mapping, blank, cost, encoding }) })
}

fn read_dynamic(
    dynamic: Section<'_>,
    tables: &Section<'_>,
    puzzle: &Puzzle,
    (mapping, blank, cost): (Mapping, Blank, Cost),
) -> Result<Method> {
    let dynamic = dynamic.only(&["group", "combine"])?;
    if cost == Cost::All {
        let cause =
            "[dynamic] adds groups up, and tables with cost = \"all\" cannot be added up: the sum would overestimate";
        return Err(tables.require("cost")?.error(cause));
    }
    let encoded = WantedEncoding::read(tables, None)?.encoding.is_some();
    if let Some((key, _)) =
        [("mapping", mapping != Mapping::Compact), ("encoding", encoded)].into_iter().find(|&(_, set)| set)
    {
        return Err(tables
            .require(key)?
            .error(format!("the tables of [dynamic] are lists of conflicts, and have no {key} to choose")));
    }
    Ok(Method::Dynamic {
        group: dynamic.require("group")?.within(2..=ConflictSet::LARGEST.min(puzzle.grid().cells() - 1))?,
        combine: dynamic.choice("combine", &[("cover", Combine::Cover), ("matching", Combine::Matching)])?,
        // A region's cells all have one cost, so the two are the same here.
        keeps_blank: blank != Blank::Compressed,
    })
}

fn puzzle(problem: &Section<'_>) -> Result<Puzzle> {
    let (width, height) = (problem.require("width")?.within(2..=8)?, problem.require("height")?.within(2..=8)?);
    let goal = problem.require("goal")?;
    let tiles = match goal.as_list() {
        Some(rows) => goal_tiles(goal, &rows, width, height)?,
        None => {
            let goals = common_goals(width, height);
            goal.choice(&goals.each_ref().map(|(name, tiles)| (*name, tiles)))?.clone()
        }
    };
    Puzzle::new(width, height, &tiles)
        .map_err(|cause| goal.error(format!("the goal is no permutation of the tiles: {cause}")))
}

/// A goal that is written out, row by row or in one list.
fn goal_tiles(goal: Value<'_>, rows: &[Value<'_>], width: usize, height: usize) -> Result<Vec<u8>> {
    let tile = |value: &Value<'_>| {
        let number = value.integer()?;
        u8::try_from(number)
            .map_err(|_| value.error(format!("the goal is no permutation of the tiles: it holds {number}")))
    };
    if rows.iter().all(|row| row.as_list().is_none()) {
        return rows.iter().map(tile).collect();
    }
    if rows.len() != height {
        return Err(goal.error(format!("the goal has {} rows, and the height is {height}", rows.len())));
    }
    let mut tiles = Vec::new();
    for row in rows {
        let cells = row.list()?;
        if cells.len() != width {
            return Err(row.error(format!("this row of the goal has {} cells, and the width is {width}", cells.len())));
        }
        tiles.extend(cells.iter().map(tile).collect::<Result<Vec<_>>>()?);
    }
    Ok(tiles)
}

fn partition(section: Section<'_>, puzzle: &Puzzle, cost: Cost) -> Result<Partition> {
    let section = section.only(&["groups", "picture", "reflect"])?;
    let (written, groups) = match (section.get("groups"), section.get("picture")) {
        (Some(groups), None) => (groups, listed_groups(groups, puzzle)?),
        (None, Some(picture)) => (picture, drawn_groups(picture, puzzle)?),
        (Some(_), Some(picture)) => return Err(picture.error("a partition has `groups` or a `picture`, not both")),
        (None, None) => return Err(section.error("a partition needs `groups` or a `picture`")),
    };
    if cost == Cost::All && groups.len() > 1 {
        return Err(written.error(
            "tables with cost = \"all\" cannot be added up: each counts the other's moves too, so the sum would \
             overestimate; give each group a [[partition]] of its own, and the maximum is taken",
        ));
    }
    let reflect = section.flag("reflect")?;
    match Layout::forbids_reflection(puzzle) {
        Some(reason) if reflect => Err(section.require("reflect")?.error(reason)),
        _ => Ok(Partition { groups, reflect }),
    }
}

fn listed_groups(groups: Value<'_>, puzzle: &Puzzle) -> Result<Vec<Vec<u8>>> {
    let (width, height) = (puzzle.width(), puzzle.height());
    let last = (width * height - 1) as u8;
    let outside = |tile| match tile {
        0 => "0 is the blank, which cannot be in a group: every move is one of its moves".to_owned(),
        _ => format!("tile {tile} is not on the board: a {width}x{height} one has tiles 1 to {last}"),
    };
    Members { noun: "tile", numbers: 1..=last, outside: &outside }.groups(groups)
}

/// The groups of a picture, in the order of their letters.
fn drawn_groups(picture: Value<'_>, puzzle: &Puzzle) -> Result<Vec<Vec<u8>>> {
    let lines: Vec<&str> = match picture.as_list() {
        Some(rows) => rows.into_iter().map(Value::text).collect::<Result<_>>()?,
        None => picture.text()?.split(['\n', '/']).collect(),
    };
    let marks = |line: &str| line.chars().filter(|c| !c.is_whitespace()).collect::<Vec<_>>();
    let rows: Vec<Vec<char>> = lines.into_iter().map(marks).filter(|row| !row.is_empty()).collect();
    let (width, height) = (puzzle.width(), puzzle.height());
    if rows.len() != height {
        return Err(picture.error(format!("the picture has {} rows, and the height is {height}", rows.len())));
    }
    let mut groups: BTreeMap<String, (char, Vec<u8>)> = BTreeMap::new();
    for ((row, marks), tiles) in (1..).zip(&rows).zip(puzzle.goal().tiles().chunks(width)) {
        if marks.len() != width {
            return Err(
                picture.error(format!("row {row} of the picture has {} cells, and the width is {width}", marks.len()))
            );
        }
        for ((column, &mark), &tile) in (1..).zip(marks).zip(tiles).filter(|((_, mark), _)| **mark != '.') {
            let wrong = |cause: &str| {
                Err(picture.error(format!("row {row}, column {column} of the picture has {mark:?}, {cause}")))
            };
            if !mark.is_alphabetic() {
                return wrong("which is neither a letter nor `.`");
            }
            if tile == 0 {
                return wrong("but the goal's blank is there, and the blank cannot be in a group; write `.`");
            }
            let (first, group) = groups.entry(mark.to_uppercase().collect()).or_insert((mark, Vec::new()));
            if *first != mark {
                return wrong(&format!(
                    "and {first:?} stands earlier: are they one group or two? Use one case, or two letters"
                ));
            }
            group.push(tile);
            group.sort_unstable();
        }
    }
    if groups.is_empty() {
        return Err(picture.error("the picture has no letter, so no group"));
    }
    Ok(groups.into_values().map(|(_, group)| group).collect())
}
