//! `solve --fast` and `solve --solutions`, as whole processes on one thread, with the tables built before.

use std::fs;

use serde_json::json;

use crate::measure::Target::{self, AtMost};
use crate::measure::{Cost, once, report};
use crate::support::permutation::Plain;
use crate::support::tiles::{lines, published};
use crate::support::{Run, Sandbox, contests, shared};

struct Means {
    length: f64,
    bound: f64,
    seconds: f64,
}

fn solve(sandbox: &Sandbox, reference: &str, text: &str) -> Means {
    let solve = |text: &str| sandbox.feed(&["solve", reference, "--fast", "--json", "--threads=1"], text).ok();
    solve(text.lines().last().unwrap());
    let mut run: Option<Run> = None;
    let cost = Cost::of(|| run = Some(solve(text)));
    let [lengths, bounds] = ["length", "lower_bound"].map(|field| run.as_ref().unwrap().numbers(field));
    let mean = |figures: &[u64]| figures.iter().sum::<u64>() as f64 / figures.len() as f64;
    Means { length: mean(&lengths), bound: mean(&bounds), seconds: cost.seconds / lengths.len() as f64 }
}

pub fn run() {
    let sandbox = Sandbox::new();
    if let Some(boards) = published("korf-felner50") {
        sandbox.json(&["build", "twenty-four-6-6-6-6"]);
        let means = solve(&sandbox, "twenty-four-6-6-6-6", &lines(boards.iter().map(|(board, _)| board)));
        let optimum = boards.iter().map(|(_, length)| length).sum::<u64>() as f64 / boards.len() as f64;
        report("Korf and Felner's 50, above optimal", 100.0 * (means.length / optimum - 1.0), "%", AtMost(2.5));
        report("  a board", means.seconds, "s", Target::None);
    }
    for size in ["6x6", "7x7", "8x8"] {
        let spec = format!("{size}.toml");
        sandbox.run(&["new", size, &spec, "--memory=500MB"]).ok();
        let means = solve(&sandbox, &spec, &sandbox.run(&["random", &spec, "--count=100", "--seed=1"]).ok().text());
        let what = format!("100 boards of {size}: {:.1} moves, bound {:.1}; a board", means.length, means.bound);
        report(&what, means.seconds, "s", Target::None);
    }
    if let Ok(cubes) = fs::read_to_string(shared("data/cube/random.txt")) {
        sandbox.json(&["build", "rubik"]);
        let means = solve(&sandbox, "rubik", &cubes);
        report(&format!("random cubes, bound {:.1}", means.bound), means.length, "moves", AtMost(20.5));
        report("  a cube", means.seconds, "s", Target::None);
    }
    many_solutions(&sandbox);
}

/// Permutation puzzles without stages, with the groups that `new` chooses.
pub fn beams() {
    let sandbox = Sandbox::new();
    let flips = Vec::from_iter((2..=30).map(|size| Vec::from_iter((0..size).rev().chain(size..30))));
    sandbox.write("stack.json", json!({"generators": flips, "central_state": Vec::from_iter(0..30)}).to_string());
    sandbox.run(&["new", "stack.json", "stack.toml", "--memory=100MB"]).ok();
    let stacks = sandbox.run(&["random", "stack.toml", "--count=100", "--seed=1"]).ok().text();
    let means = solve(&sandbox, "stack.toml", &stacks);
    let gaps = stacks.lines().map(gaps_of).sum::<usize>() as f64 / 100.0;
    let what = format!("100 stacks of 30 pancakes, with bound {:.1} and {gaps:.2} gaps", means.bound);
    report(&what, means.length, "moves", Target::None);
    report("  a stack", means.seconds, "s", Target::None);

    let Ok(rows) = fs::read_to_string(shared("data/generators/santa-puzzles.csv")) else { return };
    let puzzles = contests::file("santa-puzzle_info.csv");
    sandbox.run(&["new", &puzzles, "wreath.toml", "--puzzle=wreath_21/21"]).ok();
    sandbox.write("rows.csv", &rows);
    for result in sandbox.json(&["solve", "wreath.toml", "rows.csv", "--fast", "--answers=answers.csv", "--threads=1"])
    {
        let seconds = result["seconds"].as_f64().unwrap();
        let what =
            format!("wreath_21/21, row {}, with bound {}, in {seconds:.2} s", result["label"], result["lower_bound"]);
        report(&what, result["length"].as_f64().unwrap(), "moves", Target::None);
    }
    assert_eq!(contests::replay(&sandbox, &[&puzzles, "rows.csv", "answers.csv", "wreath_21/21"]).len(), 5);
}

/// The neighbours in a stack, with the plate, whose sizes are not consecutive. A flip removes at most one such gap.
fn gaps_of(stack: &str) -> usize {
    let mut sizes =
        Vec::from_iter(stack.split(|c: char| !c.is_ascii_digit()).filter_map(|word| word.parse::<u8>().ok()));
    sizes.drain(..sizes.len() - 30);
    sizes.push(30);
    sizes.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) != 1).count()
}

/// Each move has seven twins, so a state that needs seven moves has at least 8^7 solutions.
fn many_solutions(sandbox: &Sandbox) {
    let mut puzzle = Plain::pancakes(7, 1);
    puzzle.moves = puzzle.moves.iter().flat_map(|step| vec![step.clone(); 8]).collect();
    let all = [0, 1, 2, 3, 4, 5, 6];
    sandbox.build("twins", &puzzle.spec(&[&all]));
    let costs = puzzle.costs(&all);
    sandbox.write("state", puzzle.written(costs.keys().filter(|&state| costs[state] == 7).min().unwrap()));
    let cost = once(&mut sandbox.command(&["solve", "twins", "state", "--json", "--solutions=2000000"]));
    report(
        &format!("listing 2 million solutions in {:.1} s; peak", cost.seconds),
        cost.peak_megabytes,
        "MB",
        AtMost(50.0),
    );
}
