//! Makes partitions that fit a design's budget, and picks among them by η.
//!
//! A group that is an image of one that the design has costs no bytes, so a new partition starts from some of those.

use pdbforge_core::tiles::{Cells, MAX_TILES, Puzzle, arrangements, cells_of};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::design::{Design, Partition, tidy};
use crate::error::Result;
use crate::kinds::tiles::compact;
use crate::proposer::{Random, Tables};

/// A partition is changed, to lower its η, about as often as it takes to build tables of so many placings.
const PLACINGS_TO_CLIMB: u128 = 12_000_000;
const MOST_STEPS: u128 = 16;
/// One whose η is so many times that of the best's first partition is not worth a race.
const HOPELESS: f64 = 4.0;

pub struct Maker<'a> {
    pub puzzle: &'a Puzzle,
    pub most_bytes: u64,
    pub tables: &'a mut dyn Tables,
    pub random: &'a mut Random,
    pub best: Option<&'a Design>,
}

impl Maker<'_> {
    pub fn fits(&mut self, design: &Design) -> bool {
        let is_possible = |group: &Cells| group.count_ones() as usize <= self.largest_group(design);
        design.partitions.iter().flatten().all(is_possible) && self.tables.fits(&design.text(self.puzzle.grid()))
    }

    pub fn with_new_partition(&mut self, mut design: Design) -> Result<Option<Design>> {
        let shared = self.pack_images(&design);
        let free = self.tile_cells() & !shared.iter().sum::<Cells>();
        let last = design.partitions.len();
        design.partitions.push(Vec::new());
        // Mostly as large as will fit, but sometimes with room for further partitions.
        let mut to_pass = *[0, 0, 0, 0, 1, 2, 3, 5].choose(self.random).unwrap_or(&0);
        for sizes in ways_to_cut(free.count_ones() as usize, self.largest_group(&design)) {
            let sweeps = self.random.random_range(1..=6);
            let own = compact::groups(self.puzzle.grid(), free, &sizes, sweeps, self.random);
            design.partitions[last] = tidy([&shared[..], &own].concat());
            if !self.fits(&design) {
                continue;
            }
            if to_pass == 0 || sizes.is_empty() {
                return self.climb(design, last);
            }
            to_pass -= 1;
        }
        Ok(None)
    }

    pub fn with_changed_partition(&mut self, mut design: Design, number: usize) -> Result<Option<Design>> {
        for _ in 0..self.random.random_range(1..=2) {
            design.partitions[number] = self.changed(&design.partitions[number]);
        }
        if self.fits(&design) { self.climb(design, number) } else { Ok(None) }
    }

    fn tile_cells(&self) -> Cells {
        self.puzzle.grid().all() & !(1 << self.puzzle.home(0))
    }

    /// No larger one's table can fit.
    fn largest_group(&self, design: &Design) -> usize {
        let cells = self.puzzle.grid().cells();
        let most_placings = u128::from(self.most_bytes) * design.form.placings_per_byte();
        (1..cells.min(MAX_TILES + 1)).rfind(|&tiles| arrangements(cells, tiles) <= most_placings).unwrap_or(1)
    }

    /// Some images of a design's groups that share no cell: the best of a few tries at covering the board.
    fn pack_images(&mut self, design: &Design) -> Partition {
        let grid = self.puzzle.grid();
        let mut images = Vec::new();
        for &group in design.partitions.iter().flatten() {
            let image = |symmetry| cells_of(group).map(|cell| 1 << grid.image(symmetry, cell)).sum::<Cells>();
            images.extend(grid.symmetries().map(image).filter(|image| image & !self.tile_cells() == 0));
        }
        let most_groups =
            self.random.random_range(0..=2 * design.partitions.first().map_or(0, Vec::len) as u32) as usize;
        let mut best = Partition::new();
        for _ in 0..self.random.random_range(1..=12) {
            images.shuffle(self.random);
            let mut packed = Partition::new();
            for &image in &images {
                if packed.len() < most_groups && packed.iter().all(|group| group & image == 0) {
                    packed.push(image);
                }
            }
            let pairs = |groups: &Partition| groups.iter().map(|group| group.count_ones().pow(2)).sum::<u32>();
            if pairs(&packed) > pairs(&best) {
                best = packed;
            }
        }
        best
    }

    /// With a tile moved to a group beside it, and mostly with one of that group's in return.
    fn changed(&mut self, partition: &Partition) -> Partition {
        let grid = self.puzzle.grid();
        let mut groups = partition.clone();
        groups.extend(cells_of(self.tile_cells() & !partition.iter().sum::<Cells>()).map(|cell| 1 << cell));
        let [from, to] = [(); 2].map(|()| self.random.random_range(0..groups.len() as u32) as usize);
        let is_swap = self.random.random_ratio(3, 4);
        // Now and then a group that is in two pieces is the better one.
        let may_be_apart = self.random.random_ratio(1, 8);
        let mut one_beside = |own: Cells, other: Cells| {
            let beside = if may_be_apart { own } else { own & grid.around(other) };
            Vec::from_iter(cells_of(beside)).choose(self.random).map_or(0, |cell| 1 << cell)
        };
        let given = one_beside(groups[from], groups[to]);
        let taken = if is_swap && given != 0 { one_beside(groups[to], groups[from] & !given) } else { 0 };
        groups[from] ^= given | taken;
        groups[to] ^= given | taken;
        tidy(groups)
    }

    /// Changes one partition a few times, wherever that lowers its η. Gives the design, if it is worth a race.
    fn climb(&mut self, mut design: Design, number: usize) -> Result<Option<Design>> {
        let cells = self.puzzle.grid().cells();
        let largest = design.partitions[number].iter().map(|group| group.count_ones() as usize).max().unwrap_or(1);
        let most_steps = (PLACINGS_TO_CLIMB / arrangements(cells, largest)).min(MOST_STEPS) as u32;
        let mut eta = self.eta(&design, number)?;
        for _ in 0..self.random.random_range(0..=most_steps) {
            let mut other = design.clone();
            other.partitions[number] = self.changed(&design.partitions[number]);
            if !self.fits(&other) {
                continue;
            }
            let other_eta = self.eta(&other, number)?;
            if other_eta < eta {
                design = other;
                eta = other_eta;
            }
        }
        let is_repeat = design.partitions.iter().filter(|&own| *own == design.partitions[number]).count() > 1;
        let best = self.best.filter(|best| best.form == design.form && self.fits(best));
        let is_hopeless = match best {
            Some(best) => eta > HOPELESS * self.eta(best, 0)?,
            None => false,
        };
        Ok(Some(design).filter(|_| !is_repeat && !is_hopeless))
    }

    /// That of one partition, as if its groups and its other tiles were independent.
    fn eta(&mut self, design: &Design, number: usize) -> Result<f64> {
        let grid = self.puzzle.grid();
        let partition = &design.partitions[number];
        // About the mean count of moves from a cell, less the one that leads back.
        let branching = (3.1 - 2.0 / f64::from(grid.width()) - 2.0 / f64::from(grid.height())).max(1.2);
        let mut eta = self.tables.eta(&design.only(partition).text(grid), branching)?;
        for home in cells_of(self.tile_cells() & !partition.iter().sum::<Cells>()) {
            let share = |cell| branching.powi(-i32::from(grid.distance(cell, home)));
            eta *= cells_of(grid.all()).map(share).sum::<f64>() / grid.cells() as f64;
        }
        Ok(eta)
    }
}

/// Sizes of groups that add up to so many tiles, from those with the largest tables down. Each has some groups of one
/// size, then groups that are one smaller, and last what is left.
fn ways_to_cut(tiles: usize, largest: usize) -> Vec<Vec<usize>> {
    let mut ways = Vec::new();
    for size in (2..=largest.min(tiles)).rev() {
        for count in (1..=tiles / size).rev() {
            let mut sizes = vec![size; count];
            let rest = tiles - size * count;
            sizes.extend((0..rest).step_by(size - 1).map(|first| (size - 1).min(rest - first)));
            ways.push(sizes);
        }
    }
    ways.push(vec![1; tiles]);
    ways
}
