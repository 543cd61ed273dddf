//! Starter specs: a sensible partition for a board and a budget of memory.

use std::cmp::Reverse;

use pdbforge_core::tiles::{Cells, Grid, Layout, MAX_TILES, Puzzle, arrangements};
use pdbforge_core::units;
use pdbforge_solve::tiles::common_goals;
use rand::SeedableRng;

use super::compact;
use super::picture::picture;
use crate::building::Budget;
use crate::error::{Result, fail};
use crate::proposer::Random;
use crate::spec::Spec;

impl Spec {
    /// A commented spec for a sliding-tile board, with the largest groups that can be built, and then all be
    /// held, in so much `memory`. The `goal` is `blank-last`, `blank-first` or `snail`.
    pub fn starter(name: &str, width: usize, height: usize, goal: &str, memory: u64) -> Result<Self> {
        let (goal, puzzle) = with_named_goal(width, height, goal)?;
        Self::parse(name, &largest_that_fits(&puzzle, goal, memory)?)
    }
}

/// A board's puzzle, and its goal's name as a spec has it.
pub fn with_named_goal(width: usize, height: usize, goal: &str) -> Result<(&'static str, Puzzle)> {
    if Grid::new(width.min(9) as u8, height.min(9) as u8).is_none() {
        fail!(Spec, "a board has 2 to 8 cells each way, not {width}x{height}");
    }
    let named = common_goals(width, height).into_iter().find(|(name, _)| name.eq_ignore_ascii_case(goal));
    let Some((goal, tiles)) = named else {
        fail!(Spec, "there is no goal {goal:?}; it takes blank-last, blank-first and snail");
    };
    Ok((goal, Puzzle::new(width, height, &tiles)?))
}

fn largest_that_fits(puzzle: &Puzzle, goal: &str, memory: u64) -> Result<String> {
    const LETTERS: usize = 26;
    let tiles = puzzle.goal().tiles().len() - 1;
    // Any store can hold scratch files.
    let budget = Budget::new(Some(memory), Some(Default::default()));
    let mut least = 0;
    for size in (tiles.div_ceil(LETTERS)..=tiles.min(MAX_TILES)).rev() {
        // No table takes less than a bit for each placing.
        if arrangements(tiles + 1, size) / 8 > memory.into() && size > tiles.div_ceil(LETTERS) {
            continue;
        }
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

/// Compact groups, of which as many as can have `size` tiles. The one that is left short is near the blank.
fn partition(puzzle: &Puzzle, size: usize) -> Vec<Cells> {
    const TRIES: usize = 8;
    const SWEEPS: u32 = 30;
    let grid = puzzle.grid();
    let blank: Cells = 1 << puzzle.goal().blank();
    let tiles = grid.cells() - 1;
    let sizes: Vec<usize> = (0..tiles).step_by(size).map(|first| size.min(tiles - first)).collect();
    let mut random = Random::seed_from_u64(0);
    let tries = (0..TRIES).map(|_| compact::groups(grid, grid.all() & !blank, &sizes, SWEEPS, &mut random));
    let spread =
        |group: &Cells| compact::spread(grid, if group.count_ones() < size as u32 { group | blank } else { *group });
    let mut groups = tries.min_by_key(|groups| groups.iter().map(spread).sum::<i32>()).unwrap_or_default();
    groups.sort_by_key(|group| (Reverse(group.count_ones()), group.trailing_zeros()));
    groups
}

fn text(puzzle: &Puzzle, goal: &str, groups: &[Cells]) -> String {
    let width = puzzle.width();
    let height = puzzle.height();
    let reflect = Layout::forbids_reflection(puzzle).is_none();
    let mut board = String::new();
    for row in puzzle.goal().tiles().chunks(width) {
        board += &format!("# {}\n", Vec::from_iter(row.iter().map(|tile| format!("{tile:2}"))).join(" "));
    }
    let picture = picture(puzzle.grid(), groups);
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
