//! A machine that reads a path's moves and forbids those that would complete a redundant sequence
//! (Taylor and Korf, "Pruning Duplicate Nodes in Depth-First Search", 1993).

use std::collections::{BTreeMap, VecDeque};
use std::sync::OnceLock;

use super::walk::steps;

/// The state after a move that is not allowed.
const FORBIDDEN: u32 = u32::MAX;
/// A branch that a trie lacks. No branch leads to the root, so its number is free.
const MISSING: u32 = 0;
/// The words at the start of a row that hold a set of 64 moves.
const SET_WORDS: usize = 2;

/// Says which moves may follow a path.
#[derive(Debug)]
pub struct Automaton {
    /// A row for each state. A row has words with a bit for each allowed move, and then the state that each move leads
    /// to. A state is represented by the index at which its row starts.
    rows: Vec<u32>,
    set_words: usize,
    transitions: OnceLock<Vec<[u32; 4]>>,
}

impl Automaton {
    /// The state after no move.
    pub const START: u32 = 0;

    /// Forbids every path that contains one of the `redundant` sequences of moves below `moves`.
    pub fn new<'a>(moves: usize, redundant: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut trie = Trie { moves, next: vec![MISSING; moves] };
        for sequence in redundant {
            trie.forbid(sequence);
        }
        trie.fill_missing_branches();

        let set_words = SET_WORDS * moves.div_ceil(64);
        let row_length = set_words + moves;
        let mut rows = Vec::with_capacity(trie.next.len() / moves * row_length);
        for branches in trie.next.chunks(moves) {
            for some_branches in branches.chunks(64) {
                let mut allowed = 0;
                for (step, &node) in some_branches.iter().enumerate() {
                    allowed |= u64::from(node != FORBIDDEN) << step;
                }
                rows.extend([allowed as u32, (allowed >> 32) as u32]);
            }
            // The product overflows for a forbidden move, but that move's word is never read.
            rows.extend(branches.iter().map(|node| node.wrapping_mul(row_length as u32)));
        }
        Self { rows, set_words, transitions: OnceLock::new() }
    }

    /// The words that it takes. The automata of one puzzle differ in this.
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// A bit for each of the first 64 moves that a state allows.
    #[inline(always)]
    pub fn allowed(&self, state: u32) -> u64 {
        self.allowed_in(state, 0)
    }

    /// The same for the 64 moves from `64 * sixty_four` on. It is 0 if the puzzle has no such moves.
    #[inline(always)]
    pub fn allowed_in(&self, state: u32, sixty_four: usize) -> u64 {
        if sixty_four > 0 && SET_WORDS * sixty_four >= self.set_words {
            return 0;
        }
        let words = &self.rows[state as usize + SET_WORDS * sixty_four..][..SET_WORDS];
        u64::from(words[1]) << 32 | u64::from(words[0])
    }

    /// The moves past the first 64 that a state allows.
    #[inline(always)]
    pub fn later_steps(&self, state: u32) -> impl Iterator<Item = u8> {
        let of = move |number: usize| steps(self.allowed_in(state, number)).map(move |step| 64 * number as u8 + step);
        (1..self.set_words / SET_WORDS).flat_map(of)
    }

    /// The state after a move that is allowed.
    #[inline(always)]
    pub fn after(&self, state: u32, step: u8) -> u32 {
        self.rows[state as usize + self.set_words + usize::from(step)]
    }

    /// A state of an automaton of four moves, packed in one word: 16 times its number, plus a bit for each allowed
    /// move.
    pub fn word(&self, state: u32) -> u32 {
        (state / (SET_WORDS as u32 + 4)) << 4 | self.allowed(state) as u32
    }

    /// For each state of an automaton of four moves, the [`word`](Self::word) that each move leads to.
    pub fn transitions(&self) -> &[[u32; 4]] {
        self.transitions.get_or_init(|| {
            let mut transitions = Vec::new();
            for state in (0..self.rows.len() as u32).step_by(SET_WORDS + 4) {
                let mut words = [0; 4];
                for step in steps(self.allowed(state)) {
                    words[usize::from(step)] = self.word(self.after(state, step));
                }
                transitions.push(words);
            }
            transitions
        })
    }

    /// How many paths it allows of each length, from 0.
    pub fn count_paths(&self) -> impl Iterator<Item = f64> {
        let mut paths_by_state = BTreeMap::from([(Self::START, 1.0)]);
        std::iter::repeat_with(move || {
            let paths = paths_by_state.values().sum();
            paths_by_state = self.one_move_longer(&paths_by_state);
            paths
        })
    }

    fn one_move_longer(&self, paths_by_state: &BTreeMap<u32, f64>) -> BTreeMap<u32, f64> {
        let mut longer = BTreeMap::new();
        for (&state, paths) in paths_by_state {
            for step in steps(self.allowed(state)).chain(self.later_steps(state)) {
                *longer.entry(self.after(state, step)).or_default() += paths;
            }
        }
        longer
    }
}

/// The redundant sequences, with a node for each of their prefixes.
struct Trie {
    moves: usize,
    /// For each node and move, the node that it leads to.
    next: Vec<u32>,
}

impl Trie {
    fn forbid(&mut self, sequence: &[u8]) {
        let Some((&last, beginning)) = sequence.split_last() else { return };
        let mut node = 0;
        for &step in beginning {
            let branch = node * self.moves + usize::from(step);
            if self.next[branch] == FORBIDDEN {
                return;
            }
            if self.next[branch] == MISSING {
                self.next[branch] = (self.next.len() / self.moves) as u32;
                self.next.resize(self.next.len() + self.moves, MISSING);
            }
            node = self.next[branch] as usize;
        }
        self.next[node * self.moves + usize::from(last)] = FORBIDDEN;
    }

    /// Gives each missing branch the target that the same move has from the node's longest proper suffix in the trie.
    /// These are the failure links of Aho and Corasick.
    fn fill_missing_branches(&mut self) {
        let mut queue: VecDeque<(usize, Option<usize>)> = [(0, None)].into();
        while let Some((node, suffix)) = queue.pop_front() {
            for step in 0..self.moves {
                let branch = node * self.moves + step;
                let own = self.next[branch];
                let inherited = suffix.map_or(0, |suffix| self.next[suffix * self.moves + step]);
                if own == MISSING || inherited == FORBIDDEN {
                    self.next[branch] = inherited;
                } else if own != FORBIDDEN {
                    queue.push_back((own as usize, Some(inherited as usize)));
                }
            }
        }
    }
}
