//! The tests that need nothing but the checkout.

#[path = "../support/mod.rs"]
mod support;

mod bad_hosts;
mod boards;
mod buckets;
mod chaos;
mod collecting;
mod commands;
mod compare;
mod damage;
mod efforts;
mod fuzz;
mod graph_files;
mod graph_formats;
mod graph_fuzz;
mod graph_limits;
mod hanoi;
mod instance_files;
mod instance_fuzz;
mod interrupting;
mod large;
mod library;
mod loader;
mod manifests;
mod manual;
mod mapped_files;
mod networks;
mod notation;
mod permutation;
mod proofs;
mod publishing;
mod references;
mod released;
mod released_flags;
mod signatures;
mod specs;
mod starting;
mod store;
mod tile_conflicts;
mod tile_lanes;
mod tile_solving;
mod tile_tables;
mod trust;
mod vertex_cover;
