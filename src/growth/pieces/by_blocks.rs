//! A census by the search that builds tables of distinct pieces. A snapshot has a frame for each part with any states.

use super::packing::Packing;
use crate::blocks::{self, Design, Gain, Layout, Space};
use crate::error::Result;
use crate::growth::space::{Index, IndexNeeds, Least, Level, Search, set_bits};
use crate::jobs::JobContext;
use crate::jobs::kernel::{Kernel, STRIP_BITS};
use crate::jobs::scratch::{Checkpoint, Writer};

pub struct ByBlocks<'a> {
    pub space: &'a Space,
    pub packing: &'a Packing,
    pub design: Design,
    /// Whether it has one bit for each state, and not two.
    pub spills: bool,
}

impl Index for ByBlocks<'_> {
    fn needs(&self) -> IndexNeeds {
        let memory = self.design.memory_of_search(if self.spills { 1 } else { 2 });
        IndexNeeds { layout: "blocks", memory, snapshot_bytes: self.design.bytes(), spills: self.spills }
    }

    fn search(&self, _: Kernel, run: &mut dyn FnMut(&mut dyn Search) -> Result<()>) -> Result<()> {
        let layout = &Layout::new(self.space, &self.design);
        let blocks = if self.spills { blocks::Search::with_one_bit(layout)? } else { blocks::Search::new(layout)? };
        run(&mut Running { layout, packing: self.packing, blocks })
    }
}

struct Running<'a> {
    layout: &'a Layout<'a>,
    packing: &'a Packing,
    blocks: blocks::Search<'a>,
}

impl Search for Running<'_> {
    fn advance(
        &mut self,
        level: usize,
        examples: usize,
        snapshot: Option<&Writer>,
        context: &JobContext<'_>,
    ) -> Result<Level> {
        let design = self.layout.design;
        let least = Least::new(examples);
        let record = |_, gain: Gain<'_>| {
            offer_new_states(&gain, design, &least);
            context.progress.advance(1);
            match snapshot {
                Some(snapshot) => snapshot.put_unless_zeros(gain.part as u64, gain.after.as_flattened()),
                None => Ok(()),
            }
        };
        context.progress.stage(&format!("distance {level}"), design.parts() as u64);
        let count = self.blocks.advance(level, 0..design.parts(), record, context)?;
        let examples = least.into_numbers().into_iter().map(|bit| self.packing.packed(self.layout.state_of(bit)));
        Ok(Level { count, examples: examples.collect() })
    }

    fn restore(&mut self, _: usize, snapshot: &Checkpoint) -> Result<()> {
        self.blocks.restore(&|part, strips| snapshot.get_or_zeros(part as u64, strips.as_flattened_mut()))
    }
}

fn offer_new_states(gain: &Gain<'_>, design: &Design, least: &Least) {
    let first_bit = (gain.part * design.strips_per_part() * STRIP_BITS) as u64;
    let before = gain.before.as_flattened();
    let after = gain.after.as_flattened();
    let words_per_block = 2 * design.strips;
    let blocks = (0..gain.grew.len()).filter(|&block| gain.grew[block]);
    let words = blocks.flat_map(|block| block * words_per_block..(block + 1) * words_per_block);
    least.offer(first_bit, words.flat_map(|word| set_bits(first_bit + 64 * word as u64, after[word] & !before[word])));
}
