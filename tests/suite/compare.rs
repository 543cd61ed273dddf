//! `random` is uniform, and `compare` predicts what a search counts.

use std::collections::HashMap;

use crate::support::Sandbox;
use crate::support::tiles::{Tiles, lines};

#[test]
fn random_boards_are_solvable_uniform_and_repeatable() {
    let (sandbox, tiles) = (Sandbox::new(), Tiles::blank_last(3, 2));
    sandbox.write("small.toml", tiles.spec("[dynamic]\ngroup = 2"));
    let draw = |seed: &str| sandbox.run(&["random", "small.toml", "--count", "72000", "--seed", seed]).ok().text();
    let mut counts: HashMap<String, f64> = tiles.distances().iter().map(|(board, _)| (lines([board]), 0.0)).collect();
    draw("1").split_inclusive('\n').for_each(|board| *counts.get_mut(board).expect("a solvable board") += 1.0);
    // Chi-squared has 359 degrees of freedom here, and so a standard deviation of 27.
    let chi_squared: f64 = counts.values().map(|count| (count - 200.0).powi(2) / 200.0).sum();
    assert!((250.0..470.0).contains(&chi_squared), "{chi_squared}");
    assert!(draw("1") == draw("1") && draw("1") != draw("2"));
}

/// The nodes that an iteration expands below a board, if it does not stop at the goal.
fn expanded(tiles: &Tiles, values: &HashMap<Vec<u8>, u64>, board: &mut Vec<u8>, before: usize, budget: u64) -> u64 {
    let blank = board.iter().position(|&tile| tile == 0).unwrap();
    let below = |cell| {
        board.swap(blank, cell);
        let nodes = if values[board] < budget { expanded(tiles, values, board, blank, budget - 1) } else { 0 };
        board.swap(blank, cell);
        nodes
    };
    1 + tiles.neighbours(blank).filter(|&cell| cell != before).map(below).sum::<u64>()
}

#[test]
fn the_prediction_is_within_its_stated_error_of_the_nodes_counted_from_every_start() {
    let (sandbox, tiles, bound) = (Sandbox::new(), Tiles::blank_first(4, 2), 20);
    sandbox.build("small", &tiles.spec("[[partition]]\ngroups = [\"1-3\", \"4-7\"]\n[tables]\nblank = \"region\""));
    let boards: Vec<_> = tiles.distances().into_iter().map(|(board, _)| board).collect();
    let rows = sandbox.json(&["compare", "small", "--baseline", "manhattan", "--depth", &bound.to_string()]);
    for (row, flags) in rows.iter().zip([&["--baseline", "manhattan"][..], &[]]) {
        let values: HashMap<_, _> = boards
            .iter()
            .cloned()
            .zip(sandbox.numbers(&[&["lookup", "small"], flags].concat(), lines(&boards), "h"))
            .collect();
        let starts = boards.iter().filter(|&board| values[board] <= bound);
        let counted = starts.map(|board| expanded(&tiles, &values, &mut board.clone(), usize::MAX, bound)).sum::<u64>()
            as f64
            / boards.len() as f64;
        let mean = values.values().sum::<u64>() as f64 / boards.len() as f64;
        let [nodes, error, sampled, mean_error] =
            ["nodes", "nodes_error", "mean", "mean_error"].map(|field| row[field].as_f64().unwrap());
        assert!((nodes - counted).abs() < 3.5 * error && error < 0.15 * counted, "{row} against {counted}");
        assert!((sampled - mean).abs() < 3.5 * mean_error && mean_error < 0.05, "{row} against {mean}");
    }
}
