//! Tells a file's format from marks that no other format has, or from its extension.

use super::lines::records;
use super::{adjacency, dimacs, gml, graph6, konect, matrix_market, pajek, xml};
use crate::Format;

/// The format that a file shows at its start.
pub fn announced(text: &str) -> Option<Format> {
    match xml::root_name(text).as_deref() {
        Some("graphml") => return Some(Format::GraphMl),
        Some("gexf") => return Some(Format::Gexf),
        _ => {}
    }
    if matrix_market::is_announced(text) {
        Some(Format::MatrixMarket)
    } else if konect::is_announced(text) {
        Some(Format::Konect)
    } else if pajek::is_announced(text) {
        Some(Format::Pajek)
    } else if gml::is_announced(text) {
        Some(Format::Gml)
    } else if graph6::is_announced(text) {
        Some(Format::Graph6)
    } else if adjacency::is_multiline_announced(text) {
        Some(Format::MultilineAdjacency)
    } else if adjacency::is_from_networkx(text) {
        Some(Format::Adjacency)
    } else if dimacs::is_announced(text) {
        Some(Format::Dimacs)
    } else {
        None
    }
}

/// What a file is, if it is in a well-known format that is not read.
pub fn unsupported(text: &str) -> Option<&'static str> {
    let (_, first) = records(text).next()?;
    let first = format!("{:.200}", first.trim()).to_lowercase();
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    if starts_with_any(&["<?xml", "<!", "<graph ", "<html"]) {
        Some("XML other than GraphML and GEXF")
    } else if starts_with_any(&["{\"", "[{", "[["]) || first == "{" || first == "[" {
        Some("JSON")
    } else if starts_with_any(&["graph", "digraph", "strict "]) && text.trim_end().ends_with('}') && first.contains('{')
    {
        Some("Graphviz's DOT")
    } else if starts_with_any(&["nodedef>"]) {
        Some("GDF")
    } else if starts_with_any(&["leda.graph"]) {
        Some("LEDA's format")
    } else if starts_with_any(&["dl n=", "dl n ="]) || first == "dl" {
        Some("UCINET's DL")
    } else if starts_with_any(&["*node data"]) {
        Some("Netdraw's VNA")
    } else {
        None
    }
}

/// The format that an extension stands for. `.net` stands for too many.
pub fn by_extension(extension: &str) -> Option<Format> {
    match extension {
        "graph" | "metis" => Some(Format::Metis),
        "mtx" => Some(Format::MatrixMarket),
        "col" | "clq" | "dimacs" | "gr" => Some(Format::Dimacs),
        "adjlist" => Some(Format::Adjacency),
        "multiline_adjlist" => Some(Format::MultilineAdjacency),
        "sif" => Some(Format::Sif),
        "tgf" => Some(Format::Tgf),
        "g6" | "s6" | "d6" => Some(Format::Graph6),
        "gml" => Some(Format::Gml),
        "graphml" => Some(Format::GraphMl),
        "gexf" => Some(Format::Gexf),
        _ => None,
    }
}
