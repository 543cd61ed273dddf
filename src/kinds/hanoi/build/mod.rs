//! The word-parallel builder for the Towers of Hanoi. `docs/architecture.md` explains the method.

mod classes;
mod search;
mod shape;

use pdbforge_core::format::Encoding;
use pdbforge_core::hanoi::Pattern;

use super::spec;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::payload::{self, Chunks};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe};
use classes::Classes;
use pdbforge_core::units;
use search::Mark;
use shape::Shape;

pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let job = HanoiJob { pattern: spec.pattern, encoding: spec.encoding.clone() };
    if job.standard_length() >= u16::MAX.into() {
        fail!(
            TooLarge,
            "{origin}: the table of {} would have values of {} and more, and none can be over 65,534",
            job.label(),
            units::count(job.standard_length())
        );
    }
    let jobs = spec.layout.method.sizes().iter().map(|_| Box::new(job.clone()) as Box<dyn Job>).collect();
    Ok(DatabaseRecipe { body: spec.layout.to_text(), jobs })
}

#[derive(Clone)]
struct HanoiJob {
    pattern: Pattern,
    encoding: WantedEncoding,
}

impl HanoiJob {
    /// The moves that Frame and Stewart's method takes. The largest cost is at most a few more.
    fn standard_length(&self) -> u64 {
        let three: Vec<u64> = (0..=self.pattern.disks).map(|disks| (1 << disks) - 1).collect();
        let with_another_peg = |fewer: Vec<u64>, _| {
            let mut moves = vec![0];
            for disks in 1..fewer.len() {
                moves.push((0..disks).map(|aside| 2 * moves[aside] + fewer[disks - aside]).min().unwrap_or(0));
            }
            moves
        };
        (3..self.pattern.pegs).fold(three, with_another_peg)[usize::from(self.pattern.disks)]
    }

    /// Whether the search's marks need two bytes. No length that is feasible comes near the edge.
    fn is_deep(&self) -> bool {
        self.standard_length() > 230
    }

    fn build<M: Mark>(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let shape = Shape::new(self.pattern);
        let classes = Classes::new(&shape);
        let (marks, histogram) = search::run::<M>(&shape, &classes, context)?;
        let costs = Costs::new(self.pattern, &classes, &marks);
        let histogram = if costs.together == 1 { histogram } else { costs.histogram() };
        let (encoding, narrowest) = self.encoding.settle(&self.label(), |_| histogram.len() as u32 - 1)?;
        let header = self.recipe().header(encoding, narrowest, self.pattern.entries(), histogram);
        payload::write(&header, &costs, context, output)
    }
}

impl Job for HanoiJob {
    fn label(&self) -> String {
        let merged = if self.pattern.merge > 0 { format!(", {} merged", self.pattern.merge) } else { String::new() };
        format!("{}{merged}", units::counted(self.pattern.disks.into(), "disk"))
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        let usual = if self.standard_length() < 255 { Encoding::Byte } else { Encoding::Word };
        let (entries, encoding) = (self.pattern.entries(), self.encoding.encoding.unwrap_or(usual));
        let [classes, words, marks] = Shape::sizes(self.pattern);
        // The frontier's lists come to about half as much as the bits.
        let search = classes.saturating_mul(12 * words + 400).max(payload::memory(1, entries.min(1 << 56), encoding));
        let memory = search.saturating_add(classes.saturating_mul(marks << u8::from(self.is_deep())));
        Needs {
            entries,
            memory,
            bytes: encoding.bytes(entries.min(1 << 59)) + 4104 + 8 * self.standard_length(),
            ..Needs::default()
        }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        if self.is_deep() { self.build::<u16>(context, output) } else { self.build::<u8>(context, output) }
    }
}

/// Every entry's cost, which is one less than the mark of its image in a searched block.
struct Costs<'a, M> {
    classes: &'a Classes,
    marks: &'a [M],
    per_block: usize,
    /// How many blocks make one entry, if more disks are merged than a block has.
    together: usize,
    /// For each renaming, what it makes of each place in a chunk.
    images: Vec<Vec<u16>>,
}

impl<'a, M: Mark> Costs<'a, M> {
    fn new(pattern: Pattern, classes: &'a Classes, marks: &'a [M]) -> Self {
        let per_block = marks.len() / classes.searched.len();
        let length = per_block.min(pattern.placings(4) as usize);
        let images = classes
            .renamings
            .iter()
            .map(|renaming| (0..length).map(|place| renaming.placing(place) as u16).collect())
            .collect();
        Self {
            classes,
            marks,
            per_block,
            together: pattern.placings(pattern.merge - Shape::merged(pattern)) as usize,
            images,
        }
    }

    /// The least cost in the blocks of one entry, where each block has one mark.
    fn least(&self, blocks: &[(usize, usize)]) -> u16 {
        blocks.iter().map(|&(class, _)| self.marks[class].into() - 1).min().unwrap_or(0)
    }

    fn histogram(&self) -> Vec<u64> {
        let mut histogram = Vec::new();
        for cost in self.classes.of_block.chunks(self.together).map(|blocks| usize::from(self.least(blocks))) {
            histogram.resize(histogram.len().max(cost + 1), 0);
            histogram[cost] += 1;
        }
        histogram
    }
}

impl<M: Mark> Chunks for Costs<'_, M> {
    fn length(&self) -> usize {
        self.images[0].len()
    }

    #[inline(always)]
    fn fill(&self, number: u64, codes: &mut [u16]) {
        if self.together > 1 {
            return codes.fill(self.least(&self.classes.of_block[number as usize * self.together..][..self.together]));
        }
        let (length, first) = (codes.len(), number as usize * codes.len());
        let (class, renaming) = self.classes.of_block[first / self.per_block];
        let chunk = self.classes.renamings[renaming].placing(first % self.per_block / length);
        let marks = &self.marks[class * self.per_block + chunk * length..][..length];
        for (code, &place) in codes.iter_mut().zip(&self.images[renaming]) {
            *code = marks[usize::from(place)].into() - 1;
        }
    }
}
