//! The lines that a Hanoi database adds to its manifest.

use super::pattern::Pattern;
use super::puzzle::Puzzle;
use crate::error::ensure_sound;
use crate::format::{Encoding, Header, Lines};
use crate::{Error, Id, Result};

/// A puzzle, and how its table's values combine.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The pegs and disks.
    pub puzzle: Puzzle,
    /// How the estimate is made.
    pub method: Method,
}

/// The two kinds of database.
#[derive(Clone, Debug)]
pub enum Method {
    /// Partitions, each of groups of ascending disks. The largest sum is the estimate.
    Static(Vec<Vec<Vec<u8>>>),
    /// The largest sum over every split of the disks into groups of these sizes.
    Dynamic(Vec<u8>),
}

impl Method {
    /// No dynamic database has more splits.
    pub const MOST_SPLITS: f64 = 1e7;

    /// The disks in each group, in the spec's order.
    pub fn sizes(&self) -> Vec<u8> {
        match self {
            Self::Static(partitions) => partitions.iter().flatten().map(|group| group.len() as u8).collect(),
            Self::Dynamic(sizes) => sizes.clone(),
        }
    }

    /// The ways to split disks into groups of these sizes.
    pub fn splits(sizes: &[u8]) -> f64 {
        // The factorial of all the disks, over that of each size.
        let mut splits = 1.0;
        let mut disks = 0.0;
        for &size in sizes {
            for place in 1..=size {
                disks += 1.0;
                splits *= disks / f64::from(place);
            }
        }
        splits
    }
}

impl Layout {
    /// The body of the manifest.
    pub fn to_text(&self) -> String {
        let method = match &self.method {
            Method::Static(partitions) => Lines::partitions_text(partitions),
            Method::Dynamic(sizes) => Lines::line("dynamic", sizes),
        };
        Lines::line("towers", [self.puzzle.pegs(), self.puzzle.disks()]) + &method
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let mut lines = Lines::new(body);
        let [pegs, disks] = lines.exactly("towers")?;
        let puzzle = Puzzle::new(pegs, disks).map_err(|error| Error::damaged(error.to_string()))?;
        let method = if lines.at("dynamic") {
            let sizes: Vec<u8> = lines.many("dynamic")?;
            let total: usize = sizes.iter().map(|&size| usize::from(size)).sum();
            let fit = !sizes.contains(&0) && total == disks;
            ensure_sound!(fit && Method::splits(&sizes) <= Method::MOST_SPLITS, "it splits {disks} disks as {sizes:?}");
            Method::Dynamic(sizes)
        } else {
            Method::Static(lines.partitions(1..=puzzle.disks())?)
        };
        lines.end()?;
        let layout = Self { puzzle, method };
        Lines::expect_same(body, &layout.to_text())?;
        Ok(layout)
    }

    /// Refuses anything but the table of the largest group, once for each group.
    pub(super) fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        let sizes = self.method.sizes();
        let have_one_table = tables.len() == sizes.len() && tables.iter().all(|&(id, _)| id == tables[0].0);
        ensure_sound!(have_one_table, "its groups do not all have one table");
        let (id, header) = tables[0];
        header.check_kind(Pattern::TABLE)?;
        let pattern = Pattern::parse(&header.description)?;
        let serves = pattern.pegs == self.puzzle.pegs()
            && Some(pattern.disks) == sizes.into_iter().max()
            && header.encoding != Encoding::Bit;
        ensure_sound!(serves, "table {id:.12} does not serve its groups");
        header.check_entries(pattern.entries())
    }
}
