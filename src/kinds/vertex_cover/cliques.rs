//! Finds a graph's cliques of one size, in lexicographic order (paper, 6.3.1).

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::vertex_cover::Graph;

use crate::parallel::{self, Grain};

/// Counts them, but stops soon after it has found more than `limit`.
pub fn count(graph: &Graph, size: usize, limit: u64) -> u64 {
    let count = AtomicU64::new(0);
    let add = |_: &[u32], last_choices: &[u32]| {
        let earlier = count.fetch_add(last_choices.len() as u64, Relaxed);
        if earlier > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    parallel::for_each_range(graph.vertices(), Grain::Any, &|vertices| {
        for lowest in vertices {
            if visit(graph, lowest as u32, size, add).is_break() {
                break;
            }
        }
    });
    count.into_inner()
}

/// Those with this lowest vertex, as a payload holds them.
pub fn to_bytes(graph: &Graph, lowest: u32, size: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = visit(graph, lowest, size, |others, last_choices| {
        for last in last_choices {
            for vertex in others {
                bytes.extend(vertex.to_le_bytes());
            }
            bytes.extend(last.to_le_bytes());
        }
        ControlFlow::Continue(())
    });
    bytes
}

/// Calls `found` for those with this lowest vertex. It gets all but the last vertex, and the choices for that.
fn visit(
    graph: &Graph,
    lowest: u32,
    size: usize,
    mut found: impl FnMut(&[u32], &[u32]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    extend(graph, &mut vec![lowest], higher_neighbours(graph, lowest), size, &mut found)
}

/// Extends a clique by the `candidates`, which are the higher vertices that are adjacent to all of it.
fn extend(
    graph: &Graph,
    clique: &mut Vec<u32>,
    candidates: &[u32],
    size: usize,
    found: &mut impl FnMut(&[u32], &[u32]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    if candidates.is_empty() {
        return ControlFlow::Continue(());
    }
    if clique.len() + 1 == size {
        return found(clique, candidates);
    }
    for (place, &next) in candidates.iter().enumerate() {
        let common = intersection(&candidates[place + 1..], higher_neighbours(graph, next));
        clique.push(next);
        extend(graph, clique, &common, size, found)?;
        clique.pop();
    }
    ControlFlow::Continue(())
}

fn higher_neighbours(graph: &Graph, vertex: u32) -> &[u32] {
    let neighbours = graph.neighbours(vertex);
    &neighbours[neighbours.partition_point(|&other| other < vertex)..]
}

/// What two ascending lists share. It looks up each of the shorter in the longer.
fn intersection(one: &[u32], other: &[u32]) -> Vec<u32> {
    let (shorter, longer) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    shorter.iter().copied().filter(|vertex| longer.binary_search(vertex).is_ok()).collect()
}
