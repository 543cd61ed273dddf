//! Specs of sliding-tile databases.

use std::collections::BTreeMap;

use pdbforge_core::tiles::{Blank, Combine, ConflictSet, Cost, Layout, Mapping, Puzzle};
use pdbforge_solve::tiles::common_goals;

use crate::document::{Members, Section, Value, WantedEncoding};
use crate::error::Result;

/// A checked spec.
#[derive(Debug)]
pub struct Spec {
    pub puzzle: Puzzle,
    pub method: Method,
}

/// Whether the tiles are split into groups once, or anew for each board.
#[derive(Debug)]
pub enum Method {
    Static(Static),
    Dynamic { group: usize, combine: Combine, keeps_blank: bool },
}

/// Fixed partitions, and the form of all their tables.
#[derive(Debug)]
pub struct Static {
    pub partitions: Vec<Partition>,
    pub mapping: Mapping,
    pub blank: Blank,
    pub cost: Cost,
    pub encoding: WantedEncoding,
}

/// Groups of tiles whose values add up.
#[derive(Debug)]
pub struct Partition {
    pub groups: Vec<Vec<u8>>,
    pub reflect: bool,
}

/// Checks a spec's sections, and reads its problem alone.
pub fn read_puzzle(root: Section<'_>) -> Result<Puzzle> {
    let root = root.only(&["description", "problem", "partition", "dynamic", "tables"])?;
    let problem =
        root.require("problem")?.section()?.only(&["kind", "width", "height", "goal", "weights", "metric"])?;
    is_multi_tile(&problem)?;
    puzzle(&problem)
}

/// Reads the `metric` of `[problem]`.
pub fn is_multi_tile(problem: &Section<'_>) -> Result<bool> {
    problem.choice("metric", &[("single-tile", false), ("multi-tile", true)])
}

/// Reads and checks a spec's document.
pub fn read(root: Section<'_>) -> Result<Spec> {
    let puzzle = read_puzzle(root.clone())?;

    let tables = root.optional("tables", &["mapping", "blank", "cost", "encoding"])?;
    let mapping = tables.choice("mapping", &[("compact", Mapping::Compact), ("sparse", Mapping::Sparse)])?;
    let blank = tables
        .choice("blank", &[("compressed", Blank::Compressed), ("region", Blank::Region), ("cell", Blank::Cell)])?;
    let cost = tables.choice("cost", &[("pattern", Cost::Pattern), ("all", Cost::All)])?;
    if let Some(dynamic) = root.dynamic()? {
        let method = read_dynamic(dynamic, &tables, &puzzle, mapping, blank, cost)?;
        return Ok(Spec { puzzle, method });
    }
    if blank == Blank::Region && cost == Cost::All {
        let cause = "with cost = \"all\" the cells of a region differ in cost; use blank = \"cell\" or \"compressed\"";
        return Err(tables.require("blank")?.error(cause));
    }
    let no_bit = "`bit` needs a consistent table, and one whose blank is compressed is inconsistent: a move can \
                  change its value by more than one; use blank = \"region\" (or \"cell\"), or another encoding";
    let encoding = WantedEncoding::read(&tables, (blank == Blank::Compressed).then_some(no_bit))?;

    let mut partitions = Vec::new();
    for section in root.require("partition")?.sections()? {
        partitions.push(partition(section, &puzzle, cost)?);
    }
    Ok(Spec { puzzle, method: Method::Static(Static { partitions, mapping, blank, cost, encoding }) })
}

fn read_dynamic(
    dynamic: Section<'_>,
    tables: &Section<'_>,
    puzzle: &Puzzle,
    mapping: Mapping,
    blank: Blank,
    cost: Cost,
) -> Result<Method> {
    let dynamic = dynamic.only(&["group", "combine"])?;
    if cost == Cost::All {
        let cause =
            "[dynamic] adds groups up, and tables with cost = \"all\" cannot be added up: the sum would overestimate";
        return Err(tables.require("cost")?.error(cause));
    }
    let encoding = WantedEncoding::read(tables, None)?.encoding;
    if mapping != Mapping::Compact || encoding.is_some() {
        let key = if mapping != Mapping::Compact { "mapping" } else { "encoding" };
        let cause = format!("the tables of [dynamic] are lists of conflicts, and have no {key} to choose");
        return Err(tables.require(key)?.error(cause));
    }
    Ok(Method::Dynamic {
        group: dynamic.require("group")?.within(2..=ConflictSet::LARGEST.min(puzzle.grid().cells() - 1))?,
        combine: dynamic.choice("combine", &[("cover", Combine::Cover), ("matching", Combine::Matching)])?,
        // A region's cells all have one cost, so the two are the same here.
        keeps_blank: blank != Blank::Compressed,
    })
}

