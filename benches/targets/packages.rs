//! The command's size, and the npm package's size and speed.

use std::io::Write;
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::measure::Target::{self, AtMost};
use crate::measure::{median, once, report};
use crate::support::bindings::run as output;
use crate::support::tiles::{lines, published};
use crate::support::{ROOT, Sandbox};

pub fn run() {
    let command_bytes = std::fs::metadata(env!("CARGO_BIN_EXE_pdbforge")).unwrap().len();
    report("the command", command_bytes as f64 / 1e6, "MB", AtMost(25.0));

    let Ok(module) = std::fs::read(format!("{ROOT}/js/dist/pdbforge.wasm")) else {
        return println!("  (`make js` has not run, so the npm package is left out)");
    };
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(&module).unwrap();
    report("the WebAssembly module, gzipped", encoder.finish().unwrap().len() as f64 / 1e3, "kB", AtMost(650.0));

    let Some(korf) = published("korf100") else { return };
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "fifteen-6-6-3"]);
    sandbox.write("korf100.txt", lines(korf.iter().map(|(board, _)| board)));
    let node = || {
        let mut node = Command::new("node");
        node.arg(format!("{ROOT}/js/tests/bench.js")).args(["artifacts", "fifteen-6-6-3", "korf100.txt"]);
        node.current_dir(sandbox.path(""));
        node
    };
    assert!(output(&mut node()).lines().eq(korf.iter().map(|(_, length)| length.to_string())));
    let native = ["solve", "fifteen-6-6-3", "korf100.txt", "--threads", "1"];
    let portable = median(|| once(sandbox.command(&native).env("PDBFORGE_KERNEL", "portable"))).seconds;
    report("Korf's 100 with 6-6-3, by the portable kernel on one thread", portable, "s", Target::None);
    report("  Node takes", median(|| once(&mut node())).seconds / portable, "times", AtMost(3.0));
}
