//! Makes a child of a short state with one vector instruction. Following a rule's lists of assignments would cost a
//! mispredicted branch or two for each child.

use pdbforge_kernel::Avx2;
use pdbforge_rules::Action;

/// The most bytes of such a state.
pub const VECTOR: usize = 16;
/// A byte with this source becomes zero.
const NO_SOURCE: u8 = 0x80;

/// A rule that only assigns values.
#[derive(Clone, Copy)]
pub struct Shuffle {
    /// For each byte of the child, the byte of the parent that it comes from.
    sources: [u8; VECTOR],
    /// The bytes without a source.
    constants: [u8; VECTOR],
}

impl Shuffle {
    pub fn new(action: &Action, width: usize) -> Option<Self> {
        if width > VECTOR || !action.only_assigns() {
            return None;
        }
        let mut shuffle = Self { sources: std::array::from_fn(|variable| variable as u8), constants: [0; VECTOR] };
        for &(variable, value) in &action.constants {
            shuffle.sources[variable] = NO_SOURCE;
            shuffle.constants[variable] = value;
        }
        for &(variable, source) in &action.copies {
            shuffle.sources[variable] = source as u8;
        }
        Some(shuffle)
    }

    #[inline(always)]
    pub fn child(&self, vectors: Avx2, parent: [u8; VECTOR]) -> [u8; VECTOR] {
        let mut child = vectors.shuffle(parent, self.sources);
        for (byte, constant) in child.iter_mut().zip(self.constants) {
            *byte |= constant;
        }
        child
    }
}
