//! The vectors of AVX2 and AVX-512.
//!
//! Their types are private, and only [`try_run`] gives them to any work, once it has seen that the processor has
//! their instructions. That is the reason for every `unsafe` block here. Loads and stores go through a slice of their
//! own length, and a gather's numbers are first held within its bytes.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::arch::x86_64::*;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

use super::vector::{ByteTable, Mask, Vector, Work, chosen_lanes, earlier_lanes, last_word};
use crate::Kernel;

/// Does the work, or gives it back if it is for the portable kernel. The first processors with AVX-512 cannot
/// permute bytes, and use AVX2.
pub fn try_run<W: Work>(kernel: Kernel, work: W) -> Option<W> {
    if let Some(instructions) = pdbforge_kernel::Avx512Vbmi::of(kernel) {
        instructions.run(
            #[inline(always)]
            || work.run::<Avx512>(),
        );
        None
    } else if let Some(instructions) = pdbforge_kernel::Avx2::of(kernel) {
        instructions.run(
            #[inline(always)]
            || work.run::<Avx2>(),
        );
        None
    } else {
        Some(work)
    }
}

/// A gather takes its numbers as signed. With this bit flipped, they count from [`middle`].
const SIGN: u32 = 1 << 31;

/// Where the word with the number [`SIGN`] would be.
#[inline(always)]
fn middle(bytes: &[u8], stride: i32) -> *const i32 {
    bytes.as_ptr().wrapping_add(SIGN as usize * stride as usize).cast()
}

macro_rules! operators {
    ($vector:ident: $($trait:ident $method:ident $instruction:ident),+) => {$(
        impl $trait for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(unsafe { $instruction(self.0, other.0) })
            }
        }
    )+};
}

macro_rules! shifts {
    ($vector:ident: $($trait:ident $method:ident $instruction:ident),+) => {$(
        impl $trait<u32> for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, bits: u32) -> Self {
                Self(unsafe { $instruction(self.0, Self::splat(bits).0) })
            }
        }
    )+};
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

operators!(Avx512: Add add _mm512_add_epi32, Sub sub _mm512_sub_epi32, Mul mul _mm512_mullo_epi32);
operators!(Avx512: BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512, BitXor bitxor _mm512_xor_si512);
operators!(Avx512: Shr shr _mm512_srlv_epi32);
shifts!(Avx512: Shl shl _mm512_sllv_epi32, Shr shr _mm512_srlv_epi32);

impl Vector for Avx512 {
    const LANES: usize = 16;

    #[inline(always)]
    fn splat(number: u32) -> Self {
        Self(unsafe { _mm512_set1_epi32(number as i32) })
    }

