//! The graph of a vertex-cover database.

use std::ffi::c_char;

use crate::database::PdbforgeDatabase;
use crate::guard::{give, guarded, item, shared};
use crate::status::PdbforgeStatus;

/// What the graph's file calls a vertex, and its neighbours. Vertices count from 0, as in a state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_vertex(
    database: *const PdbforgeDatabase,
    vertex: usize,
    name: *mut *const c_char,
    neighbours: *mut *const u32,
    count: *mut usize,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        let database = shared(database, "database")?;
        let graph = database.inner.vertex_cover()?.graph();
        let names = database.names((0..graph.vertices() as u32).map(|vertex| graph.name(vertex)));
        give(name, "name", item(names, vertex, "vertex")?.as_ptr())?;
        let list = graph.neighbours(vertex as u32);
        give(neighbours, "neighbours", list.as_ptr()).and(give(count, "count", list.len()))
    })
}
