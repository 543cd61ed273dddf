//! Reductions for graphs of any size, in time and memory that follow the edges.

use pdbforge_core::vertex_cover::Graph;
use rustc_hash::FxHashSet;

use super::lists::Lists;
use super::matching;
use pdbforge_search::Clock;

/// A list longer than this is not scanned for one vertex.
const LONG: usize = 64;
/// The most list entries that one test of confinement reads.
const MOST_READ: usize = 4096;
/// In a test of confinement, the mark of a spared vertex. Any other vertex's mark counts its spared neighbours.
const SPARED: u32 = 1 << 31;
const ROUNDS_BETWEEN_CLOCK_CHECKS: u64 = 1 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Open,
    Taken,
    Spared,
    Folded,
}

#[derive(Clone, Copy)]
struct Vertex {
    /// Where its list is in the pool, and the room that it has there. A list may name vertices that are gone.
    start: usize,
    length: u32,
    room: u32,
    degree: u32,
    fate: Fate,
    /// Whether it has changed since it was last tested for confinement.
    touched: bool,
}

/// The folding of a vertex `middle` of degree two. It and its neighbour `other` are gone, and its neighbour `kept`
/// stands for both neighbours.
struct Fold {
    middle: u32,
    kept: u32,
    other: u32,
}

/// The graph that the reductions leave, and what is needed to extend its cover to the whole graph.
pub struct Kernel<'a> {
    graph: &'a Graph,
    vertices: Vec<Vertex>,
    pool: Vec<u32>,
    /// Vertices that may have a degree of two or less.
    low: Vec<u32>,
    touched: Vec<u32>,
    folds: Vec<Fold>,
    /// The edges that folding added, lower end first.
    added: FxHashSet<[u32; 2]>,
}

impl<'a> Kernel<'a> {
    pub fn new(graph: &'a Graph, clock: Clock<'_>) -> Self {
        let all = 0..graph.vertices() as u32;
        let mut pool = Vec::with_capacity(2 * graph.edges());
        let mut vertices = Vec::with_capacity(graph.vertices());
        for vertex in all.clone() {
            let degree = graph.neighbours(vertex).len() as u32;
            vertices.push(Vertex {
                start: pool.len(),
                length: degree,
                room: degree,
                degree,
                fate: Fate::Open,
                touched: true,
            });
            pool.extend(graph.neighbours(vertex));
        }
        let touched = all.clone().rev().collect();
        let low = all.rev().filter(|&vertex| graph.neighbours(vertex).len() <= 2).collect();
        let mut kernel = Self { graph, vertices, pool, low, touched, folds: Vec::new(), added: FxHashSet::default() };
        for &vertex in graph.loops() {
            kernel.take(vertex);
        }
        kernel.reduce(clock);
        kernel
    }

    fn reduce(&mut self, clock: Clock<'_>) {
        let mut marks = Vec::new();
        // Whether the linear relaxation has no more to decide.
        let mut is_relaxed = false;
        for round in 0_u64.. {
            self.reduce_low_degrees();
            if round.is_multiple_of(ROUNDS_BETWEEN_CLOCK_CHECKS) && clock.expired() {
                return;
            }
            if let Some(vertex) = self.touched.pop() {
                self.vertices[vertex as usize].touched = false;
                if self.is_open(vertex) && self.is_unconfined(vertex, &mut marks) {
                    self.take(vertex);
                    is_relaxed = false;
                }
            } else if is_relaxed {
                return;
            } else {
                let rest = self.rest();
                let spared = matching::spared(&rest);
                for vertex in rest.originals(&spared) {
                    self.spare(vertex);
                }
                // Confinement looks further than the neighbours that a change touches, so every vertex gets a last test.
                for vertex in rest.originals(&Vec::from_iter(rest.vertices())) {
                    self.touch(vertex);
                }
                is_relaxed = spared.is_empty();
            }
        }
    }

    fn reduce_low_degrees(&mut self) {
        while let Some(vertex) = self.low.pop() {
            if !self.is_open(vertex) || self.vertices[vertex as usize].degree > 2 {
                continue;
            }
            match <[u32; 2]>::try_from(self.tidy(vertex)) {
                Ok([one, other]) if !self.are_adjacent(one, other) => self.fold(vertex, one, other),
                _ => self.spare(vertex),
            }
        }
    }

    fn is_open(&self, vertex: u32) -> bool {
        self.vertices[vertex as usize].fate == Fate::Open
    }

    /// Where a vertex's list is in the pool.
    fn places(&self, vertex: u32) -> std::ops::Range<usize> {
        let Vertex { start, length, .. } = self.vertices[vertex as usize];
        start..start + length as usize
    }

    /// A vertex's neighbours, once those that are gone have been dropped from its list.
    fn tidy(&mut self, vertex: u32) -> &[u32] {
        let Vertex { start, length, degree, .. } = self.vertices[vertex as usize];
        if length > degree {
            let mut end = start;
            for place in self.places(vertex) {
                self.pool[end] = self.pool[place];
                end += usize::from(self.is_open(self.pool[place]));
            }
            self.vertices[vertex as usize].length = degree;
        }
        &self.pool[self.places(vertex)]
    }

    fn are_adjacent(&self, one: u32, other: u32) -> bool {
        let (shorter, longer) =
            if self.places(one).len() <= self.places(other).len() { (one, other) } else { (other, one) };
        if self.places(shorter).len() <= LONG {
            return self.pool[self.places(shorter)].contains(&longer);
        }
        self.graph.neighbours(one).binary_search(&other).is_ok()
            || self.added.contains(&[one.min(other), one.max(other)])
    }

