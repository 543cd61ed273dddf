//! A large independent set, by a walk that adds a vertex where it can, and else swaps one.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::lists::Lists;
use crate::effort::Clock;

/// The most list entries that a walk with an end reads.
const MOST_WORK: usize = 1 << 26;

struct Walk<'a> {
    graph: &'a Lists,
    inside: Vec<bool>,
    size: usize,
    /// For each vertex, how many neighbours are inside, and their exclusive or.
    blockers: Vec<(u32, u32)>,
    /// Vertices that have had no blocker, and one. An entry is checked when it is drawn.
    candidates: [Vec<u32>; 2],
    listed: Vec<[bool; 2]>,
}

impl Walk<'_> {
    fn offer(&mut self, vertex: u32) {
        let blockers = self.blockers[vertex as usize].0 as usize;
        if blockers < 2 && !std::mem::replace(&mut self.listed[vertex as usize][blockers], true) {
            self.candidates[blockers].push(vertex);
        }
    }

    fn flip(&mut self, vertex: u32) {
        self.inside[vertex as usize] ^= true;
        let change = if self.inside[vertex as usize] { 1 } else { -1 };
        self.size = self.size.wrapping_add_signed(change as isize);
        for &neighbour in self.graph.of(vertex) {
            let (count, sum) = &mut self.blockers[neighbour as usize];
            (*count, *sum) = (count.wrapping_add_signed(change), *sum ^ vertex);
            self.offer(neighbour);
        }
    }

    /// A random vertex outside that has so many blockers.
    fn draw(&mut self, blockers: usize, rng: &mut impl Rng) -> Option<u32> {
        while let count @ 1.. = self.candidates[blockers].len() as u32 {
            let vertex = self.candidates[blockers].swap_remove(rng.random_range(0..count) as usize);
            self.listed[vertex as usize][blockers] = false;
            if !self.inside[vertex as usize] && self.blockers[vertex as usize].0 as usize == blockers {
                return Some(vertex);
            }
        }
        None
    }

    /// Puts a vertex inside, and its blockers out.
    fn force(&mut self, vertex: u32) {
        match self.blockers[vertex as usize] {
            (0, _) => {}
            (1, blocker) => self.flip(blocker),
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
    let (vertices, mut rng) = (graph.len(), ChaCha8Rng::seed_from_u64(0));
    let mut walk = Walk {
        graph,
        inside: vec![false; vertices],
        size: 0,
        blockers: vec![(0, 0); vertices],
        candidates: Default::default(),
        listed: vec![[false; 2]; vertices],
    };
    for vertex in graph.by_degree() {
        if walk.blockers[vertex as usize].0 == 0 {
            walk.flip(vertex);
        }
    }
    let steps = if endless {
        usize::MAX
    } else {
        (vertices.saturating_pow(3) / 64).min(MOST_WORK / (1 + 4 * graph.edges() / vertices))
    };
    let (mut best, mut stale) = (Vec::new(), 0);
    for _ in (0..steps).take_while(|step| !step.is_multiple_of(1 << 10) || !clock.expired()) {
        if let Some(vertex) = walk.draw(0, &mut rng) {
            walk.flip(vertex);
            continue;
        }
        stale += 1;
        let vertex = walk.draw(1, &mut rng).filter(|_| stale < vertices).unwrap_or_else(|| {
            // The one move that can lose ground.
            if walk.size > best.len() {
                best = walk.members();
            }
            stale = 0;
            rng.random_range(graph.vertices())
        });
        if !walk.inside[vertex as usize] {
            walk.force(vertex);
        }
    }
    std::cmp::max_by_key(walk.members(), best, Vec::len)
}
