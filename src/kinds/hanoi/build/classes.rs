//! Renaming pegs 1 to 3 changes no cost, so of the blocks that differ only by that, one is searched.

/// The orders of the first four pegs that leave the goal in place. The first two serve three pegs.
const ORDERS: [[usize; 4]; 6] = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]];

/// A new name for each peg.
#[derive(Clone, Copy)]
pub struct Renaming {
    names: [usize; 4],
    pegs: usize,
}

impl Renaming {
    fn all(pegs: u8) -> Vec<Self> {
        let orders = if pegs == 3 { &ORDERS[..2] } else { &ORDERS[..] };
        orders.iter().map(|&names| Self { names, pegs: pegs.into() }).collect()
    }

    /// A peg's new name. Those after the fourth keep theirs.
    pub fn peg(self, peg: usize) -> usize {
        self.names.get(peg).copied().unwrap_or(peg)
    }

    /// A placing of any number of disks, renamed. Peg 0 keeps its name, so leading zeros do too.
    pub fn placing(self, placing: usize) -> usize {
        if placing == 0 { 0 } else { self.placing(placing / self.pegs) * self.pegs + self.peg(placing % self.pegs) }
    }

    /// The placing that is renamed to each of the first `count`.
    pub fn origins(self, count: usize) -> Vec<u16> {
        let mut origins = vec![0; count];
        for placing in 0..count {
            origins[self.placing(placing)] = placing as u16;
        }
        origins
    }
}

/// The blocks that are renamings of each other.
pub struct Class {
    /// The least of them, which is the one that is searched.
    pub searched_block: usize,
    /// How many there are.
    pub blocks: u64,
}

/// A block's class, and the number of the renaming that takes it to that one's searched block.
#[derive(Clone, Copy)]
pub struct Membership {
    pub class: usize,
    pub renaming: usize,
}

/// All blocks, sorted into classes.
pub struct Classes {
    pub renamings: Vec<Renaming>,
    pub list: Vec<Class>,
    pub of_block: Vec<Membership>,
}

impl Classes {
    pub fn new(pegs: u8, blocks: usize) -> Self {
        let renamings = Renaming::all(pegs);
        let mut list = Vec::new();
        let mut of_block: Vec<Membership> = Vec::new();
        for block in 0..blocks {
            let images = renamings.iter().map(|renaming| renaming.placing(block));
            let (least, renaming) = images.zip(0..).min().unwrap_or_default();
            let class = if least < block {
                of_block[least].class
            } else {
                list.push(Class { searched_block: block, blocks: 0 });
                list.len() - 1
            };
            list[class].blocks += 1;
            of_block.push(Membership { class, renaming });
        }
        Self { renamings, list, of_block }
    }

    /// How many classes the blocks of so many disks make. By Burnside's lemma, it is the mean count
    /// of the blocks that a renaming leaves as they are.
    pub fn count(pegs: u8, large_disks: u8) -> u64 {
        let renamings = Renaming::all(pegs);
        let mut fixed_blocks = 0_u64;
        for renaming in &renamings {
            let fixed_pegs = (0..pegs.into()).filter(|&peg| renaming.peg(peg) == peg).count() as u64;
            fixed_blocks = fixed_blocks.saturating_add(fixed_pegs.saturating_pow(large_disks.into()));
        }
        fixed_blocks / renamings.len() as u64
    }
}
