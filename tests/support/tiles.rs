//! Sliding tiles the plain way, with no code of the product's: the truth that tests compare with.

use std::collections::{HashMap, VecDeque};

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::joined;

#[derive(Clone, Debug)]
pub struct Tiles {
    pub width: usize,
    pub height: usize,
    pub goal: Vec<u8>,
}

impl Tiles {
    pub fn blank_first(width: usize, height: usize) -> Self {
        Self { width, height, goal: (0..(width * height) as u8).collect() }
    }

    pub fn blank_last(width: usize, height: usize) -> Self {
        Self { width, height, goal: (1..(width * height) as u8).chain([0]).collect() }
    }

    pub fn with_any_goal(width: usize, height: usize, rng: &mut impl Rng) -> Self {
        let mut tiles = Self::blank_first(width, height);
        tiles.goal.shuffle(rng);
        tiles
    }

    /// A spec's `[problem]`, and then `rest`.
    pub fn spec(&self, rest: &str) -> String {
        let goal: Vec<_> = self.goal.chunks(self.width).collect();
        format!(
            "[problem]\nkind = \"tiles\"\nwidth = {}\nheight = {}\ngoal = {goal:?}\n{rest}\n",
            self.width, self.height
        )
    }

    pub fn home(&self, tile: u8) -> usize {
        self.goal.iter().position(|&other| other == tile).unwrap()
    }

    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (width, row, column) = (self.width, cell / self.width, cell % self.width);
        let up = (row > 0).then(|| cell - width);
        let left = (column > 0).then(|| cell - 1);
        [up, left, (column + 1 < width).then_some(cell + 1), (row + 1 < self.height).then_some(cell + width)]
            .into_iter()
            .flatten()
    }

    /// The lexicographic rank of distinct cells.
    pub fn rank(&self, cells: &[u8]) -> usize {
        let digit =
            |at: usize| usize::from(cells[at]) - cells[..at].iter().filter(|&&earlier| earlier < cells[at]).count();
        (0..cells.len()).fold(0, |rank, at| rank * (self.goal.len() - at) + digit(at))
    }

    /// A pattern's costs by 0-1 BFS, in the compact mapping with the blank's cell last.
    pub fn pattern_costs(&self, group: &[u8], every_move_counts: bool) -> Vec<u16> {
        let (blank, mut start) = (group.len(), [0; 16]);
        for (place, &tile) in start.iter_mut().zip(group.iter().chain(&[0])) {
            *place = self.home(tile) as u8;
        }
        let mut costs = vec![u16::MAX; (0..=blank).map(|placed| self.goal.len() - placed).product()];
        costs[self.rank(&start[..=blank])] = 0;
        let mut queue = VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            let cost = costs[self.rank(&state[..=blank])];
            for cell in self.neighbours(state[blank].into()) {
                let (mut next, moved) = (state, state[..blank].iter().position(|&own| usize::from(own) == cell));
                match moved {
                    Some(tile) => next.swap(tile, blank),
                    None => next[blank] = cell as u8,
                }
                let (step, known) =
                    (u16::from(every_move_counts || moved.is_some()), &mut costs[self.rank(&next[..=blank])]);
                if cost + step < *known {
                    *known = cost + step;
                    if step == 0 { queue.push_front(next) } else { queue.push_back(next) }
                }
            }
        }
        costs
    }

    /// The least of a pattern's costs over the blank's cells.
    pub fn compress(&self, tiles: usize, costs: &[u16]) -> Vec<u16> {
        costs.chunks(self.goal.len() - tiles).map(|costs| *costs.iter().min().unwrap()).collect()
    }

    /// Costs in the compact mapping of so many digits, spread out to the sparse one.
    pub fn spread(&self, digits: usize, costs: &[u16]) -> Vec<u16> {
        let (cells, mut costs) = (self.goal.len(), costs.iter());
        let distinct = |index: usize| {
            (0..digits as u32).fold(0_u64, |set, digit| set | 1 << (index / cells.pow(digit) % cells)).count_ones()
                as usize
                == digits
        };
        (0..cells.pow(digits as u32))
            .map(|index| if distinct(index) { *costs.next().unwrap() } else { u16::MAX })
            .collect()
    }

    /// Every solvable board and its distance, nearest first.
    pub fn distances(&self) -> Vec<(Vec<u8>, u64)> {
        let (mut found, mut seen) = (vec![(self.goal.clone(), 0)], HashMap::from([(self.goal.clone(), ())]));
        let mut next = 0;
        while let Some((board, distance)) = found.get(next).cloned() {
            let blank = board.iter().position(|&tile| tile == 0).unwrap();
            for cell in self.neighbours(blank) {
                let mut child = board.clone();
                child.swap(blank, cell);
                if seen.insert(child.clone(), ()).is_none() {
                    found.push((child, distance + 1));
                }
            }
            next += 1;
        }
        found
    }

    /// The board after a random walk from the goal.
    pub fn scrambled(&self, moves: usize, rng: &mut impl Rng) -> Vec<u8> {
        let (mut board, mut blank, mut before) = (self.goal.clone(), self.home(0), usize::MAX);
        for _ in 0..moves {
            let cell = *self.neighbours(blank).filter(|&cell| cell != before).collect::<Vec<_>>().choose(rng).unwrap();
            board.swap(blank, cell);
            (before, blank) = (blank, cell);
        }
        board
    }

    /// Checks that a `solve` result's moves are legal, as many as it says, and reach the goal.
    #[track_caller]
    pub fn replay(&self, board: &[u8], result: &serde_json::Value) {
        let (mut board, moves) = (board.to_vec(), super::numbers(&result["moves"]));
        for &tile in &moves {
            let [blank, cell] = [0, tile].map(|tile| board.iter().position(|&own| u64::from(own) == tile).unwrap());
            assert!(self.neighbours(blank).any(|next| next == cell), "tile {tile} is not beside the blank");
            board.swap(blank, cell);
        }
        assert_eq!((&board, Some(moves.len() as u64)), (&self.goal, result["length"].as_u64()));
    }
}

