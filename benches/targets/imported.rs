//! Imported puzzles beside twsearch. Both sides are whole processes on two threads.

use std::fs;
use std::process::Command;

use pdbforge_loader::permutation::Puzzle;
use rand::seq::IndexedRandom;

use crate::measure::Target;
use crate::measure::{Cost, once, peer, report};
use crate::support::{Run, Sandbox, joined, numbers, rng, shared};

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

pub fn run() {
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
