//! Vectors as short arrays, for the compiler to do with as it can.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

use super::vector::{ByteTable, Mask, Vector, chosen_lanes, earlier_lanes, last_word};

const LANES: usize = 4;

static CHOSEN_LANES: [[u8; LANES]; 1 << LANES] = chosen_lanes();
static EARLIER_LANES: [[i8; LANES]; 1 << LANES] = earlier_lanes();

#[derive(Clone, Copy)]
pub struct Portable([u32; LANES]);

impl Portable {
    #[inline(always)]
    fn each(number_of: impl Fn(usize) -> u32) -> Self {
        Self([number_of(0), number_of(1), number_of(2), number_of(3)])
    }

    #[inline(always)]
    fn lanes_where(test: impl Fn(usize) -> bool) -> Mask {
        let mut mask = 0;
        for lane in 0..LANES {
            mask |= Mask::from(test(lane)) << lane;
        }
        mask
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $operation:expr) => {
        impl $trait for Portable {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::each(|lane| $operation(self.0[lane], other.0[lane]))
            }
        }
    };
}

operator!(Add, add, u32::wrapping_add);
operator!(Sub, sub, u32::wrapping_sub);
operator!(Mul, mul, u32::wrapping_mul);
operator!(BitAnd, bitand, u32::bitand);
operator!(BitOr, bitor, u32::bitor);
operator!(BitXor, bitxor, u32::bitxor);
operator!(Shr, shr, u32::wrapping_shr);

impl Shl<u32> for Portable {
    type Output = Self;

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self::each(|lane| self.0[lane] << bits)
    }
}

impl Shr<u32> for Portable {
    type Output = Self;

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self::each(|lane| self.0[lane] >> bits)
    }
}

impl Vector for Portable {
    const LANES: usize = LANES;

    #[inline(always)]
    fn splat(number: u32) -> Self {
        Self([number; LANES])
    }

    #[inline(always)]
    fn load(numbers: &[u32], start: usize) -> Self {
        let own = &numbers[start..start + LANES];
        Self::each(|lane| own[lane])
    }

    #[inline(always)]
    fn store(self, numbers: &mut [u32], start: usize) {
        numbers[start..start + LANES].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self::each(|lane| self.0[lane] & !other.0[lane])
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::each(|lane| (self.0[lane] as i32).max(other.0[lane] as i32) as u32)
    }

    #[inline(always)]
    fn powers_of_two(self) -> Self {
        Self::each(|lane| 1_u32.unbounded_shl(self.0[lane]))
    }

    #[inline(always)]
    fn count_if_less(self, left: Self, right: Self) -> Self {
        self + Self::each(|lane| u32::from((left.0[lane] as i32) < right.0[lane] as i32))
    }

    #[inline(always)]
    fn less(self, other: Self) -> Mask {
        Self::lanes_where(|lane| (self.0[lane] as i32) < other.0[lane] as i32)
    }

    #[inline(always)]
    fn nonzero(self) -> Mask {
        Self::lanes_where(|lane| self.0[lane] != 0)
    }

    #[inline(always)]
    fn look_up(self, table: &ByteTable) -> Self {
        Self::each(|lane| table.bytes[self.0[lane] as usize % 64].into())
    }

    #[inline(always)]
    fn gather<const STRIDE: i32>(self, bytes: &[u8]) -> Self {
        let last = last_word(bytes, STRIDE);
        Self::each(|lane| {
            let start = self.0[lane].min(last) as usize * STRIDE as usize;
            let word = &bytes[start..start + 4];
            u32::from_le_bytes([word[0], word[1], word[2], word[3]])
        })
    }

    #[inline(always)]
    fn compress(self, chosen: Mask) -> Self {
        let sources = CHOSEN_LANES[usize::from(chosen) % CHOSEN_LANES.len()];
        Self::each(|lane| self.0[usize::from(sources[lane]) % LANES])
    }

    #[inline(always)]
    fn expand(self, chosen: Mask, others: Self) -> Self {
        let sources = EARLIER_LANES[usize::from(chosen) % EARLIER_LANES.len()];
        Self::each(|lane| {
            let own = self.0[sources[lane] as usize % LANES];
            std::hint::select_unpredictable(sources[lane] < 0, others.0[lane], own)
        })
    }
}
