//! Plain graphs, and plain ways to their least covers.

use std::collections::BTreeSet;

use rand::Rng;
use serde_json::Value;

use super::{Sandbox, joined, numbers};

/// Vertices are numbered from 1.
#[derive(Clone, Debug)]
pub struct Plain {
    pub vertices: u64,
    pub edges: Vec<[u64; 2]>,
}

impl Plain {
    pub fn random(vertices: u64, degree: f64, rng: &mut impl Rng) -> Self {
        let pairs = (1..=vertices).flat_map(|high| (1..high).map(move |low| [low, high]));
        Self { vertices, edges: pairs.filter(|_| rng.random::<f64>() * (vertices as f64) < degree).collect() }
    }

    /// What `pdbforge graph` prints with these arguments.
    pub fn generated(arguments: &str) -> Self {
        let text = Sandbox::new().run(&Vec::from_iter(["graph"].into_iter().chain(arguments.split(' ')))).ok().text();
        let mut pairs =
            text.lines().map(|line| line.split(' ').flat_map(str::parse).collect::<Vec<_>>().try_into().unwrap());
        let [vertices, _] = pairs.next().unwrap();
        Self { vertices, edges: pairs.collect() }
    }

    pub fn lines(&self, line: impl Fn(u64, u64) -> String) -> String {
        self.edges.iter().map(|&[a, b]| line(a, b) + "\n").collect()
    }

    pub fn dimacs(&self) -> String {
        format!("p edge {} {}\n{}", self.vertices, self.edges.len(), self.lines(|a, b| format!("e {a} {b}")))
    }

    pub fn metis(&self) -> String {
        let line = |vertex| {
            joined(self.edges.iter().filter(|edge| edge.contains(&vertex)).map(|[a, b]| a + b - vertex), " ") + "\n"
        };
        format!("{} {}\n{}", self.vertices, self.edges.len(), (1..=self.vertices).map(line).collect::<String>())
    }

    pub fn complement(&self) -> Self {
        let joined: BTreeSet<_> = self.edges.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        let pairs = (1..=self.vertices).flat_map(|high| (1..high).map(move |low| [low, high]));
        Self { edges: pairs.filter(|pair| !joined.contains(pair)).collect(), ..*self }
    }

    pub fn among(&self, vertices: &[u64]) -> Self {
        Self {
            edges: self.edges.iter().copied().filter(|edge| edge.iter().all(|end| vertices.contains(end))).collect(),
            ..*self
        }
    }

    /// Checks a cover edge by edge, and returns its size.
    #[track_caller]
    pub fn check(&self, cover: &Value) -> u64 {
        let (listed, cover): (_, BTreeSet<u64>) = (numbers(cover).len(), numbers(cover).into_iter().collect());
        assert_eq!(listed, cover.len());
        assert_eq!(self.edges.iter().find(|edge| !edge.iter().any(|end| cover.contains(end))), None);
        listed as u64
    }

    /// The least cover's size, by trying both ends of every edge.
    pub fn brute_force(&self) -> u64 {
        fn fits(edges: &[[u64; 2]], taken: u64, spare: u64) -> bool {
            let open = edges.iter().position(|[a, b]| (taken >> a | taken >> b) & 1 == 0);
            open.is_none_or(|at| {
                spare > 0 && edges[at].iter().any(|end| fits(&edges[at + 1..], taken | 1 << end, spare - 1))
            })
        }
        (0..).find(|&size| fits(&self.edges, 0, size)).unwrap()
    }

    /// The same for up to 256 vertices, by the baseline: a bitset branch-and-bound for a largest
    /// clique of the complement, with a greedy colouring as its bound, as in Tomita's solvers.
    pub fn colouring_search(&self) -> u64 {
        let (mut rest, mut order): (Vec<u64>, _) = ((1..=self.vertices).collect(), Vec::new());
        let mut graph = self.clone();
        while let Some(&busiest) =
            rest.iter().max_by_key(|vertex| graph.edges.iter().filter(|edge| edge.contains(vertex)).count())
        {
            rest.retain(|&vertex| vertex != busiest);
            graph.edges.retain(|edge| !edge.contains(&busiest));
            order.insert(0, busiest);
        }
        let (mut rows, mut all) = (vec![[0; 4]; order.len()], [0; 4]);
        for edge in &self.edges {
            let [a, b] = edge.map(|end| order.iter().position(|&vertex| vertex == end).unwrap());
            flip(&mut rows[a], b);
            flip(&mut rows[b], a);
        }
        (0..order.len()).for_each(|vertex| flip(&mut all, vertex));
        self.vertices - expand(&rows, all, 0, 0, &mut vec![0; 256 * 256]) as u64
    }
}

type Set = [u64; 4];

fn flip(set: &mut Set, vertex: usize) {
    set[vertex / 64] ^= 1 << (vertex % 64);
}

fn expand(rows: &[Set], mut candidates: Set, size: usize, mut best: usize, stack: &mut [u16]) -> usize {
    let (mut uncoloured, mut colour, mut count) = (candidates, 0, 0);
    while uncoloured != [0; 4] {
        let mut class = uncoloured;
        colour += 1;
        for word in 0..4 {
            while class[word] != 0 {
                let vertex = 64 * word + class[word].trailing_zeros() as usize;
                flip(&mut uncoloured, vertex);
                class = std::array::from_fn(|word| class[word] & rows[vertex][word]);
                stack[count] = (colour << 8 | vertex) as u16;
                count += usize::from(size + colour > best);
            }
        }
    }
    let (own, deeper) = stack.split_at_mut(count);
    for (colour, vertex) in own.iter().rev().map(|&entry| (usize::from(entry >> 8), usize::from(entry & 255))) {
        if size + colour <= best {
            break;
        }
        flip(&mut candidates, vertex);
        best = expand(rows, std::array::from_fn(|word| candidates[word] & !rows[vertex][word]), size + 1, best, deeper);
    }
    best.max(size)
}

pub fn spec(graph: &str, size: u8, partition: &str) -> String {
    format!("[problem]\nkind = 'vertex-cover'\ngraph = {graph}\n[cliques]\nsize = {size}\npartition = '{partition}'\n")
}
