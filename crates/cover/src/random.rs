//! Random subgraphs.

use pdbforge_core::vertex_cover::{Graph, Subgraph};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Uniformly random subgraphs, without end.
pub fn random_subgraphs(graph: &Graph, seed: u64) -> impl Iterator<Item = Subgraph> + use<> {
    let vertices = graph.vertices() as u32;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || (0..vertices).filter(|_vertex| rng.random()).collect())
}
