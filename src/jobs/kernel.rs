//! Vector code, chosen at run time. Every kernel gives the same bytes.
#![allow(unsafe_code)]

use pdbforge_core::Kernel as Level;

use crate::error::Result;
use crate::machine::chosen_kernel;

/// 128 bits, the lower word first.
pub type Strip = [u64; 2];

/// The bits of a [`Strip`].
pub const STRIP_BITS: usize = 128;

/// Each byte's bits, as a byte of ones or of zeros each.
static SPREAD: [u64; 256] = {
    let mut spread = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        spread[byte] = (spread[byte / 2] << 8) | ((byte as u64 & 1) * 255);
        byte += 1;
    }
    spread
};

/// A way to rearrange a strip's bits, in the form that each kernel wants.
#[repr(C, align(64))]
pub struct Shuffle {
    /// For each bit of the result, the byte that it comes from.
    bytes: [u8; STRIP_BITS],
    /// For each bit of the result, a mask for its bit in that byte.
    masks: [u8; STRIP_BITS],
    /// For each nibble of the source and each of its values, the bits that it sets.
    nibbles: [[u128; 16]; 32],
}

impl Shuffle {
    /// Bit `i` of the result is bit `sources[i]`. Any further bits are copies of bit 127.
    pub fn new(sources: &[u8]) -> Self {
        let source = |bit: usize| sources.get(bit).copied().unwrap_or(127);
        let mut nibbles = [[0; 16]; 32];
        for bit in 0..STRIP_BITS {
            for (value, set) in nibbles[usize::from(source(bit) / 4)].iter_mut().enumerate() {
                *set |= (value as u128 >> (source(bit) % 4) & 1) << bit;
            }
        }
        Self {
            bytes: std::array::from_fn(|bit| source(bit) / 8),
            masks: std::array::from_fn(|bit| 1 << (source(bit) % 8)),
            nibbles,
        }
    }
}

/// A way to rearrange the bits of a byte: for its low and its high nibble, the bits that each value sets.
#[derive(Clone, Copy)]
pub struct BitShuffle([[u8; 16]; 2]);

impl BitShuffle {
    /// Bit `i` of the result is bit `sources[i]`. Any further bits are 0.
    pub fn new(sources: &[u8]) -> Self {
        let mut nibbles = [[0; 16]; 2];
        for (bit, source) in sources.iter().enumerate() {
            for (value, set) in (0..).zip(&mut nibbles[usize::from(source / 4)]) {
                *set |= (value >> (source % 4) & 1) << bit;
            }
        }
        Self(nibbles)
    }
}

/// What the compiler does not vectorise by itself.
pub trait Vectors: Copy {
    /// Rearranges a strip's bits.
    fn shuffle(self, strip: &Strip, shuffle: &Shuffle) -> Strip;

    /// Sets the bits of `sum` that a rearranged strip has. Its byte `i` is the byte `bytes[i]` of `strip`, with that
    /// byte's own bits rearranged.
    fn add_shuffled(self, sum: &mut Strip, strip: &Strip, bytes: [u8; 16], bits: BitShuffle);

    /// A byte of ones for each bit that is set, and of zeros for each other.
    fn spread(self, bits: u64) -> [u8; 64];

    /// The bytes at these places, each of which is below 16.
    fn pick(self, bytes: [u8; 16], places: [u8; 16]) -> [u8; 16];

    /// Gives `value` to each of the `bytes` whose bit is in `mask`.
    #[inline(always)]
    fn fill(self, bytes: &mut [u8; 64], mask: u64, value: u8) {
        for (byte, chosen) in bytes.iter_mut().zip(&self.spread(mask)) {
            *byte = (*byte & !chosen) | (value & chosen);
        }
    }
}

/// Work that is compiled once for each kernel. Mark `run`, and all that it calls in its inner
/// loops, `#[inline(always)]`: only inlined code gets the kernel's instructions.
pub trait Work {
    type Output;

    /// Does the work, with one kernel's instructions.
    fn run(self, vectors: impl Vectors) -> Self::Output;
}

/// A set of instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))] Level);

impl Kernel {
    pub fn choose() -> Result<Self> {
        chosen_kernel().map(Self)
    }

    /// Runs the copy of the work that was compiled for this kernel.
    pub fn run<W: Work>(self, work: W) -> W::Output {
        #[cfg(target_arch = "x86_64")]
        let work = match x86::try_run(self.0, work) {
            Ok(output) => return output,
            Err(work) => work,
        };
        work.run(Portable)
    }
}

#[derive(Clone, Copy)]
struct Portable;

impl Vectors for Portable {
    #[inline(always)]
    fn shuffle(self, strip: &Strip, shuffle: &Shuffle) -> Strip {
        if *strip == [0, 0] {
            return *strip;
        }
        let mut bits = 0;
        for (nibble, bits_by_value) in shuffle.nibbles.iter().enumerate() {
            let value = strip[nibble / 16] >> (nibble % 16 * 4) & 15;
            bits |= bits_by_value[value as usize];
        }
        [bits as u64, (bits >> 64) as u64]
    }

