//! Where graphs come from: files and generators.

use std::path::Path;

use pdbforge_solve::vertex_cover::{GraphFile, GraphReader, delaunay_graph, random_graph};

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
