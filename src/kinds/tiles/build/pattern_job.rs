//! The job that builds one pattern's table, in memory or spilled.

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Cost};
use pdbforge_store::writing::Packing;

use super::graph::Nodes;
use super::needs::Sizes;
use super::records::RUN;
use super::table::WantedTable;
use super::{in_memory, spilled};
use crate::error::{Result, fail};
use crate::jobs::{Job, JobContext, Needs, Output, Recipe};

pub struct PatternJob {
    pub table: WantedTable,
}

impl PatternJob {
    fn sizes(&self) -> Sizes<'_> {
        Sizes::new(&self.table.pattern, self.table.encoding.encoding)
    }
}

impl Job for PatternJob {
    fn label(&self) -> String {
        self.table.label.clone()
    }

    fn recipe(&self) -> Recipe {
        self.table.recipe()
    }

    fn needs(&self) -> Needs {
        self.sizes().in_memory()
    }

    fn spilled_needs(&self, ranks: usize) -> Option<Needs> {
        if self.table.pattern.tiles() < spilled::FEWEST_TILES {
            return None;
        }
        Some(self.sizes().spilled(ranks))
    }

    fn can_be_shared(&self) -> bool {
        true
    }

    fn packing(&self) -> Packing {
        let pattern = &self.table.pattern;
        let encoding = self.table.encoding.encoding;
        let is_nibbles = pattern.cost == Cost::Pattern && matches!(encoding, None | Some(Encoding::Nibble));
        // On a crowded board few runs of orders have the same values, and with fewer tiles the repeats are longer.
        let has_equal_runs = (6..=pattern.grid.cells() / 4).contains(&pattern.tiles());
        if pattern.blank == Blank::Region && is_nibbles && has_equal_runs {
            Packing::ByRows(RUN)
        } else if encoding.is_none() || is_nibbles {
            Packing::Quick
        } else {
            Packing::Usual
        }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let table = &self.table;
        let Some(nodes) = Nodes::new(&table.pattern) else {
            fail!(TooLarge, "the table of {} is too large: its search has over 2^32 nodes", table.label);
        };
        match context.spill {
            Some((scratch, cluster)) => spilled::build(table, &nodes, scratch, cluster, context, output),
            None => in_memory::build(table, &nodes, context, output),
        }
    }
}