    fn touch(&mut self, vertex: u32) {
        if !std::mem::replace(&mut self.vertices[vertex as usize].touched, true) {
            self.touched.push(vertex);
        }
    }

    fn remove(&mut self, vertex: u32, fate: Fate) {
        self.vertices[vertex as usize].fate = fate;
        for place in self.places(vertex) {
            let neighbour = self.pool[place];
            if self.is_open(neighbour) {
                self.vertices[neighbour as usize].degree -= 1;
                if self.vertices[neighbour as usize].degree <= 2 {
                    self.low.push(neighbour);
                }
                self.touch(neighbour);
            }
        }
    }

    fn take(&mut self, vertex: u32) {
        if self.is_open(vertex) {
            self.remove(vertex, Fate::Taken);
        }
    }

    fn spare(&mut self, vertex: u32) {
        self.vertices[vertex as usize].fate = Fate::Spared;
        for place in self.places(vertex) {
            self.take(self.pool[place]);
        }
    }

    /// The shorter list goes into the longer.
    fn fold(&mut self, middle: u32, one: u32, other: u32) {
        let (kept, other) =
            if self.places(one).len() >= self.places(other).len() { (one, other) } else { (other, one) };
        self.remove(middle, Fate::Folded);
        self.remove(other, Fate::Folded);
        for place in self.places(other) {
            let neighbour = self.pool[place];
            if self.is_open(neighbour) && !self.are_adjacent(kept, neighbour) {
                self.append(kept, neighbour);
                self.append(neighbour, kept);
                self.added.insert([kept.min(neighbour), kept.max(neighbour)]);
            }
        }
        self.folds.push(Fold { middle, kept, other });
    }

    fn append(&mut self, vertex: u32, neighbour: u32) {
        let Vertex { length, room, .. } = self.vertices[vertex as usize];
        if length == room && 2 * self.tidy(vertex).len() >= room as usize {
            // The list moves to the end of the pool.
            let start = self.pool.len();
            let room = 2 * room + 2;
            self.pool.extend_from_within(self.places(vertex));
            self.pool.resize(start + room as usize, 0);
            self.vertices[vertex as usize] = Vertex { start, room, ..self.vertices[vertex as usize] };
        }
        let own = &mut self.vertices[vertex as usize];
        self.pool[own.start + own.length as usize] = neighbour;
        own.length += 1;
        own.degree += 1;
    }

    /// Whether sparing a vertex forces others to be spared until one could be swapped for a
    /// neighbour, so that some minimum cover takes it (Xiao and Nagamochi). Domination is a case of this.
    fn is_unconfined(&mut self, vertex: u32, marks: &mut Vec<u32>) -> bool {
        marks.resize(self.vertices.len(), 0);
        let mut marked = Vec::new();
        let is_unconfined = self.follow_forced(vertex, marks, &mut marked);
        for vertex in marked {
            marks[vertex as usize] = 0;
        }
        is_unconfined
    }

    /// Marks `first` as spared, and then each vertex that this forces, until one could be swapped.
    fn follow_forced(&mut self, first: u32, marks: &mut [u32], marked: &mut Vec<u32>) -> bool {
        let mut next = Some(first);
        let mut read = 0;
        while let Some(spared) = next.take()
            && read + self.places(spared).len() < MOST_READ
        {
            read += self.places(spared).len();
            marks[spared as usize] = SPARED;
            marked.push(spared);
            for &neighbour in self.tidy(spared) {
                if marks[neighbour as usize] == 0 {
                    marked.push(neighbour);
                }
                marks[neighbour as usize] += 1;
            }
            for &child in marked.iter() {
                // Tidying a very long list would cost more than the rest of the test.
                if marks[child as usize] != 1 || read + self.places(child).len() > MOST_READ {
                    continue;
                }
                let mut outside =
                    self.tidy(child).iter().inspect(|_| read += 1).filter(|&&far| marks[far as usize] == 0);
                let Some(&far) = outside.next() else { return true };
                if outside.next().is_none() {
                    next = next.or(Some(far));
                }
            }
        }
        false
    }

    /// The open vertices, and the edges among them.
    pub fn rest(&self) -> Lists {
        let open = || (0..self.vertices.len() as u32).filter(|&vertex| self.is_open(vertex));
        let mut numbers = vec![0; self.vertices.len()];
        for (number, vertex) in (0..).zip(open()) {
            numbers[vertex as usize] = number;
        }
        let neighbours = |vertex| {
            self.pool[self.places(vertex)]
                .iter()
                .filter(|&&next| self.is_open(next))
                .map(|&next| numbers[next as usize])
        };
        Lists::new(open().map(|vertex| (vertex, neighbours(vertex))))
    }

    /// The cover of the whole graph that goes with an independent set of the rest.
    pub fn cover(&self, independent: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut spared: Vec<bool> = self.vertices.iter().map(|vertex| vertex.fate == Fate::Spared).collect();
        for vertex in independent {
            spared[vertex as usize] = true;
        }
        for &Fold { middle, kept, other } in self.folds.iter().rev() {
            let also = if spared[kept as usize] { other } else { middle };
            spared[also as usize] = true;
        }
        (0..spared.len() as u32).filter(|&vertex| !spared[vertex as usize]).collect()
    }
}
