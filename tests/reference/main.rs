//! Checks against published boards and independent reference values, which lie outside the
//! project, in `../shared` or `PDBFORGE_SHARED`. Run with `cargo test --release --test reference`.

#[path = "../support/mod.rs"]
mod support;

mod c_api;
mod contests;
mod growth;
mod hanoi;
mod permutation;
mod rules;
mod tiles;
mod vertex_cover;

use std::collections::HashMap;

/// The rows of a table of reference values, by column name.
fn rows(file: &str) -> Vec<HashMap<String, String>> {
    let path = support::shared(file);
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let columns: Vec<_> = lines.next().unwrap().collect();
    lines.map(|line| columns.iter().cloned().zip(line).collect()).collect()
}

fn counts(histogram: &str) -> Vec<u64> {
    histogram.split(' ').map(|count| count.parse().unwrap()).collect()
}
