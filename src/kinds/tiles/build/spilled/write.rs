//! Brings every rank's frames of codes to the leader, a few at a time, and writes the table there.

use std::ops::Range;

use pdbforge_core::format::Header;
use pdbforge_core::tiles::Indexer;

use super::super::reorder::Reordered;
use super::filing::{Filing, frame_key};
use super::spill::Spill;
use crate::error::Result;
use crate::jobs::Output;
use crate::jobs::payload::{self, Chunks};
use crate::jobs::scratch::Checkpoint;
use crate::parallel::{self, Grain};

/// The parts of a table of regions that are written at once.
pub const BATCH: usize = 4;

/// Every rank calls this, and only the leader has codes to write.
pub fn write(
    spill: &Spill<'_>,
    codes: &Checkpoint,
    header: &Header,
    indexer: &Indexer,
    output: &mut Output<'_>,
) -> Result<()> {
    let filing = Filing::new(spill.nodes, header.encoding);
    let parts = spill.ranges.len();
    let mut writer = payload::Writer::start(header, spill.context, output)?;
    if filing.by_cell {
        let cells = spill.nodes.pattern.grid.cells() as u8;
        for cell in 0..cells {
            let Some(frames) = Frames::gather(spill, codes, filing, 0..parts, cell)? else { continue };
            let unpack = |bytes: &mut [u8]| frames.unpack(codes, bytes);
            let chunks = Reordered::with_first_on(cell, spill.nodes, header.encoding, indexer, unpack)?;
            let per_cell = header.entries / u64::from(cells) / chunks.length() as u64;
            let first = u64::from(cell) * per_cell;
            writer.chunks(&chunks, first..first + per_cell)?;
        }
    } else {
        for start in (0..parts).step_by(BATCH) {
            let Some(frames) = Frames::gather(spill, codes, filing, start..parts.min(start + BATCH), 0)? else {
                continue;
            };
            let bytes: usize = frames.lengths.iter().sum();
            writer.append(8 * bytes as u64 / header.encoding as u64, |bytes| frames.unpack(codes, bytes))?;
        }
    }
    writer.finish()
}

/// Some consecutive parts' frames for one cell.
struct Frames {
    packed: Vec<Vec<u8>>,
    /// Of each, unpacked.
    lengths: Vec<usize>,
}

impl Frames {
    /// Only the leader gets them. Each travels with its length before it.
    fn gather(
        spill: &Spill<'_>,
        codes: &Checkpoint,
        filing: Filing,
        parts: Range<usize>,
        cell: u8,
    ) -> Result<Option<Self>> {
        let mut message = Vec::new();
        for part in parts.clone() {
            if spill.own().contains(&part) {
                let frame = codes.packed(frame_key(part, cell))?;
                message.extend((frame.len() as u64).to_le_bytes());
                message.extend(frame);
            }
        }
        let mut packed = Vec::new();
        for message in spill.cluster.gather(message) {
            let mut rest = &message[..];
            while let Some((length, after_length)) = rest.split_first_chunk() {
                let (frame, after_frame) = after_length.split_at(u64::from_le_bytes(*length) as usize);
                packed.push(frame.to_vec());
                rest = after_frame;
            }
        }
        if spill.cluster.rank() > 0 {
            return Ok(None);
        }
        let nodes = spill.nodes;
        let ranges = &spill.ranges[parts];
        let lengths = parallel::map(ranges.len(), &|part| filing.frame_bytes(nodes, &ranges[part], cell));
        Ok(Some(Self { packed, lengths }))
    }

    /// Unpacks them into `bytes`, one after another.
    fn unpack(self, codes: &Checkpoint, mut bytes: &mut [u8]) -> Result<()> {
        let places: Vec<_> = self.lengths.iter().flat_map(|&length| bytes.split_off_mut(..length)).collect();
        parallel::try_for_each(self.packed.into_iter().zip(places), Grain::Any, |(frame, place)| {
            codes.unpack(&frame, place)
        })
    }
}