fn puzzle(problem: &Section<'_>) -> Result<Puzzle> {
    let width = problem.require("width")?.within(2..=8)?;
    let height = problem.require("height")?.within(2..=8)?;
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
        for cell in &cells {
            tiles.push(tile(cell)?);
        }
    }
    Ok(tiles)
}

/// A partition's groups, after the value that lists or draws them.
pub fn read_groups<'a>(section: &Section<'a>, puzzle: &Puzzle) -> Result<(Value<'a>, Vec<Vec<u8>>)> {
    match (section.get("groups"), section.get("picture")) {
        (Some(groups), None) => Ok((groups, with_members(puzzle, |members| members.groups(groups))?)),
        (None, Some(picture)) => Ok((picture, drawn_groups(picture, puzzle)?)),
        (Some(_), Some(picture)) => Err(picture.error("a partition has `groups` or a `picture`, not both")),
        (None, None) => Err(section.error("a partition needs `groups` or a `picture`")),
    }
}

fn partition(section: Section<'_>, puzzle: &Puzzle, cost: Cost) -> Result<Partition> {
    let section = section.only(&["groups", "picture", "reflect", "share"])?;
    let (written, groups) = read_groups(&section, puzzle)?;
    if cost == Cost::All && groups.len() > 1 {
        return Err(written.error(
            "tables with cost = \"all\" cannot be added up: each counts the other's moves too, so the sum would \
             overestimate; give each group a [[partition]] of its own, and the maximum is taken",
        ));
    }
    let reflect = section.flag("reflect")?;
    if reflect && let Some(reason) = Layout::forbids_reflection(puzzle) {
        return Err(section.require("reflect")?.error(reason));
    }
    Ok(Partition { groups, reflect })
}

/// Reads something with the reader of a board's groups.
pub fn with_members<T>(puzzle: &Puzzle, read: impl FnOnce(&Members<'_>) -> Result<T>) -> Result<T> {
    let width = puzzle.width();
    let height = puzzle.height();
    let last = (width * height - 1) as u8;
    let outside = |tile| match tile {
        0 => "0 is the blank, which cannot be in a group: every move is one of its moves".to_owned(),
        _ => format!("tile {tile} is not on the board: a {width}x{height} one has tiles 1 to {last}"),
    };
    read(&Members { noun: "tile", numbers: 1..=last, outside: &outside })
}

/// The tiles under one letter of a picture.
struct DrawnGroup {
    /// As it is first written.
    letter: char,
    tiles: Vec<u8>,
}

/// The groups of a picture, in the order of their letters.
fn drawn_groups(picture: Value<'_>, puzzle: &Puzzle) -> Result<Vec<Vec<u8>>> {
    let rows = picture_rows(picture)?;
    let width = puzzle.width();
    let height = puzzle.height();
    if rows.len() != height {
        return Err(picture.error(format!("the picture has {} rows, and the height is {height}", rows.len())));
    }
    // By the letter in upper case.
    let mut groups: BTreeMap<String, DrawnGroup> = BTreeMap::new();
    for ((row, marks), tiles) in (1..).zip(&rows).zip(puzzle.goal().tiles().chunks(width)) {
        if marks.len() != width {
            let cause = format!("row {row} of the picture has {} cells, and the width is {width}", marks.len());
            return Err(picture.error(cause));
        }
        for ((column, &mark), &tile) in (1..).zip(marks).zip(tiles) {
            if mark == '.' {
                continue;
            }
            let wrong = |cause: &str| {
                Err(picture.error(format!("row {row}, column {column} of the picture has {mark:?}, {cause}")))
            };
            if !mark.is_alphabetic() {
                return wrong("which is neither a letter nor `.`");
            }
            if tile == 0 {
                return wrong("but the goal's blank is there, and the blank cannot be in a group; write `.`");
            }
            let group =
                groups.entry(mark.to_uppercase().collect()).or_insert(DrawnGroup { letter: mark, tiles: Vec::new() });
            let first = group.letter;
            if first != mark {
                return wrong(&format!(
                    "and {first:?} stands earlier: are they one group or two? Use one case, or two letters"
                ));
            }
            group.tiles.push(tile);
            group.tiles.sort_unstable();
        }
    }
    if groups.is_empty() {
        return Err(picture.error("the picture has no letter, so no group"));
    }
    Ok(groups.into_values().map(|group| group.tiles).collect())
}

/// The marks of each row of a picture that has any.
fn picture_rows(picture: Value<'_>) -> Result<Vec<Vec<char>>> {
    let lines: Vec<&str> = match picture.as_list() {
        Some(rows) => rows.into_iter().map(Value::text).collect::<Result<_>>()?,
        None => picture.text()?.split(['\n', '/']).collect(),
    };
    let mut rows = Vec::new();
    for line in lines {
        let marks: Vec<char> = line.chars().filter(|mark| !mark.is_whitespace()).collect();
        if !marks.is_empty() {
            rows.push(marks);
        }
    }
    Ok(rows)
}
