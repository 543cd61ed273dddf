//! The search in vector lanes on the Twenty-Four Puzzle, with each kernel and on two threads.

use std::time::Instant;

use pdbforge_loader::Kernel;

use crate::measure::Target::{self, AtLeast};
use crate::measure::report;
use crate::support::tiles::{lines, published};
use crate::support::{Run, Sandbox};

/// The numbers of five easy ones among Korf and Felner's boards.
const FIVE: [usize; 5] = [38, 40, 25, 32, 44];

struct Boards {
    sandbox: Sandbox,
    /// Each with its published length.
    all: Vec<(Vec<u8>, u64)>,
}

impl Boards {
    /// The seconds of a whole process that solves the boards with these numbers.
    fn solve(&self, database: &str, kernel: Kernel, threads: &str, numbers: &[usize]) -> f64 {
        let chosen: Vec<_> = numbers.iter().map(|number| &self.all[number - 1]).collect();
        let mut command = self.sandbox.command(&["solve", database, "--json", "--threads", threads]);
        command.env("PDBFORGE_KERNEL", kernel.name());
        let start = Instant::now();
        let run = Run::of(&mut command, lines(chosen.iter().map(|(board, _)| board)).as_bytes());
        let seconds = start.elapsed().as_secs_f64();
        assert_eq!(run.ok().numbers("length"), Vec::from_iter(chosen.iter().map(|(_, length)| *length)));
        seconds
    }
}

pub fn run() {
    let Some(all) = published("korf-felner50") else { return println!("  (the published boards are not at hand)") };
    let boards = Boards { sandbox: Sandbox::new(), all };
    let strong = "twenty-four-strong";
    for database in ["twenty-four-6-6-6-6", "twenty-four-zero-aware", strong] {
        boards.sandbox.json(&["build", database]);
        boards.sandbox.open(database);
        for kernel in Kernel::available() {
            let seconds = boards.solve(database, kernel, "1", &FIVE);
            report(&format!("five boards with {database}, {}", kernel.name()), seconds, "s", Target::None);
        }
    }
    let [alone, together] = ["1", "2"].map(|threads| boards.solve(strong, Kernel::fastest(), threads, &[4]));
    report("board 4 with twenty-four-strong, on one thread", alone, "s", Target::None);
    report("  two threads are faster by", alone / together, "times", AtLeast(1.8));
}
