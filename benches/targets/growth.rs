//! `growth`, on two threads. Every count is checked against the published ones.

use std::fs::{self, File};
use std::process::Command;

use serde_json::Value;

use crate::measure::Target::{self, AtMost};
use crate::measure::{Cost, median, once, once_into, peer, report};
use crate::support::growth::{Row, published};
use crate::support::permutation::Plain;
use crate::support::{Sandbox, numbers};

/// `PAIRS` names a program that takes `pancakes 12` or `lrx 12`, and counts their states on OpenMP's threads.
pub fn beside_draft() {
    let draft = peer("PAIRS");
    let sandbox = Sandbox::new();
    for (name, puzzle) in [("pancakes", Plain::pancakes(12, 1)), ("lrx", Plain::ring(12, 2))] {
        sandbox.write("space.toml", puzzle.spec(&[]));
        let ours = median(|| once(&mut sandbox.command(&["growth", "space.toml", "--threads", "2"])));
        report(&format!("growth of {name} on 12"), ours.seconds, "s", Target::None);
        if let Some(draft) = &draft {
            let theirs = median(|| once(Command::new(draft).args([name, "12"]).env("OMP_NUM_THREADS", "2")));
            report("  beside the draft", ours.seconds / theirs.seconds, "times", AtMost(1.5));
        }
    }
}

pub fn reference_rows() {
    for row in published().iter().filter(|row| row.states <= 7_000_000_000) {
        let cost = run(row, &[]);
        if row.name == "13 pancakes" {
            report("  peak memory", cost.peak_megabytes, "MB", AtMost(2000.0));
        }
    }
}

/// It needs 16 GiB of memory, and 22 GB of disk.
pub fn largest() {
    for row in published().iter().filter(|row| ["14 pancakes", "7x2 tiles"].contains(&row.name.as_str())) {
        let cost = run(row, &["--memory", "16GiB"]);
        report("  peak memory", cost.peak_megabytes, "MB", AtMost((16_u64 << 30) as f64 / 1e6));
    }
}

fn run(row: &Row, flags: &[&str]) -> Cost {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["growth", &row.argument(&sandbox), "--json", "--threads", "2"]);
    let cost = once_into(command.args(flags), File::create(sandbox.path("growth.json")).unwrap());
    let growth: Value = serde_json::from_slice(&fs::read(sandbox.path("growth.json")).unwrap()).unwrap();
    assert_eq!((numbers(&growth["counts"]), &growth["complete"]), (row.counts.clone(), &true.into()), "{}", row.name);
    report(&format!("{:.40}", row.name), cost.seconds, "s", Target::None);
    cost
}
