//! Breadth-first search from the goal, 64 states at a time.
//!
//! Each block has one writer. It keeps a list of its words that the last level reached, and leaves
//! the few moves of large disks as messages, which its neighbours read at the next level.

use bytemuck::Pod;
use rayon::prelude::*;

use super::classes::Classes;
use super::shape::{BLOCK_WORDS, MOST_PAIRS, Shape};
use crate::error::{Result, fail};
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Vectors, Work};

/// One more than an entry's cost, or 0 until it is reached.
pub trait Mark: Pod + Send + Sync + Ord + Into<u16> + TryFrom<usize> {}

impl Mark for u8 {}
impl Mark for u16 {}

/// Some states of one word.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
struct States {
    bits: u64,
    word: u16,
}

/// What one level reached in a block.
#[derive(Default)]
struct Frontier {
    states: Vec<States>,
    /// Those from which a large disk can move, with the number of the pair of pegs.
    leaving: Vec<(u8, States)>,
}

/// Where the messages for one pair of pegs come from.
#[derive(Clone, Copy)]
struct Neighbour<'a> {
    class: usize,
    /// The pair's number there, and the word and the bit here for each one there.
    pair: u8,
    origins: &'a [Vec<u16>; 2],
}

/// Returns the marks of each class's block, and the histogram of all blocks.
pub fn run<M: Mark>(shape: &Shape, classes: &Classes, context: &JobContext<'_>) -> Result<(Buffer<M>, Vec<u64>)> {
    let ([count, words, entries], pairs) = (Shape::sizes(shape.pattern).map(|size| size as usize), shape.clear.len());
    let (mut seen, mut marks) = (Buffer::<u64>::zeroed(count * words)?, Buffer::<M>::zeroed(count * entries)?);
    let origins: Vec<_> = classes
        .renamings
        .iter()
        .map(|renaming| [shape.words, shape.bits].map(|count| renaming.origins(count)))
        .collect();
    let neighbour = |(block, pair): (usize, [usize; 2])| {
        let (class, renaming) = classes.of_block[shape.after(block, shape.disks[2], pair)?];
        let [one, other] = pair.map(|peg| classes.renamings[renaming].peg(peg));
        let pair = shape.pairs().position(|pair| pair == [one.min(other), one.max(other)])? as u8;
        Some(Neighbour { class, pair, origins: &origins[renaming] })
    };
    let neighbours: Vec<_> = classes
        .searched
        .iter()
        .flat_map(|&(block, _)| shape.pairs().map(move |pair| (block, pair)))
        .map(neighbour)
        .collect();
    context.progress.stage("searching", (count * entries) as u64);

    let mut frontiers: Vec<Frontier> = std::iter::repeat_with(Frontier::default).take(count).collect();
    let mut histogram = Vec::new();
    while histogram.is_empty() || frontiers.iter().any(|frontier| !frontier.states.is_empty()) {
        context.go_on()?;
        let level = histogram.len();
        let Ok(mark) = M::try_from(level + 1) else {
            fail!(TooLarge, "the table has costs over {level}, which is more than this builder allows for")
        };
        let blocks = seen.par_chunks_mut(words).zip(marks.par_chunks_mut(entries)).enumerate().with_max_len(16);
        let (next, counts): (_, Vec<u64>) = blocks
            .map_init(Gathered::new, |gathered, (class, (seen, marks))| {
                let neighbours = &neighbours[class * pairs..][..pairs];
                if level == 0 && class == 0 {
                    gathered.add(0, 1);
                } else if frontiers[class].states.is_empty()
                    && neighbours.iter().flatten().all(|other| frontiers[other.class].leaving.is_empty())
                {
                    return (Frontier::default(), 0);
                }
                let (frontier, count) = context.kernel.run(Level {
                    shape,
                    frontiers: &frontiers,
                    class,
                    neighbours,
                    seen,
                    marks,
                    mark,
                    gathered,
                });
                context.progress.advance(count);
                (frontier, count * classes.searched[class].1)
            })
            .unzip();
        frontiers = next;
        histogram.push(counts.into_iter().sum());
    }
    histogram.truncate(histogram.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1));
    Ok((marks, histogram))
}

