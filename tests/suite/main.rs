//! The tests that need nothing but the checkout.

#[path = "../support/mod.rs"]
mod support;

mod commands;
mod damage;
mod loader;
mod specs;
mod store;
mod tile_solving;
mod tile_tables;
