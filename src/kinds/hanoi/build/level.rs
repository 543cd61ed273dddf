//! One level of the search in one block, which is the builder's inner loop.

use bytemuck::{Pod, Zeroable};

use super::shape::{BLOCK_WORDS, MOST_PAIRS, Shape, Shift};
use crate::error::{Result, fail};
use crate::jobs::kernel::{Vectors, Work};

/// One more than an entry's cost, or 0 until it is reached.
pub trait Mark: Pod + Send + Sync + Ord + Into<u16> + TryFrom<usize> {
    fn of_cost(cost: usize) -> Result<Self> {
        match Self::try_from(cost + 1) {
            Ok(mark) => Ok(mark),
            Err(_) => fail!(TooLarge, "the table has costs over {cost}, which is more than this builder allows for"),
        }
    }
}

impl Mark for u8 {}
impl Mark for u16 {}

/// Some states of one word.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed(2))]
pub struct States {
    pub bits: u64,
    pub word: u16,
}

/// How many states these words have together.
#[inline(always)]
pub fn count_states(words: &[States]) -> u64 {
    words.iter().map(|&States { bits, .. }| u64::from(bits.count_ones())).sum()
}

/// States from which a large disk can move, between the pair of pegs with this number.
#[derive(Clone, Copy)]
struct Message {
    pair: u8,
    states: States,
}

/// What one level reached in a block.
#[derive(Default)]
pub struct Frontier {
    pub states: Vec<States>,
    messages: Vec<Message>,
}

impl Frontier {
    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    pub fn has_messages(&self) -> bool {
        !self.messages.is_empty()
    }
}

/// Undoes a renaming: for each word and each bit of a neighbour's block, the one here.
pub struct Origins {
    pub words: Vec<u16>,
    pub bits: Vec<u16>,
}

/// Where the messages for one pair of pegs come from.
#[derive(Clone, Copy)]
pub struct Neighbour<'a> {
    pub class: usize,
    /// The pair's number there.
    pub pair: u8,
    pub origins: &'a Origins,
}

/// The states of one block that some move leads to. A level leaves it empty again.
pub struct Gathered {
    words: Box<[u64; BLOCK_WORDS]>,
    /// A bit for each word that may not be zero.
    touched: [u64; BLOCK_WORDS / 64],
}

impl Gathered {
    pub fn new() -> Self {
        Self { words: Box::new([0; _]), touched: [0; _] }
    }

    #[inline(always)]
    pub fn add(&mut self, word: u16, bits: u64) {
        // The remainder changes nothing, but spares the bounds checks.
        let word = usize::from(word) % BLOCK_WORDS;
        self.words[word] |= bits;
        self.touched[word / 64] |= u64::from(bits != 0) << (word % 64);
    }

    /// Adds what the moves of small and middle disks make of a block's own states.
    #[inline(always)]
    fn add_moves(&mut self, frontier: &Frontier, moves: Moves<'_>) {
        for &States { bits, word } in &frontier.states {
            let mut shifted = 0;
            for shift in moves.shifts {
                shifted |= shift.apply(bits);
            }
            self.add(word, shifted);
            for (&target, clear) in moves.targets_of(word).iter().zip(moves.clear) {
                self.add(target, bits & clear);
            }
        }
    }

    /// Adds the states that a large disk's move brings from a neighbour's frontier.
    #[inline(always)]
    fn add_messages(&mut self, neighbour: &Neighbour<'_>, frontier: &Frontier) {
        let Origins { words: word_origins, bits: bit_origins } = neighbour.origins;
        for &Message { pair, states: States { bits, word } } in &frontier.messages {
            if pair != neighbour.pair {
                continue;
            }
            let mut renamed = 0;
            for bit in ones(bits) {
                renamed |= 1 << bit_origins[bit];
            }
            self.add(word_origins[usize::from(word)], renamed);
        }
    }