    #[inline(always)]
    fn load(numbers: &[u32], start: usize) -> Self {
        Self(unsafe { _mm512_loadu_si512(numbers[start..start + Self::LANES].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, numbers: &mut [u32], start: usize) {
        unsafe { _mm512_storeu_si512(numbers[start..start + Self::LANES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(unsafe { _mm512_max_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn powers_of_two(self) -> Self {
        Self(unsafe { _mm512_sllv_epi32(Self::splat(1).0, self.0) })
    }

    #[inline(always)]
    fn count_if_less(self, left: Self, right: Self) -> Self {
        Self(unsafe { _mm512_mask_add_epi32(self.0, left.less(right), self.0, Self::splat(1).0) })
    }

    #[inline(always)]
    fn less(self, other: Self) -> Mask {
        unsafe { _mm512_cmplt_epi32_mask(self.0, other.0) }
    }

    #[inline(always)]
    fn nonzero(self) -> Mask {
        unsafe { _mm512_test_epi32_mask(self.0, self.0) }
    }

    #[inline(always)]
    fn look_up(self, table: &ByteTable) -> Self {
        const LOW_BYTES: u64 = 0x1111_1111_1111_1111;
        Self(unsafe {
            _mm512_maskz_permutexvar_epi8(LOW_BYTES, self.0, _mm512_loadu_si512(table.bytes.as_ptr().cast()))
        })
    }

    #[inline(always)]
    fn gather<const STRIDE: i32>(self, bytes: &[u8]) -> Self {
        let within = Self(unsafe { _mm512_min_epu32(self.0, Self::splat(last_word(bytes, STRIDE)).0) });
        Self(unsafe { _mm512_i32gather_epi32::<STRIDE>((within ^ Self::splat(SIGN)).0, middle(bytes, STRIDE)) })
    }

    #[inline(always)]
    fn compress(self, chosen: Mask) -> Self {
        Self(unsafe { _mm512_mask_compress_epi32(self.0, chosen, self.0) })
    }

    #[inline(always)]
    fn expand(self, chosen: Mask, others: Self) -> Self {
        Self(unsafe { _mm512_mask_expand_epi32(others.0, chosen, self.0) })
    }
}

static CHOSEN_LANES: [[u8; 8]; 256] = chosen_lanes();
static EARLIER_LANES: [[i8; 8]; 256] = earlier_lanes();

#[derive(Clone, Copy)]
struct Avx2(__m256i);

operators!(Avx2: Add add _mm256_add_epi32, Sub sub _mm256_sub_epi32, Mul mul _mm256_mullo_epi32);
operators!(Avx2: BitAnd bitand _mm256_and_si256, BitOr bitor _mm256_or_si256, BitXor bitxor _mm256_xor_si256);
operators!(Avx2: Shr shr _mm256_srlv_epi32);
shifts!(Avx2: Shl shl _mm256_sllv_epi32, Shr shr _mm256_srlv_epi32);

impl Avx2 {
    #[inline(always)]
    fn negative(self) -> Mask {
        unsafe { _mm256_movemask_ps(_mm256_castsi256_ps(self.0)) as Mask }
    }

    #[inline(always)]
    fn if_negative(self, then: Self, otherwise: Self) -> Self {
        unsafe {
            let choice = _mm256_castsi256_ps(self.0);
            let blend = _mm256_blendv_ps(_mm256_castsi256_ps(otherwise.0), _mm256_castsi256_ps(then.0), choice);
            Self(_mm256_castps_si256(blend))
        }
    }

    #[inline(always)]
    fn among_16(self, bytes: &[u8]) -> Self {
        unsafe {
            let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes[..16].as_ptr().cast()));
            Self(_mm256_shuffle_epi8(table, self.0))
        }
    }

    #[inline(always)]
    fn among_32(self, bytes: &[u8]) -> Self {
        // The shift makes bit 4 the sign.
        (self << 27).if_negative(self.among_16(&bytes[16..]), self.among_16(bytes))
    }
}

impl Vector for Avx2 {
    const LANES: usize = 8;

    #[inline(always)]
    fn splat(number: u32) -> Self {
        Self(unsafe { _mm256_set1_epi32(number as i32) })
    }

    #[inline(always)]
    fn load(numbers: &[u32], start: usize) -> Self {
        Self(unsafe { _mm256_loadu_si256(numbers[start..start + Self::LANES].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, numbers: &mut [u32], start: usize) {
        unsafe { _mm256_storeu_si256(numbers[start..start + Self::LANES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(unsafe { _mm256_max_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn powers_of_two(self) -> Self {
        Self(unsafe { _mm256_sllv_epi32(Self::splat(1).0, self.0) })
    }

    #[inline(always)]
    fn count_if_less(self, left: Self, right: Self) -> Self {
        // A comparison gives -1 where it holds.
        self - Self(unsafe { _mm256_cmpgt_epi32(right.0, left.0) })
    }

    #[inline(always)]
    fn less(self, other: Self) -> Mask {
        Self(unsafe { _mm256_cmpgt_epi32(other.0, self.0) }).negative()
    }

    #[inline(always)]
    fn nonzero(self) -> Mask {
        Self(unsafe { _mm256_cmpeq_epi32(self.0, Self::splat(0).0) }).negative() ^ 0xff
    }

    #[inline(always)]
    fn look_up(self, table: &ByteTable) -> Self {
        let mut found = self.among_32(&table.bytes);
        if !table.is_short {
            found = (self << 26).if_negative(self.among_32(&table.bytes[32..]), found);
        }
        found & Self::splat(0xff)
    }

    #[inline(always)]
    fn gather<const STRIDE: i32>(self, bytes: &[u8]) -> Self {
        let within = Self(unsafe { _mm256_min_epu32(self.0, Self::splat(last_word(bytes, STRIDE)).0) });
        Self(unsafe { _mm256_i32gather_epi32::<STRIDE>(middle(bytes, STRIDE), (within ^ Self::splat(SIGN)).0) })
    }

    #[inline(always)]
    fn compress(self, chosen: Mask) -> Self {
        let sources = &CHOSEN_LANES[usize::from(chosen as u8)];
        Self(unsafe {
            _mm256_permutevar8x32_epi32(self.0, _mm256_cvtepu8_epi32(_mm_loadl_epi64(sources.as_ptr().cast())))
        })
    }

    #[inline(always)]
    fn expand(self, chosen: Mask, others: Self) -> Self {
        let sources = &EARLIER_LANES[usize::from(chosen as u8)];
        let sources = Self(unsafe { _mm256_cvtepi8_epi32(_mm_loadl_epi64(sources.as_ptr().cast())) });
        sources.if_negative(others, Self(unsafe { _mm256_permutevar8x32_epi32(self.0, sources.0) }))
    }
}