/// Every way to put some of the tiles from 1 to `last` into groups of two or more.
pub fn all_partitions(last: u8) -> Vec<Vec<Vec<u8>>> {
    let mut partitions: Vec<Vec<Vec<u8>>> = vec![Vec::new()];
    for tile in 1..=last {
        for partition in std::mem::take(&mut partitions) {
            for group in 0..=partition.len() {
                let mut larger = partition.clone();
                larger.resize(larger.len().max(group + 1), Vec::new());
                larger[group].push(tile);
                partitions.push(larger);
            }
        }
    }
    for partition in &mut partitions {
        partition.retain(|group| group.len() > 1);
    }
    partitions.retain(|partition| !partition.is_empty());
    partitions
}

/// Boards as a file has them, one a line.
pub fn lines<'a>(boards: impl IntoIterator<Item = &'a Vec<u8>>) -> String {
    boards.into_iter().map(|board| joined(board, " ") + "\n").collect()
}

/// The boards of a published list and their optimal lengths, if the list is at hand.
pub fn published(name: &str) -> Option<Vec<(Vec<u8>, u64)>> {
    let text = std::fs::read_to_string(super::shared(&format!("data/tiles/{name}.txt"))).ok()?;
    let row = |line: &str| {
        let numbers: Vec<u8> = line.split_whitespace().map(|number| number.parse().unwrap()).collect();
        (numbers[1..numbers.len() - 1].to_vec(), numbers[numbers.len() - 1].into())
    };
    Some(text.lines().filter(|line| !line.starts_with('#')).map(row).collect())
}

/// Specs of one table of every layout, with enough tiles to spill.
pub fn spill_samples() -> Vec<String> {
    let samples = [
        (4, 4, "1-6", ""),
        (3, 3, "1-5", "mapping = 'sparse'"),
        (3, 3, "2-7", "mapping = 'sparse'\nblank = 'cell'\nencoding = 'bit'"),
        (4, 3, "1-7", "blank = 'region'\nencoding = 'bit'"),
        (4, 3, "5-10", "blank = 'region'"),
        (4, 3, "1,2,7,8,11", "blank = 'cell'\nencoding = 'word'"),
        (4, 3, "1-5", "cost = 'all'"),
        (3, 3, "1-8", "cost = 'all'\nblank = 'cell'\nencoding = 'bit'"),
        (5, 2, "1-9", ""),
    ];
    let spec = |(width, height, group, tables)| {
        Tiles::blank_first(width, height).spec(&format!("[[partition]]\ngroups = ['{group}']\n[tables]\n{tables}"))
    };
    samples.map(spec).into()
}
