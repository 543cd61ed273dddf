//! Specs of vertex-cover databases.

use std::sync::Arc;

use pdbforge_loader::internal::vertex_cover::Layout;
use pdbforge_loader::vertex_cover::Graph;
use pdbforge_solve::vertex_cover::{Format, GraphReader};

use super::document::Section;
use crate::error::Result;
use crate::graphs::{self, Model};

#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    pub graph: Arc<Graph>,
}

pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = root.only(&["description", "problem", "cliques"])?;
    let cliques = root.optional("cliques", &["size", "partition"])?;
    let size = cliques.get("size").map_or(Ok(4), |size| size.within(2..=4))?;
    let dynamic = cliques.choice("partition", &[("dynamic", true), ("static", false)])?;

    let problem = root.require("problem")?.section()?;
    let source = problem.require("graph")?;
    let graph = match source.section() {
        Ok(recipe) => problem.only(&["kind", "graph"]).and_then(|_| generated(recipe))?,
        Err(_) => {
            let problem = problem.only(&["kind", "graph", "complement", "format", "ignore-loops"])?;
            let reader = GraphReader::new()
                .format(problem.get("format").map(|format| format.choice(Format::NAMED)).transpose()?)
                .complement(problem.flag("complement")?)
                .ignore_loops(problem.flag("ignore-loops")?);
            let as_key = |error: crate::error::Error| error.to_string().replace("--format", "the key `format`:");
            graphs::read(&source.path()?, reader).map_err(|error| source.error(as_key(error)))?.graph
        }
    };
    Ok(Spec { layout: Layout { vertices: graph.vertices(), edges: graph.edges(), size, dynamic }, graph: graph.into() })
}

fn generated(recipe: Section<'_>) -> Result<Graph> {
    let recipe = recipe.only(&["model", "vertices", "degree", "seed"])?;
    let model = recipe.require("model")?.choice(&[("random", Model::Random), ("delaunay", Model::Delaunay)])?;
    let degree = recipe.get("degree").map(|degree| degree.number()).transpose()?;
    let seed = recipe.get("seed").map_or(Ok(1), |seed| seed.within(0..=i64::MAX as u64))?;
    let vertices = recipe.require("vertices")?.within(1..=graphs::MOST_GENERATED)?;
    Ok(model.generate(vertices, degree, seed).map_err(|cause| recipe.error(cause))?.graph)
}
