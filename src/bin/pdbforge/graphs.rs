//! Graphs as users have them: in files, and by their vertices' names.

use std::path::Path;

use pdbforge_core::vertex_cover::{Graph, Name};
use pdbforge_solve::vertex_cover::{GraphFile, GraphReader};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::input::Input;

const LONGEST_FILE: u64 = 4 << 30;

/// Reads the graph in a file, or on standard input.
pub fn read(path: &Path, reader: GraphReader) -> Result<GraphFile> {
    let input = Input::new(Some(path));
    let bytes = input.read(LONGEST_FILE, "a graph's file may be at most 4 GiB long")?;
    reader.file_name(path).read(&bytes).map_err(|error| Error::BadInput(format!("{input}, {error}")))
}

/// Vertices' names, as JSON.
pub fn names_json(graph: &Graph, vertices: &[u32]) -> Value {
    let name = |&vertex: &u32| match graph.name(vertex) {
        Name::Number(number) => Value::from(number),
        Name::Word(word) => word.into(),
    };
    vertices.iter().map(name).collect()
}
