//! Writes a complete table: its header, then codes that are made and packed on all cores.

use std::ops::Range;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_store::writing::Packer;

use super::job::{JobContext, Output};
use super::kernel::{Vectors, Work};
use crate::error::Result;
use crate::parallel::{self, Grain};

/// What estimates allow beside a table's codes: a page of header, and its tail.
pub const HEADER_AND_TAIL: u64 = 4096 + 8;
/// The same, with a last byte that is not full.
pub const OVERHEAD_BYTES: u64 = HEADER_AND_TAIL + 1;

/// A task makes at least this many entries.
const TASK: usize = 1 << 16;

/// A table's codes, in chunks of one length that can be made in any order.
pub trait Chunks: Sync {
    /// The entries in each.
    fn length(&self) -> usize;

    /// Fills in some chunks, from the one with the number `first`. Only as many of a code's low bits count as
    /// the encoding has. As this is compiled for each kernel, mark it `#[inline(always)]`.
    fn fill(&self, vectors: impl Vectors, first: u64, chunks: &mut [u16]);
}

/// The memory that [`write`] takes for chunks of this length.
pub fn memory(length: u64, entries: u64, encoding: Encoding) -> u64 {
    let threads = rayon::current_num_threads() as u64;
    let made_at_once = (threads * length).min(entries);
    let batch = (Packer::batch_bytes(threads as usize) as u64).min(encoding.bytes(entries));
    2 * made_at_once + encoding.bytes(made_at_once) + batch
}

/// Writes a table whose codes are all in `chunks`.
pub fn write(header: &Header, chunks: &impl Chunks, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
    let mut writer = Writer::start(header, context, output)?;
    writer.chunks(chunks, 0..header.entries / chunks.length() as u64)?;
    writer.finish()
}

/// Writes a table whose codes come in several goes.
pub struct Writer<'a, 'b> {
    encoding: Encoding,
    context: &'a JobContext<'a>,
    output: &'a mut Output<'b>,
    /// Its first `waiting_bits` are not handed over yet. The packer is given whole batches, which it need not copy.
    buffer: Vec<u8>,
    waiting_bits: usize,
    batch_bytes: usize,
}

impl<'a, 'b> Writer<'a, 'b> {
    /// Starts with the header.
    pub fn start(header: &Header, context: &'a JobContext<'a>, output: &'a mut Output<'b>) -> Result<Self> {
        context.progress.stage("writing", header.entries);
        let buffer = header.to_bytes();
        let waiting_bits = 8 * buffer.len();
        let batch_bytes = Packer::batch_bytes(rayon::current_num_threads());
        Ok(Self { encoding: header.encoding, context, output, buffer, waiting_bits, batch_bytes })
    }

    /// Makes and writes the chunks with these numbers.
    pub fn chunks(&mut self, chunks: &impl Chunks, mut numbers: Range<u64>) -> Result<()> {
        let encoding = self.encoding;
        let length = chunks.length();
        let kernel = self.context.kernel;
        // A task ends on a whole byte.
        let aligned = (1..8).find(|count| (count * length * encoding as usize).is_multiple_of(8)).unwrap_or(8);
        let per_task = TASK.div_ceil(length).next_multiple_of(aligned);
        let task_bytes = encoding.bytes((per_task * length) as u64) as usize;

        while !numbers.is_empty() {
            let room = self.batch_bytes - self.waiting_bits / 8;
            let tasks = room.div_ceil(task_bytes).next_multiple_of(rayon::current_num_threads());
            let start = numbers.start;
            let end = numbers.end.min(start + (tasks * per_task) as u64);
            self.append((end - start) * length as u64, |bytes| {
                parallel::try_for_each_batch(bytes.chunks_mut(task_bytes).enumerate(), Grain::Any, |batch| {
                    let codes = &mut Vec::new();
                    for (task, bytes) in batch {
                        let first = start + (task * per_task) as u64;
                        codes.resize(per_task.min((end - first) as usize) * length, 0);
                        kernel.run(Task { chunks, first, encoding, codes, bytes });
                    }
                    Ok(())
                })
            })?;
            numbers.start = end;
        }
        Ok(())
    }