/// The states of one block that some move leads to.
struct Gathered {
    words: Box<[u64; BLOCK_WORDS]>,
    /// A bit for each word that may not be zero.
    touched: [u64; BLOCK_WORDS / 64],
}

impl Gathered {
    fn new() -> Self {
        Self { words: Box::new([0; _]), touched: [0; _] }
    }

    #[inline(always)]
    fn add(&mut self, word: u16, bits: u64) {
        let word = usize::from(word) % BLOCK_WORDS;
        self.words[word] |= bits;
        self.touched[word / 64] |= u64::from(bits != 0) << (word % 64);
    }
}

/// One level's work on one block.
struct Level<'a, M> {
    shape: &'a Shape,
    frontiers: &'a [Frontier],
    class: usize,
    neighbours: &'a [Option<Neighbour<'a>>],
    seen: &'a mut [u64],
    marks: &'a mut [M],
    mark: M,
    gathered: &'a mut Gathered,
}

impl<M: Mark> Work for Level<'_, M> {
    /// What was reached, and the count of entries that got their marks.
    type Output = (Frontier, u64);

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> Self::Output {
        // With four pegs these are constants, and the loops over them are unrolled.
        match (self.shape.clear.len(), self.shape.shifts.len()) {
            (6, 9) => self.step(vectors, 6, 9),
            (pairs, shifts) => self.step(vectors, pairs.min(MOST_PAIRS), shifts),
        }
    }
}

impl<M: Mark> Level<'_, M> {
    #[inline(always)]
    fn step(self, vectors: impl Vectors, pairs: usize, shifts: usize) -> (Frontier, u64) {
        let Self { shape, frontiers, class, neighbours, seen, marks, mark, gathered } = self;
        let (shifts, clear) = (&shape.shifts[..shifts], &shape.clear[..pairs]);
        let targets = |word: u16| &shape.targets[usize::from(word) * pairs..][..pairs];
        for &States { bits, word } in &frontiers[class].states {
            gathered.add(
                word,
                shifts.iter().fold(0, |moved, &(mask, shift)| moved | (bits & mask) << shift | bits >> shift & mask),
            );
            targets(word).iter().zip(clear).for_each(|(&target, clear)| gathered.add(target, bits & clear));
        }
        for Neighbour { class, pair, origins: [words, places] } in neighbours.iter().flatten() {
            for &(_, States { bits, word }) in frontiers[*class].leaving.iter().filter(|message| message.0 == *pair) {
                gathered.add(words[usize::from(word)], ones(bits).fold(0, |bits, bit| bits | 1 << places[bit]));
            }
        }

        let mut states = Vec::with_capacity(gathered.touched.iter().map(|words| words.count_ones() as usize).sum());
        for (first, touched) in (0..).step_by(64).zip(&mut gathered.touched) {
            for word in ones(std::mem::take(touched)).map(|bit| first + bit) {
                let bits = std::mem::take(&mut gathered.words[word]) & !seen[word];
                seen[word] |= bits;
                states.extend((bits != 0).then_some(States { bits, word: word as u16 }));
            }
        }
        let (mut leaving, mut count, together) = (Vec::new(), 0, shape.words * shape.bits / marks.len());
        for &States { bits, word } in &states {
            for ((pair, &target), clear) in (0..).zip(targets(word)).zip(clear) {
                if target == word && bits & clear != 0 {
                    leaving.push((pair, States { bits: bits & clear, word }));
                }
            }
            let first = usize::from(word) * shape.bits;
            if (together, shape.bits, size_of::<M>()) == (1, 64, 1) {
                let bytes = bytemuck::from_bytes_mut(bytemuck::cast_slice_mut(&mut marks[first..][..64]));
                vectors.fill(bytes, bits, mark.into() as u8);
                count += u64::from(bits.count_ones());
                continue;
            }
            for entry in ones(bits).take(if together < shape.bits { 64 } else { 1 }).map(|bit| (first + bit) / together)
            {
                if marks[entry] == M::zeroed() {
                    (marks[entry], count) = (mark, count + 1);
                }
            }
        }
        (Frontier { states, leaving }, count)
    }
}

#[inline(always)]
fn ones(bits: u64) -> impl Iterator<Item = usize> {
    pdbforge_core::tiles::cells_of(bits).map(usize::from)
}
