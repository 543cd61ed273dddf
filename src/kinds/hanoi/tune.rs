//! Candidates for Hanoi: the largest group that fits with each merge, in every way to split the disks by it.

use pdbforge_core::hanoi::{Layout, Method, Puzzle};

use crate::error::Result;
use crate::proposer::{Proposer, Random, Start, Tables};
use crate::wording;

/// Each merged disk makes a table take as many times as long to build as there are pegs.
const MOST_MERGED: u8 = 2;
/// With more, a lookup takes longer than the nodes that it saves.
const MOST_SPLITS: f64 = 10_000.0;

pub struct Candidates {
    puzzle: Puzzle,
    most_partitions: usize,
    partitions_at_start: usize,
    /// Listed at the first request, the last first.
    left: Option<Vec<String>>,
}

impl Candidates {
    pub fn new(start: &Start<'_>) -> Result<Self> {
        let Layout { puzzle, method } = Layout::parse(&start.manifest.body)?;
        let partitions_at_start = match method {
            Method::Static(partitions) => partitions.len(),
            Method::Dynamic(_) => 1,
        };
        Ok(Self { puzzle, most_partitions: start.most_partitions, partitions_at_start, left: None })
    }

    fn list(&self, tables: &mut dyn Tables) -> Vec<String> {
        let mut candidates = Vec::new();
        for merge in 0..=MOST_MERGED {
            let mut largest_first = (merge + 1..=self.puzzle.disks()).rev().map(|size| self.splits(size, merge));
            candidates.extend(largest_first.find(|splits| tables.fits(&splits[0])).unwrap_or_default());
        }
        candidates.reverse();
        candidates
    }

    /// The candidates whose largest group has so many disks.
    fn splits(&self, size: u8, merge: u8) -> Vec<String> {
        let disks: Vec<u8> = (1..=self.puzzle.disks()).collect();
        let from_largest: Vec<&[u8]> = disks.rchunks(size.into()).collect();
        let from_smallest: Vec<&[u8]> = disks.chunks(size.into()).collect();
        let sizes: Vec<u8> = from_largest.iter().map(|group| group.len() as u8).collect();
        let mut splits = vec![partition(&from_largest)];
        if sizes.len() > 1 && self.most_partitions > 1 && !disks.len().is_multiple_of(size.into()) {
            splits.push(partition(&from_largest) + &partition(&from_smallest));
        }
        if sizes.len() > 1 && Method::splits(&sizes) <= MOST_SPLITS {
            splits.push(format!("[dynamic]\nsizes = {sizes:?}\n\n"));
        }
        splits.into_iter().map(|split| format!("{split}[tables]\nmerge = {merge}\n")).collect()
    }
}

fn partition(groups: &[&[u8]]) -> String {
    let groups: Vec<String> = groups.iter().map(|disks| wording::ranges(disks)).collect();
    format!("[[partition]]\ngroups = {groups:?}\n\n")
}

impl Proposer for Candidates {
    fn propose(&mut self, tables: &mut dyn Tables, _: &mut Random) -> Result<Option<String>> {
        let mut left = self.left.take().unwrap_or_else(|| self.list(tables));
        let next = left.pop();
        self.left = Some(left);
        Ok(next)
    }

    fn accept(&mut self) {}

    fn partitions_at_start(&self) -> usize {
        self.partitions_at_start
    }
}
