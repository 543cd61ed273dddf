//! A static database's frontier, as the stack of IDA*.

use pdbforge_core::tiles::{Frontier, Tracker};

use crate::ida::Automaton;
use crate::schedule::Findings;
use crate::stack::{Pace, Stack};

impl<'a> Stack<Tracker<'a>> for Frontier<'a> {
    fn pace(&self) -> Pace {
        // A report then comes every few milliseconds.
        Pace { batches_per_check: 16, batches_per_report: 1024, is_one_of_several: true }
    }

    fn is_full(&self) -> bool {
        self.len() >= Self::BATCH
    }

    fn is_empty(&self) -> bool {
        self.is_empty()
    }

    fn push(&mut self, root: &Tracker<'a>, moves_left: u32, automaton: &Automaton, state: u32, subtree: usize) {
        self.push(root, moves_left, automaton.word(state), subtree as u32);
    }

    fn expand(&mut self, automaton: &Automaton, findings: &mut Findings, nearest: &mut [u32]) -> Option<usize> {
        let expansion = self.expand(automaton.transitions());
        findings.generated += expansion.generated as u64;
        findings.expanded += expansion.tags.len() as u64;
        for (&subtree, &estimate) in expansion.tags.iter().zip(expansion.estimates) {
            // The estimate is seldom lower. An unconditional store would make the next node's load wait for it.
            if estimate < nearest[subtree as usize] {
                nearest[subtree as usize] = estimate;
            }
        }
        expansion.solved.iter().min().map(|&subtree| subtree as usize)
    }

    fn subtrees(&self) -> &[u32] {
        self.tags()
    }

    fn raise_earliest(&mut self) {
        self.raise_low_tags();
    }

    fn keep_before(&mut self, subtree: usize) {
        self.keep_tags_below(subtree as u32);
    }
}
