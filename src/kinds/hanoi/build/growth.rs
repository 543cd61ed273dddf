//! The whole Towers of Hanoi, for a census. A packed state is the peg of each disk, the largest disk first.

use std::collections::BTreeSet;

use pdbforge_core::hanoi::{Pattern, Puzzle};

use super::classes::Classes;
use super::level::States;
use super::search::{self, BYTES_PER_CLASS, BYTES_PER_WORD};
use super::shape::{Shape, Sizes};
use crate::error::Result;
use crate::growth::space::{Index, IndexNeeds, Level, Search, Space, set_bits};
use crate::jobs::JobContext;
use crate::jobs::kernel::Kernel;
use crate::jobs::scratch::{Checkpoint, Writer};

/// No larger space has an index.
const MOST_INDEXED: f64 = 1e15;
/// What the list of classes takes for each block.
const BYTES_PER_BLOCK: u64 = 16;

#[derive(Clone, Copy)]
struct Towers(Pattern);

pub fn space(puzzle: &Puzzle) -> Box<dyn Space> {
    Box::new(Towers(Pattern { pegs: puzzle.pegs(), disks: puzzle.disks(), merge: 0 }))
}

impl Space for Towers {
    fn key(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn goal(&self) -> Vec<u8> {
        vec![0; self.0.disks.into()]
    }

    fn add_parents(&self, states: &[u8], parents: &mut Vec<u8>) {
        for state in states.chunks_exact(self.0.disks.into()) {
            // From the smallest disk on, the first on each peg can move to any peg that has no smaller one.
            let mut is_taken = [false; 8];
            for (disk, &peg) in state.iter().enumerate().rev() {
                if std::mem::replace(&mut is_taken[usize::from(peg)], true) {
                    continue;
                }
                for target in (0..self.0.pegs).filter(|&target| !is_taken[usize::from(target)]) {
                    let start = parents.len();
                    parents.extend_from_slice(state);
                    parents[start + disk] = target;
                }
            }
        }
    }

    fn most_parents(&self) -> usize {
        usize::from(self.0.pegs * (self.0.pegs - 1) / 2)
    }

    fn is_reversible(&self) -> bool {
        true
    }

    fn most_states(&self) -> f64 {
        f64::from(self.0.pegs).powi(self.0.disks.into())
    }

    fn write(&self, state: &[u8]) -> String {
        state.iter().map(u8::to_string).collect()
    }

    fn indexes(&self) -> Vec<Box<dyn Index + '_>> {
        if self.most_states() > MOST_INDEXED { Vec::new() } else { vec![Box::new(*self)] }
    }
}

impl Index for Towers {
    fn needs(&self) -> IndexNeeds {
        let sizes = Sizes::of(self.0);
        let memory = sizes.classes * (BYTES_PER_WORD * sizes.words_per_block + BYTES_PER_CLASS + 6 * BYTES_PER_BLOCK);
        IndexNeeds { layout: "hanoi", memory, snapshot_bytes: memory / 2, spills: false }
    }

    fn search(&self, kernel: Kernel, run: &mut dyn FnMut(&mut dyn Search) -> Result<()>) -> Result<()> {
        let shape = &Shape::new(self.0);
        let classes = &Classes::new(self.0.pegs, shape.blocks);
        let origins = search::origins(shape, classes);
        run(&mut Running { shape, classes, search: search::Search::new(shape, classes, &origins, false, kernel)? })
    }
}

/// A snapshot has the last two levels, since no move leads from the last to any earlier one.
struct Running<'a> {
    shape: &'a Shape,
    classes: &'a Classes,
    search: search::Search<'a, u8>,
}

impl Running<'_> {
    /// The key of a snapshot's first frame of the level before the last.
    fn key_of_earlier_level(&self) -> u64 {
        self.classes.list.len() as u64
    }

    /// The first so many states of the frontier that are found, and their renamings.
    fn examples(&self, most: usize) -> Vec<Vec<u8>> {
        let Shape { pattern, words, bits, .. } = *self.shape;
        let mut placings = BTreeSet::new();
        'classes: for (class, frontier) in self.classes.list.iter().zip(&self.search.frontiers) {
            for &States { bits: found, word } in &frontier.states {
                let first = (class.searched_block * words + usize::from(word)) * bits;
                for placing in set_bits(first as u64, found) {
                    placings.extend(self.classes.renamings.iter().map(|renaming| renaming.placing(placing as usize)));
                }
                if placings.len() >= most {
                    break 'classes;
                }
            }
        }
        let peg = |placing: usize, disk: u8| (placing as u64 / pattern.placings(disk) % u64::from(pattern.pegs)) as u8;
        let packed = |placing| (0..pattern.disks).rev().map(|disk| peg(placing, disk)).collect();
        placings.into_iter().take(most).map(packed).collect()
    }
}

impl Search for Running<'_> {
    fn advance(
        &mut self,
        level: usize,
        examples: usize,
        snapshot: Option<&Writer>,
        _: &JobContext<'_>,
    ) -> Result<Level> {
        if let Some(snapshot) = snapshot {
            self.search.save(snapshot, self.key_of_earlier_level())?;
        }
        self.search.expand(level, None)?;
        if let Some(snapshot) = snapshot {
            self.search.save(snapshot, 0)?;
        }
        Ok(Level { count: self.search.marked, examples: self.examples(examples) })
    }

    fn restore(&mut self, level: usize, snapshot: &Checkpoint) -> Result<()> {
        self.search.expand(level, Some((snapshot, self.key_of_earlier_level())))?;
        self.search.expand(level, Some((snapshot, 0)))
    }
}
