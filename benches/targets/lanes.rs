//! The search in vector lanes, beside the last release's on the same tables and one thread.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use pdbforge_loader::Kernel;

use crate::measure::Target::{self, AtLeast};
use crate::measure::{peer, report};
use crate::support::tiles::{lines, published};
use crate::support::{Run, Sandbox};

const TODAY: &str = env!("CARGO_BIN_EXE_pdbforge");

struct Boards {
    sandbox: Sandbox,
    /// Each with its published length.
    all: Vec<(Vec<u8>, u64)>,
}

impl Boards {
    /// The seconds of a whole process that solves the boards with these numbers.
    fn solve(&self, program: &Path, database: &str, kernel: Kernel, threads: &str, numbers: &[usize]) -> f64 {
        let chosen: Vec<_> = numbers.iter().map(|number| &self.all[number - 1]).collect();
        let mut command = Command::new(program);
        command.args(["solve", database, "--json", "--threads", threads, "--store"]).arg(self.sandbox.store());
        command.env("PDBFORGE_KERNEL", kernel.name());
        let start = Instant::now();
        let run = Run::of(&mut command, lines(chosen.iter().map(|(board, _)| board)).as_bytes());
        let seconds = start.elapsed().as_secs_f64();
        let lengths: Vec<_> = run.ok().objects().iter().map(|result| result["length"].as_u64().unwrap()).collect();
        assert_eq!(lengths, Vec::from_iter(chosen.iter().map(|(_, length)| *length)));
        seconds
    }

    fn five(&self, program: &Path, database: &str, kernel: Kernel) -> f64 {
        self.solve(program, database, kernel, "1", &[38, 40, 25, 32, 44])
    }

    fn prepare(&self, database: &str) {
        self.sandbox.json(&["build", database]);
        self.sandbox.open(database);
    }
}

pub fn run() {
    let Some(all) = published("korf-felner50") else { return println!("  (the published boards are not at hand)") };
    let boards = Boards { sandbox: Sandbox::new(), all };
    let today = Path::new(TODAY);
    let strong = "twenty-four-strong";
    boards.prepare(strong);
    let [alone, together] = ["1", "2"].map(|threads| boards.solve(today, strong, Kernel::fastest(), threads, &[4]));
    report("board 4 with twenty-four-strong, on one thread", alone, "s", Target::None);
    report("  two threads are faster by", alone / together, "times", AtLeast(1.8));

    let Some(released) = peer("PDBFORGE_RELEASE") else { return };
    let mut their_best = f64::INFINITY;
    for database in ["twenty-four-6-6-6-6", "twenty-four-zero-aware"] {
        boards.prepare(database);
        let theirs = boards.five(&released, database, Kernel::fastest());
        their_best = their_best.min(theirs);
        report(&format!("the release on five boards, with {database}"), theirs, "s", Target::None);
        for kernel in Kernel::available() {
            let factor = match kernel {
                Kernel::Avx512 => 6.0,
                Kernel::Avx2 => 3.0,
                _ => 1.0,
            };
            let ours = boards.five(today, database, kernel);
            report(&format!("  {}, {ours:.2} s: faster by", kernel.name()), theirs / ours, "times", AtLeast(factor));
        }
    }
    let ours = boards.five(today, strong, Kernel::fastest());
    report(
        &format!("{strong}, {ours:.2} s: faster than the release's best by"),
        their_best / ours,
        "times",
        AtLeast(12.0),
    );
}
