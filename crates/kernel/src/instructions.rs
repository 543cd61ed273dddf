//! The sets of instructions that code is compiled for, beside the portable one.
#![allow(unsafe_code)]

use crate::kernel::Kernel;

/// Defines a set from the kernels that allow it and its features. One list of features serves both to ask the
/// processor and to compile the work, so the two cannot differ.
macro_rules! instruction_set {
    ($(#[$doc:meta])* $name:ident for $kernels:pat, needs $($feature:tt),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        impl $name {
            /// This set, if the kernel allows it and the processor has it.
            #[inline(always)]
            pub fn of(kernel: Kernel) -> Option<Self> {
                #[cfg(target_arch = "x86_64")]
                let is_present = {
                    static IS_PRESENT: std::sync::LazyLock<bool> =
                        std::sync::LazyLock::new(|| $(std::arch::is_x86_feature_detected!($feature))&&+);
                    *IS_PRESENT
                };
                #[cfg(not(target_arch = "x86_64"))]
                let is_present = false;
                (matches!(kernel, $kernels) && is_present).then_some(Self(()))
            }

            /// Runs a copy of the work that is compiled for this set.
            #[inline(always)]
            pub fn run<Output>(self, work: impl FnOnce() -> Output) -> Output {
                $(#[cfg_attr(target_arch = "x86_64", target_feature(enable = $feature))])+
                unsafe fn compiled<Output>(work: impl FnOnce() -> Output) -> Output {
                    work()
                }
                // SAFETY: only `of` makes this type, once it has seen that the processor has each feature.
                unsafe { compiled(work) }
            }

            /// Runs the work with this set if [`of`](Self::of) gives it, and otherwise a portable copy.
            #[inline(always)]
            pub fn run_or_portable<Output>(kernel: Kernel, work: impl FnOnce() -> Output) -> Output {
                match Self::of(kernel) {
                    Some(set) => set.run(work),
                    None => portable(work),
                }
            }
        }
    };
}

/// Keeps the portable copy, and its stack frame, out of a caller that mostly runs another copy.
#[inline(never)]
fn portable<Output>(work: impl FnOnce() -> Output) -> Output {
    work()
}

instruction_set! {
    /// The instructions that count and find the bits of a word.
    Bits for Kernel::Avx2 | Kernel::Avx512, needs "bmi1", "bmi2", "lzcnt", "popcnt"
}

instruction_set! {
    /// Vectors of 256 bits, and all of [`Bits`].
    Avx2 for Kernel::Avx2 | Kernel::Avx512, needs "avx2", "bmi1", "bmi2", "lzcnt", "popcnt"
}

instruction_set! {
    /// Vectors of 512 bits, and all of [`Avx2`].
    Avx512 for Kernel::Avx512, needs "avx512f", "avx512bw", "avx512vl", "avx2", "bmi1", "bmi2", "lzcnt", "popcnt"
}

instruction_set! {
    /// All of [`Avx512`], and permuting the bytes of a whole vector. The first processors with AVX-512 lack that.
    Avx512Vbmi for Kernel::Avx512,
    needs "avx512vbmi", "avx512f", "avx512bw", "avx512vl", "avx2", "bmi1", "bmi2", "lzcnt", "popcnt"
}

impl Avx2 {
    /// Byte `i` of the result is `bytes[sources[i]]`, or zero if that source has its highest bit set.
    #[inline(always)]
    pub fn shuffle(self, bytes: [u8; 16], sources: [u8; 16]) -> [u8; 16] {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `self` proves that the processor has AVX2, which includes this instruction. Any 16 bytes are a vector.
        unsafe {
            use std::arch::x86_64::{__m128i, _mm_shuffle_epi8};
            use std::mem::transmute;
            let [bytes, sources] = transmute::<[[u8; 16]; 2], [__m128i; 2]>([bytes, sources]);
            transmute::<__m128i, [u8; 16]>(_mm_shuffle_epi8(bytes, sources))
        }
        #[cfg(not(target_arch = "x86_64"))]
        sources.map(|source| if source < 0x80 { bytes[usize::from(source % 16)] } else { 0 })
    }
}

impl Avx2 {
    /// Byte `i` of the result is byte `indexes[i]` of the table, if that index is below 32.
    #[inline(always)]
    pub fn look_up(self, table: [[u8; 16]; 2], indexes: [u8; 16]) -> [u8; 16] {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `self` proves that the processor has AVX2, which includes these instructions. Any 16 bytes are a vector.
        unsafe {
            use std::arch::x86_64::{__m128i, _mm_blendv_epi8, _mm_shuffle_epi8, _mm_slli_epi16};
            use std::mem::transmute;
            let [low, high, indexes] = transmute::<[[u8; 16]; 3], [__m128i; 3]>([table[0], table[1], indexes]);
            // The shift makes each index's bit of 16 its highest, which chooses between the two halves.
            let is_high = _mm_slli_epi16::<3>(indexes);
            transmute::<__m128i, [u8; 16]>(_mm_blendv_epi8(
                _mm_shuffle_epi8(low, indexes),
                _mm_shuffle_epi8(high, indexes),
                is_high,
            ))
        }
        #[cfg(not(target_arch = "x86_64"))]
        indexes.map(|index| table.as_flattened()[usize::from(index % 32)])
    }
}

impl Kernel {
    /// Those that this processor runs, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let avx512 = Avx512::of(Self::Avx512).map(|_| Self::Avx512);
        let avx2 = Avx2::of(Self::Avx2).map(|_| Self::Avx2);
        [avx512, avx2, Some(Self::Portable)].into_iter().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kernel_allows_no_wider_instructions_than_its_own() {
        assert!(Bits::of(Kernel::Portable).is_none());
        assert!(Avx2::of(Kernel::Portable).is_none());
        for narrow in [Kernel::Portable, Kernel::Avx2] {
            assert!(Avx512::of(narrow).is_none());
            assert!(Avx512Vbmi::of(narrow).is_none());
        }
    }

    #[test]
    fn an_available_kernel_has_the_narrower_sets_too() {
        for kernel in Kernel::available() {
            assert_eq!(Bits::of(kernel).is_some(), kernel != Kernel::Portable);
            assert_eq!(Avx2::of(kernel).is_some(), kernel != Kernel::Portable);
        }
    }
}
