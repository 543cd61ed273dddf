//! What the moves do to a node's positions.

use pdbforge_core::Kernel;
use pdbforge_core::permutation::{Pieces, PositionMove, State};
use pdbforge_kernel::Avx2;

/// The bytes of a vector. So many bytes after a node's positions may be read and overwritten.
pub const VECTOR: usize = 16;

/// Some moves. Where no orbit has over 32 positions, a move takes two shuffles for each 16 pieces of an orbit.
pub struct Turns {
    plain: Vec<PositionMove>,
    vectors: Option<Avx2>,
    /// The first piece of each vector.
    starts: Vec<usize>,
    /// For each move and each vector: what becomes of the positions below 16, and of the others.
    images: Vec<[[u8; VECTOR]; 2]>,
}

impl Turns {
    /// A move is the state that it makes of the goal.
    pub fn new(pieces: &Pieces, moves: &[State], kernel: Kernel) -> Self {
        let plain = Vec::from_iter(moves.iter().map(|step| PositionMove::new(pieces, step)));
        let fits =
            pieces.ranges().all(|orbit| orbit.len() * usize::from(pieces.orientations(orbit.start)) <= 2 * VECTOR);
        let Some(vectors) = Avx2::of(kernel).filter(|_| fits) else {
            return Self { plain, vectors: None, starts: Vec::new(), images: Vec::new() };
        };
        let starts = Vec::from_iter(pieces.ranges().flat_map(|orbit| orbit.step_by(VECTOR)));
        let mut images = vec![[[0; VECTOR]; 2]; moves.len() * starts.len()];
        let mut after = vec![0; pieces.count()];
        for position in 0..2 * VECTOR {
            let before = vec![position as u8; pieces.count()];
            for (step, own) in plain.iter().zip(images.chunks_mut(starts.len())) {
                step.apply(&before, &mut after);
                for (image, &start) in own.iter_mut().zip(&starts) {
                    image.as_flattened_mut()[position] = after[start];
                }
            }
        }
        Self { plain, vectors: Some(vectors), starts, images }
    }

    pub fn count(&self) -> usize {
        self.plain.len()
    }

    /// Fills in the positions after a move. Both slices must have a [`VECTOR`] of room after the positions.
    #[inline(always)]
    pub fn apply(&self, step: usize, before: &[u8], after: &mut [u8]) {
        let Some(vectors) = self.vectors else { return self.plain[step].apply(before, after) };
        for (&start, &[low, high]) in self.starts.iter().zip(&self.images[step * self.starts.len()..]) {
            let positions = *before[start..].first_chunk().expect("there is room after the positions");
            after[start..][..VECTOR].copy_from_slice(&vectors.look_up([low, high], positions));
        }
    }
}
