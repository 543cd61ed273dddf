//! A table as it is stored: one zstd frame for each piece, then a seal.
//!
//! The seal is a skippable frame, so zstd ignores it. It holds the table's id and a hash of the
//! frames, and lets a reader find a damaged byte without unpacking anything. A file without one,
//! such as a table that someone packed again with the `zstd` command, is read as one stream.

use std::io::{self, Read};

use zstd::bulk::Decompressor;
use zstd::zstd_safe;

use super::Header;
use super::hash::{self, PIECE, PieceHash};
use crate::error::ensure_sound;
use crate::{Error, Id, Result, parallel};

const FRAME_MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];
const SEAL_START: [u8; 8] = [0x5b, 0x2a, 0x4d, 0x18, 64, 0, 0, 0];
const SEAL_BYTES: usize = 72;

/// The seal of the table `id`, whose frames have gone through `frames`.
pub fn seal(id: Id, frames: &blake3::Hasher) -> Vec<u8> {
    [&SEAL_START[..], &id.0, frames.finalize().as_bytes()].concat()
}

/// The most bytes that a table with this header is stored in.
pub fn stored_bound(header: &Header) -> u64 {
    header.table_bytes() + header.table_bytes() / 128 + 1024
}

/// Whether `bytes` start as a packed table does.
pub fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&FRAME_MAGIC)
}

/// Reads the header of a packed table from its first bytes. Nothing vouches for it yet.
pub fn peek_header(packed: impl Read) -> Result<Header> {
    let mut stream = zstd::Decoder::new(packed)?;
    let mut start = Vec::new();
    let mut read = |bytes| stream.by_ref().take(bytes).read_to_end(&mut start).map(|_| Header::parse(&start));
    // Nearly every header fits in a page, and every one fits in a piece.
    read(4096).map_err(undecodable)?.or_else(|_| read(PIECE as u64).map_err(undecodable)?)
}

fn undecodable(error: io::Error) -> Error {
    Error::damaged(format!("it cannot be unpacked ({error})"))
}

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
    /// Looks over the packed table that goes by `id`.
    pub fn parse(bytes: &'a [u8], id: Id) -> Result<Self> {
        let header = peek_header(bytes)?;
        let (mut rest, mut frames) = (bytes, Vec::new());
        while is_packed(rest) {
            let cut = |_| Error::damaged(format!("frame {} is cut short or garbled", frames.len()));
            let (frame, after) = rest.split_at(zstd_safe::find_frame_compressed_size(rest).map_err(cut)?);
            frames.push(frame);
            rest = after;
        }
        // No zstd block is shorter than four bytes, or holds more than 128 KiB.
        let (claimed, stored) = (header.table_bytes(), bytes.len() as u64);
        ensure_sound!(claimed >> 15 <= stored, "its header claims {claimed} bytes, which {stored} cannot unpack to");
        if rest.is_empty() {
            return Ok(Self { id, header, bytes, frames: None });
        }
        ensure_sound!(rest.len() == SEAL_BYTES && rest.starts_with(&SEAL_START), "it does not end in a whole seal");
        ensure_sound!(rest[8..40] == id.0, "its seal is not that of table {id:.12}");
        let (found, needed) = (frames.len() as u64, claimed.div_ceil(PIECE as u64));
        ensure_sound!(found == needed, "it has {found} frames, and its header needs {needed}");
        Ok(Self { id, header, bytes, frames: Some(frames) })
    }

    /// The table's header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Checks that no byte has changed since the file was sealed. Without a seal, checks the
    /// content instead.
    pub fn check_seal(&self, threads: usize) -> Result<()> {
        if self.frames.is_none() {
            return self.check_content(threads);
        }
        let (frames, seal) = self.bytes.split_at(self.bytes.len() - SEAL_BYTES);
        ensure_sound!(hash::of(frames, threads).0 == seal[40..], "its bytes have changed since it was sealed");
        Ok(())
    }

    /// Checks that the content hashes to the id, with a piece of memory for each thread.
    pub fn check_content(&self, threads: usize) -> Result<()> {
        self.unpack(threads, std::iter::repeat(()), |(), _| Ok(()))
    }

    /// Hands each piece to `keep`, in any order, with its own item of `places`. The pieces can be
    /// trusted only once this has succeeded.
    pub fn unpack<Place: Send>(
        &self,
        threads: usize,
        places: impl Iterator<Item = Place> + Send,
        keep: impl Fn(Place, &[u8]) -> Result<()> + Sync,
    ) -> Result<()> {
        let total = self.header.table_bytes();
        let lengths = (0..total).step_by(PIECE).map(|start| (total - start).min(PIECE as u64) as usize);
        let finish = |number, piece: &[u8], length, place| {
            ensure_sound!(piece.len() == length, "it unpacks to less than the {total} bytes that its header says");
            keep(place, piece).map(|()| PieceHash::new(number, piece))
        };
        let hashes = match &self.frames {
            Some(frames) => {
                let work: Vec<_> = frames.iter().zip(lengths).zip(places).collect();
                parallel::map(threads, work.into_iter(), |state, number, ((frame, length), place)| {
                    let (decompressor, piece): &mut (Decompressor, Vec<u8>) = state;
                    piece.resize(length, 0);
                    let unpacked = decompressor.decompress_to_buffer(frame, &mut piece[..]).map_err(undecodable)?;
                    finish(number, &piece[..unpacked], length, place)
                })?
            }
            None => {
                let mut stream = zstd::Decoder::with_buffer(self.bytes)?;
                let (mut piece, mut hashes) = (Vec::new(), Vec::new());
                for (length, place) in lengths.zip(places) {
                    piece.clear();
                    stream.by_ref().take(length as u64).read_to_end(&mut piece).map_err(undecodable)?;
                    hashes.push(finish(hashes.len(), &piece, length, place)?);
                }
                let ended = stream.read(&mut [0]).map_err(undecodable)? == 0;
                ensure_sound!(ended, "it unpacks to more than the {total} bytes that its header says");
                hashes
            }
        };
        hash::expect(hash::join(&hashes), self.id)
    }
}
