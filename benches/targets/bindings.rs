use std::collections::HashMap;
use std::fs::File;
use std::path::Path;
use std::process::Command;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{median, once, report};
use crate::support::bindings::{build_tool, compile, install, run as output};
use crate::support::tiles::{lines, published};
use crate::support::{ROOT, Sandbox};

pub fn run() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "fifteen-6-6-3"]);
    if let Some(korf) = published("korf100") {
        sandbox.write("korf100.txt", lines(korf.iter().map(|(board, _)| board)));
        let time = |program: &Path| {
            let boards = || File::open(sandbox.path("korf100.txt")).unwrap();
            median(|| once(Command::new(program).arg(sandbox.store()).arg("fifteen-6-6-3").stdin(boards()))).seconds
        };
        // With the features that `make bench` was given, only the example is left to compile.
        let features = std::env::var("FEATURES").unwrap_or_default();
        output(build_tool(env!("CARGO")).args(["build", "--release", "--example", "solver", "--features", &features]));
        let c = compile(&install(&sandbox), "cc -std=c99", "examples/solver.c", false);
        let rust = time(&Path::new(env!("CARGO_BIN_EXE_pdbforge")).with_file_name("examples/solver"));
        report("the Rust example on Korf's 100, with 6-6-3", rust, "s", Target::None);
        report("  the C example takes", time(&c) / rust, "times", AtMost(1.3));
    }

    if !has_python() {
        return;
    }
    sandbox
        .write("boards.txt", sandbox.run(&["random", "fifteen-6-6-3", "--count", "500000", "--seed", "1"]).ok().stdout);
    let script = format!("{ROOT}/benches/targets/lookups.py");
    let rates = output(python().arg(script).arg(sandbox.store()).arg("fifteen-6-6-3").arg(sandbox.path("boards.txt")));
    let rates: Vec<f64> = rates.lines().map(|rate| rate.parse().unwrap()).collect();
    report("Python's lookup_many with 6-6-3, boards a second", rates[0], "M", AtLeast(10.0));
    report("  on one thread", rates[1], "M", Target::None);
}

pub fn searching() {
    if !has_python() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "fifteen-6-6-3", "pancakes-12"]);
    let printed = output(python().arg(format!("{ROOT}/benches/targets/searching.py")).arg(sandbox.store()));
    let rows = printed.lines().map(|line| line.split_once(' ').unwrap());
    let seconds: HashMap<&str, f64> = rows.map(|(name, seconds)| (name, seconds.parse().unwrap())).collect();
    let ratio = seconds["toward"] / seconds["plain"];
    report("toward(goal).lookup_many with 6-6-3, beside a plain one, takes", ratio, "times", AtMost(1.2));
    for (name, title) in [("boards", "boards of the Fifteen Puzzle"), ("stacks", "stacks of 12 pancakes")] {
        let [own, in_loop, numpy] = ["own", "loop", "numpy"].map(|way| seconds[format!("{name}-{way}").as_str()]);
        report(&format!("successors of 200,000 {title}"), 1e3 * own, "ms", Target::None);
        report("  beside a Python loop", in_loop / own, "times", AtLeast(20.0));
        report("  beside NumPy", numpy / own, "times", AtLeast(1.0));
    }
}

fn python() -> Command {
    Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
}

/// It says so if there is none.
fn has_python() -> bool {
    let imported = python().args(["-c", "import pdbforge; pdbforge.open"]).output();
    let has_module = imported.is_ok_and(|output| output.status.success());
    if !has_module {
        println!("  (PYTHON names no Python that has the module, so it is left out)");
    }
    has_module
}
