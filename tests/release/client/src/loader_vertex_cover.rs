//! `pdbforge_loader::vertex_cover`

use crate::has_type;
use crate::loader;

implements!(loader::vertex_cover::Graph: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn graph_numbered(edges: &[[u64; 2]]) -> loader::Result<loader::vertex_cover::Graph> {
    loader::vertex_cover::Graph::numbered(edges)
}

fn graph_named(edges: &[[&str; 2]]) -> loader::Result<loader::vertex_cover::Graph> {
    loader::vertex_cover::Graph::named(edges)
}

fn graph_vertices(own: &loader::vertex_cover::Graph) -> usize {
    loader::vertex_cover::Graph::vertices(own)
}

fn graph_edges(own: &loader::vertex_cover::Graph) -> usize {
    loader::vertex_cover::Graph::edges(own)
}

fn graph_neighbours(own: &loader::vertex_cover::Graph, vertex: u32) -> &[u32] {
    loader::vertex_cover::Graph::neighbours(own, vertex)
}

fn graph_loops(own: &loader::vertex_cover::Graph) -> &[u32] {
    loader::vertex_cover::Graph::loops(own)
}

fn graph_name(own: &loader::vertex_cover::Graph, vertex: u32) -> loader::vertex_cover::Name<'_> {
    loader::vertex_cover::Graph::name(own, vertex)
}

fn graph_find(own: &loader::vertex_cover::Graph, name: &str) -> Option<u32> {
    loader::vertex_cover::Graph::find(own, name)
}

fn graph_whole(own: &loader::vertex_cover::Graph) -> loader::vertex_cover::Subgraph {
    loader::vertex_cover::Graph::whole(own)
}

fn graph_subgraph(own: &loader::vertex_cover::Graph, remains: &[u8]) -> loader::Result<loader::vertex_cover::Subgraph> {
    loader::vertex_cover::Graph::subgraph(own, remains)
}

implements!(loader::vertex_cover::Heuristic: Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn heuristic_graph(own: &loader::vertex_cover::Heuristic) -> &loader::vertex_cover::Graph {
    loader::vertex_cover::Heuristic::graph(own)
}

fn heuristic_is_consistent(own: &loader::vertex_cover::Heuristic) -> bool {
    loader::vertex_cover::Heuristic::is_consistent(own)
}

fn heuristic_estimate(own: &loader::vertex_cover::Heuristic, remaining: &loader::vertex_cover::Subgraph) -> u32 {
    loader::vertex_cover::Heuristic::estimate(own, remaining)
}

fn heuristic_static_bound(own: &loader::vertex_cover::Heuristic, remaining: &loader::vertex_cover::Subgraph) -> u32 {
    loader::vertex_cover::Heuristic::static_bound(own, remaining)
}

fn heuristic_dynamic_bound(own: &loader::vertex_cover::Heuristic, remaining: &loader::vertex_cover::Subgraph) -> u32 {
    loader::vertex_cover::Heuristic::dynamic_bound(own, remaining)
}

implements!(loader::vertex_cover::Name<'static>: Clone, Copy, Eq, Ord, PartialEq, PartialOrd, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn name_variants<'a>(own: loader::vertex_cover::Name<'a>) {
    match own {
        loader::vertex_cover::Name::Number(inner) => has_type::<u64>(inner),
        loader::vertex_cover::Name::Word(inner) => has_type::<&'a str>(inner),
    }
}

implements!(loader::vertex_cover::Subgraph: Clone, Default, FromIterator<u32>, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn subgraph_contains(own: &loader::vertex_cover::Subgraph, vertex: u32) -> bool {
    loader::vertex_cover::Subgraph::contains(own, vertex)
}

fn subgraph_insert(own: &mut loader::vertex_cover::Subgraph, vertex: u32) {
    loader::vertex_cover::Subgraph::insert(own, vertex)
}

fn subgraph_remove(own: &mut loader::vertex_cover::Subgraph, vertex: u32) {
    loader::vertex_cover::Subgraph::remove(own, vertex)
}

fn subgraph_set_bits(own: &mut loader::vertex_cover::Subgraph, words: &[u64]) {
    loader::vertex_cover::Subgraph::set_bits(own, words)
}

fn subgraph_iter(own: &loader::vertex_cover::Subgraph) -> impl Iterator<Item = u32> + '_ {
    loader::vertex_cover::Subgraph::iter(own)
}
