//! The inner loop of every lookup: a sum of one weight for each of some pieces' positions.
#![allow(unsafe_code)]

/// The terms that are added in one round of the loop.
const AT_ONCE: usize = 4;
/// The values of a position.
const BYTE: usize = 256;

/// One addend of a key.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Which position it reads.
    pub source: u32,
    /// Where its slot's numbers start.
    pub offset: u32,
}

/// Gives the key of a look's image, from a list of positions.
#[derive(Clone, Debug)]
pub struct Key {
    terms: Vec<[Term; AT_ONCE]>,
    /// It has a byte's worth of numbers from each term's offset on.
    weights: Vec<u64>,
    /// More than any term's source.
    positions_read: usize,
}

impl Key {
    pub fn new(mut terms: Vec<Term>, mut weights: Vec<u64>) -> Self {
        assert!(terms.iter().all(|term| (term.offset as usize) < weights.len()), "a term has no weights");
        let positions_read = terms.iter().map(|term| term.source as usize + 1).max().unwrap_or(0);
        // The terms that fill the last round add zeros.
        terms.resize(terms.len().next_multiple_of(AT_ONCE), Term { source: 0, offset: weights.len() as u32 });
        weights.resize(weights.len() + BYTE, 0);
        Self { terms: terms.as_chunks().0.to_vec(), weights, positions_read }
    }

    #[inline(always)]
    pub fn of(&self, positions: &[u8]) -> u64 {
        assert!(positions.len() >= self.positions_read, "the state has too few pieces");
        let mut key = 0_u64;
        for round in &self.terms {
            for term in round {
                // SAFETY: every source is below `positions_read`, and `new` has put a byte's worth of weights after
                // every offset.
                let weight = unsafe {
                    let position = *positions.get_unchecked(term.source as usize);
                    *self.weights.get_unchecked(term.offset as usize + usize::from(position))
                };
                key = key.wrapping_add(weight);
            }
        }
        key
    }
}
