//! Rubik's Cube beside vcube, and imported puzzles beside twsearch. Both sides are whole processes on two threads.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use pdbforge_loader::permutation::Puzzle;
use rand::seq::IndexedRandom;
use serde_json::Value;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{Cost, once, once_into, peer, report};
use crate::support::{Run, Sandbox, joined, numbers, rng, shared};

struct Cubes {
    sandbox: Sandbox,
    spec: &'static str,
    /// vcube's name for a table of the same size.
    variant: &'static str,
}

impl Cubes {
    fn new(spec: &'static str, variant: &'static str) -> Self {
        Self { sandbox: Sandbox::new(), spec, variant }
    }

    /// vcube keeps its tables beside the program, so a copy in the sandbox starts with none.
    fn vcube(&self, program: &Path) -> Command {
        let copy = self.sandbox.path("vc-optimal");
        if !copy.exists() {
            fs::copy(program, &copy).unwrap();
        }
        let mut command = Command::new(copy);
        command.args(["-c", self.variant, "-w", "2"]).current_dir(self.sandbox.path(""));
        command
    }

    fn build(&self, vcube: Option<&Path>, target: Target) {
        let ours = once(&mut self.sandbox.command(&["build", self.spec, "--threads", "2"]));
        report_times(&format!("building {}", self.spec), ours);
        self.sandbox.open(self.spec);
        if let Some(vcube) = vcube {
            let theirs = once(self.vcube(vcube).arg("-n"));
            report_times(&format!("  vcube's {}", self.variant), theirs);
            report("  faster than vcube by", theirs.seconds / ours.seconds, "times", target);
            report("  … in processor time", theirs.processor_seconds / ours.processor_seconds, "times", Target::None);
        }
    }

    fn solve(&self, vcube: Option<&Path>, file: &str, expected: &[u64]) {
        let Ok(cubes) = fs::read_to_string(shared(&format!("data/cube/{file}"))) else {
            return println!("  ({file} is not at hand)");
        };
        self.sandbox.write("cubes.txt", cubes.replace('-', "'"));
        let input = || File::open(self.sandbox.path("cubes.txt")).unwrap();
        let solutions = self.sandbox.path("solutions.json");
        let mut command = self.sandbox.command(&["solve", self.spec, "--threads", "2", "--json"]);
        let ours = once_into(command.stdin(input()), File::create(&solutions).unwrap());
        let mut lengths = Vec::new();
        for line in fs::read_to_string(solutions).unwrap().lines() {
            let solution: Value = serde_json::from_str(line).unwrap();
            lengths.push(solution["length"].as_u64().unwrap());
        }
        lengths.sort_unstable();
        assert_eq!(lengths, expected);
        report_times(&format!("{file} with {}", self.spec), ours);
        if let Some(vcube) = vcube {
            let theirs = once(self.vcube(vcube).stdin(input()));
            report_times(&format!("  vcube's {}", self.variant), theirs);
            report("  as long as vcube", ours.seconds / theirs.seconds, "times", AtMost(1.0));
            report("  … in processor time", ours.processor_seconds / theirs.processor_seconds, "times", AtMost(1.0));
        }
    }
}

fn report_times(what: &str, cost: Cost) {
    report(what, cost.seconds, "s", Target::None);
    report("  … processor time", cost.processor_seconds, "s", Target::None);
}

pub fn rubik() {
    let vcube = peer("VCUBE");
    let cubes = Cubes::new("rubik", "108");
    cubes.build(vcube.as_deref(), AtLeast(2.0));
    report("  unpacked", cubes.sandbox.tables("rubik")[0]["bytes"].as_f64().unwrap() / 1e6, "MB", AtMost(350.0));
}

pub fn korfs_ten() {
    let vcube = peer("VCUBE");
    let cubes = Cubes::new("rubik-large", "112");
    cubes.build(vcube.as_deref(), Target::None);
    cubes.solve(vcube.as_deref(), "korf10.txt", &[16, 17, 17, 17, 18, 18, 18, 18, 18, 18]);
}

/// Each definition, with the count of its scrambles and their length.
const IMPORTED: [(&str, usize, usize); 7] = [
    ("3x3x3.tws", 10, 15),
    ("4x4x4.tws", 10, 9),
    ("4x4x4.tws", 10, 11),
    ("megaminx.tws", 10, 10),
    ("megaminx.tws", 10, 12),
    ("skewb.tws", 1000, 100),
    ("pyraminx.tws", 1000, 100),
];
const MEGABYTES: &str = "256";

fn scrambles(puzzle: &Puzzle, count: usize, length: usize) -> String {
    let mut rng = rng(5);
    let mut text = String::new();
    for _ in 0..count {
        text += &joined((0..length).map(|_| puzzle.moves().choose(&mut rng).unwrap()), " ");
        text += "\n";
    }
    text
}

pub fn imported() {
    let twsearch = peer("TWSEARCH");
    for (file, count, length) in IMPORTED {
        let path = shared(&format!("data/puzzles/{file}"));
        if !path.exists() {
            return println!("  (the samples are not at hand)");
        }
        let path = path.to_str().unwrap();
        let sandbox = Sandbox::new();
        let import = once(&mut sandbox.command(&["new", path, "p.toml", "--memory", &format!("{MEGABYTES}MiB")]));
        let build = once(&mut sandbox.command(&["build", "p.toml", "--threads", "2"]));
        let text = scrambles(sandbox.open("p").permutation().unwrap().puzzle(), count, length);
        fs::remove_dir_all(sandbox.store().join("unpacked")).unwrap();
        let mut lengths = Vec::new();
        let search = Cost::of(|| lengths = sandbox.numbers(&["solve", "p", "--threads", "2"], &text, "length"));
        let ours = import.seconds + build.seconds + search.seconds;
        let what = format!("{file}: tables, and {count} scrambles of {length} in {:.2} s", search.seconds);
        report(&what, ours, "s", Target::None);

        let Some(twsearch) = &twsearch else { continue };
        let mut command = Command::new(twsearch);
        command.args(["--nowrite", "-t", "2", "-M", MEGABYTES, "-s", path]);
        let mut printed = String::new();
        let theirs = Cost::of(|| printed = Run::of(&mut command, text.as_bytes()).ok().text());
        let length = |line: &str| line.split_once(" max depth ")?.1.split(' ').next()?.parse().ok();
        assert_eq!(printed.lines().filter_map(length).collect::<Vec<u64>>(), lengths);
        report("  faster than twsearch by", theirs.seconds / ours, "times", Target::None);
    }
}

/// Those of the published histograms that are too large for the tests.
pub fn whole_tables() {
    let Ok(rows) = fs::read_to_string(shared("data/puzzles/histograms.tsv")) else {
        return println!("  (the samples are not at hand)");
    };
    for (file, start) in rows.lines().filter_map(|row| row.strip_suffix(" …")?.split_once('\t')) {
        let sandbox = Sandbox::new();
        let path = shared(&format!("data/puzzles/{file}"));
        sandbox.run(&["new", path.to_str().unwrap(), "p.toml", "--memory", "8GiB"]).ok();
        let cost = once(&mut sandbox.command(&["build", "p.toml", "--threads", "2"]));
        let histogram = joined(numbers(&sandbox.tables("p")[0]["histogram"]), " ");
        assert!(histogram.starts_with(&format!("{start} ")), "{file}: {histogram}");
        report(&format!("every state of {file}"), cost.seconds, "s", Target::None);
    }
}
