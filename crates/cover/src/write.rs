//! Writes vertices as the reader of subgraphs takes them.

use pdbforge_core::vertex_cover::{Graph, Name};

/// Vertices' names, on one line. Quotes keep one from being read as anything else.
pub fn write_vertices(vertices: &[u32], graph: &Graph) -> String {
    let mut names = Vec::new();
    for &vertex in vertices {
        names.push(match graph.name(vertex) {
            Name::Word(word) if needs_quotes(word) => format!("\"{}\"", word.replace('"', "\"\"")),
            name @ (Name::Word(_) | Name::Number(_)) => name.to_string(),
        });
    }
    names.join(" ")
}

fn needs_quotes(word: &str) -> bool {
    !word.chars().all(char::is_alphanumeric) || matches!(word.to_lowercase().as_str(), "all" | "none")
}
