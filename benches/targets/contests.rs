//! The contests' instances from start to end: `new`, `solve` into an empty store, and the replay of the answers.

use std::fs::File;

use serde_json::Value;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{once, once_into, report};
use crate::support::Sandbox;
use crate::support::contests::{file, known_lengths, replay};

pub fn run() {
    let puzzles = file("santa-puzzle_info.csv");
    let instances = file("santa-puzzles.csv");
    let known = known_lengths();
    for puzzle in ["cube_2/2/2", "wreath_6/6", "wreath_7/7", "wreath_12/12"] {
        let sandbox = Sandbox::new();
        solve(&sandbox, puzzle, &[&puzzles, "--puzzle", puzzle], &instances);
        let lengths = replay(&sandbox, &[&puzzles, &instances, "answers.csv", puzzle]);
        let longer = lengths.iter().filter(|&(id, length)| known.get(id).is_some_and(|known| length > known));
        report(&format!("  answers of {puzzle} longer than a competitor's"), longer.count() as f64, "", AtMost(0.0));
    }

    let sandbox = Sandbox::new();
    let puzzle = file("jewel.json");
    let instances = file("jewel-test.csv");
    let results = solve(&sandbox, "the jewel", &[&puzzle, "--memory", "2GiB"], &instances);
    let optimal = results.iter().filter(|result| result["optimal"] == true).count();
    report("  jewels solved optimally", optimal as f64, "", AtLeast(1000.0));
    let lengths = replay(&sandbox, &[&puzzle, &instances, "answers.csv"]);
    report("  their moves in all", lengths.values().sum::<u64>() as f64, "", Target::None);
    let bytes: f64 = sandbox.tables("contest").iter().map(|table| table["bytes"].as_f64().unwrap()).sum();
    report("  the jewel's tables", bytes / f64::from(1 << 30), "GiB", AtMost(2.0));
}

/// Reports the time, and gives each instance's result.
fn solve(sandbox: &Sandbox, title: &str, definition: &[&str], instances: &str) -> Vec<Value> {
    let new = once(sandbox.command(&["new"]).args(definition).arg("contest.toml"));
    let mut command = sandbox.command(&["solve", "contest.toml", instances, "--answers", "answers.csv"]);
    command.args(["--json", "--threads", "2"]);
    let solve = once_into(&mut command, File::create(sandbox.path("results")).unwrap());
    report(&format!("{title}, from start to end"), new.seconds + solve.seconds, "s", Target::None);
    let results = std::fs::read_to_string(sandbox.path("results")).unwrap();
    results.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
