//! Writes a complete table: its header, then codes that are made and packed on all cores.

use std::ops::Range;

use pdbforge_core::format::{Encoding, Header};
use rayon::prelude::*;

use super::job::{JobContext, Output};
use super::kernel::{Vectors, Work};
use crate::error::Result;

/// What estimates allow beside a table's codes: a page of header, and its tail.
pub const HEADER_AND_TAIL: u64 = 4096 + 8;
/// The same, with a last byte that is not full.
pub const OVERHEAD_BYTES: u64 = HEADER_AND_TAIL + 1;

/// A task makes at least this many entries.
const TASK: usize = 1 << 16;
/// A thread makes about this many entries before they are handed over.
const BATCH: usize = 1 << 23;

/// A table's codes, in chunks of one length that can be made in any order.
pub trait Chunks: Sync {
    /// The entries in each.
    fn length(&self) -> usize;

    /// Fills in a chunk. Only as many of a code's low bits count as the encoding has. As this is
    /// compiled for each kernel, mark it `#[inline(always)]`.
    fn fill(&self, number: u64, codes: &mut [u16]);
}

/// The memory that [`write`] takes for chunks of this length.
pub fn memory(length: u64, entries: u64, encoding: Encoding) -> u64 {
    let threads = rayon::current_num_threads() as u64;
    2 * (threads * length).min(entries) + encoding.bytes((threads * length.max(BATCH as u64)).min(entries))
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
    /// The start of a byte that the next codes complete.
    unfinished_byte: u8,
    unfinished_bits: u32,
}

impl<'a, 'b> Writer<'a, 'b> {
    /// Writes the header.
    pub fn start(header: &Header, context: &'a JobContext<'a>, output: &'a mut Output<'b>) -> Result<Self> {
        context.progress.stage("writing", header.entries);
        output(&header.to_bytes())?;
        Ok(Self { encoding: header.encoding, context, output, unfinished_byte: 0, unfinished_bits: 0 })
    }

    /// Makes and writes the chunks with these numbers.
    pub fn chunks(&mut self, chunks: &impl Chunks, numbers: Range<u64>) -> Result<()> {
        let encoding = self.encoding;
        let length = chunks.length();
        let kernel = self.context.kernel;
        // A task ends on a whole byte.
        let aligned = (1..8).find(|count| (count * length * encoding as usize).is_multiple_of(8)).unwrap_or(8);
        let per_task = TASK.div_ceil(length).next_multiple_of(aligned);
        let per_batch = (per_task * BATCH.div_ceil(per_task * length) * rayon::current_num_threads()) as u64;

        let mut batch = Vec::new();
        for start in numbers.clone().step_by(per_batch as usize) {
            let end = numbers.end.min(start + per_batch);
            let entries = (end - start) * length as u64;
            batch.resize(encoding.bytes(entries) as usize, 0);
            let tasks = batch.par_chunks_mut(encoding.bytes((per_task * length) as u64) as usize).enumerate();
            tasks.for_each_init(Vec::new, |codes, (task, bytes)| {
                let first = start + (task * per_task) as u64;
                codes.resize(per_task.min((end - first) as usize) * length, 0);
                kernel.run(Task { chunks, first, encoding, codes, bytes });
            });
            self.packed(&mut batch, entries)?;
        }
        Ok(())
    }

    /// Writes so many entries that are packed already, and spoils their bytes.
    pub fn packed(&mut self, bytes: &mut Vec<u8>, entries: u64) -> Result<()> {
        let bits = entries * self.encoding as u64 + u64::from(self.unfinished_bits);
        if self.unfinished_bits > 0 {
            prepend_bits(bytes, self.unfinished_byte, self.unfinished_bits);
        }
        let (whole, rest) = bytes.split_at((bits / 8) as usize);
        self.unfinished_byte = rest.first().copied().unwrap_or(0);
        self.unfinished_bits = (bits % 8) as u32;
        self.context.progress.advance(entries);
        self.context.go_on()?;
        (self.output)(whole)
    }

    /// Writes the last byte, if it is not full, and the tail.
    pub fn finish(self) -> Result<()> {
        let last: &[u8] = if self.unfinished_bits > 0 { &[self.unfinished_byte] } else { &[] };
        (self.output)(last)?;
        (self.output)(&Header::TAIL)
    }
}

/// Puts 1 to 7 bits before those of `bytes`. Each byte's highest bits become the next one's lowest.
fn prepend_bits(bytes: &mut Vec<u8>, bits: u8, count: u32) {
    bytes.push(0);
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
    fn run(self, _: impl Vectors) {
        for (number, codes) in (self.first..).zip(self.codes.chunks_exact_mut(self.chunks.length())) {
            self.chunks.fill(number, codes);
        }
        pack(self.encoding, self.codes, self.bytes);
    }
}

/// Writes codes as a payload has them.
#[inline(always)]
pub fn pack(encoding: Encoding, codes: &[u16], bytes: &mut [u8]) {
    match encoding {
        Encoding::Bit => pack_within_bytes::<8>(codes, bytes),
        Encoding::Nibble => pack_within_bytes::<2>(codes, bytes),
        Encoding::Byte => pack_within_bytes::<1>(codes, bytes),
        Encoding::Word => {
            for (word, code) in bytes.as_chunks_mut().0.iter_mut().zip(codes) {
                *word = code.to_le_bytes();
            }
        }
    }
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
