//! Unpacks zstd in Rust alone, for WebAssembly. It has the same items as `codec.rs`.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{self, BlockDecodingStrategy};

/// The content of all the frames in `packed`, one after another.
pub fn stream(packed: impl Read) -> io::Result<impl Read> {
    Ok(Stream { packed: BufReader::new(packed), decoder: decoding::FrameDecoder::new(), is_in_frame: false })
}

/// The decoder's own errors are lists of its inner variants, which tell a user nothing.
fn corruption(_: FrameDecoderError) -> io::Error {
    io::Error::other("the compressed data is corrupt")
}

struct Stream<R> {
    packed: BufReader<R>,
    decoder: decoding::FrameDecoder,
    is_in_frame: bool,
}

impl<R: Read> Stream<R> {
    /// Reads the next frame's header, or the whole of a skippable frame.
    fn start_frame(&mut self) -> io::Result<()> {
        match self.decoder.reset(&mut self.packed) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                let skipped = io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())?;
                if skipped < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(corruption(error)),
        }
        Ok(())
    }
}

impl<R: Read> Read for Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.decoder.can_collect() > 0 {
                return self.decoder.read(buffer);
            } else if self.decoder.is_finished() {
                self.is_in_frame = false;
            } else {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.decoder.decode_blocks(&mut self.packed, one_block).map_err(corruption)?;
            }
        }
    }
}

/// The length of the frame that `bytes` start with, unless it is cut short. RFC 8878, 3.1.1, has its layout.
pub fn frame_length(bytes: &[u8]) -> Option<usize> {
    const RUN_BLOCK: u32 = 1;
    let descriptor = *bytes.get(4)?;
    let is_one_segment = descriptor & 0x20 != 0;
    let window_bytes = usize::from(!is_one_segment);
    let dictionary_bytes = [0, 1, 2, 4][usize::from(descriptor & 3)];
    let size_bytes = [usize::from(is_one_segment), 2, 4, 8][usize::from(descriptor >> 6)];
    let checksum_bytes = if descriptor & 4 != 0 { 4 } else { 0 };

    let mut length = 5 + window_bytes + dictionary_bytes + size_bytes;
    loop {
        let &[low, middle, high] = bytes.get(length..)?.first_chunk()?;
        let header = u32::from_le_bytes([low, middle, high, 0]);
        let is_last = header & 1 == 1;
        let block_bytes = if header >> 1 & 3 == RUN_BLOCK { 1 } else { header as usize >> 3 };
        length += 3 + block_bytes;
        if is_last {
            break;
        }
    }
    length += checksum_bytes;
    (length <= bytes.len()).then_some(length)
}

/// Unpacks one frame after another, and keeps its memory between them.
#[derive(Default)]
pub struct FrameDecoder(decoding::FrameDecoder);

impl FrameDecoder {
    /// Returns the content's length. It is an error if `content` is too short for it.
    pub fn unpack(&mut self, frame: &[u8], content: &mut [u8]) -> io::Result<usize> {
        self.0.decode_all(frame, content).map_err(corruption)
    }
}
