//! Cuts some cells into compact groups, since tiles that belong near each other get in each other's way most.
//!
//! It swaps cells between groups, and at first accepts swaps that make them a little less compact (Dueck and Scheuer's
//! threshold accepting). It counts in whole numbers, so every machine finds the same.

use pdbforge_core::tiles::{Cells, Grid, cells_of};
use rand::Rng;
use rand::seq::SliceRandom;

const FIRST_THRESHOLD: i32 = 24;

/// Groups of these sizes, which add up to the count of `cells`. More `sweeps` make them more compact and less varied.
pub fn groups(grid: Grid, cells: Cells, sizes: &[usize], sweeps: u32, random: &mut impl Rng) -> Vec<Cells> {
    let mut members: Vec<u8> = cells_of(cells).collect();
    members.shuffle(random);
    let owners: Vec<usize> = sizes.iter().enumerate().flat_map(|(group, &size)| vec![group; size]).collect();
    let mut moments = vec![Moments::default(); sizes.len()];
    for (&cell, &group) in members.iter().zip(&owners) {
        moments[group] = moments[group].with(grid, cell, 1);
    }

    let count = members.len() as u32;
    for threshold in (0..=FIRST_THRESHOLD).rev() {
        for _ in 0..sweeps * count {
            let [one, other] = [(); 2].map(|()| random.random_range(0..count) as usize);
            let [first, second] = [moments[owners[one]], moments[owners[other]]];
            let new_first = first.with(grid, members[one], -1).with(grid, members[other], 1);
            let new_second = second.with(grid, members[other], -1).with(grid, members[one], 1);
            let change = new_first.spread() + new_second.spread() - first.spread() - second.spread();
            if owners[one] != owners[other] && change <= threshold {
                moments[owners[one]] = new_first;
                moments[owners[other]] = new_second;
                members.swap(one, other);
            }
        }
    }

    let mut groups = vec![0; sizes.len()];
    for (cell, group) in members.into_iter().zip(owners) {
        groups[group] |= 1 << cell;
    }
    groups
}

/// The sum of the squared distances between each two of some cells.
pub fn spread(grid: Grid, cells: Cells) -> i32 {
    cells_of(cells).fold(Moments::default(), |moments, cell| moments.with(grid, cell, 1)).spread()
}

/// Sums over a group's cells, from which its spread follows.
#[derive(Clone, Copy, Default)]
struct Moments {
    count: i32,
    rows: i32,
    columns: i32,
    squares: i32,
}

impl Moments {
    /// With a cell more or, if the `sign` is -1, less.
    fn with(self, grid: Grid, cell: u8, sign: i32) -> Self {
        let row = i32::from(cell / grid.width());
        let column = i32::from(cell % grid.width());
        Self {
            count: self.count + sign,
            rows: self.rows + sign * row,
            columns: self.columns + sign * column,
            squares: self.squares + sign * (row * row + column * column),
        }
    }

    fn spread(self) -> i32 {
        self.count * self.squares - self.rows * self.rows - self.columns * self.columns
    }
}
