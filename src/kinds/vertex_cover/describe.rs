//! Descriptions of vertex-cover databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::vertex_cover::Layout;

use crate::description::Description;
use crate::error::Result;
use pdbforge_core::units;

pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { vertices, edges, size, dynamic } = Layout::parse(&manifest.body)?;
    let method = match dynamic {
        true => "dynamic: each subgraph is partitioned into disjoint cliques, the largest first",
        false => "static: what remains of one partition of the whole graph into disjoint cliques",
    };
    Ok(Description {
        problem: format!("vertex cover, {} vertices, {}", units::count(vertices as u64), units::counted(edges, "edge")),
        method: method.to_owned(),
        figures: Vec::new(),
        tables: vec![format!("cliques of up to {size} vertices, by how many a cover needs")],
    })
}
