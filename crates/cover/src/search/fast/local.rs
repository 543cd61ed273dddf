//! A large independent set, by local search: a random walk that adds a vertex where it can, and otherwise swaps one.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::lists::Lists;
use pdbforge_search::Clock;

/// A walk that is not endless stops after it has read so many entries of adjacency lists.
const MOST_WORK: usize = 1 << 26;
const STEPS_BETWEEN_CLOCK_CHECKS: usize = 1 << 10;

/// A vertex's blockers: its neighbours that are inside the independent set.
#[derive(Clone, Copy)]
struct Blockers {
    count: u32,
    /// The exclusive or of the blockers' numbers. Where there is one blocker, this is its number.
    xor: u32,
}

struct Walk<'a> {
    graph: &'a Lists,
    inside: Vec<bool>,
    size: usize,
    blockers: Vec<Blockers>,
    /// Two lists: the vertices that had no blocker when they were listed, and those that had one. An entry may be out
    /// of date, and is checked when it is drawn.
    candidates: [Vec<u32>; 2],
    /// Whether each vertex is in each list of candidates.
    listed: Vec<[bool; 2]>,
}

impl Walk<'_> {
    /// Lists a vertex as a candidate, if it has few enough blockers.
    fn offer(&mut self, vertex: u32) {
        let blockers = self.blockers[vertex as usize].count as usize;
        if blockers < 2 && !std::mem::replace(&mut self.listed[vertex as usize][blockers], true) {
            self.candidates[blockers].push(vertex);
        }
    }

    /// Moves a vertex into the set, or out of it.
    fn flip(&mut self, vertex: u32) {
        self.inside[vertex as usize] ^= true;
        let change = if self.inside[vertex as usize] { 1 } else { -1 };
        self.size = self.size.wrapping_add_signed(change as isize);
        for &neighbour in self.graph.of(vertex) {
            let blockers = &mut self.blockers[neighbour as usize];
            blockers.count = blockers.count.wrapping_add_signed(change);
            blockers.xor ^= vertex;
            self.offer(neighbour);
        }
    }

    /// A random vertex outside that has so many blockers.
    fn draw(&mut self, blockers: usize, rng: &mut impl Rng) -> Option<u32> {
        while !self.candidates[blockers].is_empty() {
            let count = self.candidates[blockers].len() as u32;
            let vertex = self.candidates[blockers].swap_remove(rng.random_range(0..count) as usize);
            self.listed[vertex as usize][blockers] = false;
            if !self.inside[vertex as usize] && self.blockers[vertex as usize].count as usize == blockers {
                return Some(vertex);
            }
        }
        None
    }

    /// Puts a vertex inside, and its blockers out.
    fn force(&mut self, vertex: u32) {
        match self.blockers[vertex as usize] {
            Blockers { count: 0, .. } => {}
            Blockers { count: 1, xor: blocker } => self.flip(blocker),
            _ => {
                for &neighbour in self.graph.of(vertex) {
                    if self.inside[neighbour as usize] {
                        self.flip(neighbour);
                    }
                }
            }
        }
        self.flip(vertex);
    }

    fn members(&self) -> Vec<u32> {
        self.graph.vertices().filter(|&vertex| self.inside[vertex as usize]).collect()
    }
}

/// Walks for a time that is small beside an exact search's or, if `endless`, until the clock expires.
pub fn search(graph: &Lists, endless: bool, clock: Clock<'_>) -> Vec<u32> {
    let vertices = graph.len();
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut walk = Walk {
        graph,
        inside: vec![false; vertices],
        size: 0,
        blockers: vec![Blockers { count: 0, xor: 0 }; vertices],
        candidates: Default::default(),
        listed: vec![[false; 2]; vertices],
    };
    for vertex in graph.by_degree() {
        if walk.blockers[vertex as usize].count == 0 {
            walk.flip(vertex);
        }
    }
    let steps = if endless {
        usize::MAX
    } else {
        let work_per_step = 1 + 4 * graph.edges() / vertices;
        (vertices.saturating_pow(3) / 64).min(MOST_WORK / work_per_step)
    };
    let mut best = Vec::new();
    // The swaps since a vertex was last forced in at random.
    let mut swaps = 0;
    for step in 0..steps {
        if step.is_multiple_of(STEPS_BETWEEN_CLOCK_CHECKS) && clock.expired() {
            break;
        }
        if let Some(vertex) = walk.draw(0, &mut rng) {
            walk.flip(vertex);
            continue;
        }
        swaps += 1;
        let vertex = if let Some(vertex) = walk.draw(1, &mut rng)
            && swaps < vertices
        {
            vertex
        } else {
            // This is the only move that can make the set smaller.
            if walk.size > best.len() {
                best = walk.members();
            }
            swaps = 0;
            rng.random_range(graph.vertices())
        };
        if !walk.inside[vertex as usize] {
            walk.force(vertex);
        }
    }
    std::cmp::max_by_key(walk.members(), best, Vec::len)
}
