//! Looks up the children of many states in tables of distinct pieces, without making those children.

use super::heuristic::{Group, Heuristic};
use super::index::Children;
use super::lanes::LANES;
use crate::memory::prefetch;

/// The most children whose loads overlap. It is at least a state's count of moves.
const MOST_CHILDREN: usize = 256;

/// One child's lookup in one table.
#[derive(Clone, Copy, Default)]
struct Probe {
    entry: u64,
    /// The child's costs in the earlier tables of the same partition.
    sum: u32,
    parent: u8,
    step: u8,
}

impl Heuristic {
    /// Prunes the children of many states at once: it removes each move after which the estimate exceeds `limit`.
    ///
    /// A parent is the index in `positions` at which its state's [positions](super::Pieces::positions) begin, and a bit
    /// for each of its moves that is to be tried. With coloured groups no move is removed: use [`views`](Self::views).
    ///
    /// # Panics
    ///
    /// It may, if a parent is no state of this puzzle, or has a bit for which there is no move.
    #[inline(always)]
    pub fn prune_children(&self, positions: &[u8], parents: &mut [(usize, u64)], limit: u32) {
        let mut probes = [Probe::default(); MOST_CHILDREN];
        let parents_at_once = MOST_CHILDREN / self.puzzle().moves().len();
        for parents in parents.chunks_mut(parents_at_once) {
            for group in &self.groups {
                // Moves are removed only at the end of a partition, so its groups all list the same children.
                let count = self.fetch_children(group, positions, parents, &mut probes);
                let payload = group.table.padded_payload();
                let encoding = group.table.header().encoding;
                for probe in &mut probes[..count] {
                    probe.sum += encoding.read(payload, probe.entry);
                    if group.ends_sum {
                        let (_, moves) = &mut parents[usize::from(probe.parent)];
                        *moves &= !(u64::from(probe.sum > limit) << probe.step);
                        probe.sum = 0;
                    }
                }
            }
        }
    }

    /// Fills in a probe of one group's table for each child, starts to load the entries, and returns their count.
    #[inline(always)]
    fn fetch_children(&self, group: &Group, positions: &[u8], parents: &[(usize, u64)], probes: &mut [Probe]) -> usize {
        let pieces = self.puzzle().pieces();
        let payload = group.table.padded_payload();
        let encoding = group.table.header().encoding;
        let mut count = 0;
        for (parent, &(start, moves)) in parents.iter().enumerate() {
            let place_and_twist = |&piece: &usize| {
                let orbit = pieces.span_of(piece);
                let position = positions[start + piece];
                (usize::from(orbit.first) + usize::from(position / orbit.orientations), position % orbit.orientations)
            };
            for (number, fan) in self.fans.iter().enumerate() {
                let first_step = number * LANES;
                let mut lanes = (moves >> first_step) as u16;
                if lanes == 0 {
                    continue;
                }
                let Children { rows, positions } =
                    group.indexer.children(fan, group.pieces.iter().map(place_and_twist));
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    lanes &= lanes - 1;
                    let probe = &mut probes[count];
                    probe.entry = group.indexer.entry_at(rows[lane], positions[lane]);
                    probe.parent = parent as u8;
                    probe.step = (first_step + lane) as u8;
                    prefetch(payload, encoding.offset(probe.entry));
                    count += 1;
                }
            }
        }
        count
    }
}
