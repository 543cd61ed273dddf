//! An export on its way: costs as bytes, or in two or four bytes each if fewer cannot hold them.

use std::io::Write;

use pdbforge_core::Table;
use pdbforge_core::format::{Encoding, Header};

use crate::error::{Error, ErrorKind, Result};
use crate::parallel::{self, Grain};

/// About how many costs a thread makes before they are written.
const BATCH: usize = 1 << 22;

pub struct CostArray<'a> {
    /// The bytes of a cost: 1, 2 or 4.
    width: usize,
    output: &'a mut dyn Write,
}

impl<'a> CostArray<'a> {
    pub fn new(header: &Header, output: &'a mut dyn Write) -> Self {
        // A nibble or a bit can stand for a cost that a byte cannot hold.
        let is_wide = header.encoding == Encoding::Word || header.histogram.len() > usize::from(u8::MAX);
        let width = if header.histogram_step() > 1 { 4 } else { 1 + usize::from(is_wide) };
        Self { width, output }
    }

    /// Writes a table's first so many codes, which are its costs.
    pub fn copy(mut self, table: &Table, entries: u64) -> Result<()> {
        let encoding = table.header().encoding;
        if encoding >= Encoding::Byte {
            return self.send(&table.payload()[..encoding.bytes(entries) as usize]);
        }
        self.write_each(entries, |entry| match table.code(entry) {
            code if code == encoding.all_ones() => u32::MAX,
            code => code,
        })
    }

    /// Writes the `cost` of each of so many entries. One of all ones stands for no solution.
    pub fn write_each(mut self, entries: u64, cost: impl Fn(u64) -> u32) -> Result<()> {
        for first in (0..entries).step_by(BATCH) {
            let end = entries.min(first + BATCH as u64);
            let mut bytes = Vec::new();
            for entry in first..end {
                match self.width {
                    1 => bytes.push(cost(entry) as u8),
                    2 => bytes.extend((cost(entry) as u16).to_le_bytes()),
                    _ => bytes.extend(cost(entry).to_le_bytes()),
                }
            }
            self.send(&bytes)?;
        }
        Ok(())
    }

    /// Writes `count` chunks of `length` costs. `fill` gets each chunk as all "no solution".
    pub fn write(mut self, count: u64, length: usize, fill: impl Fn(u64, &mut [u16]) + Sync) -> Result<()> {
        let width = self.width;
        let per_batch = (BATCH / length).max(1) * rayon::current_num_threads();
        let mut batch = Vec::new();
        for start in (0..count).step_by(per_batch) {
            let chunks = (count - start).min(per_batch as u64) as usize;
            batch.resize(chunks * length * width, 0);
            parallel::try_for_each_batch(batch.chunks_mut(length * width).enumerate(), Grain::Any, |chunks| {
                let mut costs = vec![0; length];
                for (number, bytes) in chunks {
                    costs.fill(u16::MAX);
                    fill(start + number as u64, &mut costs);
                    narrow(&costs, width, bytes);
                }
                Ok(())
            })?;
            self.send(&batch)?;
        }
        Ok(())
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        let unwritable = |cause: std::io::Error| {
            Error::new(ErrorKind::Io(cause.kind()), format!("cannot write the output: {cause}"))
        };
        self.output.write_all(bytes).map_err(unwritable)
    }
}

fn narrow(costs: &[u16], width: usize, bytes: &mut [u8]) {
    if width == 1 {
        for (byte, &cost) in bytes.iter_mut().zip(costs) {
            *byte = cost as u8;
        }
    } else {
        for (word, cost) in bytes.as_chunks_mut().0.iter_mut().zip(costs) {
            *word = cost.to_le_bytes();
        }
    }
}
