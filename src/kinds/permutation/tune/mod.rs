//! Candidates for permutation puzzles: small changes to the best set of groups so far, and now and then a new group.
//!
//! Few puzzles let groups add up, so each is a partition of its own.

mod sight;

use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::coloured::Pattern;
use pdbforge_core::permutation::{Colouring, Groups, Layout, Puzzle, Symmetry};
use rand::Rng;

use super::{group_text, split, symmetries};
use crate::error::{Result, fail};
use crate::proposer::{Proposer, Random, Start, Tables};
use sight::Sight;

/// With more looks, a table takes seconds to open.
const MOST_LOOKS: f64 = 1e6;
/// A group has stopped growing once so many tries in a row have been too large.
const TRIES_TO_GROW: u32 = 4;
/// Where tables have fewer entries in all, a few variants are built and the one with the least η races.
const ENTRIES_TO_COMPARE: f64 = 5e6;
const MOST_VARIANTS: u32 = 4;

#[derive(Clone)]
struct Design {
    groups: Vec<Colouring>,
    is_symmetric: bool,
    has_two_bits: bool,
}

pub struct Candidates {
    puzzle: Puzzle,
    symmetries: Vec<Symmetry>,
    most_bytes: f64,
    most_partitions: usize,
    partitions_at_start: usize,
    /// What is tried before anything random, the last first.
    first: Vec<Design>,
    best: Design,
    last: Design,
}

impl Candidates {
    pub fn new(start: &Start<'_>) -> Result<Self> {
        if start.headers[0].kind == pdbforge_core::permutation::coloured::Pattern::FOLDED_TABLE {
            fail!(
                Unsupported,
                "its tables are folded, and tuning tries only unfolded ones; tune the spec without `fold`"
            );
        }
        let Layout { puzzle, groups } = Layout::parse(&start.manifest.body)?;
        let partitions = groups.pieces();
        let mut own = match groups {
            Groups::Coloured(sums) => sums.partitions.into_iter().flat_map(|partition| partition.groups).collect(),
            Groups::Distinct(_) => {
                Vec::from_iter(partitions.iter().flatten().flat_map(|own| sight::of_pieces(&puzzle, own)))
            }
        };
        own.truncate(start.most_partitions);
        let best =
            Design { groups: own, is_symmetric: true, has_two_bits: start.headers[0].encoding == Encoding::TwoBit };
        let whole = Design { groups: vec![puzzle.colouring().clone()], is_symmetric: true, has_two_bits: false };
        Ok(Self {
            symmetries: symmetries::find(&puzzle),
            puzzle,
            most_bytes: start.most_bytes as f64,
            most_partitions: start.most_partitions,
            partitions_at_start: partitions.len(),
            first: vec![whole, best.clone()],
            last: best.clone(),
            best,
        })
    }

    fn vary(&self, tables: &mut dyn Tables, random: &mut Random) -> Result<Option<Design>> {
        let mut design = self.best.clone();
        let count = design.groups.len();
        let chosen = random.random_range(0..count as u32) as usize;
        let mut start = None;
        match random.random_range(0..100) {
            ..45 => start = Some(design.groups.remove(chosen)),
            45..60 if count < self.most_partitions => {}
            45..70 => drop(design.groups.remove(chosen)),
            70..80 => start = std::mem::take(&mut design.groups).into_iter().nth(chosen),
            80..90 => {
                design = Design { groups: Vec::new(), is_symmetric: true, has_two_bits: random.random_ratio(1, 4) }
            }
            90..95 if count > 1 => {
                design.groups.remove(chosen);
                return Ok(Some(design));
            }
            90..98 => return Ok(Some(Design { has_two_bits: !design.has_two_bits, ..design })),
            _ => return Ok(Some(Design { is_symmetric: !design.is_symmetric, ..design })),
        }
        self.with_group(design, start.as_ref(), tables, random)
    }

