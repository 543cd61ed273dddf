//! `pdbforge_solve::vertex_cover`

use crate::has_type;
use crate::{loader, solve};

implements!(solve::vertex_cover::Cover: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn cover_fields(own: solve::vertex_cover::Cover) -> (Vec<u32>, usize, u64) {
    let solve::vertex_cover::Cover { vertices, lower_bound, generated, .. } = own;
    (vertices, lower_bound, generated)
}

implements!(solve::vertex_cover::Format: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe, std::str::FromStr);

fn format_variants(own: solve::vertex_cover::Format) {
    match own {
        solve::vertex_cover::Format::Dimacs => {}
        solve::vertex_cover::Format::Pace => {}
        solve::vertex_cover::Format::Metis => {}
        solve::vertex_cover::Format::MatrixMarket => {}
        solve::vertex_cover::Format::Edges => {}
        solve::vertex_cover::Format::Headed => {}
        solve::vertex_cover::Format::Counted => {}
        _ => {}
    }
}

const FORMAT_NAMED: &'static [(&'static str, solve::vertex_cover::Format)] = solve::vertex_cover::Format::NAMED;

implements!(solve::vertex_cover::GraphFile: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn graph_file_fields(own: solve::vertex_cover::GraphFile) -> (loader::vertex_cover::Graph, u64, Vec<String>) {
    let solve::vertex_cover::GraphFile { graph, vertices, notes, .. } = own;
    (graph, vertices, notes)
}

implements!(solve::vertex_cover::GraphReader: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn graph_reader_new() -> solve::vertex_cover::GraphReader {
    solve::vertex_cover::GraphReader::new()
}

fn graph_reader_format(
    own: solve::vertex_cover::GraphReader,
    format: Option<solve::vertex_cover::Format>,
) -> solve::vertex_cover::GraphReader {
    solve::vertex_cover::GraphReader::format(own, format)
}

fn graph_reader_file_name(
    own: solve::vertex_cover::GraphReader,
    path: &std::path::Path,
) -> solve::vertex_cover::GraphReader {
    solve::vertex_cover::GraphReader::file_name(own, path)
}

fn graph_reader_complement(
    own: solve::vertex_cover::GraphReader,
    complement: bool,
) -> solve::vertex_cover::GraphReader {
    solve::vertex_cover::GraphReader::complement(own, complement)
}

fn graph_reader_ignore_loops(
    own: solve::vertex_cover::GraphReader,
    ignore_loops: bool,
) -> solve::vertex_cover::GraphReader {
    solve::vertex_cover::GraphReader::ignore_loops(own, ignore_loops)
}

fn graph_reader_read(
    own: &solve::vertex_cover::GraphReader,
    bytes: &[u8],
) -> Result<solve::vertex_cover::GraphFile, solve::ReadError> {
    solve::vertex_cover::GraphReader::read(own, bytes)
}

implements!(solve::vertex_cover::Guide<'static>: Clone, Copy, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn guide_variants<'a>(own: solve::vertex_cover::Guide<'a>) {
    match own {
        solve::vertex_cover::Guide::Database(inner) => has_type::<&'a loader::vertex_cover::Heuristic>(inner),
        solve::vertex_cover::Guide::None(inner) => has_type::<&'a loader::vertex_cover::Graph>(inner),
        _ => {}
    }
}

fn guide_graph<'a>(own: solve::vertex_cover::Guide<'a>) -> &'a loader::vertex_cover::Graph {
    solve::vertex_cover::Guide::graph(own)
}

fn guide_estimate<'a>(own: solve::vertex_cover::Guide<'a>, remaining: &loader::vertex_cover::Subgraph) -> u32 {
    solve::vertex_cover::Guide::estimate(own, remaining)
}

fn guide_solve<'a>(
    own: solve::vertex_cover::Guide<'a>,
    subgraph: &loader::vertex_cover::Subgraph,
    rules: solve::vertex_cover::Rules,
    effort: &solve::Effort,
) -> Result<solve::Outcome<u32>, solve::vertex_cover::TooLarge> {
    solve::vertex_cover::Guide::solve(own, subgraph, rules, effort)
}

implements!(solve::vertex_cover::Rules: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::ops::BitOr, std::panic::RefUnwindSafe, std::panic::UnwindSafe, std::str::FromStr);

const RULES_NONE: solve::vertex_cover::Rules = solve::vertex_cover::Rules::NONE;

const RULES_ISOLATED: solve::vertex_cover::Rules = solve::vertex_cover::Rules::ISOLATED;

const RULES_PENDANT: solve::vertex_cover::Rules = solve::vertex_cover::Rules::PENDANT;

const RULES_TRIANGLE: solve::vertex_cover::Rules = solve::vertex_cover::Rules::TRIANGLE;

const RULES_FOLDING: solve::vertex_cover::Rules = solve::vertex_cover::Rules::FOLDING;

const RULES_DOMINATION: solve::vertex_cover::Rules = solve::vertex_cover::Rules::DOMINATION;

const RULES_MIRRORS: solve::vertex_cover::Rules = solve::vertex_cover::Rules::MIRRORS;

const RULES_BASIC: solve::vertex_cover::Rules = solve::vertex_cover::Rules::BASIC;

const RULES_CHEN: solve::vertex_cover::Rules = solve::vertex_cover::Rules::CHEN;

const RULES_ALL: solve::vertex_cover::Rules = solve::vertex_cover::Rules::ALL;

implements!(solve::vertex_cover::TooLarge: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::error::Error, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn too_large_fields(own: solve::vertex_cover::TooLarge) -> (usize,) {
    let solve::vertex_cover::TooLarge { vertices, .. } = own;
    (vertices,)
}

fn delaunay_graph(vertices: u32, seed: u64) -> solve::vertex_cover::GraphFile {
    solve::vertex_cover::delaunay_graph(vertices, seed)
}

fn minimum_cover(
    graph: &loader::vertex_cover::Graph,
    effort: &solve::Effort,
) -> Result<solve::vertex_cover::Cover, solve::vertex_cover::TooLarge> {
    solve::vertex_cover::minimum_cover(graph, effort)
}

fn random_graph(vertices: u32, degree: f64, seed: u64) -> solve::vertex_cover::GraphFile {
    solve::vertex_cover::random_graph(vertices, degree, seed)
}

fn random_subgraphs(
    graph: &loader::vertex_cover::Graph,
    seed: u64,
) -> impl Iterator<Item = loader::vertex_cover::Subgraph> + use<> {
    solve::vertex_cover::random_subgraphs(graph, seed)
}

fn read_subgraphs(
    text: &str,
    graph: &loader::vertex_cover::Graph,
) -> Vec<Result<solve::Instance<loader::vertex_cover::Subgraph>, solve::ReadError>> {
    solve::vertex_cover::read_subgraphs(text, graph)
}
