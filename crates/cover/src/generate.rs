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
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let vertices = u64::from(vertices);
    // The logarithm of the chance that a pair has no edge.
    let log_miss = (-(degree / vertices as f64).clamp(0.0, 1.0)).ln_1p();
    let mut edges = Vec::new();
    // Pairs are in the order of their higher end, and then their lower.
    let mut low = 0_u64;
    let mut high = 2;
    while log_miss < 0.0 && high <= vertices {
        // The gaps between edges are geometric, so the time follows the edges.
        let gap = ((-rng.random::<f64>()).ln_1p() / log_miss) as u64;
        low = low.saturating_add(gap).saturating_add(1);
        while low >= high && high <= vertices {
            low -= high - 1;
            high += 1;
        }
        if high <= vertices {
            edges.push([low, high]);
        }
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
