//! Lists a graph's cliques (paper, 6.3.1).

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::vertex_cover::Graph;
use pdbforge_core::vertex_cover::{Cliques, Pattern};
use rayon::prelude::*;

use super::spec;
use crate::error::{Result, fail};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe};
use pdbforge_core::units;

const MOST_CLIQUES: u64 = 50_000_000;

pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let (graph, size) = (&spec.graph, usize::from(spec.layout.size));
    let mut histogram = vec![0, graph.edges() as u64];
    for size in 3..=size {
        let count = AtomicU64::new(0);
        let add = |_: &[u32], last: &[u32]| count.fetch_add(last.len() as u64, Relaxed) <= MOST_CLIQUES;
        (0..graph.vertices() as u32)
            .into_par_iter()
            .all(|lowest| extend(graph, &mut vec![lowest], above(graph, lowest), size, &mut { add }));
        histogram.push(count.into_inner());
        if histogram[size - 1] > MOST_CLIQUES {
            let (most, smaller) = (units::count(MOST_CLIQUES), size - 1);
            fail!(
                TooLarge,
                "{origin}: the graph has over {most} cliques of {size} vertices, which is the limit; use size = {smaller}"
            );
        }
    }
    while histogram.pop_if(|count| *count == 0).is_some() {}
    let graph_bytes = Cliques::graph_bytes(graph);
    let pattern = Pattern::new(spec.layout.size, &graph_bytes);
    let job = CliqueJob { graph: graph.clone(), graph_bytes, pattern, histogram };
    Ok(DatabaseRecipe { body: spec.layout.to_text(), jobs: vec![Box::new(job)] })
}

fn above(graph: &Graph, vertex: u32) -> &[u32] {
    let neighbours = graph.neighbours(vertex);
    &neighbours[neighbours.partition_point(|&other| other < vertex)..]
}

/// Extends a clique by the higher `candidates` that are adjacent to all of it, in lexicographic
/// order. `found` gets all but the last vertex and the choices for that, and says whether to go on.
fn extend(
    graph: &Graph,
    clique: &mut Vec<u32>,
    candidates: &[u32],
    size: usize,
    found: &mut impl FnMut(&[u32], &[u32]) -> bool,
) -> bool {
    if clique.len() + 1 == size {
        return candidates.is_empty() || found(clique, candidates);
    }
    candidates.iter().enumerate().all(|(place, &next)| {
        let mut lists = [&candidates[place + 1..], above(graph, next)];
        lists.sort_by_key(|list| list.len());
        let common: Vec<u32> =
            lists[0].iter().copied().filter(|vertex| lists[1].binary_search(vertex).is_ok()).collect();
        clique.push(next);
        let goes_on = extend(graph, clique, &common, size, found);
        clique.pop();
        goes_on
    })
}

struct CliqueJob {
    graph: Arc<Graph>,
    graph_bytes: Vec<u8>,
    pattern: Pattern,
    /// The cliques by their cost, which is one less than their size.
    histogram: Vec<u64>,
}

impl CliqueJob {
    fn header(&self) -> Header {
        let larger = (1..).zip(&self.histogram).skip(2).map(|(size, count): (u64, _)| 4 * size * count);
        Header {
            payload_bytes: self.graph_bytes.len() as u64 + larger.sum::<u64>(),
            ..self.recipe().header(Encoding::Byte, Encoding::Byte, self.histogram.iter().sum(), self.histogram.clone())
        }
    }
}

impl Job for CliqueJob {
    fn label(&self) -> String {
        format!("cliques of up to {} vertices", self.pattern.size)
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: None }
    }

    fn needs(&self) -> Needs {
        let header = self.header();
        Needs {
            entries: header.entries,
            memory: 2 * header.payload_bytes,
            bytes: header.table_bytes(),
            ..Needs::default()
        }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let (graph, vertices) = (&*self.graph, self.graph.vertices() as u32);
        output(&self.header().to_bytes())?;
        output(&self.graph_bytes)?;
        for size in 3..=usize::from(self.pattern.size) {
            context.progress.stage(&format!("cliques of {size}"), vertices.into());
            let list = |lowest: u32| {
                let mut bytes = Vec::new();
                extend(graph, &mut vec![lowest], above(graph, lowest), size, &mut |first, last| {
                    bytes.extend(
                        last.iter().flat_map(|last| first.iter().chain([last])).flat_map(|vertex| vertex.to_le_bytes()),
                    );
                    true
                });
                bytes
            };
            for start in (0..vertices).step_by(1 << 12) {
                let batch = start..vertices.min(start + (1 << 12));
                context.progress.advance(batch.len() as u64);
                context.go_on()?;
                output(&batch.into_par_iter().flat_map_iter(list).collect::<Vec<_>>())?;
            }
        }
        output(&Header::TAIL)
    }
}
