//! Renaming pegs 1 to 3 changes no cost, so of the blocks that differ only by that, one is searched.

use super::shape::Shape;

/// A new name for each peg.
#[derive(Clone, Copy)]
pub struct Renaming {
    names: [usize; 4],
    pegs: usize,
}

impl Renaming {
    pub fn all(pegs: u8) -> Vec<Self> {
        let orders = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]];
        orders[..if pegs == 3 { 2 } else { 6 }].iter().map(|&names| Self { names, pegs: pegs.into() }).collect()
    }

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
        (0..count).for_each(|placing| origins[self.placing(placing)] = placing as u16);
        origins
    }
}

pub struct Classes {
    pub renamings: Vec<Renaming>,
    /// The block that is searched for each class, and how many blocks the class has.
    pub searched: Vec<(usize, u64)>,
    /// For every block: its class, and the renaming that takes it to that one's searched block.
    pub of_block: Vec<(usize, usize)>,
}

impl Classes {
    pub fn new(shape: &Shape) -> Self {
        let (renamings, mut searched, mut of_block) =
            (Renaming::all(shape.pattern.pegs), Vec::new(), Vec::<(usize, usize)>::new());
        for block in 0..shape.blocks {
            let (least, renaming) =
                renamings.iter().map(|renaming| renaming.placing(block)).zip(0..).min().unwrap_or_default();
            let class = of_block.get(least).map_or(searched.len(), |&(class, _)| class);
            searched.resize(searched.len().max(class + 1), (block, 0));
            searched[class].1 += 1;
            of_block.push((class, renaming));
        }
        Self { renamings, searched, of_block }
    }

    /// How many classes so many blocks make, by Burnside's lemma.
    pub fn count(pegs: u8, large_disks: u8) -> u64 {
        let renamings = Renaming::all(pegs);
        let fixed = |renaming: &Renaming| {
            ((0..pegs.into()).filter(|&peg| renaming.peg(peg) == peg).count() as u64).saturating_pow(large_disks.into())
        };
        renamings.iter().map(fixed).fold(0, u64::saturating_add) / renamings.len() as u64
    }
}
