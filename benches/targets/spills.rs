//! Hanoi's and permutation puzzles' tables, built in half the memory that they take with all of it.

use std::process::Stdio;
use std::time::Duration;

use rand::Rng;

use crate::measure::Target::{self, AtMost};
use crate::measure::{once, report, shipped_text};
use crate::support::permutation::cube_edges;
use crate::support::{Sandbox, rng};

const KILLS: usize = 20;

pub fn run() {
    table("the 16-disk table", &shipped_text("large/hanoi-18"));
    table("seven edges of the cube", &cube_edges("UR UF UL UB DR DF DL"));
}

fn table(what: &str, spec: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("bench.toml", spec);
    let build = |flags: &[&str]| sandbox.command(&[&["build", "bench.toml", "--threads", "2"], flags].concat());
    let ample = once(&mut build(&[]));
    report(what, ample.seconds, "s", Target::None);
    report("  peak memory", ample.peak_megabytes, "MB", Target::None);

    // With `--locked`, another id is a failure.
    let half = (ample.peak_megabytes / 2.0).floor();
    let flags = ["--locked", "--memory", &format!("{half}MB")];
    // `--force` would map the old table to check it, and its pages would count as the build's.
    let table = sandbox.path(sandbox.tables("bench")[0]["path"].as_str().unwrap());
    std::fs::remove_file(&table).unwrap();
    let tight = once(&mut build(&flags));
    report("  with --memory at half of that, and the same id", tight.seconds, "s", Target::None);
    report("  its peak memory", tight.peak_megabytes, "MB", AtMost(half));

    std::fs::remove_file(&table).unwrap();
    let mut rng = rng(16);
    for _ in 0..KILLS {
        let mut child = build(&flags).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(Duration::from_secs_f64(tight.seconds * rng.random_range(0.0..0.2)));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    let rest = once(&mut build(&flags));
    report(&format!("  after {KILLS} kills at random, the rest with the same id"), rest.seconds, "s", Target::None);
}
