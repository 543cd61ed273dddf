//! Chooses each bound of IDA*, so that the work grows by a steady factor.
//!
//! Where costs are all different, the least total that exceeded the last bound admits just one more node, and the
//! iterations would take quadratic time. So, as in IDA*_CR (Sarkar, Chakrabarti, Ghose and De Sarkar, 1991), a histogram
//! of the totals that were cut off gives a bound that admits many.

/// An excess keeps so many of its leading bits in the histogram.
const PRECISION: u32 = 4;
const BUCKETS: usize = (u32::BITS << (PRECISION - 1)) as usize;

/// If an iteration grows by less than the first factor, more is admitted next time; if by over the second, less.
const SLOW_GROWTH: u64 = 2;
const FAST_GROWTH: u64 = 4;
const LEAST_SHARE: f64 = 1.0 / 8.0;

/// The nodes that an iteration has cut off, by how far their totals exceed its bound.
#[derive(Clone)]
pub struct CutOffs([u64; BUCKETS]);

impl Default for CutOffs {
    fn default() -> Self {
        Self([0; BUCKETS])
    }
}

impl CutOffs {
    #[inline(always)]
    pub fn add(&mut self, excess: u32) {
        let dropped_bits = (u32::BITS - excess.leading_zeros()).saturating_sub(PRECISION);
        self.0[((dropped_bits << (PRECISION - 1)) + (excess >> dropped_bits)) as usize % BUCKETS] += 1;
    }

    pub fn join(&mut self, other: &Self) {
        for (sum, count) in self.0.iter_mut().zip(other.0) {
            *sum += count;
        }
    }

    /// An excess that admits so many of the nodes, or all if there are fewer.
    fn excess_admitting(&self, nodes: u64) -> u32 {
        let mut admitted = 0;
        let mut excess = 0;
        for (bucket, &count) in self.0.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let dropped_bits = (bucket as u32 >> (PRECISION - 1)).saturating_sub(1);
            let leading_bits = bucket as u64 - u64::from(dropped_bits << (PRECISION - 1));
            excess = (((leading_bits + 1) << dropped_bits) - 1) as u32;
            admitted += count;
            if admitted >= nodes {
                break;
            }
        }
        excess
    }
}

/// Follows how the iterations grow.
#[derive(Default)]
pub struct Growth {
    /// What the last iteration expanded.
    expanded: u64,
    /// The nodes to admit, for each that an iteration expands. With none, the next bound is the least possible.
    share: f64,
}

impl Growth {
    /// Whether the least possible bounds have lately added too little, so that the next iteration must count its cut-offs.
    pub fn is_slow(&self) -> bool {
        self.share > 0.0
    }

    /// How far to raise the bound after an iteration that expanded so many nodes. It may be less than the least excess.
    pub fn next_excess(&mut self, expanded: u64, cut_offs: &CutOffs) -> u32 {
        if expanded < SLOW_GROWTH * self.expanded {
            self.share = (2.0 * self.share).clamp(LEAST_SHARE, 2.0);
        } else if expanded > FAST_GROWTH * self.expanded {
            self.share = if self.share > LEAST_SHARE { self.share / 4.0 } else { 0.0 };
        }
        self.expanded = expanded;
        match (self.share * expanded as f64) as u64 {
            0 => 0,
            nodes => cut_offs.excess_admitting(nodes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excess_admits_its_node_and_overshoots_by_at_most_an_eighth() {
        for excess in (1..5000).chain([1 << 20, 123_456_789, u32::MAX]) {
            let mut cut_offs = CutOffs::default();
            cut_offs.add(excess);
            let chosen = cut_offs.excess_admitting(1);
            assert!(chosen >= excess && chosen - excess <= excess / 8, "{excess} gives {chosen}");
        }
    }
}
