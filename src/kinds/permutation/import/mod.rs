//! Specs for puzzles that other tools define.

pub mod groups;
mod symmetric;
pub mod text;

use pdbforge_core::units;
use pdbforge_solve::permutation::Definition;

use super::{group_text, spec, symmetries};
use crate::document::{Section, Source};
use crate::error::Result;
use crate::spec::Spec;

impl Spec {
    /// A spec for a puzzle that [`read_definition`](pdbforge_solve::permutation::read_definition) has read. If one
    /// table of the whole puzzle can be built in so much `memory`, that is its group. Otherwise it has a few that fit.
    pub fn imported(name: &str, definition: &Definition, memory: u64) -> Result<Self> {
        let head = text::puzzle(definition);
        let source = Source { origin: name, text: &head };
        let puzzle = spec::read_puzzle(&Section::root(source, &source.parse()?))?;
        let symmetries = symmetries::find(&puzzle);
        let mut groups = groups::choose(&puzzle, &symmetries, memory)?;
        // A `.tws` file or a KPuzzle keeps the groups, and so the id, that earlier releases gave it.
        if !definition.has_powers {
            groups = groups::with_symmetric_group(&puzzle, &symmetries, memory, groups);
        }
        let remark = format!("# Its groups are chosen for {} of memory.\n", units::bytes(memory));
        let partitions = group_text::partitions(&puzzle, &groups);
        Self::parse(name, &format!("{remark}{head}\n{partitions}[tables]\nsymmetry = \"auto\"\n"))
    }
}
