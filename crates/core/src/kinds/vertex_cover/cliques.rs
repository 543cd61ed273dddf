//! A table of cliques, which holds its graph too.

use super::graph::{Graph, Names};
use super::pattern::Pattern;
use crate::error::ensure_sound;
use crate::format::Fields;
use crate::{Error, Id, Result, Table};

/// How a payload says that its vertices have numbers for names, or words.
const NUMBERS: u32 = 0;
const WORDS: u32 = 1;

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
        let kind_of_names = match graph.names {
            Names::Numbers(_) => NUMBERS,
            Names::Words(_) => WORDS,
        };
        let mut bytes = Vec::new();
        for number in [graph.vertices() as u32, graph.loops().len() as u32, graph.edges() as u32, kind_of_names] {
            bytes.extend(number.to_le_bytes());
        }
        for vertex in graph.loops() {
            bytes.extend(vertex.to_le_bytes());
        }
        for low in 0..graph.vertices() as u32 {
            for &high in graph.neighbours(low) {
                if low < high {
                    bytes.extend(low.to_le_bytes());
                    bytes.extend(high.to_le_bytes());
                }
            }
        }
        let names = names_to_bytes(&graph.names);
        bytes.extend((names.len() as u64).to_le_bytes());
        bytes.extend(names);
        bytes
    }

    /// Reads a table.
    pub fn read(table: &Table) -> Result<Self> {
        table.header().check_kind(Pattern::TABLE)?;
        let pattern = Pattern::parse(&table.header().description)?;
        let mut fields = Fields(table.payload());
        let vertices = fields.u32("count of vertices")?;
        let loop_count = fields.u32("count of loops")?;
        let edge_count = fields.u32("count of edges")?;
        let kind_of_names = fields.u32("kind of names")?;
        let loops: Vec<[u32; 1]> = read_list(&mut fields, loop_count.into(), vertices)?;
        let edges = read_list(&mut fields, edge_count.into(), vertices)?;
        let names = read_names(&mut fields, kind_of_names, vertices)?;

        let count_of_size = |size: usize| table.histogram().get(size - 1).copied().unwrap_or(0);
        let triangles = read_list(&mut fields, count_of_size(3), vertices)?;
        let quadruples = read_list(&mut fields, count_of_size(4), vertices)?;
        fields.end("cliques")?;

        let mut edges_and_loops = edges.clone();
        edges_and_loops.extend(loops.iter().map(|&[vertex]| [vertex, vertex]));
        Graph::check_size(edges_and_loops.len())?;
        let graph = Graph::new(names, &edges_and_loops);
        let graph_bytes = Self::graph_bytes(&graph);
        let is_named = table.payload().starts_with(&graph_bytes) && Id::of(&graph_bytes) == pattern.graph;
        ensure_sound!(is_named, "its graph is not the one that its header names");
        Ok(Self { pattern, graph, edges, triangles, quadruples })
    }
}

/// Reads `count` cliques of `K` vertices, and checks their order.
fn read_list<const K: usize>(fields: &mut Fields<'_>, count: u64, vertices: u32) -> Result<Vec<[u32; K]>> {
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

fn names_to_bytes(names: &Names) -> Vec<u8> {
    match names {
        Names::Numbers(numbers) => numbers.iter().flat_map(|number| number.to_le_bytes()).collect(),
        Names::Words(words) => words.iter().flat_map(|word| word.bytes().chain([b'\n'])).collect(),
    }
}

fn read_names(fields: &mut Fields<'_>, kind: u32, vertices: u32) -> Result<Names> {
    let length = fields.u64("length of names")?;
    let bytes = fields.bytes(length.try_into().unwrap_or(usize::MAX), "names")?;
    if kind == WORDS {
        let text = str::from_utf8(bytes).map_err(|_| Error::damaged("its names are not UTF-8"))?;
        let words: Vec<String> = text.split_terminator('\n').map(str::to_owned).collect();
        check_names(&words, vertices)?;
        return Ok(Names::Words(words));
    }
    let numbers: Vec<u64> = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
    check_names(&numbers, vertices)?;
    Ok(Names::Numbers(numbers))
}

fn check_names<T: Ord>(names: &[T], vertices: u32) -> Result<()> {
    let is_sound = names.len() == vertices as usize && names.is_sorted_by(|a, b| a < b);
    ensure_sound!(is_sound, "its names are not those of {vertices} vertices");
    Ok(())
}
