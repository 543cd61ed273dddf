//! Writes a group's costs as a bare array: a byte each, or two or four if fewer cannot hold them.

use std::io::Write;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::{CostArray, Table, units};
use pdbforge_loader::Database;

use crate::error::{Error, ErrorKind, Result, fail};
use crate::machine;
use crate::parallel::{self, Grain};

/// The costs that a thread decodes at a time.
const CHUNK: usize = 1 << 14;
/// The costs that are decoded before any is written.
const BATCH: usize = 1 << 23;

/// Writes the true costs of the group with this number as a bare array, whatever its table's encoding and
/// orientation. `docs/commands.md` gives the order.
pub fn export(database: &Database, group: usize, output: &mut dyn Write) -> Result<()> {
    let costs = cost_array(database, group)?;
    let width = bytes_per_cost(database.tables()[group].header());
    let mut batch = Vec::new();
    for start in (0..costs.entries()).step_by(BATCH) {
        batch.resize((costs.entries() - start).min(BATCH as u64) as usize * width, 0);
        parallel::for_each(batch.chunks_mut(CHUNK * width).enumerate(), Grain::Any, |(chunk, bytes)| {
            let mut decoded = vec![0; bytes.len() / width];
            costs.fill(start + (chunk * CHUNK) as u64, &mut decoded);
            match width {
                1 => narrow::<1>(&decoded, bytes),
                2 => narrow::<2>(&decoded, bytes),
                _ => narrow::<4>(&decoded, bytes),
            }
        });
        let unwritable = |cause: std::io::Error| {
            Error::new(ErrorKind::Io(cause.kind()), format!("cannot write the output: {cause}"))
        };
        output.write_all(&batch).map_err(unwritable)?;
    }
    Ok(())
}

/// The bytes of each cost that [`export`] writes for a table with this header: 1, 2 or 4.
pub fn bytes_per_cost(header: &Header) -> usize {
    // A nibble or a bit can stand for a cost that a byte cannot hold.
    let is_wide = header.encoding == Encoding::Word || header.histogram.len() > usize::from(u8::MAX);
    if header.histogram_step() > 1 { 4 } else { 1 + usize::from(is_wide) }
}

/// A group's costs, if there is memory to decode them.
pub(crate) fn cost_array(database: &Database, group: usize) -> Result<CostArray<'_>> {
    let costs = database.costs(group).map_err(|error| Error::new(ErrorKind::Unsupported, error.detail()))?;
    let bytes = bytes_to_decode(&database.tables()[group]);
    if bytes > 0 && bytes > machine::free_memory() {
        fail!(TooLarge, "decoding this table of bits needs {} of memory, which is not free", units::bytes(bytes));
    }
    Ok(costs)
}

/// A table of bits takes a word for each entry, since its costs follow from their neighbours'.
fn bytes_to_decode(table: &Table) -> u64 {
    if table.header().encoding == Encoding::Bit { table.entries() * size_of::<u16>() as u64 } else { 0 }
}

/// Keeps the low bytes of each cost, so that all ones still stand for no solution.
fn narrow<const WIDTH: usize>(costs: &[u32], bytes: &mut [u8]) {
    for (own, cost) in bytes.as_chunks_mut::<WIDTH>().0.iter_mut().zip(costs) {
        own.copy_from_slice(&cost.to_le_bytes()[..WIDTH]);
    }
}
