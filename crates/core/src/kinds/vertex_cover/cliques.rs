//! A table of cliques, which holds its graph too.

use super::graph::{Graph, Names};
use crate::error::ensure_sound;
use crate::format::{Fields, TableKind};
use crate::{Error, Id, Result, Table};

/// What a table of cliques is a table of: the description in its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The most vertices in a clique: 2, 3 or 4.
    pub size: u8,
    /// The hash of the graph's part of the payload.
    graph: Id,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(4);

    /// That of the graph with these [bytes](Cliques::graph_bytes).
    pub fn new(size: u8, graph_bytes: &[u8]) -> Self {
        Self { size, graph: Id::of(graph_bytes) }
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        [&[self.size], &self.graph.0[..]].concat()
    }

    /// Reads a table's description.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let size = fields.u8("clique size")?;
        ensure_sound!((2..=4).contains(&size), "its cliques have {size} vertices");
        let graph = Id(fields.array("graph's hash")?);
        fields.end("description")?;
        Ok(Self { size, graph })
    }
}

/// A table's content. Each list is in lexicographic order, and each clique in ascending order.
#[derive(Debug)]
pub struct Cliques {
    /// Which table it is.
    pub pattern: Pattern,
    /// The graph.
    pub graph: Graph,
    /// The cliques of two vertices.
    pub edges: Vec<[u32; 2]>,
    /// Of three.
    pub triangles: Vec<[u32; 3]>,
    /// Of four.
    pub quadruples: Vec<[u32; 4]>,
}

impl Cliques {
    /// The part of a payload that holds the graph. The larger cliques follow it.
    pub fn graph_bytes(graph: &Graph) -> Vec<u8> {
        let (named, names): (u32, Vec<u8>) = match &graph.names {
            Names::Numbers(numbers) => (0, numbers.iter().flat_map(|number| number.to_le_bytes()).collect()),
            Names::Words(words) => (1, words.iter().flat_map(|word| word.bytes().chain([b'\n'])).collect()),
        };
        let counts = [graph.vertices() as u32, graph.loops().len() as u32, graph.edges() as u32, named];
        let edges = (0..graph.vertices() as u32).flat_map(|low| {
            graph.neighbours(low).iter().filter(move |&&high| low < high).flat_map(move |&high| [low, high])
        });
        let numbers = counts.into_iter().chain(graph.loops().iter().copied()).chain(edges);
        let mut bytes: Vec<u8> = numbers.flat_map(u32::to_le_bytes).collect();
        bytes.extend((names.len() as u64).to_le_bytes());
        bytes.extend(names);
        bytes
    }

    /// Reads a table.
    pub fn read(table: &Table) -> Result<Self> {
        table.header().check_kind(Pattern::TABLE)?;
        let (pattern, mut fields) = (Pattern::parse(&table.header().description)?, Fields(table.payload()));
        let (vertices, loops) = (fields.u32("count of vertices")?, fields.u32("count of loops")?);
        let (edges, named) = (fields.u32("count of edges")?, fields.u32("kind of names")?);
        let loops: Vec<[u32; 1]> = list(&mut fields, loops.into(), vertices)?;
        let edges = list(&mut fields, edges.into(), vertices)?;
        let length = fields.u64("length of names")?;
        let names = names(fields.bytes(length.try_into().unwrap_or(usize::MAX), "names")?, named == 1, vertices)?;

        let count = |size: usize| table.histogram().get(size - 1).copied().unwrap_or(0);
        let (triangles, quadruples) = (list(&mut fields, count(3), vertices)?, list(&mut fields, count(4), vertices)?);
        fields.end("cliques")?;
        let all: Vec<_> = edges.iter().copied().chain(loops.iter().map(|&[vertex]| [vertex; 2])).collect();
        Graph::check_size(all.len())?;
        let graph = Graph::new(names, &all);
        let graph_bytes = Self::graph_bytes(&graph);
        let is_named = table.payload().starts_with(&graph_bytes) && Id::of(&graph_bytes) == pattern.graph;
        ensure_sound!(is_named, "its graph is not the one that its header names");
        Ok(Self { pattern, graph, edges, triangles, quadruples })
    }
}

fn list<const K: usize>(fields: &mut Fields<'_>, count: u64, vertices: u32) -> Result<Vec<[u32; K]>> {
    let length = usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(4 * K);
    let (numbers, _) = fields.bytes(length, "cliques")?.as_chunks();
    let cliques: Vec<[u32; K]> = numbers.as_chunks().0.iter().map(|clique| clique.map(u32::from_le_bytes)).collect();
    let is_sound = |clique: &[u32; K]| clique.is_sorted_by(|a, b| a < b) && clique[K - 1] < vertices;
    ensure_sound!(
        cliques.is_sorted_by(|a, b| a < b) && cliques.iter().all(is_sound),
        "its cliques of {K} are out of order"
    );
    Ok(cliques)
}

fn names(bytes: &[u8], named: bool, vertices: u32) -> Result<Names> {
    fn checked<T: Ord>(names: Vec<T>, vertices: u32) -> Result<Vec<T>> {
        let is_sound = names.len() == vertices as usize && names.is_sorted_by(|a, b| a < b);
        ensure_sound!(is_sound, "its names are not those of {vertices} vertices");
        Ok(names)
    }
    if named {
        let text = str::from_utf8(bytes).map_err(|_| Error::damaged("its names are not UTF-8"))?;
        return checked(text.split_terminator('\n').map(str::to_owned).collect(), vertices).map(Names::Words);
    }
    checked(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect(), vertices).map(Names::Numbers)
}
