//! The search on a GPU, or on Mesa's software device. Run with `cargo test --release --features gpu --test gpu`.

#[path = "../support/mod.rs"]
mod support;

mod command;
mod counts;