    /// With a further group, which is like `start` if there is one, and grows to the bytes that are left or to half.
    fn with_group(
        &self,
        mut design: Design,
        start: Option<&Colouring>,
        tables: &mut dyn Tables,
        random: &mut Random,
    ) -> Result<Option<Design>> {
        let mut room = self.most_bytes - design.groups.iter().map(|group| self.bytes(&design, group)).sum::<f64>();
        room /= if random.random_ratio(1, 5) { 2.0 } else { 1.0 };
        let variants = ((ENTRIES_TO_COMPARE / (2.0 * room)) as u32).clamp(1, MOST_VARIANTS);
        let mut best: Option<(f64, Colouring)> = None;
        for _ in 0..random.random_range(1..=variants) {
            let Some(group) = self.grow(&design, start, room, random) else { continue };
            let alone = self.text(&Design { groups: vec![group.clone()], ..design });
            if !tables.fits(&alone) {
                continue;
            }
            let eta = tables.eta(&alone, (0.75 * self.puzzle.moves().len() as f64).max(1.5))?;
            if best.as_ref().is_none_or(|(least, _)| eta < *least) {
                best = Some((eta, group));
            }
        }
        let Some((_, group)) = best.filter(|(_, group)| !design.groups.contains(group)) else { return Ok(None) };
        design.groups.push(group);
        Ok(Some(design))
    }

    fn grow(&self, design: &Design, start: Option<&Colouring>, room: f64, random: &mut Random) -> Option<Colouring> {
        let fitting = |sight: &Sight<'_>| sight.group().filter(|group| self.bytes(design, group) <= room);
        let mut sight = Sight::new(&self.puzzle, start);
        if start.is_some() {
            for _ in 0..random.random_range(0..=2) {
                sight.see_less(random);
            }
        }
        let mut group = fitting(&sight);
        let mut failures = 0;
        while failures < TRIES_TO_GROW {
            let mut larger = sight.clone();
            larger.see_more(random);
            match fitting(&larger).filter(|own| Some(own) != group.as_ref()) {
                Some(own) => {
                    group = Some(own);
                    sight = larger;
                    failures = 0;
                }
                None => failures += 1,
            }
        }
        group
    }

    /// About those of a group's table, without listing its looks.
    fn bytes(&self, design: &Design, group: &Colouring) -> f64 {
        let symmetries = if design.is_symmetric { &self.symmetries[..] } else { &[] };
        match Pattern::new(&self.puzzle, group, symmetries).map(|pattern| split::choose(&pattern)) {
            Ok(Ok(split)) if split.looks <= MOST_LOOKS => split.entries / if design.has_two_bits { 3.8 } else { 2.0 },
            _ => f64::INFINITY,
        }
    }

    fn text(&self, design: &Design) -> String {
        let symmetry = if design.is_symmetric { "auto" } else { "none" };
        let encoding = if design.has_two_bits { "two-bit" } else { "auto" };
        let partitions = group_text::partitions(&self.puzzle, &design.groups);
        format!("{partitions}[tables]\nsymmetry = \"{symmetry}\"\nencoding = \"{encoding}\"\n")
    }
}

impl Proposer for Candidates {
    fn propose(&mut self, tables: &mut dyn Tables, random: &mut Random) -> Result<Option<String>> {
        let design = match self.first.pop() {
            Some(design) => Some(design),
            None => self.vary(tables, random)?,
        };
        // Even to tell an index's exact size, it must be listed.
        let may_fit =
            |design: &Design| design.groups.iter().all(|own| self.bytes(design, own) <= 2.0 * self.most_bytes);
        let Some(design) = design.filter(may_fit) else { return Ok(None) };
        self.last = design;
        Ok(Some(self.text(&self.last)))
    }

    fn accept(&mut self) {
        self.best = self.last.clone();
    }

    fn partitions_at_start(&self) -> usize {
        self.partitions_at_start
    }
}
