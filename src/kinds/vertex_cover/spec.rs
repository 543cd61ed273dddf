//! Specs of vertex-cover databases.

use std::sync::Arc;

use pdbforge_core::vertex_cover::{Graph, Layout};
use pdbforge_solve::vertex_cover::{Format, GraphModel, GraphReader};

use crate::document::{Section, Value};
use crate::error::Result;
use crate::files;

/// What a spec asks for.
#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    pub graph: Arc<Graph>,
}

/// Reads and checks a whole spec, and reads or generates its graph.
pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = root.only(&["description", "problem", "cliques"])?;
    let cliques = root.optional("cliques", &["size", "partition"])?;
    let size = match cliques.get("size") {
        Some(size) => size.within(2..=4)?,
        None => 4,
    };
    let dynamic = cliques.choice("partition", &[("dynamic", true), ("static", false)])?;

    let problem = root.require("problem")?.section()?;
    let source = problem.require("graph")?;
    let graph = if let Ok(recipe) = source.section() {
        problem.only(&["kind", "graph"])?;
        generate_graph(recipe)?
    } else {
        read_graph(problem, source)?
    };
    Ok(Spec { layout: Layout { vertices: graph.vertices(), edges: graph.edges(), size, dynamic }, graph: graph.into() })
}

fn read_graph(problem: Section<'_>, source: Value<'_>) -> Result<Graph> {
    let problem = problem.only(&["kind", "graph", "complement", "format", "ignore-loops"])?;
    let format = problem.get("format").map(|format| format.choice(Format::NAMED)).transpose()?;
    let reader = GraphReader::new()
        .format(format)
        .complement(problem.flag("complement")?)
        .ignore_loops(problem.flag("ignore-loops")?);
    let path = source.path()?;
    let bytes =
        files::read(&path, 4 << 30, "a graph's file may be at most 4 GiB long").map_err(|cause| source.error(cause))?;
    match reader.file_name(&path).read(&bytes) {
        Ok(file) => Ok(file.graph),
        // The reader's advice names the command's flag, where a spec has a key.
        Err(cause) => {
            Err(source.error(format!("{}, {cause}", path.display()).replace("--format", "the key `format`:")))
        }
    }
}

fn generate_graph(recipe: Section<'_>) -> Result<Graph> {
    let recipe = recipe.only(&["model", "vertices", "degree", "seed"])?;
    let model =
        recipe.require("model")?.choice(&[("random", GraphModel::Random), ("delaunay", GraphModel::Delaunay)])?;
    let degree = recipe.get("degree").map(Value::number).transpose()?;
    let seed = match recipe.get("seed") {
        Some(seed) => seed.within(0..=i64::MAX as u64)?,
        None => 1,
    };
    let vertices = recipe.require("vertices")?.within(1..=GraphModel::MOST_VERTICES)?;
    Ok(model.generate(vertices, degree, seed).map_err(|cause| recipe.error(cause))?.graph)
}
