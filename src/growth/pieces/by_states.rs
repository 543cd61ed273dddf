//! A census that numbers each state by itself, for a space with too few distinct pieces to fill a block.
//!
//! A state has two bits, *reached* and *marked*. The frontier has both, and the older levels only the first. The level in
//! hand has only the second, until it ends.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::memory::prefetch;

use super::packing::Packing;
use crate::blocks::{Fans, Numbering, Space};
use crate::error::Result;
use crate::growth::space::{Index, IndexNeeds, Least, Level, Search, set_bits};
use crate::jobs::JobContext;
use crate::jobs::kernel::{Kernel, Vectors, Work};
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::parallel::{self, Grain};

/// A part is a thread's task, and a frame of a snapshot.
const WORDS_PER_PART: usize = 1 << 12;
/// The numbers of about so many parents are found before any of their bits is read, so that those loads overlap.
const PARENTS_PER_BATCH: usize = 64;

pub struct ByStates<'a> {
    pub space: &'a Space,
    pub inverses: &'a Fans,
    pub packing: &'a Packing,
}

/// The bits of 64 states.
#[derive(Default)]
struct Word {
    reached: u64,
    marked: AtomicU64,
}

impl Index for ByStates<'_> {
    fn needs(&self) -> IndexNeeds {
        let bytes = (self.space.arrangements() / 4.0) as u64 + size_of::<Word>() as u64;
        IndexNeeds { layout: "states", memory: bytes, snapshot_bytes: bytes, spills: false }
    }

    fn search(&self, _: Kernel, run: &mut dyn FnMut(&mut dyn Search) -> Result<()>) -> Result<()> {
        let numbering = Numbering::new(self.space);
        let words = (0..numbering.count().div_ceil(64)).map(|_| Word::default()).collect();
        run(&mut Running { index: self, numbering, words })
    }
}

struct Running<'a> {
    index: &'a ByStates<'a>,
    numbering: Numbering,
    words: Vec<Word>,
}

impl Search for Running<'_> {
    fn advance(
        &mut self,
        level: usize,
        examples: usize,
        snapshot: Option<&Writer>,
        context: &JobContext<'_>,
    ) -> Result<Level> {
        let parts = self.words.len().div_ceil(WORDS_PER_PART);
        context.progress.stage(&format!("distance {level}"), parts as u64);
        if level == 0 {
            self.mark(&[self.numbering.number(&self.index.space.goal())]);
        }
        parallel::try_for_each(0..parts, Grain::AtMost(8), |part| {
            context.kernel.run(Expand { search: self, part, context })?;
            context.progress.advance(1);
            Ok(())
        })?;

        let least = Least::new(examples);
        let total = AtomicU64::new(0);
        parallel::try_for_each(self.words.chunks_mut(WORDS_PER_PART).enumerate(), Grain::Any, |(part, words)| {
            total.fetch_add(context.kernel.run(Settle(words)), Relaxed);
            let first = (part * WORDS_PER_PART * 64) as u64;
            let firsts = (first..).step_by(64);
            least
                .offer(first, firsts.zip(&*words).flat_map(|(first, word)| set_bits(first, word.marked.load(Relaxed))));
            let Some(snapshot) = snapshot else { return Ok(()) };
            let bits: Vec<u64> = words.iter().flat_map(|word| [word.reached, word.marked.load(Relaxed)]).collect();
            snapshot.put_unless_zeros(part as u64, &bits)
        })?;

        let mut examples = Vec::new();
        for number in least.into_numbers() {
            let mut state = self.index.space.goal();
            self.numbering.state(number, &mut state);
            examples.push(self.index.packing.packed(state));
        }
        Ok(Level { count: total.into_inner(), examples })
    }

    fn restore(&mut self, _: usize, snapshot: &Checkpoint) -> Result<()> {
        parallel::try_for_each(self.words.chunks_mut(WORDS_PER_PART).enumerate(), Grain::Any, |(part, words)| {
            let mut bits = vec![0; 2 * words.len()];
            snapshot.get_or_zeros(part as u64, &mut bits)?;
            for (word, &[reached, marked]) in words.iter_mut().zip(bits.as_chunks().0) {
                *word = Word { reached, marked: AtomicU64::new(marked) };
            }
            Ok(())
        })
    }
}

impl Running<'_> {
    /// Adds those of some states to the level in hand that have not been reached.
    #[inline(always)]
    fn mark(&self, numbers: &[u64]) {
        for number in numbers {
            let word = &self.words[(number / 64) as usize];
            let bit = 1 << (number % 64);
            // A load is much cheaper than an atomic write, and often shows that none is needed.
            if (word.reached | word.marked.load(Relaxed)) & bit == 0 {
                word.marked.fetch_or(bit, Relaxed);
            }
        }
    }
}

/// Marks the parents of one part's frontier.
struct Expand<'a> {
    search: &'a Running<'a>,
    part: usize,
    context: &'a JobContext<'a>,
}

impl Work for Expand<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> Result<()> {
        let Running { index, numbering, words } = self.search;
        let mut state = index.space.goal();
        let mut lanes = index.inverses.children();
        let mut parents = Vec::new();
        for (at, word) in words.iter().enumerate().skip(self.part * WORDS_PER_PART).take(WORDS_PER_PART) {
            for number in set_bits(64 * at as u64, word.reached & word.marked.load(Relaxed)) {
                numbering.state(number, &mut state);
                for fan in index.inverses.of(&state) {
                    index.inverses.apply(fan, &state, &mut lanes);
                    for &parent in &numbering.numbers(&lanes, fan.moves)[..fan.moves] {
                        prefetch(words, (parent / 64) as usize);
                        parents.push(parent);
                    }
                }
                if parents.len() >= PARENTS_PER_BATCH {
                    self.context.go_on()?;
                    self.search.mark(&parents);
                    parents.clear();
                }
            }
        }
        self.search.mark(&parents);
        Ok(())
    }
}

/// Makes the level in hand the frontier, in one part.
struct Settle<'a>(&'a mut [Word]);

impl Work for Settle<'_> {
    /// The count of that level's states.
    type Output = u64;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> u64 {
        let mut count = 0;
        for word in self.0 {
            let marked = word.marked.get_mut();
            *marked &= !word.reached;
            word.reached |= *marked;
            count += u64::from(marked.count_ones());
        }
        count
    }
}
