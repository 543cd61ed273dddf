//! Writes a complete table: its header, then codes that are made and packed on all cores.

use pdbforge_loader::internal::{Encoding, Header};
use rayon::prelude::*;

use super::kernel::{Vectors, Work};
use super::{Output, Workshop};
use crate::error::Result;

/// A task makes at least this many entries, and a thread about `BATCH` before they are handed over.
const TASK: usize = 1 << 16;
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

pub fn write(header: &Header, chunks: &impl Chunks, workshop: &Workshop<'_>, output: &mut Output<'_>) -> Result<()> {
    let (encoding, length) = (header.encoding, chunks.length());
    // A task ends on a whole byte.
    let aligned = (1..8).find(|count| (count * length * encoding as usize).is_multiple_of(8)).unwrap_or(8);
    let per_task = TASK.div_ceil(length).next_multiple_of(aligned);
    let per_batch = (per_task * BATCH.div_ceil(per_task * length) * rayon::current_num_threads()) as u64;
    let count = header.entries / length as u64;

    workshop.progress.stage("writing", header.entries);
    output(&header.to_bytes())?;
    let mut batch = Vec::new();
    for start in (0..count).step_by(per_batch as usize) {
        let end = count.min(start + per_batch);
        let entries = (end - start) * length as u64;
        batch.resize(encoding.bytes(entries) as usize, 0);
        let tasks = batch.par_chunks_mut(encoding.bytes((per_task * length) as u64) as usize).enumerate();
        tasks.for_each_init(Vec::new, |codes, (task, bytes)| {
            let first = start + (task * per_task) as u64;
            codes.resize(per_task.min((end - first) as usize) * length, 0);
            workshop.kernel.run(Task { chunks, first, encoding, codes, bytes });
        });
        output(&batch)?;
        workshop.progress.advance(entries);
    }
    output(&Header::TAIL)
}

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
            bytes.as_chunks_mut().0.iter_mut().zip(codes).for_each(|(word, code)| *word = code.to_le_bytes())
        }
    }
}

/// Puts `N` codes in each byte, from the low bits up.
#[inline(always)]
fn pack_within_bytes<const N: usize>(codes: &[u16], bytes: &mut [u8]) {
    let join =
        |codes: &[u16]| codes.iter().rev().fold(0, |byte, code| byte << (8 / N) | code & ((1 << (8 / N)) - 1)) as u8;
    let (whole, rest) = codes.as_chunks::<N>();
    for (byte, codes) in bytes.iter_mut().zip(whole) {
        *byte = join(codes);
    }
    if let Some(last) = bytes.get_mut(whole.len()) {
        *last = join(rest);
    }
}
