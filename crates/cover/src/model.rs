//! The models of generated graphs, and the limits on their size.

use pdbforge_core::{Error, ErrorKind, Result, units};

use super::generate::{delaunay_graph, random_graph};
use super::graph_file::GraphFile;

/// A way to generate a graph from a seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphModel {
    /// Each pair of vertices has an edge with probability degree / vertices.
    Random,
    /// The Delaunay triangulation of random points in a square.
    Delaunay,
}

impl GraphModel {
    /// The most vertices of a generated graph, and the most edges.
    pub const MOST_VERTICES: u32 = 100_000_000;

    /// The graph of a seed. Only a random one has a mean `degree` to choose.
    pub fn generate(self, vertices: u32, degree: Option<f64>, seed: u64) -> Result<GraphFile> {
        let refuse = |cause: &str| Err(Error::new(ErrorKind::State, cause));
        let most = units::count(Self::MOST_VERTICES);
        if vertices > Self::MOST_VERTICES {
            return refuse(&format!("a generated graph may have at most {most} vertices"));
        }
        match (self, degree) {
            (Self::Delaunay, None) => Ok(delaunay_graph(vertices, seed)),
            (Self::Delaunay, Some(_)) => refuse("a Delaunay graph takes no degree: its mean is nearly 6"),
            (Self::Random, None) => refuse("a random graph needs its mean degree"),
            (Self::Random, Some(degree)) if !(0.0..=f64::from(vertices)).contains(&degree) => {
                refuse(&format!("the mean degree must be from 0 to the count of vertices, not {degree}"))
            }
            (Self::Random, Some(degree)) if degree * f64::from(vertices) > 2.0 * f64::from(Self::MOST_VERTICES) => {
                refuse(&format!("a generated graph may have at most {most} edges"))
            }
            (Self::Random, Some(degree)) => Ok(random_graph(vertices, degree, seed)),
        }
    }
}
