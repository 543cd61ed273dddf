//! The inner loop of every lookup: a sum of one weight for each of some pieces' positions.
#![allow(unsafe_code)]

use pdbforge_kernel::Avx2;

/// The terms that are added in one round of the loop.
const AT_ONCE: usize = 4;
/// The values of a position.
const BYTE: usize = 256;
/// The bytes of a vector, and the source that makes a byte of a shuffle zero.
const VECTOR: usize = 16;
const ZERO: u8 = 0x80;

/// One addend of a key.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Which position it reads.
    pub source: u32,
    /// Where its slot's numbers start.
    pub offset: u32,
}

/// Gives the key of a look's image, from a list of positions. It may hold the terms of several images, which are numbered.
#[derive(Clone, Debug)]
pub struct Key {
    terms: Vec<[Term; AT_ONCE]>,
    /// The rounds of each image.
    rounds: usize,
    /// It has a byte's worth of numbers from each term's offset on.
    weights: Vec<u64>,
    /// More than any term's source.
    positions_read: usize,
    /// The same terms, with so many shuffles for each image. There are none if the weights are too many.
    shuffles: Vec<Shuffle>,
    shuffles_per_image: usize,
}

/// Up to eight terms whose sources are within one vector of the positions.
#[derive(Clone, Copy, Debug)]
struct Shuffle {
    /// The first position of that vector.
    start: usize,
    /// It makes each term's position a number of 16 bits.
    sources: [u8; VECTOR],
    /// Each term's offset, in 16 bits too.
    offsets: [u64; 2],
}

impl Shuffle {
    /// It takes as many of some terms as it can. They must be in the order of their sources.
    fn taking(terms: &mut &[Term], filler: Term) -> Self {
        let start = terms.first().map_or(0, |first| first.source);
        let mut shuffle = Self { start: start as usize, sources: [ZERO; VECTOR], offsets: [0; 2] };
        for lane in 0..VECTOR / 2 {
            let mut offset = filler.offset;
            if let [term, later @ ..] = *terms
                && term.source < start + VECTOR as u32
            {
                shuffle.sources[2 * lane] = (term.source - start) as u8;
                offset = term.offset;
                *terms = later;
            }
            shuffle.offsets[lane / 4] |= u64::from(offset) << (lane % 4 * 16);
        }
        shuffle
    }
}

impl Key {
    /// `terms` has those of each of some images in turn, and as many for each.
    pub fn new(terms: &[Term], images: usize, mut weights: Vec<u64>) -> Self {
        assert!(terms.iter().all(|term| (term.offset as usize) < weights.len()), "a term has no weights");
        let positions_read = terms.iter().map(|term| term.source as usize + 1).max().unwrap_or(0);
        let per_image = terms.len() / images;
        // The terms that fill an image's last round add zeros.
        let filler = Term { source: 0, offset: weights.len() as u32 };
        weights.resize(weights.len() + BYTE, 0);
        let mut rounds = Vec::with_capacity(images * per_image.div_ceil(AT_ONCE));
        for some in terms.chunks(per_image.max(1)).flat_map(|own| own.chunks(AT_ONCE)) {
            rounds.push(std::array::from_fn(|at| some.get(at).copied().unwrap_or(filler)));
        }
        let shuffles = Vec::new();
        Self {
            terms: rounds,
            rounds: per_image.div_ceil(AT_ONCE),
            weights,
            positions_read,
            shuffles,
            shuffles_per_image: 0,
        }
    }

    /// The same, prepared for [`of_image_in_vectors`](Self::of_image_in_vectors).
    pub fn with_shuffles(mut self) -> Self {
        if self.weights.len() > usize::from(u16::MAX) || self.rounds == 0 {
            return self;
        }
        let filler = Term { source: 0, offset: (self.weights.len() - BYTE) as u32 };
        let mut of_images = Vec::new();
        for rounds in self.terms.chunks(self.rounds) {
            let mut terms =
                Vec::from_iter(rounds.iter().flatten().copied().filter(|term| term.offset != filler.offset));
            terms.sort_unstable_by_key(|term| term.source);
            let mut left = &terms[..];
            let mut own = Vec::new();
            while !left.is_empty() {
                own.push(Shuffle::taking(&mut left, filler));
            }
            of_images.push(own);
        }
        self.shuffles_per_image = of_images.iter().map(Vec::len).max().unwrap_or(0);
        for mut own in of_images {
            own.resize(self.shuffles_per_image, Shuffle::taking(&mut &[][..], filler));
            self.shuffles.extend(own);
        }
        self
    }

    /// What [`of_image`](Self::of_image) gives. It is quicker only if there is a vector of room after the positions.
    #[inline(always)]
    pub fn of_image_in_vectors(&self, vectors: Avx2, image: usize, positions: &[u8]) -> u64 {
        if positions.len() < self.positions_read + VECTOR {
            return self.of_image(image, positions);
        }
        match self.shuffles_per_image {
            0 => self.of_image(image, positions),
            1 => self.sum(vectors, &self.shuffles[image], positions),
            count => {
                let mut key = 0_u64;
                for shuffle in &self.shuffles[image * count..][..count] {
                    key = key.wrapping_add(self.sum(vectors, shuffle, positions));
                }
                key
            }
        }
    }

    /// `positions` must have a vector of room after those that are read.
    #[inline(always)]
    fn sum(&self, vectors: Avx2, shuffle: &Shuffle, positions: &[u8]) -> u64 {
        let window = *positions[shuffle.start..].first_chunk().expect("there is room after the positions");
        let spread = vectors.shuffle(window, shuffle.sources);
        let mut key = 0_u64;
        for (&four, offsets) in spread.as_chunks().0.iter().zip(shuffle.offsets) {
            let indexes = u64::from_le_bytes(four) + offsets;
            for lane in 0..4 {
                // SAFETY: a lane is a byte plus an offset, after which `new` has put a byte's worth of weights. That is
                // below 2^16, as `with_shuffles` has checked, so no lane carries into the next.
                let weight = unsafe { *self.weights.get_unchecked(usize::from((indexes >> (16 * lane)) as u16)) };
                key = key.wrapping_add(weight);
            }
        }
        key
    }

    /// The key of the first image.
    #[inline(always)]
    pub fn of(&self, positions: &[u8]) -> u64 {
        self.of_image(0, positions)
    }

    #[inline(always)]
    pub fn of_image(&self, image: usize, positions: &[u8]) -> u64 {
        assert!(positions.len() >= self.positions_read, "the state has too few pieces");
        let mut key = 0_u64;
        for round in &self.terms[image * self.rounds..][..self.rounds] {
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
