//! A graph in its one canonical form, whatever file it came from.

use std::fmt;

use super::subgraph::Subgraph;
use crate::{Error, Result};

/// What a graph's file calls a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Name<'a> {
    /// In a graph whose vertices all have numbers.
    Number(u64),
    /// In any other graph.
    Word(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Word(word) => word.fmt(f),
        }
    }
}

/// The names of all vertices, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Names {
    Numbers(Vec<u64>),
    Words(Vec<String>),
}

/// An undirected graph. Its vertices are those that have an edge, numbered from 0 in ascending
/// order of their names.
///
/// ```
/// use pdbforge_loader::vertex_cover::{Graph, Name};
///
/// let graph = Graph::numbered(&[[30, 10], [10, 30], [10, 20]])?;
/// assert_eq!((graph.vertices(), graph.edges()), (3, 2));
/// assert_eq!((graph.neighbours(0), graph.name(2)), (&[1, 2][..], Name::Number(30)));
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub(super) names: Names,
    /// Where each vertex's list starts in `neighbours`, and then where the last ends.
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    loops: Vec<u32>,
}

impl Graph {
    const MOST_EDGES: usize = 1 << 30;

    /// The graph of up to 2^30 edges between numbers. They may repeat, and come in any order.
    pub fn numbered(edges: &[[u64; 2]]) -> Result<Self> {
        Self::check_size(edges.len())?;
        let ends = edges.as_flattened();
        let largest = ends.iter().copied().max().unwrap_or(0);
        let is_sparse = largest > 2 * ends.len() as u64;
        let (numbers, edges) = if is_sparse { rank_by_sorting(edges) } else { rank_by_table(edges, largest) };
        Ok(Self::new(Names::Numbers(numbers), &edges))
    }

    /// The same for names, each of which is one line of text.
    pub fn named(edges: &[[&str; 2]]) -> Result<Self> {
        Self::check_size(edges.len())?;
        let (words, edges) = rank_by_sorting(edges);
        if let Some(word) = words.iter().find(|word| word.is_empty() || word.contains('\n')) {
            return Err(Error::state(format!("a vertex cannot be called {word:?}")));
        }
        Ok(Self::new(Names::Words(words.into_iter().map(str::to_owned).collect()), &edges))
    }

    pub(super) fn check_size(edges: usize) -> Result<()> {
        if edges > Self::MOST_EDGES {
            return Err(Error::state(format!("a graph has at most {} edges", Self::MOST_EDGES)));
        }
        Ok(())
    }

    /// The graph of edges between the names' ranks.
    pub(super) fn new(names: Names, edges: &[[u32; 2]]) -> Self {
        let vertices = match &names {
            Names::Numbers(numbers) => numbers.len(),
            Names::Words(words) => words.len(),
        };
        let (mut listed, ends) = list_neighbours(vertices, edges);

        let mut starts = vec![0];
        let mut neighbours = Vec::with_capacity(listed.len());
        let mut start = 0;
        for end in ends {
            let own = &mut listed[start as usize..end as usize];
            own.sort_unstable();
            neighbours.extend(own.chunk_by(|a, b| a == b).map(|copies| copies[0]));
            starts.push(neighbours.len() as u32);
            start = end;
        }
        let mut loops: Vec<u32> = edges.iter().filter(|[a, b]| a == b).map(|edge| edge[0]).collect();
        loops.sort_unstable();
        loops.dedup();
        Self { names, starts, neighbours, loops }
    }

    /// The count of vertices.
    #[inline]
    pub fn vertices(&self) -> usize {
        self.starts.len() - 1
    }

    /// The count of edges, without loops.
    pub fn edges(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// The other vertices that share an edge with this one, in ascending order.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    #[inline]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// The vertices with an edge to themselves, which every cover holds.
    pub fn loops(&self) -> &[u32] {
        &self.loops
    }

    /// A vertex's name.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn name(&self, vertex: u32) -> Name<'_> {
        match &self.names {
            Names::Numbers(numbers) => Name::Number(numbers[vertex as usize]),
            Names::Words(words) => Name::Word(&words[vertex as usize]),
        }
    }

