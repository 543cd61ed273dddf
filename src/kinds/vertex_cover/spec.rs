//! Specs of vertex-cover databases.

use std::sync::Arc;

use pdbforge_core::vertex_cover::Graph;
use pdbforge_core::vertex_cover::Layout;
use pdbforge_solve::ReadError;
use pdbforge_solve::vertex_cover::{Format, GraphModel, GraphReader};

use crate::document::Section;
use crate::error::Result;
use crate::files;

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
            let path = source.path()?;
            let bytes = files::read(&path, 4 << 30, "a graph's file may be at most 4 GiB long");
            let file = reader.file_name(&path).read(&bytes.map_err(|cause| source.error(cause))?);
            let as_key =
                |cause: ReadError| format!("{}, {cause}", path.display()).replace("--format", "the key `format`:");
            file.map_err(|cause| source.error(as_key(cause)))?.graph
        }
    };
    Ok(Spec { layout: Layout { vertices: graph.vertices(), edges: graph.edges(), size, dynamic }, graph: graph.into() })
}

fn generated(recipe: Section<'_>) -> Result<Graph> {
    let recipe = recipe.only(&["model", "vertices", "degree", "seed"])?;
    let model =
        recipe.require("model")?.choice(&[("random", GraphModel::Random), ("delaunay", GraphModel::Delaunay)])?;
    let degree = recipe.get("degree").map(|degree| degree.number()).transpose()?;
    let seed = recipe.get("seed").map_or(Ok(1), |seed| seed.within(0..=i64::MAX as u64))?;
    let vertices = recipe.require("vertices")?.within(1..=GraphModel::MOST_VERTICES)?;
    Ok(model.generate(vertices, degree, seed).map_err(|cause| recipe.error(cause))?.graph)
}
