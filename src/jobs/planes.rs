//! Reads numbers that are kept as planes of bits: plane `p` has one binary digit of the number of each state.

use super::kernel::{STRIP_BITS, Strip, Vectors};

/// The numbers of the states of the strip at a `position`. The planes come with the most significant first.
#[inline(always)]
pub fn marks(vectors: impl Vectors, planes: &[&[Strip]], position: usize) -> [u16; STRIP_BITS] {
    let (high, low) = planes.split_at(planes.len().saturating_sub(8));
    let mut marks = [0; STRIP_BITS];
    for (mark, &byte) in marks.iter_mut().zip(&bytes_at(vectors, low, position)) {
        *mark = byte.into();
    }
    if !high.is_empty() {
        for (mark, &byte) in marks.iter_mut().zip(&bytes_at(vectors, high, position)) {
            *mark |= u16::from(byte) << 8;
        }
    }
    marks
}

/// A byte for each bit of a strip, made of its bits in up to eight planes.
#[inline(always)]
fn bytes_at(vectors: impl Vectors, planes: &[&[Strip]], position: usize) -> [u8; STRIP_BITS] {
    let mut halves = [[0_u8; 64]; 2];
    for plane in planes {
        for (bytes, bits) in halves.iter_mut().zip(plane[position]) {
            for (byte, &ones) in bytes.iter_mut().zip(&vectors.spread(bits)) {
                // A byte of ones is -1.
                *byte = byte.wrapping_add(*byte).wrapping_sub(ones);
            }
        }
    }
    bytemuck::cast(halves)
}
