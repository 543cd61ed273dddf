//! A machine that reads a path's moves and forbids those that would complete a redundant sequence
//! (Taylor and Korf, "Pruning Duplicate Nodes in Depth-First Search", 1993).

use std::collections::{BTreeMap, VecDeque};

#[derive(Debug)]
pub struct Automaton {
    /// A row for each state: two words with a bit for each move that it allows, and then the row
    /// that each move leads to. A state is where its row starts.
    rows: Vec<u32>,
}

impl Automaton {
    pub const START: u32 = 0;
    const FORBIDDEN: u32 = u32::MAX;

    /// Forbids every path that holds one of the `redundant` sequences of moves below `moves`.
    pub fn new<'a>(moves: usize, redundant: impl IntoIterator<Item = &'a [u8]>) -> Self {
        // A trie of the sequences, in which 0 stands for a missing branch.
        let mut next = vec![0; moves];
        'sequences: for sequence in redundant {
            let mut state = 0;
            for (read, &step) in (1..).zip(sequence) {
                let branch = state as usize * moves + usize::from(step);
                if read == sequence.len() {
                    next[branch] = Self::FORBIDDEN;
                } else if next[branch] == 0 {
                    next[branch] = (next.len() / moves) as u32;
                    next.resize(next.len() + moves, 0);
                }
                state = next[branch];
                if state == Self::FORBIDDEN {
                    continue 'sequences;
                }
            }
        }
        // A missing branch leads where it does from the longest suffix in the trie (Aho and Corasick).
        let mut queue: VecDeque<(usize, Option<usize>)> = [(0, None)].into();
        while let Some((state, suffix)) = queue.pop_front() {
            for step in 0..moves {
                let (own, inherited) =
                    (next[state * moves + step], suffix.map_or(0, |suffix| next[suffix * moves + step]));
                if own == 0 || inherited == Self::FORBIDDEN {
                    next[state * moves + step] = inherited;
                } else if own != Self::FORBIDDEN {
                    queue.push_back((own as usize, Some(inherited as usize)));
                }
            }
        }
        let allowed =
            |row: &[u32]| row.iter().rev().fold(0, |set, &state| set << 1 | u64::from(state != Self::FORBIDDEN));
        let start = |state: &u32| state.wrapping_mul(moves as u32 + 2);
        let rows = next.chunks(moves).flat_map(|row| {
            [allowed(row) as u32, (allowed(row) >> 32) as u32].into_iter().chain(row.iter().map(start))
        });
        Self { rows: rows.collect() }
    }

    #[inline(always)]
    pub fn allowed(&self, state: u32) -> u64 {
        let words = &self.rows[state as usize..][..2];
        u64::from(words[1]) << 32 | u64::from(words[0])
    }

    /// How many paths it allows of each length, from 0.
    pub fn count_paths(&self) -> impl Iterator<Item = f64> {
        let longer = |counts: &BTreeMap<u32, f64>| {
            let mut next = BTreeMap::new();
            for (&state, count) in counts {
                super::steps(self.allowed(state))
                    .for_each(|step| *next.entry(self.after(state, step)).or_default() += count);
            }
            Some(next)
        };
        std::iter::successors(Some([(Self::START, 1.0)].into()), longer).map(|counts| counts.values().sum())
    }

    /// The state after a move that is allowed.
    #[inline(always)]
    pub fn after(&self, state: u32, step: u8) -> u32 {
        self.rows[state as usize + 2 + usize::from(step)]
    }
}
