//! Writes the table of a search that kept no marks: each block's are made from the journal when its turn comes.

use pdbforge_core::format::Header;

use super::classes::Classes;
use super::costs::{Costs, Held};
use super::level::{Mark, Marking, States};
use super::shape::{Shape, Sizes};
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::payload::{Chunks, Writer};
use crate::jobs::{JobContext, Output};
use crate::parallel::{self, Grain};

/// The blocks whose marks are held at once.
pub fn blocks_per_batch() -> usize {
    32 * rayon::current_num_threads()
}

/// Writes a table in which no disks are merged.
pub fn write<M: Mark>(
    header: &Header,
    shape: &Shape,
    classes: &Classes,
    journal: &Journal<'_>,
    context: &JobContext<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let marks_per_block = Sizes::of(shape.pattern).marks_per_block as usize;
    let batch_length = blocks_per_batch().min(shape.blocks);
    let mut marks = Buffer::<M>::zeroed(batch_length * marks_per_block)?;
    let mut writer = Writer::start(header, context, output)?;
    for (batch, blocks) in classes.of_block.chunks(batch_length).enumerate() {
        let places = marks.chunks_mut(marks_per_block).zip(blocks);
        parallel::try_for_each_batch(places, Grain::Any, |places| {
            let mut buffer = Vec::new();
            for (marks, block) in places {
                mark_class(shape, block.class, journal, marks, &mut buffer, context)?;
            }
            Ok(())
        })?;
        let first_block = batch * batch_length;
        let costs = Costs::new(shape.pattern, classes, &marks, Held::BlocksFrom(first_block));
        let chunks_before = |block: usize| (block * (marks_per_block / costs.length())) as u64;
        writer.chunks(&costs, chunks_before(first_block)..chunks_before(first_block + blocks.len()))?;
    }
    writer.finish()
}

fn mark_class<M: Mark>(
    shape: &Shape,
    class: usize,
    journal: &Journal<'_>,
    marks: &mut [M],
    buffer: &mut Vec<States>,
    context: &JobContext<'_>,
) -> Result<()> {
    marks.fill(M::zeroed());
    for (cost, level) in journal.levels().iter().enumerate() {
        let states = level.get(class as u64, buffer)?;
        context.kernel.run(Marking { shape, states, marks, mark: M::of_cost(cost)? });
    }
    Ok(())
}
