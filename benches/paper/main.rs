//! Reruns the experiments of Felner, Korf and Hanan, and prints our figures beside theirs as the
//! tables of `docs/paper.md`. An argument chooses the tables whose names contain it.

#[path = "../../tests/support/mod.rs"]
mod support;

mod hanoi;
mod predictor;
mod tiles;
mod vertex_cover;

use serde_json::Value;

fn main() {
    support::run_sections(&[
        ("table-1", tiles::table_1),
        ("table-2", tiles::table_2),
        ("table-3", tiles::table_3),
        ("predictor", predictor::run),
        ("table-4", hanoi::table_4),
        ("table-5", hanoi::table_5),
        ("seventeen-disks", hanoi::seventeen_disks),
        ("table-6", vertex_cover::table_6),
        ("figure-7", vertex_cover::figure_7),
        ("table-7", vertex_cover::table_7),
    ]);
}

fn heading(columns: &[&str]) {
    println!("| {} |\n|---{}|", columns.join(" | "), "|--:".repeat(columns.len() - 1));
}

fn row(cells: &[&dyn std::fmt::Display]) {
    println!("| {} |", support::joined(cells, " | "));
}

/// A count, with its thousands set apart.
fn count(count: f64) -> String {
    let digits = format!("{count:.0}");
    support::joined(digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy), ",")
}

fn mean(results: &[Value], field: &str) -> f64 {
    results.iter().map(|result| result[field].as_f64().unwrap()).sum::<f64>() / results.len() as f64
}
