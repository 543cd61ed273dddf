//! Has zstd make a frame of repeats that we have found. Only its C interface offers that.
//!
//! Hanoi's tables and zero-aware ones are made of rows that often repeat. For those the store finds the repeats itself, and
//! zstd only codes them.
#![allow(unsafe_code)]

use std::io;
use std::ptr::NonNull;

use zstd::zstd_safe::zstd_sys::{self as sys, ZSTD_cParameter};

/// The most bytes that a block of a frame holds.
pub const BLOCK_BYTES: usize = sys::ZSTD_BLOCKSIZE_MAX as usize;

/// Some bytes as they are, and then a repeat of earlier ones.
#[repr(transparent)]
pub struct Sequence(sys::ZSTD_Sequence);

impl Sequence {
    pub fn repeat(literals: usize, distance: usize, length: usize) -> Self {
        Self(sys::ZSTD_Sequence {
            offset: distance as u32,
            litLength: literals as u32,
            matchLength: length as u32,
            rep: 0,
        })
    }

    /// Every block ends with one that repeats nothing.
    pub fn end_of_block(literals: usize) -> Self {
        Self::repeat(literals, 0, 0)
    }
}

/// The frame of `bytes`, which the sequences must describe.
pub fn frame(bytes: &[u8], sequences: &[Sequence]) -> io::Result<Vec<u8>> {
    let window_bits = bytes.len().max(BLOCK_BYTES).next_power_of_two().ilog2();
    let parameters = [
        (ZSTD_cParameter::ZSTD_c_compressionLevel, 1),
        (ZSTD_cParameter::ZSTD_c_windowLog, window_bits as i32),
        // zstd.h calls these `blockDelimiters` and `validateSequences`.
        (ZSTD_cParameter::ZSTD_c_experimentalParam11, 1),
        (ZSTD_cParameter::ZSTD_c_experimentalParam12, 1),
    ];
    let mut context = Context::new()?;
    for (parameter, value) in parameters {
        context.set(parameter, value)?;
    }
    let mut frame = Vec::<u8>::with_capacity(zstd::zstd_safe::compress_bound(bytes.len()));
    // SAFETY: the context is alive, and each pointer comes with its own length. zstd has accepted
    // `validateSequences`, so it checks the sequences' lengths and distances. It returns how many bytes it wrote.
    unsafe {
        let length = checked(sys::ZSTD_compressSequences(
            context.0.as_ptr(),
            frame.as_mut_ptr().cast(),
            frame.capacity(),
            sequences.as_ptr().cast(),
            sequences.len(),
            bytes.as_ptr().cast(),
            bytes.len(),
        ))?;
        frame.set_len(length);
    }
    Ok(frame)
}

/// zstd's context of compression, which is freed when this is dropped.
struct Context(NonNull<sys::ZSTD_CCtx>);

impl Context {
    fn new() -> io::Result<Self> {
        // SAFETY: the function has no precondition.
        let context = unsafe { sys::ZSTD_createCCtx() };
        NonNull::new(context).map(Self).ok_or_else(|| io::ErrorKind::OutOfMemory.into())
    }

    fn set(&mut self, parameter: ZSTD_cParameter, value: i32) -> io::Result<()> {
        // SAFETY: the context is alive.
        let result = unsafe { sys::ZSTD_CCtx_setParameter(self.0.as_ptr(), parameter, value) };
        match checked(result) {
            Ok(_) => Ok(()),
            Err(cause) => Err(io::Error::other(format!("zstd refuses {value} for {parameter:?}: {cause}"))),
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: the context is alive, and is not used again.
        unsafe { sys::ZSTD_freeCCtx(self.0.as_ptr()) };
    }
}

/// The number that one of zstd's functions has returned, unless it is the code of an error.
fn checked(result: usize) -> io::Result<usize> {
    // SAFETY: the function only compares the number.
    if unsafe { sys::ZSTD_isError(result) } != 0 {
        return Err(io::Error::other(zstd::zstd_safe::get_error_name(result)));
    }
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_that_zstd_refuses_is_an_error() {
        let error = Context::new().unwrap().set(ZSTD_cParameter::ZSTD_c_windowLog, 99).unwrap_err();
        assert!(error.to_string().contains("99 for ZSTD_c_windowLog"), "{error}");
    }

    #[test]
    fn a_repeat_from_before_the_start_is_an_error() {
        let bytes = [7; 100];
        let with_distance = |distance| frame(&bytes, &[Sequence::repeat(10, distance, 90), Sequence::end_of_block(0)]);
        assert_eq!(zstd::decode_all(&with_distance(1).unwrap()[..]).unwrap(), bytes);
        assert!(with_distance(5000).is_err());
    }
}