    #[inline(always)]
    fn add_shuffled(self, sum: &mut Strip, strip: &Strip, bytes: [u8; 16], BitShuffle([low, high]): BitShuffle) {
        if *strip == [0, 0] {
            return;
        }
        let picked = self.pick(bytemuck::cast(strip.map(u64::to_le_bytes)), bytes);
        let moved = picked.map(|byte| low[usize::from(byte % 16)] | high[usize::from(byte / 16)]);
        for (word, &eight) in sum.iter_mut().zip(moved.as_chunks().0) {
            *word |= u64::from_le_bytes(eight);
        }
    }

    #[inline(always)]
    fn spread(self, bits: u64) -> [u8; 64] {
        let mut bytes = [0; 64];
        for (eight, byte) in bytes.as_chunks_mut().0.iter_mut().zip(bits.to_le_bytes()) {
            *eight = SPREAD[usize::from(byte)].to_le_bytes();
        }
        bytes
    }

    #[inline(always)]
    fn pick(self, bytes: [u8; 16], places: [u8; 16]) -> [u8; 16] {
        let mut picked = [0; 16];
        for (byte, place) in picked.iter_mut().zip(places) {
            *byte = bytes[usize::from(place % 16)];
        }
        picked
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    //! A shuffle gives each bit of the result a byte of a vector, copies its source's byte there,
    //! and tests that against its mask.

    use std::arch::x86_64::*;

    use bytemuck::{cast, cast_ref};

    use super::{BitShuffle, Level, Shuffle, Strip, Vectors, Work};

    /// Does the work, or gives it back if it is for the portable kernel.
    pub fn try_run<W: Work>(level: Level, work: W) -> Result<W::Output, W> {
        if let Some(instructions) = pdbforge_kernel::Avx512::of(level) {
            Ok(instructions.run(
                #[inline(always)]
                || work.run(Avx512),
            ))
        } else if let Some(instructions) = pdbforge_kernel::Avx2::of(level) {
            Ok(instructions.run(
                #[inline(always)]
                || work.run(Avx2),
            ))
        } else {
            Err(work)
        }
    }

    #[derive(Clone, Copy)]
    struct Avx2;

    impl Vectors for Avx2 {
        #[inline(always)]
        fn shuffle(self, strip: &Strip, shuffle: &Shuffle) -> Strip {
            let bytes: &[[u8; 32]; 4] = cast_ref(&shuffle.bytes);
            let masks: &[[u8; 32]; 4] = cast_ref(&shuffle.masks);
            let mut quarters = [0; 4];
            for quarter in 0..4 {
                // SAFETY: only `try_run` makes this type, and these need no more than AVX2.
                quarters[quarter] = unsafe {
                    let picked = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(cast(*strip)), cast(bytes[quarter]));
                    let mask = cast(masks[quarter]);
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(picked, mask), mask)) as u32 as u64
                };
            }
            [quarters[0] | quarters[1] << 32, quarters[2] | quarters[3] << 32]
        }

        #[inline(always)]
        fn add_shuffled(self, sum: &mut Strip, strip: &Strip, bytes: [u8; 16], BitShuffle([low, high]): BitShuffle) {
            // SAFETY: only `try_run` and `Avx512` make this type, and AVX2 includes SSSE3.
            *sum = cast(unsafe {
                let picked = _mm_shuffle_epi8(cast(*strip), cast(bytes));
                let nibble = _mm_set1_epi8(15);
                let of_low = _mm_shuffle_epi8(cast(low), _mm_and_si128(picked, nibble));
                let of_high = _mm_shuffle_epi8(cast(high), _mm_and_si128(_mm_srli_epi16(picked, 4), nibble));
                _mm_or_si128(cast(*sum), _mm_or_si128(of_low, of_high))
            });
        }

        #[inline(always)]
        fn spread(self, bits: u64) -> [u8; 64] {
            const EVERY_BYTE: i64 = 0x0101_0101_0101_0101;
            let mut halves = [[0_u8; 32]; 2];
            for (half, bits) in halves.iter_mut().zip([bits, bits >> 32]) {
                // SAFETY: only `try_run` makes this type, and these need no more than AVX2.
                *half = cast(unsafe {
                    let sources = _mm256_setr_epi64x(0, EVERY_BYTE, 2 * EVERY_BYTE, 3 * EVERY_BYTE);
                    let picked = _mm256_shuffle_epi8(_mm256_set1_epi32(bits as i32), sources);
                    let mask = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
                    _mm256_cmpeq_epi8(_mm256_and_si256(picked, mask), mask)
                });
            }
            cast(halves)
        }

        #[inline(always)]
        fn pick(self, bytes: [u8; 16], places: [u8; 16]) -> [u8; 16] {
            // SAFETY: only `try_run` and `Avx512` make this type, and AVX2 includes SSSE3.
            cast(unsafe { _mm_shuffle_epi8(cast(bytes), cast(places)) })
        }
    }

    #[derive(Clone, Copy)]
    struct Avx512;

    impl Vectors for Avx512 {
        #[inline(always)]
        fn spread(self, bits: u64) -> [u8; 64] {
            // SAFETY: only `try_run` makes this type, and this needs no more than AVX-512 BW.
            cast(unsafe { _mm512_movm_epi8(bits) })
        }

        #[inline(always)]
        fn pick(self, bytes: [u8; 16], places: [u8; 16]) -> [u8; 16] {
            Avx2.pick(bytes, places)
        }

        #[inline(always)]
        fn add_shuffled(self, sum: &mut Strip, strip: &Strip, bytes: [u8; 16], bits: BitShuffle) {
            Avx2.add_shuffled(sum, strip, bytes, bits);
        }

        #[inline(always)]
        fn fill(self, bytes: &mut [u8; 64], mask: u64, value: u8) {
            // SAFETY: only `try_run` makes this type, and this needs no more than AVX-512 BW.
            *bytes = cast(unsafe { _mm512_mask_set1_epi8(cast(*bytes), mask, value as i8) });
        }

        #[inline(always)]
        fn shuffle(self, strip: &Strip, shuffle: &Shuffle) -> Strip {
            let bytes: &[[u8; 64]; 2] = cast_ref(&shuffle.bytes);
            let masks: &[[u8; 64]; 2] = cast_ref(&shuffle.masks);
            // SAFETY: only `try_run` makes this type, and these need no more than AVX-512 F and BW.
            unsafe {
                let source = _mm512_broadcast_i32x4(cast(*strip));
                [
                    _mm512_test_epi8_mask(_mm512_shuffle_epi8(source, cast(bytes[0])), cast(masks[0])),
                    _mm512_test_epi8_mask(_mm512_shuffle_epi8(source, cast(bytes[1])), cast(masks[1])),
                ]
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};

    use super::*;

    impl Work for (&Strip, &Shuffle) {
        type Output = Strip;

        fn run(self, vectors: impl Vectors) -> Strip {
            vectors.shuffle(self.0, self.1)
        }
    }

    impl Work for (u64, [u8; 16], [u8; 16]) {
        type Output = ([u8; 64], [u8; 16]);

        fn run(self, vectors: impl Vectors) -> Self::Output {
            (vectors.spread(self.0), vectors.pick(self.1, self.2))
        }
    }

    impl Work for (Strip, Strip, [u8; 16], BitShuffle) {
        type Output = Strip;

        fn run(mut self, vectors: impl Vectors) -> Strip {
            vectors.add_shuffled(&mut self.0, &self.1, self.2, self.3);
            self.0
        }
    }

    #[test]
    fn every_kernel_shuffles_bytes_and_the_bits_within_them() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
        for _ in 0..50 {
            let [sum, source]: [u128; 2] = rng.random();
            let bytes = rng.random::<[u8; 16]>().map(|place| place % 16);
            let bits = rng.random::<[u8; 8]>().map(|place| place % 8);
            let mut expected = sum;
            for bit in 0..128 {
                expected |= (source >> (8 * bytes[bit / 8] + bits[bit % 8]) & 1) << bit;
            }
            let strip = |bits: u128| [bits as u64, (bits >> 64) as u64];
            for kernel in Level::available().map(Kernel) {
                let work = (strip(sum), strip(source), bytes, BitShuffle::new(&bits));
                assert_eq!(kernel.run(work), strip(expected), "{kernel:?}");
            }
        }
    }

    #[test]
    fn every_kernel_spreads_bits_and_picks_bytes() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
        for _ in 0..50 {
            let bits: u64 = rng.random();
            let bytes: [u8; 16] = rng.random();
            let places = rng.random::<[u8; 16]>().map(|place| place % 16);
            let spread = std::array::from_fn(|bit| (bits >> bit & 1) as u8 * 255);
            let picked = places.map(|place| bytes[usize::from(place)]);
            for kernel in Level::available().map(Kernel) {
                assert_eq!(kernel.run((bits, bytes, places)), (spread, picked), "{kernel:?}");
            }
        }
    }

    #[test]
    fn every_kernel_moves_each_bit_where_it_is_told() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..50 {
            let mut sources: Vec<u8> = (0..128).collect();
            sources.shuffle(&mut rng);
            let bits: u128 = rng.random();
            let mut moved = 0;
            for (bit, source) in sources.iter().enumerate() {
                moved |= (bits >> source & 1) << bit;
            }
            for kernel in Level::available().map(Kernel) {
                let strip = kernel.run((&[bits as u64, (bits >> 64) as u64], &Shuffle::new(&sources)));
                assert_eq!(strip, [moved as u64, (moved >> 64) as u64], "{kernel:?}");
            }
        }
    }
}
