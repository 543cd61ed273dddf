//! A group's true costs as a bare array, whatever its table's encoding and orientation.

mod tiles;

use pdbforge_loader::internal::Encoding;
use pdbforge_loader::{Database, Heuristic, Table};
use rayon::prelude::*;

use crate::build::Output;
use crate::error::{Result, refuse};

/// Hands over the costs of the group with this number, which the database has.
pub fn write(database: &Database, group: usize, output: &mut Output<'_>) -> Result<()> {
    let header = database.tables()[group].header();
    // A nibble or a bit can stand for a cost that a byte cannot hold.
    let wide = header.encoding == Encoding::Word || header.histogram.len() > usize::from(u8::MAX);
    let array = Array { wide, output };
    match database.heuristic() {
        Heuristic::Tiles(heuristic) if !heuristic.groups().is_empty() => tiles::write(heuristic, group, array),
        Heuristic::Hanoi(heuristic) => array.copy(&database.tables()[group], heuristic.entries_of(group)),
        Heuristic::Permutation(_) => array.copy(&database.tables()[group], header.entries),
        _ => refuse!(
            "this database's tables are lists, so it has no array of costs to export; docs/format.md says how to read them"
        ),
    }
}

struct Array<'a, 'b> {
    wide: bool,
    output: &'a mut Output<'b>,
}

impl Array<'_, '_> {
    /// Writes a table's first so many codes, which are its costs.
    fn copy(self, table: &Table, entries: u64) -> Result<()> {
        let encoding = table.header().encoding;
        if encoding >= Encoding::Byte {
            return (self.output)(&table.payload()[..encoding.bytes(entries) as usize]);
        }
        let cost = |entry| {
            Some(table.code(entry)).filter(|&code| code != encoding.all_ones()).map_or(u8::MAX, |code| code as u8)
        };
        (0..entries)
            .step_by(1 << 20)
            .try_for_each(|first| (self.output)(&(first..entries.min(first + (1 << 20))).map(cost).collect::<Vec<_>>()))
    }

    /// Writes `count` chunks of `length` costs. `fill` gets each chunk as all "no solution".
    fn write(self, count: u64, length: usize, fill: impl Fn(u64, &mut [u16]) + Sync) -> Result<()> {
        let per_batch = ((1 << 22) / length).max(1) * rayon::current_num_threads();
        let (width, mut batch) = (1 + usize::from(self.wide), Vec::new());
        for start in (0..count).step_by(per_batch) {
            batch.resize((count - start).min(per_batch as u64) as usize * length * width, 0);
            batch.par_chunks_mut(length * width).enumerate().for_each_init(Vec::new, |costs, (number, bytes)| {
                costs.clear();
                costs.resize(length, u16::MAX);
                fill(start + number as u64, costs);
                match width {
                    1 => bytes.iter_mut().zip(&*costs).for_each(|(byte, &cost)| *byte = cost as u8),
                    _ => bytes
                        .as_chunks_mut()
                        .0
                        .iter_mut()
                        .zip(&*costs)
                        .for_each(|(word, cost)| *word = cost.to_le_bytes()),
                }
            });
            (self.output)(&batch)?;
        }
        Ok(())
    }
}
