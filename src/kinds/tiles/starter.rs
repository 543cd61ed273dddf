//! Starter specs: a sensible partition for a board and a budget of memory.

use pdbforge_core::tiles::{Grid, Layout, MAX_TILES, Puzzle};
use pdbforge_core::units;
use pdbforge_solve::tiles::common_goals;

use crate::building::Budget;
use crate::description::letter;
use crate::error::{Result, fail};
use crate::spec::Spec;

impl Spec {
    /// A commented spec for a sliding-tile board, with the largest groups that can be built, and then all be
    /// held, in so much `memory`. The `goal` is `blank-last`, `blank-first` or `snail`.
    pub fn starter(name: &str, width: usize, height: usize, goal: &str, memory: u64) -> Result<Self> {
        if Grid::new(width.min(9) as u8, height.min(9) as u8).is_none() {
            fail!(Spec, "a board has 2 to 8 cells each way, not {width}x{height}");
        }
        let named = common_goals(width, height).into_iter().find(|(name, _)| name.eq_ignore_ascii_case(goal));
        let Some((goal, tiles)) = named else {
            fail!(Spec, "there is no goal {goal:?}; it takes blank-last, blank-first and snail");
        };
        Self::parse(name, &largest_that_fits(&Puzzle::new(width, height, &tiles)?, goal, memory)?)
    }
}

fn largest_that_fits(puzzle: &Puzzle, goal: &str, memory: u64) -> Result<String> {
    const LETTERS: usize = 26;
    let tiles = puzzle.goal().tiles().len() - 1;
    // Any store can hold scratch files.
    let budget = Budget::new(Some(memory), Some(Default::default()));
    let mut least = 0;
    for size in (tiles.div_ceil(LETTERS)..=tiles.min(MAX_TILES)).rev() {
        let text = text(puzzle, goal, &partition(puzzle, size));
        let Ok(spec) = Spec::parse("starter", &text) else { continue };
        let mut building = 0;
        let mut using = 0_u64;
        for job in spec.recipe.distinct_jobs() {
            let needs = budget.needs(job);
            building = needs.memory.max(building);
            using = using.saturating_add(needs.bytes);
        }
        least = building.max(using);
        if least <= memory {
            let building = units::bytes(building);
            let using = units::bytes(using);
            return Ok(format!("# It takes about {building} of memory to build, and {using} to use.\n{text}"));
        }
    }
    fail!(TooLarge, "even the smallest groups need {} of memory", units::bytes(least))
}

/// The group of each cell: as many as can be have `size` tiles. Tiles that are near each other get
/// in each other's way most, so cells are swapped until no swap makes the groups more compact.
fn partition(puzzle: &Puzzle, size: usize) -> Vec<Option<usize>> {
    let grid = puzzle.grid();
    let blank = puzzle.goal().blank();
    let mut cells: Vec<u8> = (0..grid.cells() as u8).filter(|&cell| cell != blank).collect();
    // The group that is left short is the one around the blank.
    if blank == 0 {
        cells.reverse();
    }
    while swap_to_compact(grid, &mut cells, size) {}
    let mut groups = vec![None; grid.cells()];
    for (place, &cell) in cells.iter().enumerate() {
        groups[usize::from(cell)] = Some(place / size);
    }
    groups
}

/// Tries each swap between two groups, which are chunks of `cells`. Says whether any was worth keeping.
fn swap_to_compact(grid: Grid, cells: &mut [u8], size: usize) -> bool {
    let mut improved = false;
    for one in 0..cells.len() {
        let group_start = one / size * size;
        for other in 0..group_start {
            let before = spread(grid, cells, size, one) + spread(grid, cells, size, other);
            cells.swap(one, other);
            let after = spread(grid, cells, size, one) + spread(grid, cells, size, other);
            if after < before {
                improved = true;
            } else {
                cells.swap(one, other);
            }
        }
    }
    improved
}

/// The sum of the distances from the cell at one `place` to the rest of its group.
fn spread(grid: Grid, cells: &[u8], size: usize, place: usize) -> u32 {
    let group = cells.chunks(size).nth(place / size).unwrap_or_default();
    group.iter().map(|&other| u32::from(grid.distance(cells[place], other))).sum()
}

fn text(puzzle: &Puzzle, goal: &str, groups: &[Option<usize>]) -> String {
    let width = puzzle.width();
    let height = puzzle.height();
    let reflect = Layout::forbids_reflection(puzzle).is_none();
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
