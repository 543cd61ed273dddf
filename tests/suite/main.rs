//! The tests that need nothing but the checkout.

#[path = "../support/mod.rs"]
mod support;

mod boards;
mod commands;
mod compare;
mod damage;
mod loader;
mod specs;
mod store;
mod tile_conflicts;
mod tile_solving;
mod tile_tables;
