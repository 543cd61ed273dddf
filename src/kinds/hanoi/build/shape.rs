//! How states are laid out in bits, and what each move does to them.
//!
//! The placings of the *small* disks are the bits of a word, those of the *middle* disks the words
//! of a block, and those of the *large* disks the blocks. Between each pair of pegs there is one
//! move, of the smallest disk on either. If that is a small one, the move is a masked shift. If
//! not, the bit keeps its place, and goes to another word or to another block.

use pdbforge_core::hanoi::Pattern;

use super::classes::Classes;

/// A block has at most so many words, to stay in the first-level cache.
pub const BLOCK_WORDS: usize = 4096;
pub const MOST_PAIRS: usize = 28;

pub struct Shape {
    pub pattern: Pattern,
    /// The counts of small, middle and large disks.
    pub disks: [u8; 3],
    /// The bits of a word that are used.
    pub bits: usize,
    pub words: usize,
    pub blocks: usize,
    /// Each move of a small disk takes the bits of a mask so far up, or back from there.
    pub shifts: Vec<(u64, u32)>,
    /// For each pair: the bits that have no small disk on either peg.
    pub clear: Vec<u64>,
    /// For each word and pair: the word that the move leads to, or the same one if it is a large disk's.
    pub targets: Vec<u16>,
}

impl Shape {
    fn split(pattern: Pattern) -> [u8; 3] {
        let within =
            |disks: u8, limit: usize| (0..=disks).rfind(|&count| pattern.placings(count) <= limit as u64).unwrap_or(0);
        let small = within(pattern.disks, 64);
        let middle = within(pattern.disks - small, BLOCK_WORDS);
        [small, middle, pattern.disks - small - middle]
    }

    /// The disks that are merged within a block. Any more are merged after the search.
    pub fn merged(pattern: Pattern) -> u8 {
        pattern.merge.min(pattern.disks - Self::split(pattern)[2])
    }

    /// The counts of classes of blocks, and of the words and the marks of one block.
    pub fn sizes(pattern: Pattern) -> [u64; 3] {
        let [small, middle, large] = Self::split(pattern);
        [
            Classes::count(pattern.pegs, large),
            pattern.placings(middle),
            pattern.placings(small + middle - Self::merged(pattern)),
        ]
    }

    pub fn new(pattern: Pattern) -> Self {
        let disks = Self::split(pattern);
        let [bits, words, blocks] = disks.map(|count| pattern.placings(count) as usize);
        let mut shape =
            Self { pattern, disks, bits, words, blocks, shifts: Vec::new(), clear: Vec::new(), targets: Vec::new() };
        let mut masks = [0_u64; 64];
        for pair in shape.pairs() {
            let mut clear = 0;
            for bit in 0..bits {
                match shape.after(bit, disks[0], pair) {
                    Some(target) if target > bit => masks[target - bit] |= 1 << bit,
                    Some(_) => {}
                    None => clear |= 1 << bit,
                }
            }
            shape.clear.push(clear);
        }
        shape.shifts = masks.into_iter().zip(0..).filter(|&(mask, _)| mask != 0).collect();
        let moves = (0..words).flat_map(|word| shape.pairs().map(move |pair| (word, pair)));
        shape.targets = moves.map(|(word, pair)| shape.after(word, disks[1], pair).unwrap_or(word) as u16).collect();
        shape
    }

    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        (1..usize::from(self.pattern.pegs)).flat_map(|high| (0..high).map(move |low| [low, high]))
    }

    /// The placing of so many disks after the move between two pegs, if any of them is on either.
    pub fn after(&self, placing: usize, disks: u8, [low, high]: [usize; 2]) -> Option<usize> {
        let (pegs, mut weight) = (usize::from(self.pattern.pegs), 1);
        for _ in 0..disks {
            match placing / weight % pegs {
                peg if peg == low => return Some(placing + (high - low) * weight),
                peg if peg == high => return Some(placing - (high - low) * weight),
                _ => weight *= pegs,
            }
        }
        None
    }
}
