//! `tune` on two threads. Where instances can be solved, its spec is then tried by `solve` on others.

use rand::seq::SliceRandom;

use crate::measure::Target::{self, AtMost};
use crate::measure::{peer, report};
use crate::support::tiles::Tiles;
use crate::support::tuning::{nodes, specs_within};
use crate::support::{Run, Sandbox, rng};

/// Writes `tuned.toml`, prints its groups, and reports its own figure.
fn tune(reference: &str, sandbox: &Sandbox, flags: &[&str], target: Target) -> String {
    sandbox.json(&["build", reference]);
    let tuned = sandbox.json(&[&["tune", reference, "tuned.toml", "--threads=2"], flags].concat()).remove(0);
    let text = tuned["spec"].as_str().unwrap();
    println!("\n{text}");
    let error = tuned["ratio_error"].as_f64().unwrap_or(0.0);
    let what = format!("{reference} {}: {} bytes, ± {error:.3}", flags.join(" "), tuned["bytes"]);
    report(&what, tuned["ratio"].as_f64().unwrap_or(1.0), "times", target);
    text.to_owned()
}

/// The tuned spec's share of a field's total, over so many instances. The two take turns.
fn share(reference: &str, sandbox: &Sandbox, instances: usize, field: &str) -> f64 {
    let mut totals = [0.0; 2];
    for seed in ["--seed=1001", "--seed=1002"] {
        let text = sandbox.run(&["random", reference, seed, "--count", &(instances / 2).to_string()]).ok().text();
        for (total, name) in totals.iter_mut().zip(["tuned.toml", reference]) {
            let results = sandbox.feed(&["solve", name, "--json", "--threads=1"], &text).ok().objects();
            *total += results.iter().map(|result| result[field].as_f64().unwrap()).sum::<f64>();
        }
    }
    totals[0] / totals[1]
}

pub fn small() {
    for (reference, flags, field, target) in [
        ("fifteen-5-5-5", &["--for=nodes", "--partitions=1"][..], "expanded", 0.85),
        ("fifteen-6-6-3", &["--for=nodes"], "expanded", 0.5),
        ("fifteen-6-6-3", &[], "seconds", 1.0),
        ("pancakes-12", &["--for=nodes"], "expanded", 0.5),
        ("topspin-12-4", &["--for=nodes"], "expanded", 0.5),
    ] {
        let sandbox = Sandbox::new();
        tune(reference, &sandbox, flags, Target::None);
        report(
            &format!("  {field}, of 1,000 solved"),
            share(reference, &sandbox, 1000, field),
            "times",
            AtMost(target),
        );
    }
    let Some(released) = peer("PDBFORGE_RELEASE") else { return };
    let sandbox = Sandbox::new();
    sandbox.write("starter.toml", Run::of(std::process::Command::new(released).args(["new", "5x4"]), b"").ok().stdout);
    tune("starter.toml", &sandbox, &["--for=nodes"], Target::None);
    report("  expanded, of 40 solved", share("starter.toml", &sandbox, 40, "expanded"), "times", AtMost(0.5));
}

pub fn twenty_four() {
    tune("twenty-four-zero-aware", &Sandbox::new(), &["--for=nodes", "--time-limit=30m"], AtMost(0.7));
}

pub fn thirty_five() {
    tune("thirty-five-7x5", &Sandbox::new(), &["--for=nodes", "--time-limit=10m"], Target::None);
}

/// Every partition is tried on some boards, and the better ones on more, until the last few have had them all.
pub fn eight() {
    let sandbox = Sandbox::new();
    let text = tune("eight-4-4", &sandbox, &["--for=nodes", "--partitions=1", "--time-limit=30"], Target::None);
    let tiles = Tiles::blank_first(3, 3);
    let mut boards = tiles.distances();
    boards.shuffle(&mut rng(1));
    let mut specs = specs_within(&tiles, sandbox.json(&["plan", "eight-4-4"])[0]["disk_bytes"].as_u64().unwrap());
    let count = specs.len();
    for (tried, kept) in [(400, 100), (10_000, 8)] {
        specs.sort_by_cached_key(|spec| nodes(spec, &boards[..tried]));
        specs.truncate(kept);
    }
    let least = specs.iter().map(|spec| nodes(spec, &boards)).min().unwrap();
    let what = format!("  its nodes on every board, of those of the best of {count}");
    report(&what, nodes(&text, &boards) as f64 / least as f64, "times", AtMost(1.0));
}
