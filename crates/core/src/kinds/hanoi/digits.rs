//! Numbers with a digit of two or three bits for each disk, the smallest disk lowest.
//!
//! A digit's *flag* is its lowest bit. A set of disks is a number with their flags set.

/// Sets the flag of each digit that is not zero, by shifting its other bits onto it. The bits that
/// are no flags mean nothing.
#[inline(always)]
pub(super) fn nonzero(digits: u64, digit_bits: u32) -> u64 {
    digits | digits >> 1 | digits >> (digit_bits - 1)
}

/// The digit whose flag is this bit.
#[inline(always)]
pub(super) fn digit_at(digits: u64, bit: u32, digit_bits: u32) -> u64 {
    digits >> bit & ((1 << digit_bits) - 1)
}

/// How many digits lie below a flag. A division by a constant is much faster than by a variable.
#[inline(always)]
pub(super) fn digits_below(bit: u32, digit_bits: u32) -> u32 {
    if digit_bits == 2 { bit / 2 } else { bit / 3 }
}
