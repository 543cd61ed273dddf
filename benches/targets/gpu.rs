//! The Twenty-Four Puzzle on a GPU. It needs the feature `gpu`, and a GPU that is not simulated.

use std::process::Command;
use std::time::Instant;

use pdbforge_solve::Gpu;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{peer, report};
use crate::support::tiles::{lines, published};
use crate::support::{Run, Sandbox, shared};

/// Some of Korf and Felner's boards, of middling size.
const RACED: [usize; 4] = [1, 2, 3, 6];
const DATABASES: [&str; 3] = ["twenty-four-6-6-6-6", "twenty-four-zero-aware", "twenty-four-strong"];

pub fn run() {
    let Some(all) = published("korf-felner50") else { return println!("  (the published boards are not at hand)") };
    if !Gpu::is_present() {
        return println!("  (there is no GPU, or FEATURES lacks gpu)");
    }
    let sandbox = Sandbox::new();
    let (_, pace) = solve(&sandbox, DATABASES[0], &RACED.map(|number| all[number - 1].clone()));
    report("four boards with twenty-four-6-6-6-6", pace / 1e9, "billion nodes a second", Target::None);
    if let Some(drafts_pace) = pace_of_draft() {
        report("  beside the draft", pace / drafts_pace, "times", AtLeast(1.0));
    }

    let mut least = f64::INFINITY;
    for database in DATABASES {
        let (seconds, _) = solve(&sandbox, database, &all);
        report(&format!("Korf and Felner's 50 with {database}"), seconds, "s", Target::None);
        least = least.min(seconds);
    }
    report("  the least, whose target is for an H100", least, "s", AtMost(100.0));
}

/// The seconds of a whole process, and the nodes that its searches expanded in a second.
fn solve(sandbox: &Sandbox, database: &str, boards: &[(Vec<u8>, u64)]) -> (f64, f64) {
    sandbox.json(&["build", database]);
    sandbox.open(database);
    let start = Instant::now();
    let input = lines(boards.iter().map(|(board, _)| board));
    let run = sandbox.feed(&["solve", database, "--json", "--device=gpu"], input).ok();
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(run.numbers("length"), Vec::from_iter(boards.iter().map(|(_, length)| *length)));
    let searching: f64 = run.objects().iter().map(|answer| answer["seconds"].as_f64().unwrap()).sum();
    (seconds, run.numbers("expanded").iter().sum::<u64>() as f64 / searching)
}

/// The draft's last line ends with `NODES expanded in SECONDS s`.
fn pace_of_draft() -> Option<f64> {
    let mut draft = Command::new(peer("GPU_DRAFT")?);
    draft.arg(env!("CARGO_BIN_EXE_pdbforge")).arg(peer("GPU_DRAFT_AUTOMATON")?);
    draft.arg(shared("data/tiles/korf-felner50.txt")).args(["22", "600"]).args(RACED.map(|number| number.to_string()));
    let output = Run::of(&mut draft, b"").ok().text();
    let [.., nodes, "expanded", "in", seconds, "s"] = output.split_whitespace().collect::<Vec<_>>()[..] else {
        panic!("the draft has printed {output}");
    };
    Some(nodes.parse::<f64>().unwrap() / seconds.parse::<f64>().unwrap())
}
