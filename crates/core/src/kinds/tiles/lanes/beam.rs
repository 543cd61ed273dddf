//! A breadth-first search that keeps only the most promising boards of each level.
//!
//! A board's *rank* adds up all of a database's sums, which tells boards apart better than their largest does. All groups
//! weigh the same, since more weight on far groups makes large boards' solutions longer.

use super::super::grid::{DIRECTIONS, Direction};
use super::super::puzzle::Puzzle;
use super::super::tracker::Tracker;
use super::children::Children;
use super::column::BATCH;
use super::root::{self, Goal};
use super::selection::Selection;
use super::stack::{FIRST_KEY, STATE, Stack, TAG};
use super::views::Views;
use crate::Kernel;
use crate::vectors::{self, Vector, Work};

/// After each move, a bit for every move but its opposite.
const ALLOWED_AFTER: [u32; DIRECTIONS] = [0b0111, 0b1011, 0b1101, 0b1110];
/// An odd number with its bits well mixed.
const HASH_FACTOR: u32 = 0x9e37_79b1;
/// A forged table of bits can make any cost.
const HIGHEST_RANK: u32 = 1 << 16;

/// A beam search in vector lanes. It finds short solutions, but not always any. Every kernel gives the same.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
/// let heuristic = database.tiles()?;
/// let board = heuristic.puzzle().board(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?;
/// let mut beam = heuristic.beam(&board, 100, 30, pdbforge_loader::Kernel::fastest()).expect("it is static");
/// while beam.advance() && !beam.is_solved() {}
/// assert_eq!(beam.path().len(), 2);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Debug)]
pub struct Beam<'a> {
    kernel: Kernel,
    children: Box<Children<'a>>,
    goal: Goal,
    scores: Scores,
    selection: Selection,
    /// A node's tag is its number in its level.
    level: Stack,
    next: Stack,
    /// For each node of each level but the first: its parent's number times four, plus its move's.
    trail: Vec<Vec<u32>>,
    best: Best,
    generated: u64,
}

/// The best node of the last level.
#[derive(Clone, Copy, Debug)]
struct Best {
    number: usize,
    rank: u32,
    is_goal: bool,
}

impl<'a> Beam<'a> {
    pub(crate) fn new(
        puzzle: &Puzzle,
        views: &'a Views,
        start: &Tracker<'_>,
        width: usize,
        most_moves: u32,
        kernel: Kernel,
    ) -> Self {
        let columns = root::columns(views);
        let mut level = Stack::new(columns);
        level.push(root::words(puzzle, views, start, most_moves, 0b1111, 0));
        Self {
            kernel,
            children: Box::new(Children::new(puzzle, views, columns)),
            goal: Goal::new(puzzle, views),
            scores: Scores::new(views),
            selection: Selection::new(width.clamp(1, 1 << 24)),
            level,
            next: Stack::new(columns),
            trail: Vec::new(),
            best: Best { number: 0, rank: u32::MAX, is_goal: start.board() == puzzle.goal() },
            generated: 0,
        }
    }

    /// Goes on to the next level, unless that has no board.
    pub fn advance(&mut self) -> bool {
        self.next.length = 0;
        while self.level.length > 0 {
            let new = self.children.step(self.kernel, &mut self.level);
            self.generated += self.children.generated as u64;
            self.next.append(&self.level, new.clone());
            self.level.length = new.start;
        }
        vectors::run(self.kernel, Scoring { scores: &mut self.scores, nodes: &self.next });
        let Scores { ranks, hashes, .. } = &self.scores;
        let goal = (0..ranks.len()).find(|&node| ranks[node] == 0 && self.goal.is_at(&self.next, node));
        match goal {
            Some(node) => self.selection.chosen = vec![node as u32],
            None => self.selection.choose(ranks, hashes),
        }

        let chosen = &self.selection.chosen;
        let Some(number) = (0..chosen.len()).min_by_key(|&number| ranks[chosen[number] as usize]) else {
            return false;
        };
        self.best = Best { number, rank: ranks[chosen[number] as usize], is_goal: goal.is_some() };
        self.level.gather(&self.next, chosen);
        self.note_steps();
        true
    }

    /// Adds the new level to the trail, and readies it to be expanded.
    fn note_steps(&mut self) {
        let mut steps = vec![0; self.level.length];
        let [states, tags] = self.level.columns.get_disjoint_mut([STATE, TAG]).expect("every node has these words");
        for (((step, state), tag), number) in steps.iter_mut().zip(states).zip(tags).zip(0..) {
            *step = *tag << 2 | *state;
            *state = ALLOWED_AFTER[*state as usize % DIRECTIONS];
            *tag = number;
        }
        self.trail.push(steps);
    }

    /// Whether the level has the goal.
    pub fn is_solved(&self) -> bool {
        self.best.is_goal
    }

    /// That of the level's best board. It falls as the search nears the goal.
    pub fn rank(&self) -> u32 {
        self.best.rank
    }

    /// The moves of the blank that lead to the level's best board.
    pub fn path(&self) -> Vec<Direction> {
        let mut path = Vec::new();
        let mut number = self.best.number;
        for steps in self.trail.iter().rev() {
            let step = steps[number] as usize;
            path.push(Direction::ALL[step % DIRECTIONS]);
            number = step / DIRECTIONS;
        }
        path.reverse();
        path
    }

    /// How many boards the level has.
    pub fn boards(&self) -> usize {
        self.level.length
    }

    /// How many it has made in all.
    pub fn generated(&self) -> u64 {
        self.generated
    }
}

/// The rank and the hash of each of a level's children.
#[derive(Debug)]
struct Scores {
    /// How many sums have each view.
    weights: Vec<u32>,
    key_words: usize,
    ranks: Vec<u32>,
    hashes: Vec<u32>,
}

impl Scores {
    fn new(views: &Views) -> Self {
        let mut weights = vec![0; views.uncounted.start];
        for &view in views.sums.iter().flat_map(|sum| &sum.all) {
            weights[view] += 1;
        }
        Self { weights, key_words: views.words(), ranks: Vec::new(), hashes: Vec::new() }
    }
}

struct Scoring<'a> {
    scores: &'a mut Scores,
    nodes: &'a Stack,
}

impl Work for Scoring<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Scores { weights, key_words, ranks, hashes } = self.scores;
        let (keys, costs) = self.nodes.columns[FIRST_KEY..].split_at(*key_words);
        ranks.resize(self.nodes.length, 0);
        hashes.resize(self.nodes.length, 0);
        for (batch, (ranks, hashes)) in ranks.chunks_mut(BATCH).zip(hashes.chunks_mut(BATCH)).enumerate() {
            ranks.fill(0);
            for (column, &weight) in costs.iter().zip(&*weights) {
                for (rank, cost) in ranks.iter_mut().zip(&column[batch * BATCH..]) {
                    *rank = rank.wrapping_add(cost.wrapping_mul(weight)).min(HIGHEST_RANK);
                }
            }
            hashes.fill(1);
            for column in keys {
                for (hash, word) in hashes.iter_mut().zip(&column[batch * BATCH..]) {
                    *hash = (hash.rotate_left(15) ^ word).wrapping_mul(HASH_FACTOR);
                }
            }
        }
    }
}
