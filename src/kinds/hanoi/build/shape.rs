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
/// Those of eight pegs.
pub const MOST_PAIRS: usize = 28;

/// Two pegs, the lower first.
pub type Pair = [usize; 2];

/// How many disks there are of each size.
#[derive(Clone, Copy)]
struct Disks {
    small: u8,
    middle: u8,
    large: u8,
}

impl Disks {
    fn of(pattern: Pattern) -> Self {
        let most_within =
            |disks: u8, limit: usize| (0..=disks).rfind(|&count| pattern.placings(count) <= limit as u64).unwrap_or(0);
        let small = most_within(pattern.disks, 64);
        let middle = most_within(pattern.disks - small, BLOCK_WORDS);
        Self { small, middle, large: pattern.disks - small - middle }
    }
}

/// The disks that are merged within a block. Any more are merged after the search.
pub fn merged_in_block(pattern: Pattern) -> u8 {
    pattern.merge.min(pattern.disks - Disks::of(pattern).large)
}

/// How much a search holds. This is known without setting one up.
pub struct Sizes {
    pub classes: u64,
    pub words_per_block: u64,
    pub marks_per_block: u64,
}

impl Sizes {
    pub fn of(pattern: Pattern) -> Self {
        let Disks { small, middle, large } = Disks::of(pattern);
        Self {
            classes: Classes::count(pattern.pegs, large),
            words_per_block: pattern.placings(middle),
            marks_per_block: pattern.placings(small + middle - merged_in_block(pattern)),
        }
    }

    /// Those of all searched blocks.
    pub fn words(&self) -> u64 {
        self.classes.saturating_mul(self.words_per_block)
    }
}

/// Moves of small disks, which take the bits of a mask so far up, or back from there.
#[derive(Clone, Copy)]
pub struct Shift {
    mask: u64,
    distance: u32,
}

impl Shift {
    /// The states of a word that these moves lead to.
    #[inline(always)]
    pub fn apply(self, bits: u64) -> u64 {
        (bits & self.mask) << self.distance | bits >> self.distance & self.mask
    }
}

/// The layout of one pattern's states, with its move tables.
pub struct Shape {
    pub pattern: Pattern,
    disks: Disks,
    /// The bits of a word that are used.
    pub bits: usize,
    /// The words of a block.
    pub words: usize,
    pub blocks: usize,
    pub pairs: Vec<Pair>,
    pub shifts: Vec<Shift>,
    /// For each pair: the bits that have no small disk on either peg.
    pub clear: Vec<u64>,
    /// For each word and pair: the word that the move leads to, or the same one if it is a large disk's.
    pub targets: Vec<u16>,
}

impl Shape {
    pub fn new(pattern: Pattern) -> Self {
        let disks = Disks::of(pattern);
        let mut pairs = Vec::new();
        for high in 1..usize::from(pattern.pegs) {
            pairs.extend((0..high).map(|low| [low, high]));
        }
        let mut shape = Self {
            pattern,
            disks,
            bits: pattern.placings(disks.small) as usize,
            words: pattern.placings(disks.middle) as usize,
            blocks: pattern.placings(disks.large) as usize,
            pairs,
            shifts: Vec::new(),
            clear: Vec::new(),
            targets: Vec::new(),
        };
        shape.list_small_moves();
        shape.list_middle_moves();
        shape
    }

    fn list_small_moves(&mut self) {
        let mut masks_by_distance = [0_u64; 64];
        for &pair in &self.pairs {
            let mut clear = 0;
            for bit in 0..self.bits {
                match self.after(bit, self.disks.small, pair) {
                    Some(target) if target > bit => masks_by_distance[target - bit] |= 1 << bit,
                    Some(_) => {}
                    None => clear |= 1 << bit,
                }
            }
            self.clear.push(clear);
        }
        for (distance, mask) in (0..).zip(masks_by_distance) {
            if mask != 0 {
                self.shifts.push(Shift { mask, distance });
            }
        }
    }

    fn list_middle_moves(&mut self) {
        for word in 0..self.words {
            for &pair in &self.pairs {
                let target = self.after(word, self.disks.middle, pair).unwrap_or(word);
                self.targets.push(target as u16);
            }
        }
    }

    /// The block after a large disk's move between two pegs, if there is one on either.
    pub fn block_after(&self, block: usize, pair: Pair) -> Option<usize> {
        self.after(block, self.disks.large, pair)
    }

    /// The placing of so many disks after the move between two pegs, if any of them is on either.
    fn after(&self, placing: usize, disks: u8, [low, high]: Pair) -> Option<usize> {
        let pegs = usize::from(self.pattern.pegs);
        let mut weight = 1;
        for _ in 0..disks {
            let peg = placing / weight % pegs;
            if peg == low {
                return Some(placing + (high - low) * weight);
            }
            if peg == high {
                return Some(placing - (high - low) * weight);
            }
            weight *= pegs;
        }
        None
    }
}
