//! Has zstd make a frame of repeats that we have found. Only its C interface offers that.
#![allow(unsafe_code)]

use std::io;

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
    let mut frame = Vec::<u8>::with_capacity(zstd::zstd_safe::compress_bound(bytes.len()));
    // SAFETY: the context is used only between its making and its freeing. Each pointer comes with its own
    // length, and zstd checks the sequences' lengths and distances. It returns how many bytes it wrote.
    unsafe {
        let context = sys::ZSTD_createCCtx();
        if context.is_null() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        // One that is refused makes the next call fail.
        for (parameter, value) in parameters {
            sys::ZSTD_CCtx_setParameter(context, parameter, value);
        }
        let length = sys::ZSTD_compressSequences(
            context,
            frame.as_mut_ptr().cast(),
            frame.capacity(),
            sequences.as_ptr().cast(),
            sequences.len(),
            bytes.as_ptr().cast(),
            bytes.len(),
        );
        sys::ZSTD_freeCCtx(context);
        if sys::ZSTD_isError(length) != 0 {
            return Err(io::Error::other(zstd::zstd_safe::get_error_name(length)));
        }
        frame.set_len(length);
    }
    Ok(frame)
}