    /// The vertex with this name.
    pub fn find(&self, name: &str) -> Option<u32> {
        let found = match &self.names {
            Names::Numbers(numbers) => numbers.binary_search(&name.parse().ok()?),
            Names::Words(words) => words.binary_search_by(|word| word.as_str().cmp(name)),
        };
        found.ok().map(|vertex| vertex as u32)
    }

    /// The subgraph in which every vertex remains.
    pub fn whole(&self) -> Subgraph {
        (0..self.vertices() as u32).collect()
    }

    /// Whether `cover` has an end of every edge of a subgraph, and only vertices of that, each once.
    pub fn is_cover(&self, subgraph: &Subgraph, cover: &[u32]) -> bool {
        let mut spared = subgraph.clone();
        for &vertex in cover {
            if !spared.contains(vertex) {
                return false;
            }
            spared.remove(vertex);
        }
        for vertex in 0..self.vertices() as u32 {
            if spared.contains(vertex) && self.neighbours(vertex).iter().any(|&other| spared.contains(other)) {
                return false;
            }
        }
        !self.loops.iter().any(|&vertex| spared.contains(vertex))
    }

    /// Checks a byte for each vertex: 1 if it remains, and 0 if not.
    pub fn subgraph(&self, remains: &[u8]) -> Result<Subgraph> {
        let vertices = self.vertices();
        let found = remains.len();
        if found != vertices {
            return Err(Error::state(format!("the graph has {vertices} vertices, and this state has {found}")));
        }
        if let Some(other) = remains.iter().find(|&&flag| flag > 1) {
            return Err(Error::state(format!("a vertex is 1 if it remains and 0 if not, never {other}")));
        }
        Ok((0..vertices as u32).filter(|&vertex| remains[vertex as usize] == 1).collect())
    }
}

/// The other end of each edge that is no loop, for one vertex after another, and where each vertex's
/// list ends. The lists are in no order, and may repeat a neighbour.
fn list_neighbours(vertices: usize, edges: &[[u32; 2]]) -> (Vec<u32>, Vec<u32>) {
    // Each vertex's cursor is first its degree, then the start of its list, and at last the end.
    let mut cursors = vec![0_u32; vertices];
    for &[one, other] in edges {
        if one != other {
            cursors[one as usize] += 1;
            cursors[other as usize] += 1;
        }
    }
    let mut total = 0;
    for cursor in &mut cursors {
        let degree = *cursor;
        *cursor = total;
        total += degree;
    }
    let mut listed = vec![0; total as usize];
    for &[one, other] in edges {
        if one == other {
            continue;
        }
        for [from, to] in [[one, other], [other, one]] {
            listed[cursors[from as usize] as usize] = to;
            cursors[from as usize] += 1;
        }
    }
    (listed, cursors)
}

/// The distinct ends in ascending order, and the edges between their ranks.
fn rank_by_sorting<T: Copy + Ord>(edges: &[[T; 2]]) -> (Vec<T>, Vec<[u32; 2]>) {
    let mut ends_with_places: Vec<(T, u32)> = edges.as_flattened().iter().copied().zip(0..).collect();
    ends_with_places.sort_unstable_by_key(|&(end, _)| end);
    let mut names = Vec::new();
    let mut ranked = vec![[0; 2]; edges.len()];
    for (end, place) in ends_with_places {
        if names.last() != Some(&end) {
            names.push(end);
        }
        ranked.as_flattened_mut()[place as usize] = names.len() as u32 - 1;
    }
    (names, ranked)
}

/// The same without a sort, for numbers that are small enough to index a table.
fn rank_by_table(edges: &[[u64; 2]], largest: u64) -> (Vec<u64>, Vec<[u32; 2]>) {
    const OCCURS: u32 = 1;
    let mut ranks = vec![0; largest as usize + 1];
    for &end in edges.as_flattened() {
        ranks[end as usize] = OCCURS;
    }
    let numbers: Vec<u64> = (0..=largest).filter(|&number| ranks[number as usize] == OCCURS).collect();
    for (rank, &number) in (0..).zip(&numbers) {
        ranks[number as usize] = rank;
    }
    let ranked = edges.iter().map(|edge| edge.map(|end| ranks[end as usize])).collect();
    (numbers, ranked)
}
