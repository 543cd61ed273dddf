//! Graphs as users have them: in files, from generators, and by their vertices' names.

use std::path::Path;

use pdbforge_loader::vertex_cover::{Graph, Name};
use pdbforge_solve::vertex_cover::{GraphFile, GraphReader, delaunay_graph, random_graph};
use serde_json::Value;

use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::units;

/// The most vertices, and edges, of a generated graph.
pub const MOST_GENERATED: u32 = 100_000_000;

pub fn read(path: &Path, reader: GraphReader) -> Result<GraphFile> {
    let input = Input::new(Some(path));
    let bytes = input.read(4 << 30, "a graph's file may be at most 4 GiB long")?;
    reader.file_name(path).read(&bytes).map_err(|error| Error::BadInput(format!("{input}, {error}")))
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Model {
    /// Each pair of vertices has an edge with probability degree / vertices
    Random,
    /// The Delaunay triangulation of random points in a square
    Delaunay,
}

impl Model {
    pub fn generate(self, vertices: u32, degree: Option<f64>, seed: u64) -> Result<GraphFile> {
        match (self, degree) {
            (Self::Delaunay, None) => Ok(delaunay_graph(vertices, seed)),
            (Self::Delaunay, Some(_)) => refuse!("a Delaunay graph takes no degree: its mean is nearly 6"),
            (Self::Random, None) => refuse!("a random graph needs its mean degree"),
            (Self::Random, Some(degree)) if !(0.0..=f64::from(vertices)).contains(&degree) => {
                refuse!("the mean degree must be from 0 to the count of vertices, not {degree}")
            }
            (Self::Random, Some(degree)) if degree * f64::from(vertices) > 2.0 * f64::from(MOST_GENERATED) => {
                refuse!("a generated graph may have at most {} edges", units::count(MOST_GENERATED))
            }
            (Self::Random, Some(degree)) => Ok(random_graph(vertices, degree, seed)),
        }
    }
}

/// Vertices' names, as JSON.
pub fn names_json(graph: &Graph, vertices: &[u32]) -> Value {
    let name = |&vertex: &u32| match graph.name(vertex) {
        Name::Number(number) => Value::from(number),
        Name::Word(word) => word.into(),
    };
    vertices.iter().map(name).collect()
}

/// Vertices' names, on one line. Quotes keep one from being read as anything else.
pub fn names_text(graph: &Graph, vertices: &[u32]) -> String {
    let name = |&vertex: &u32| match graph.name(vertex) {
        Name::Word(word)
            if !word.chars().all(char::is_alphanumeric) || ["all", "none"].contains(&&*word.to_lowercase()) =>
        {
            format!("\"{}\"", word.replace('"', "\"\""))
        }
        name => name.to_string(),
    };
    vertices.iter().map(name).collect::<Vec<_>>().join(" ")
}
