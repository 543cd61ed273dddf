//! Candidates for sliding tiles: small changes to the best set of partitions so far, and now and then a new one.

mod design;
mod partitions;

use pdbforge_core::tiles::{Layout, Puzzle};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::error::Result;
use crate::proposer::{Proposer, Random, Start, Tables};
use design::{Design, Form};
use partitions::Maker;

/// From so many cells on, no search gets near a solution.
const TOO_MANY_CELLS: usize = 36;

pub struct Candidates {
    puzzle: Puzzle,
    most_bytes: u64,
    most_partitions: usize,
    partitions_at_start: usize,
    /// What is tried before anything random, the last first.
    first: Vec<Design>,
    best: Option<Design>,
    last: Option<Design>,
}

impl Candidates {
    pub fn new(start: &Start<'_>) -> Result<Self> {
        let layout = Layout::parse(&start.manifest.body)?;
        let own = Design::of(&layout, start.headers)?;
        let partitions_at_start = own.as_ref().map_or(1, |own| own.partitions.len());
        let best = own.filter(|own| own.partitions.len() <= start.most_partitions);
        let reflect = Layout::forbids_reflection(&layout.puzzle).is_none();
        let mut first = Vec::new();
        if let Some(own) = &best {
            first.extend(Form::ALL.map(|form| Design { form, reflect, ..own.clone() }));
        }
        let Start { most_bytes, most_partitions, .. } = *start;
        Ok(Self { puzzle: layout.puzzle, most_bytes, most_partitions, partitions_at_start, first, best, last: None })
    }

    fn vary(&self, maker: &mut Maker<'_>) -> Result<Option<Design>> {
        let reflect = Layout::forbids_reflection(&self.puzzle).is_none();
        let form = *Form::ALL.choose(maker.random).expect("there are forms");
        let best = self.best.clone().filter(|best| maker.fits(best));
        let (Some(mut design), choice @ 10..) = (best, maker.random.random_range(0..100)) else {
            return maker.with_new_partition(Design { partitions: Vec::new(), reflect, form });
        };
        let count = design.partitions.len();
        let chosen = maker.random.random_range(0..count as u32) as usize;
        match choice {
            ..40 if count < self.most_partitions => maker.with_new_partition(design),
            ..60 => {
                design.partitions.remove(chosen);
                maker.with_new_partition(design)
            }
            60..88 => maker.with_changed_partition(design, chosen),
            88..94 => {
                design.partitions.remove(chosen);
                Ok(Some(design).filter(|_| count > 1))
            }
            94..98 => {
                design.form = form;
                while design.partitions.len() > 1 && !maker.fits(&design) {
                    design.partitions.pop();
                }
                Ok(Some(design))
            }
            _ => Ok(Some(Design { reflect: reflect && !design.reflect, ..design })),
        }
    }
}

impl Proposer for Candidates {
    fn propose(&mut self, tables: &mut dyn Tables, random: &mut Random) -> Result<Option<String>> {
        let mut maker =
            Maker { puzzle: &self.puzzle, most_bytes: self.most_bytes, tables, random, best: self.best.as_ref() };
        self.last = match self.first.pop() {
            Some(design) => Some(design),
            None => self.vary(&mut maker)?,
        };
        Ok(self.last.as_ref().map(|design| design.text(self.puzzle.grid())))
    }

    fn accept(&mut self) {
        self.best = self.last.take();
    }

    fn partitions_at_start(&self) -> usize {
        self.partitions_at_start
    }

    fn is_too_hard(&self) -> bool {
        self.puzzle.grid().cells() >= TOO_MANY_CELLS
    }
}