    /// Writes so many entries, which `pack` puts in the bytes that it is given.
    pub fn append(&mut self, entries: u64, pack: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<()> {
        let start = self.waiting_bits / 8;
        let end = start + self.encoding.bytes(entries) as usize;
        if self.buffer.len() <= end {
            self.buffer.reserve_exact(end + 1 - self.buffer.len());
            self.buffer.resize(end + 1, 0);
        }
        let unfinished_byte = self.buffer[start];
        pack(&mut self.buffer[start..end])?;
        self.buffer[end] = 0;
        if !self.waiting_bits.is_multiple_of(8) {
            prepend_bits(&mut self.buffer[start..=end], unfinished_byte, self.waiting_bits as u32 % 8);
        }
        self.waiting_bits += entries as usize * self.encoding as usize;
        self.context.progress.advance(entries);
        self.context.go_on()?;

        let ready = self.waiting_bits / 8 / self.batch_bytes * self.batch_bytes;
        if ready > 0 {
            (self.output)(&self.buffer[..ready])?;
            self.buffer.copy_within(ready..=end, 0);
            self.waiting_bits -= 8 * ready;
        }
        Ok(())
    }

    /// Writes what is left, and the tail.
    pub fn finish(self) -> Result<()> {
        self.finish_with(&[])
    }

    /// The same, where the payload has further bytes after its codes.
    pub fn finish_with(self, rest: &[u8]) -> Result<()> {
        (self.output)(&self.buffer[..self.waiting_bits.div_ceil(8)])?;
        (self.output)(rest)?;
        (self.output)(&Header::TAIL)
    }
}

/// Puts 1 to 7 bits before those of `bytes`. Each byte's highest bits become the next one's lowest.
fn prepend_bits(bytes: &mut [u8], bits: u8, count: u32) {
    let mut carried = bits;
    for byte in bytes {
        let highest = *byte >> (8 - count);
        *byte = *byte << count | carried;
        carried = highest;
    }
}

/// The making and packing of some consecutive chunks.
struct Task<'a, C> {
    chunks: &'a C,
    first: u64,
    encoding: Encoding,
    codes: &'a mut [u16],
    bytes: &'a mut [u8],
}

impl<C: Chunks> Work for Task<'_, C> {
    type Output = ();

    #[inline(always)]
    fn run(self, vectors: impl Vectors) {
        self.chunks.fill(vectors, self.first, self.codes);
        pack(self.encoding, self.codes, self.bytes);
    }
}

/// Writes codes as a payload has them.
#[inline(always)]
pub fn pack(encoding: Encoding, codes: &[u16], bytes: &mut [u8]) {
    match encoding {
        Encoding::Bit => pack_within_bytes::<8>(codes, bytes),
        Encoding::TwoBit => pack_within_bytes::<4>(codes, bytes),
        Encoding::Nibble => pack_nibbles(codes, bytes),
        Encoding::Byte => pack_within_bytes::<1>(codes, bytes),
        Encoding::Word => {
            for (word, code) in bytes.as_chunks_mut().0.iter_mut().zip(codes) {
                *word = code.to_le_bytes();
            }
        }
    }
}

/// Does what [`pack_within_bytes`] would, in a way that the compiler vectorises well.
#[inline(always)]
fn pack_nibbles(codes: &[u16], bytes: &mut [u8]) {
    let (pairs, rest) = codes.as_chunks::<2>();
    for (byte, &pair) in bytes.iter_mut().zip(pairs) {
        let both = u32::from_le_bytes(bytemuck::cast(pair.map(u16::to_le))) & 0x000f_000f;
        *byte = (both | both >> 12) as u8;
    }
    pack_within_bytes::<2>(rest, &mut bytes[pairs.len()..]);
}

/// Puts `N` codes in each byte, from the low bits up.
#[inline(always)]
fn pack_within_bytes<const N: usize>(codes: &[u16], bytes: &mut [u8]) {
    let (whole, rest) = codes.as_chunks::<N>();
    for (byte, codes) in bytes.iter_mut().zip(whole) {
        *byte = join::<N>(codes);
    }
    if let Some(last) = bytes.get_mut(whole.len()) {
        *last = join::<N>(rest);
    }
}

/// A byte of up to `N` codes, the first lowest.
#[inline(always)]
fn join<const N: usize>(codes: &[u16]) -> u8 {
    let width = 8 / N;
    let mask = (1 << width) - 1;
    let mut byte = 0;
    for code in codes.iter().rev() {
        byte = byte << width | code & mask;
    }
    byte as u8
}
