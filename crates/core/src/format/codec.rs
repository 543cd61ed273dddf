//! Unpacks zstd with the reference library. `codec_pure.rs` stands in where there is no C compiler.

use std::io::{self, Read};

use zstd::zstd_safe;

/// The content of all the frames in `packed`, one after another.
pub fn stream(packed: impl Read) -> io::Result<impl Read> {
    let mut decoder = zstd::Decoder::new(packed)?;
    // `zstd --long` may refer this far back. Memory is touched only as far as the content goes.
    decoder.window_log_max(if usize::BITS == 64 { 31 } else { 30 })?;
    Ok(decoder)
}

/// The length of the frame that `bytes` start with, unless it is cut short or garbled.
pub fn frame_length(bytes: &[u8]) -> Option<usize> {
    zstd_safe::find_frame_compressed_size(bytes).ok()
}

/// Unpacks one frame after another, and keeps its memory between them.
#[derive(Default)]
pub struct FrameDecoder(zstd::bulk::Decompressor<'static>);

impl FrameDecoder {
    /// Returns the content's length. It is an error if `content` is too short for it.
    pub fn unpack(&mut self, frame: &[u8], content: &mut [u8]) -> io::Result<usize> {
        self.0.decompress_to_buffer(frame, content)
    }
}