    /// Empties it, and returns the states that had not been seen, which now are.
    #[inline(always)]
    fn take_unseen(&mut self, seen: &mut [u64]) -> Vec<States> {
        let mut states = Vec::with_capacity(self.touched.iter().map(|words| words.count_ones() as usize).sum());
        for (first, touched) in (0..).step_by(64).zip(&mut self.touched) {
            for bit in ones(std::mem::take(touched)) {
                let word = first + bit;
                let bits = std::mem::take(&mut self.words[word]) & !seen[word];
                seen[word] |= bits;
                if bits != 0 {
                    states.push(States { bits, word: word as u16 });
                }
            }
        }
        states
    }
}

/// A shape's move tables, cut to lengths that the compiler may know.
#[derive(Clone, Copy)]
struct Moves<'a> {
    shifts: &'a [Shift],
    clear: &'a [u64],
    targets: &'a [u16],
}

impl<'a> Moves<'a> {
    /// The word that each pair's move leads to.
    #[inline(always)]
    fn targets_of(self, word: u16) -> &'a [u16] {
        let pairs = self.clear.len();
        &self.targets[usize::from(word) * pairs..][..pairs]
    }

    /// Leaves a message for each pair of pegs between which some of these states move a large disk.
    #[inline(always)]
    fn send(self, States { bits, word }: States, messages: &mut Vec<Message>) {
        for ((pair, &target), clear) in (0..).zip(self.targets_of(word)).zip(self.clear) {
            if target == word && bits & clear != 0 {
                messages.push(Message { pair, states: States { bits: bits & clear, word } });
            }
        }
    }
}

/// One level's work on the searched block of one class.
pub struct Level<'a, M> {
    pub shape: &'a Shape,
    /// The last level's, for every class.
    pub frontiers: &'a [Frontier],
    pub class: usize,
    /// One for each pair of pegs, unless no large disk is on either.
    pub neighbours: &'a [Option<Neighbour<'a>>],
    pub seen: &'a mut [u64],
    /// Empty if the search keeps none.
    pub marks: &'a mut [M],
    pub mark: M,
    pub gathered: &'a mut Gathered,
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
        let moves = Moves { shifts: &shape.shifts[..shifts], clear: &shape.clear[..pairs], targets: &shape.targets };
        gathered.add_moves(&frontiers[class], moves);
        for neighbour in neighbours.iter().flatten() {
            gathered.add_messages(neighbour, &frontiers[neighbour.class]);
        }
        let states = gathered.take_unseen(seen);

        let mut messages = Vec::new();
        for &reached in &states {
            moves.send(reached, &mut messages);
        }
        let marked = Marking { shape, states: &states, marks, mark }.run(vectors);
        (Frontier { states, messages }, marked)
    }
}

/// Gives a mark to the entries of some states of one block, unless they have one.
pub struct Marking<'a, M> {
    pub shape: &'a Shape,
    pub states: &'a [States],
    pub marks: &'a mut [M],
    pub mark: M,
}

impl<M: Mark> Work for Marking<'_, M> {
    /// The count of entries that got it. Without marks, each state is taken for an entry.
    type Output = u64;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> u64 {
        let Self { shape, states, marks, mark } = self;
        if marks.is_empty() {
            return count_states(states);
        }
        let states_per_entry = shape.words * shape.bits / marks.len();
        let has_byte_per_bit = states_per_entry == 1 && shape.bits == 64 && size_of::<M>() == 1;
        // Where a whole word lies within one entry, one of its states does for all.
        let states_to_mark = if states_per_entry < shape.bits { 64 } else { 1 };
        let mut marked = 0;
        for &States { bits, word } in states {
            let first = usize::from(word) * shape.bits;
            if has_byte_per_bit {
                let bytes = bytemuck::from_bytes_mut(bytemuck::cast_slice_mut(&mut marks[first..][..64]));
                vectors.fill(bytes, bits, mark.into() as u8);
                marked += u64::from(bits.count_ones());
                continue;
            }
            for bit in ones(bits).take(states_to_mark) {
                let entry = (first + bit) / states_per_entry;
                if marks[entry] == M::zeroed() {
                    marks[entry] = mark;
                    marked += 1;
                }
            }
        }
        marked
    }
}

/// The numbers of the bits that are set, in ascending order.
#[inline(always)]
fn ones(bits: u64) -> impl Iterator<Item = usize> {
    pdbforge_core::tiles::cells_of(bits).map(usize::from)
}
