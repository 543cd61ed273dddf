//! Writes a table with costs: its header, its codes, any low bits, and its diagram.

use pdbforge_core::format::Encoding;
use pdbforge_core::weighted::Costs;

use crate::dijkstra::CostCells;
use crate::document::WantedEncoding;
use crate::error::Result;
use crate::jobs::kernel::Vectors;
use crate::jobs::payload::{Chunks, Writer};
use crate::jobs::{JobContext, Output, Recipe};

pub struct Contents<'a> {
    pub label: &'a str,
    pub cells: &'a CostCells,
    pub index: &'a [u8],
}

impl Contents<'_> {
    pub fn write(
        &self,
        mut recipe: Recipe,
        wanted: &WantedEncoding,
        context: &JobContext<'_>,
        output: &mut Output<'_>,
    ) -> Result<()> {
        let highest = self.cells.highest_below(Costs::NO_SOLUTION);
        let low_bits = (0..u16::BITS).find(|&bits| highest >> bits < u16::MAX.into()).unwrap_or(u16::BITS);
        let (encoding, narrowest) =
            wanted.settle(self.label, |tried| if tried == Encoding::Word { highest >> low_bits } else { highest })?;
        let entries = self.cells.count() as u64;
        recipe.description.push(low_bits as u8);
        let mut header = recipe.header(encoding, narrowest, entries, self.cells.histogram(highest, low_bits));

        let mut planes = vec![Plane { cells: self.cells, shift: low_bits, mask: u16::MAX }];
        if low_bits > 0 {
            planes.push(Plane { cells: self.cells, shift: 0, mask: ((1_u32 << low_bits) - 1) as u16 });
        }
        header.payload_bytes = planes.len() as u64 * header.payload_bytes + self.index.len() as u64;
        let mut writer = Writer::start(&header, context, output)?;
        for plane in &planes {
            writer.chunks(plane, 0..entries)?;
        }
        writer.finish_with(self.index)
    }
}

/// Some bits of each cost. A state without a solution has them all set.
struct Plane<'a> {
    cells: &'a CostCells,
    shift: u32,
    mask: u16,
}

impl Chunks for Plane<'_> {
    fn length(&self) -> usize {
        1
    }

    #[inline(always)]
    fn fill(&self, _: impl Vectors, first: u64, codes: &mut [u16]) {
        let first = first as usize;
        self.cells.for_each(first..first + codes.len(), |at, cost| codes[at] = (cost >> self.shift) as u16 & self.mask);
    }
}
