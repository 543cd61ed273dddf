//! A table as it is stored: one zstd frame for each piece, then a seal.
//!
//! The seal is a skippable frame, so zstd ignores it. It holds the table's id and a hash of the
//! frames, and lets a reader find a damaged byte without unpacking anything. A file without one,
//! such as a table that someone packed again with `zstd` or `pzstd`, is read as one stream.

use std::io::{self, Read};

use super::codec::{self, FrameDecoder};
use super::hash::{self, PIECE, PieceHash};
use super::header::Header;
use crate::error::ensure_sound;
use crate::threads::{self, Threads};
use crate::{Error, Id, Result};

const FRAME_MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];
const SEAL_START: [u8; 8] = [0x5b, 0x2a, 0x4d, 0x18, 64, 0, 0, 0];
const SEAL_BYTES: usize = 72;

/// A packed table whose frames and header agree on its length.
#[derive(Debug)]
pub struct Packed<'a> {
    id: Id,
    header: Header,
    bytes: &'a [u8],
    /// One frame for each piece, if the file is sealed.
    frames: Option<Vec<&'a [u8]>>,
}

impl<'a> Packed<'a> {
    /// The seal of the table `id`, whose frames have this BLAKE3 hash.
    pub fn seal(id: Id, frames_hash: &[u8; 32]) -> Vec<u8> {
        [&SEAL_START[..], &id.0, frames_hash].concat()
    }

    /// The most bytes that a table with this header is stored in.
    pub fn most_bytes(header: &Header) -> u64 {
        header.table_bytes() + header.table_bytes() / 128 + 1024
    }

    /// Whether `bytes` start as a packed table does.
    pub fn starts(bytes: &[u8]) -> bool {
        bytes.starts_with(&FRAME_MAGIC) || starts_skippable(bytes)
    }

    /// Reads the header of a packed table from its first bytes. Nothing vouches for it yet.
    pub fn peek_header(packed: impl Read) -> Result<Header> {
        let mut stream = codec::stream(packed)?;
        let mut start = Vec::new();
        // Nearly every header fits in a page, and every one fits in a piece.
        stream.by_ref().take(4096).read_to_end(&mut start).map_err(undecodable)?;
        if let Ok(header) = Header::parse(&start) {
            return Ok(header);
        }
        stream.take(PIECE as u64).read_to_end(&mut start).map_err(undecodable)?;
        Header::parse(&start)
    }

    /// Looks over the packed table that goes by `id`.
    pub fn parse(bytes: &'a [u8], id: Id) -> Result<Self> {
        let header = Self::peek_header(bytes)?;
        let (frames, rest) = split_frames(bytes)?;
        // No zstd block is shorter than four bytes, or holds more than 128 KiB.
        let claimed = header.table_bytes();
        let stored = bytes.len() as u64;
        ensure_sound!(claimed >> 15 <= stored, "its header claims {claimed} bytes, which {stored} cannot unpack to");
        if rest.is_empty() {
            return Ok(Self { id, header, bytes, frames: None });
        }
        ensure_sound!(rest.len() == SEAL_BYTES && rest.starts_with(&SEAL_START), "it does not end in a whole seal");
        ensure_sound!(rest[8..40] == id.0, "its seal is not that of table {id:.12}");
        let needed = claimed.div_ceil(PIECE as u64);
        ensure_sound!(frames.len() as u64 == needed, "it has {} frames, and its header needs {needed}", frames.len());
        Ok(Self { id, header, bytes, frames: Some(frames) })
    }

    /// The id that it goes by.
    pub fn id(&self) -> Id {
        self.id
    }

    /// The table's header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Checks that no byte has changed since the file was sealed. Without a seal, checks the
    /// content instead.
    pub fn check_seal(&self, threads: &dyn Threads) -> Result<()> {
        if self.frames.is_none() {
            return self.check_content(threads);
        }
        let (frames, seal) = self.bytes.split_at(self.bytes.len() - SEAL_BYTES);
        ensure_sound!(hash::of(frames, threads).0 == seal[40..], "its bytes have changed since it was sealed");
        Ok(())
    }

    /// Checks that the content hashes to the id, with a piece of memory for each thread.
    pub fn check_content(&self, threads: &dyn Threads) -> Result<()> {
        self.unpack(threads, std::iter::repeat(()), |(), _| Ok(()))
    }

