//! Starter specs: a sensible partition for a board and a budget of memory.

use pdbforge_loader::internal::tiles::{Layout, MAX_TILES};
use pdbforge_loader::tiles::Puzzle;

use crate::describe::letter;
use crate::error::{Result, refuse};
use crate::forge::{Means, Order};
use crate::spec::Spec;
use crate::units;

/// The spec with the largest groups that can be built, and then all be held, in so much `memory`.
pub fn spec(puzzle: &Puzzle, goal: &str, memory: u64) -> Result<String> {
    let (tiles, mut least) = (puzzle.goal().tiles().len() - 1, 0);
    let means = Means::new(Some(memory), "".as_ref());
    // A picture has 26 letters.
    for size in (tiles.div_ceil(26)..=tiles.min(MAX_TILES)).rev() {
        let text = text(puzzle, goal, &partition(puzzle, size));
        let Ok(order) = Spec::parse("starter", String::new(), text.clone()).and_then(Order::new) else { continue };
        let needs: Vec<_> = order.blueprint.distinct_jobs().into_iter().map(|job| means.needs(job)).collect();
        let building = needs.iter().map(|needs| needs.memory).max().unwrap_or(0);
        let using = needs.iter().fold(0, |sum, needs| needs.bytes.saturating_add(sum));
        least = building.max(using);
        if least <= memory {
            let (building, using) = (units::bytes(building), units::bytes(using));
            return Ok(format!("# It takes about {building} of memory to build, and {using} to use.\n{text}"));
        }
    }
    refuse!("even the smallest groups need {} of memory", units::bytes(least))
}

/// The group of each cell: as many as can be have `size` tiles. Tiles that are near each other get
/// in each other's way most, so cells are swapped until no swap makes the groups more compact.
fn partition(puzzle: &Puzzle, size: usize) -> Vec<Option<usize>> {
    let (grid, blank) = (puzzle.grid(), puzzle.goal().blank());
    let mut cells: Vec<u8> = (0..grid.cells() as u8).filter(|&cell| cell != blank).collect();
    // The group that is left short is the one around the blank.
    if blank == 0 {
        cells.reverse();
    }
    let spread = |cells: &[u8], places: [usize; 2]| -> u32 {
        let group = |place: usize| cells.chunks(size).nth(place / size).unwrap_or_default();
        let distances =
            |place: usize| group(place).iter().map(move |&other| u32::from(grid.distance(cells[place], other)));
        places.into_iter().flat_map(distances).sum()
    };
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for (one, other) in (0..cells.len()).flat_map(|one| (0..one / size * size).map(move |other| (one, other))) {
            let before = spread(&cells, [one, other]);
            cells.swap(one, other);
            if spread(&cells, [one, other]) < before { improved = true } else { cells.swap(one, other) }
        }
    }
    (0..grid.cells() as u8).map(|cell| cells.iter().position(|&own| own == cell).map(|place| place / size)).collect()
}

fn text(puzzle: &Puzzle, goal: &str, groups: &[Option<usize>]) -> String {
    let (width, height, reflect) = (puzzle.width(), puzzle.height(), Layout::forbids_reflection(puzzle).is_none());
    let rows = |cells: Vec<String>, start: &str| -> String {
        cells.chunks(width).map(|row| format!("{start}{}\n", row.join(" "))).collect()
    };
    let board = rows(puzzle.goal().tiles().iter().map(|tile| format!("{tile:2}")).collect(), "# ");
    let picture = rows(groups.iter().map(|group| group.map_or('.', letter).to_string()).collect(), "");
    format!(
        r#"description = "An additive partition for {width}x{height} boards"

[problem]
kind = "tiles"
width = {width}
height = {height}
# "blank-last", "blank-first", "snail", or a list of rows. With 0 for the blank, this one is:
{board}goal = "{goal}"

# Each letter is a group of tiles, drawn where they are in the goal. Each group gets a table, and
# their values add up. Larger groups make searches far faster, and tables far larger.
[[partition]]
picture = """
{picture}"""
# Also looks each board up mirrored, at no cost in memory. It needs a square board, with the goal's
# blank on the main diagonal.
reflect = {reflect}

[tables]
# "region" gives a stronger and consistent heuristic, from larger tables.
blank = "compressed"
"#
    )
}
