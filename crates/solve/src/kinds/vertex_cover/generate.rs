//! The two kinds of graph in the paper's experiments (6.4). Vertices are numbered from 1.

use pdbforge_core::vertex_cover::Graph;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use spade::{DelaunayTriangulation, Point2, Triangulation};

use super::GraphFile;

/// A graph in which each pair of vertices has an edge with probability `degree / vertices`.
///
/// # Panics
///
/// If it has over 2^30 edges.
pub fn random_graph(vertices: u32, degree: f64, seed: u64) -> GraphFile {
    let (mut rng, vertices) = (ChaCha8Rng::seed_from_u64(seed), u64::from(vertices));
    let miss = (-(degree / vertices as f64).clamp(0.0, 1.0)).ln_1p();
    let (mut edges, mut low, mut high) = (Vec::new(), 0_u64, 2);
    while miss < 0.0 && high <= vertices {
        // The gaps between edges are geometric, so the time follows the edges.
        low = low.saturating_add(((-rng.random::<f64>()).ln_1p() / miss) as u64).saturating_add(1);
        while low >= high && high <= vertices {
            (low, high) = (low - (high - 1), high + 1);
        }
        edges.extend((high <= vertices).then_some([low, high]));
    }
    generated(vertices, &edges)
}

/// The Delaunay triangulation of uniformly random points in a square.
///
/// # Panics
///
/// If it has over 2^30 edges.
pub fn delaunay_graph(vertices: u32, seed: u64) -> GraphFile {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let points = (0..vertices).map(|_| Point2::new(rng.random::<f64>(), rng.random())).collect();
    let mesh =
        DelaunayTriangulation::<Point2<f64>>::bulk_load_stable(points).expect("the points are in the unit square");
    let edges: Vec<_> = mesh.undirected_edges().map(|edge| edge.vertices().map(|end| end.index() as u64 + 1)).collect();
    generated(vertices.into(), &edges)
}

fn generated(vertices: u64, edges: &[[u64; 2]]) -> GraphFile {
    let graph = Graph::numbered(edges).expect("the graph is not too large");
    GraphFile { graph, vertices, notes: Vec::new(), format: None, has_weights: false }
}
