//! Descriptions of vertex-cover databases.

use pdbforge_core::format::Manifest;
use pdbforge_core::units;
use pdbforge_core::vertex_cover::Layout;

use crate::description::Description;
use crate::error::Result;

/// A database in words.
pub fn describe(manifest: &Manifest) -> Result<Description> {
    let Layout { vertices, edges, size, dynamic } = Layout::parse(&manifest.body)?;
    let method = if dynamic {
        "dynamic: each subgraph is partitioned into disjoint cliques, the largest first"
    } else {
        "static: what remains of one partition of the whole graph into disjoint cliques"
    };
    Ok(Description {
        problem: format!("vertex cover, {} vertices, {}", units::count(vertices as u64), units::counted(edges, "edge")),
        method: method.to_owned(),
        figures: Vec::new(),
        tables: vec![format!("cliques of up to {size} vertices, by how many a cover needs")],
    })
}
