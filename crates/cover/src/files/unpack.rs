//! Unpacks a file that is packed with gzip, xz, bzip2 or zstd, within a limit on how much it may grow.

use std::borrow::Cow;
use std::io::{self, Read};

use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::FrameDecoderError;

use super::lines::{Result, refuse};

/// What packing adds to a file's name.
pub const EXTENSIONS: [&str; 5] = ["gz", "xz", "bz2", "zst", "zstd"];

const MOST_BYTES: u64 = 4 << 30;
/// A file may unpack to this much, or to `MOST_GROWTH` times its size if that is more. Real graphs
/// grow some tens of times, and a file that is made to fill the memory grows a thousand times or more.
const ALWAYS_ALLOWED_BYTES: u64 = 32 << 20;
const MOST_GROWTH: u64 = 250;
/// What xz may take for its dictionary: enough for `xz -9`, and as much as zstd's largest usual window.
const MOST_WINDOW_KIB: u32 = 129 << 10;

pub fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if bytes.len() as u64 > MOST_BYTES {
        return refuse(1, "a graph's file may be at most 4 GiB long");
    }
    let Some(packing) = Packing::of(bytes) else {
        check_no_archive(bytes)?;
        return Ok(Cow::Borrowed(bytes));
    };
    let limit = (MOST_GROWTH * bytes.len() as u64).clamp(ALWAYS_ALLOWED_BYTES, MOST_BYTES);
    let mut content = Vec::new();
    if let Err(cause) = packing.unpack(bytes, limit + 1, &mut content) {
        let line = 1 + content.iter().filter(|&&byte| byte == b'\n').count();
        let fault = match cause.kind() {
            io::ErrorKind::OutOfMemory => "needs too much memory to unpack",
            _ => "is cut short or damaged",
        };
        return refuse(line, format!("the {} file {fault}: {cause}", packing.name()));
    }
    if content.len() as u64 > MOST_BYTES {
        return refuse(1, "a graph's file may unpack to at most 4 GiB");
    }
    if content.len() as u64 > limit {
        let allowed_mib = ALWAYS_ALLOWED_BYTES >> 20;
        let cause = format!(
            "the file unpacks to over {allowed_mib} MiB and over {MOST_GROWTH} times its size; \
             if it is a graph, unpack it first"
        );
        return refuse(1, cause);
    }
    if Packing::of(&content).is_some() {
        return refuse(1, "the file is packed twice; unpack it once");
    }
    check_no_archive(&content)?;
    Ok(Cow::Owned(content))
}

fn check_no_archive(bytes: &[u8]) -> Result<()> {
    if bytes.starts_with(b"PK\x03\x04") {
        return refuse(1, "this is a zip archive or a workbook; unpack the graph's file, or save the sheet as CSV");
    }
    if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) {
        return refuse(1, "this is a tar archive; unpack the graph's file, which KONECT calls `out.NAME`");
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Packing {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

impl Packing {
    fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The first block's mark, or the end's, tells it from a vertex called `BZh1`.
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..] | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => {
                Some(Self::Bzip2)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzipped",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
        }
    }

    /// Unpacks every stream of the file, up to so many bytes in all.
    fn unpack(self, bytes: &[u8], most: u64, content: &mut Vec<u8>) -> io::Result<()> {
        let decoder: Box<dyn Read> = match self {
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(bytes)),
            Self::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(bytes, true, MOST_WINDOW_KIB)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(bytes)),
            Self::Zstd => return unpack_zstd(bytes, most, content),
        };
        decoder.take(most).read_to_end(content)?;
        Ok(())
    }
}

/// `ruzstd` reads one frame, and leaves its checksum to the caller.
fn unpack_zstd(mut rest: &[u8], most: u64, content: &mut Vec<u8>) -> io::Result<()> {
    while !rest.is_empty() {
        // A frame of this kind holds only an index or the like.
        if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, ref after @ ..] = *rest {
            let length = u32::from_le_bytes([a, b, c, d]) as usize;
            rest = after.get(length..).ok_or(io::ErrorKind::UnexpectedEof)?;
            continue;
        }
        // The decoder's own errors are lists of its inner variants, which tell a user nothing.
        let corruption = || io::Error::other("it cannot be decoded");
        let mut frame = StreamingDecoder::new(&mut rest).map_err(|error| match error {
            FrameDecoderError::WindowSizeTooBig { .. } => io::Error::other("its window is over 128 MiB"),
            _ => corruption(),
        })?;
        (&mut frame).take(most - content.len() as u64).read_to_end(content).map_err(|_| corruption())?;
        if content.len() as u64 == most {
            break;
        }
        let frame = frame.into_frame_decoder();
        if frame.get_checksum_from_data().is_some_and(|stored| Some(stored) != frame.get_calculated_checksum()) {
            return Err(io::Error::other("its checksum is wrong"));
        }
    }
    Ok(())
}
