//! Chooses the symmetries through which each partition is looked up.

use pdbforge_core::permutation::coloured::{MAX_VIEWS, Partition};
use pdbforge_core::permutation::{Colouring, Pieces, Symmetry};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most lookups of one partition. Each further one prunes less, and costs as much.
const MOST_PER_PARTITION: usize = 24;

/// For each group, what it sees of each sticker.
type Sight = Vec<Vec<Option<usize>>>;

/// Gives each partition the symmetries that show it something new. Those that see the least seen pieces come first.
pub fn add_views(pieces: &Pieces, symmetries: &[Symmetry], partitions: &mut [Partition]) {
    let identity = Symmetry::identity(pieces);
    let mut known: FxHashSet<Sight> = partitions.iter().map(|own| sight(pieces, &identity, &own.groups)).collect();
    let most = MOST_PER_PARTITION.min(MAX_VIEWS / partitions.len());
    for partition in partitions {
        let mut candidates = Vec::new();
        for symmetry in symmetries {
            let sight = sight(pieces, symmetry, &partition.groups);
            let stickers = seen_stickers(&sight);
            if known.insert(sight) {
                candidates.push((symmetry, stickers));
            }
        }
        let mut times_seen = FxHashMap::<usize, usize>::default();
        let mut latest = seen_stickers(&sight(pieces, &identity, &partition.groups));
        for _ in 1..most {
            for &sticker in &latest {
                *times_seen.entry(sticker).or_default() += 1;
            }
            let overlap =
                |&at: &usize| candidates[at].1.iter().filter_map(|sticker| times_seen.get(sticker)).sum::<usize>();
            let Some(best) = (0..candidates.len()).min_by_key(overlap) else { break };
            let (symmetry, stickers) = candidates.remove(best);
            partition.symmetries.push(symmetry.clone());
            latest = stickers;
        }
    }
}

fn sight(pieces: &Pieces, symmetry: &Symmetry, groups: &[Colouring]) -> Sight {
    let mut sight: Sight = groups.iter().map(|group| symmetry.seen_before(pieces, group)).collect();
    sight.sort_unstable();
    sight
}

fn seen_stickers(sight: &Sight) -> Vec<usize> {
    (0..sight[0].len()).filter(|&sticker| sight.iter().any(|group| group[sticker].is_some())).collect()
}
