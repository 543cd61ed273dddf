//! The builder for vertex cover, whose table is a graph and the lists of its cliques.

use std::sync::Arc;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::units;
use pdbforge_core::vertex_cover::{Cliques, Graph, Pattern};

use super::{cliques, spec};
use crate::error::{Result, fail};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe};
use crate::parallel;

/// The most cliques of any one size.
const MOST_CLIQUES: u64 = 50_000_000;
/// The lowest vertices whose cliques are listed, and held in memory, at a time.
const VERTICES_PER_BATCH: u32 = 1 << 12;

/// The manifest's body for a spec, and its one job. The cliques are counted here, to refuse too many.
pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let graph = &spec.graph;
    let mut histogram = vec![0, graph.edges() as u64];
    for size in 3..=usize::from(spec.layout.size) {
        let count = cliques::count(graph, size, MOST_CLIQUES);
        if count > MOST_CLIQUES {
            let most = units::count(MOST_CLIQUES);
            let smaller = size - 1;
            fail!(
                TooLarge,
                "{origin}: the graph has over {most} cliques of {size} vertices, which is the limit; use size = {smaller}"
            );
        }
        histogram.push(count);
    }
    while histogram.last() == Some(&0) {
        histogram.pop();
    }
    let graph_bytes = Cliques::graph_bytes(graph);
    let pattern = Pattern::new(spec.layout.size, &graph_bytes);
    let job = CliqueJob { graph: graph.clone(), graph_bytes, pattern, histogram };
    Ok(DatabaseRecipe { body: spec.layout.to_text(), jobs: vec![Box::new(job)] })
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
        // The edges are among the graph's bytes, and a larger clique has four bytes for each vertex.
        let mut payload_bytes = self.graph_bytes.len() as u64;
        for (cost, count) in self.histogram.iter().enumerate().skip(2) {
            let size = cost as u64 + 1;
            payload_bytes += 4 * size * count;
        }
        let entries = self.histogram.iter().sum();
        Header {
            payload_bytes,
            ..self.recipe().header(Encoding::Byte, Encoding::Byte, entries, self.histogram.clone())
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
        let vertices = self.graph.vertices() as u32;
        output(&self.header().to_bytes())?;
        output(&self.graph_bytes)?;
        for size in 3..=usize::from(self.pattern.size) {
            context.progress.stage(&format!("cliques of {size}"), vertices.into());
            for start in (0..vertices).step_by(VERTICES_PER_BATCH as usize) {
                let batch = start..vertices.min(start + VERTICES_PER_BATCH);
                context.progress.advance(batch.len() as u64);
                context.go_on()?;
                let bytes =
                    parallel::map(batch.len(), &|offset| cliques::to_bytes(&self.graph, start + offset as u32, size));
                output(&bytes.concat())?;
            }
        }
        output(&Header::TAIL)
    }
}
