//! Chooses the best of a beam's boards, and none that it has had lately.

use crate::memory::prefetch;

/// The hashes of about so many levels are remembered.
const LEVELS_REMEMBERED: usize = 8;
/// How many boards ahead a slot starts to load.
const AHEAD: usize = 16;

#[derive(Debug)]
pub struct Selection {
    width: usize,
    /// A later hash takes an earlier one's slot. Two boards with one hash cost the beam a board, and no more.
    recent: Vec<u32>,
    by_rank: Vec<u32>,
    is_chosen: Vec<bool>,
    /// In ascending order.
    pub chosen: Vec<u32>,
}

impl Selection {
    pub fn new(width: usize) -> Self {
        let recent = vec![0; LEVELS_REMEMBERED * width];
        Self { width, recent, by_rank: Vec::new(), is_chosen: Vec::new(), chosen: Vec::new() }
    }

    /// Of boards with one rank, the first are chosen.
    pub fn choose(&mut self, ranks: &[u32], hashes: &[u32]) {
        self.sort(ranks);
        self.is_chosen.clear();
        self.is_chosen.resize(ranks.len(), false);
        let slots = self.recent.len() as u64;
        let slot_of = |hash: u32| ((u64::from(hash) * slots) >> u32::BITS) as usize;
        let mut count = 0;
        for (place, &board) in self.by_rank.iter().enumerate() {
            if count == self.width {
                break;
            }
            if let Some(&later) = self.by_rank.get(place + AHEAD) {
                prefetch(&self.recent, slot_of(hashes[later as usize]));
            }
            let hash = hashes[board as usize];
            let is_new = std::mem::replace(&mut self.recent[slot_of(hash)], hash) != hash;
            self.is_chosen[board as usize] = is_new;
            count += usize::from(is_new);
        }

        self.chosen.resize(count + 1, 0);
        let mut next = 0;
        for (board, &is_chosen) in (0..).zip(&self.is_chosen) {
            self.chosen[next] = board;
            next += usize::from(is_chosen);
        }
        self.chosen.truncate(count);
    }

    /// A counting sort, since the ranks are few.
    fn sort(&mut self, ranks: &[u32]) {
        let highest = ranks.iter().copied().max().unwrap_or(0);
        let mut starts = vec![0_u32; highest as usize + 1];
        for &rank in ranks {
            starts[rank as usize] += 1;
        }
        let mut lower = 0;
        for start in &mut starts {
            lower += std::mem::replace(start, lower);
        }
        self.by_rank.resize(ranks.len(), 0);
        for (board, &rank) in (0..).zip(ranks) {
            self.by_rank[starts[rank as usize] as usize] = board;
            starts[rank as usize] += 1;
        }
    }
}