    /// Hands each piece to `keep`, in any order, with its own item of `places`. The pieces can be
    /// trusted only once this has succeeded.
    pub fn unpack<Place: Send>(
        &self,
        threads: &dyn Threads,
        places: impl Iterator<Item = Place> + Send,
        keep: impl Fn(Place, &[u8]) -> Result<()> + Sync,
    ) -> Result<()> {
        let hashes = match &self.frames {
            Some(frames) => self.unpack_frames(frames, threads, places, keep)?,
            None => self.unpack_stream(places, keep)?,
        };
        hash::expect(hash::join(&hashes), self.id)
    }

    fn unpack_frames<Place: Send>(
        &self,
        frames: &[&[u8]],
        threads: &dyn Threads,
        places: impl Iterator<Item = Place>,
        keep: impl Fn(Place, &[u8]) -> Result<()> + Sync,
    ) -> Result<Vec<PieceHash>> {
        let work: Vec<_> = frames.iter().zip(places).collect();
        threads::map(threads, work.into_iter(), |state: &mut (FrameDecoder, Vec<u8>), number, (frame, place)| {
            let (decoder, piece) = state;
            piece.resize(self.piece_length(number), 0);
            let unpacked = decoder.unpack(frame, piece).map_err(undecodable)?;
            self.expect_whole(number, unpacked)?;
            keep(place, piece)?;
            Ok(PieceHash::new(number, piece))
        })
    }

    fn unpack_stream<Place>(
        &self,
        places: impl Iterator<Item = Place>,
        keep: impl Fn(Place, &[u8]) -> Result<()>,
    ) -> Result<Vec<PieceHash>> {
        let total = self.header.table_bytes();
        let mut stream = codec::stream(self.bytes)?;
        let mut piece = Vec::new();
        let mut hashes = Vec::new();
        for (number, place) in places.take(total.div_ceil(PIECE as u64) as usize).enumerate() {
            piece.clear();
            stream.by_ref().take(self.piece_length(number) as u64).read_to_end(&mut piece).map_err(undecodable)?;
            self.expect_whole(number, piece.len())?;
            keep(place, &piece)?;
            hashes.push(PieceHash::new(number, &piece));
        }
        let has_ended = stream.read(&mut [0]).map_err(undecodable)? == 0;
        ensure_sound!(has_ended, "it unpacks to more than the {total} bytes that its header says");
        Ok(hashes)
    }

    fn piece_length(&self, number: usize) -> usize {
        let left = self.header.table_bytes() - number as u64 * PIECE as u64;
        left.min(PIECE as u64) as usize
    }

    fn expect_whole(&self, number: usize, unpacked: usize) -> Result<()> {
        let total = self.header.table_bytes();
        ensure_sound!(
            unpacked == self.piece_length(number),
            "it unpacks to less than the {total} bytes that its header says"
        );
        Ok(())
    }
}

/// The frames that hold content, and whatever follows the last. That is the seal, if there is one. A last
/// skippable frame of a seal's length is taken for one, so that damage to its first byte shows.
fn split_frames(bytes: &[u8]) -> Result<(Vec<&[u8]>, &[u8])> {
    let mut frames = Vec::new();
    let mut rest = bytes;
    loop {
        if rest.starts_with(&FRAME_MAGIC) {
            let Some(length) = codec::frame_length(rest) else {
                return Err(Error::damaged(format!("frame {} is cut short or garbled", frames.len())));
            };
            frames.push(&rest[..length]);
            rest = &rest[length..];
        } else if let Some(after) = after_skippable(rest)
            && !rest.starts_with(&SEAL_START)
            && !(rest.len() == SEAL_BYTES && after.is_empty())
        {
            // Another tool's note, such as the length that `pzstd` puts before each frame.
            rest = after;
        } else {
            return Ok((frames, rest));
        }
    }
}

/// Whether `bytes` start with a skippable frame's number, whose lowest four bits are free (RFC 8878, 3.1.2).
fn starts_skippable(bytes: &[u8]) -> bool {
    matches!(bytes, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// What follows the whole skippable frame that `bytes` start with.
fn after_skippable(bytes: &[u8]) -> Option<&[u8]> {
    if !starts_skippable(bytes) {
        return None;
    }
    let (length, rest) = bytes[4..].split_first_chunk()?;
    rest.get(u32::from_le_bytes(*length) as usize..)
}

fn undecodable(error: io::Error) -> Error {
    Error::damaged(format!("it cannot be unpacked ({error})"))
}
