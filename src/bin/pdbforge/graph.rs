//! `graph`: a seeded graph.

use pdbforge_solve::vertex_cover::GraphModel;
use serde_json::json;

use crate::error::Result;
use crate::graphs;
use crate::session::Session;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Model {
    /// Each pair of vertices has an edge with probability degree / vertices
    Random,
    /// The Delaunay triangulation of random points in a square
    Delaunay,
}

/// Print a seeded random or Delaunay graph, in DIMACS format
#[derive(clap::Args)]
pub struct Args {
    /// The kind of graph
    #[arg(ignore_case = true)]
    model: Model,

    /// How many vertices it has
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(GraphModel::MOST_VERTICES)))]
    vertices: u32,

    /// The mean degree of a random graph
    #[arg(long, value_name = "D")]
    degree: Option<f64>,

    /// The same seed gives the same graph
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let model = match self.model {
            Model::Random => GraphModel::Random,
            Model::Delaunay => GraphModel::Delaunay,
        };
        let vertices = self.vertices;
        let graph = model.generate(vertices, self.degree, self.seed)?.graph;
        let edges = graph.edges();
        session
            .console
            .result(|| json!({"vertices": vertices, "edges": edges}), || format!("p edge {vertices} {edges}"))?;
        for low in 0..graph.vertices() as u32 {
            for &high in graph.neighbours(low).iter().filter(|&&high| low < high) {
                session.console.result(
                    || json!({"edge": graphs::names_json(&graph, &[low, high])}),
                    || format!("e {} {}", graph.name(low), graph.name(high)),
                )?;
            }
        }
        Ok(())
    }
}
