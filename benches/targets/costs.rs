//! Tables and searches with costs, on one thread. Each peer's answers are checked against ours.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{median, once, once_into, peer, report, shipped_text};
use crate::support::{ROOT, Run, Sandbox, joined, numbers};

/// With this, glibc's allocator asks for huge pages, as pdbforge does.
const HUGE_PAGES: (&str, &str) = ("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");

/// A rule in which some places take the values of others, or constants.
fn rule(width: usize, changes: &[(usize, String, String)], cost: usize) -> String {
    let mut sides = [vec!["-"; width], vec!["-"; width]];
    for (place, test, effect) in changes {
        sides[0][*place] = test;
        sides[1][*place] = effect;
    }
    format!("{} => {} COST {cost}\n", sides[0].join(" "), sides[1].join(" "))
}

fn reversal(places: &[usize], cost: usize) -> String {
    let changes = places
        .iter()
        .zip(places.iter().rev())
        .map(|(&place, source)| (place, format!("X{place}"), format!("X{source}")));
    rule(17, &Vec::from_iter(changes), cost)
}

/// Three abstract spaces in PSVN, each with its name.
fn spaces() -> [(&'static str, String); 3] {
    let space = |rules: String, goal: Vec<usize>| {
        let sizes = joined(vec![goal.iter().max().unwrap() + 1; goal.len()], " ");
        format!("{}\n{sizes}\n{rules}GOAL {}\n", goal.len(), joined(&goal, " "))
    };
    let mut slides = String::new();
    for (blank, tile) in (0..256_usize).map(|both| (both / 16, both % 16)) {
        if (blank / 4).abs_diff(tile / 4) + (blank % 4).abs_diff(tile % 4) == 1 {
            slides += &rule(16, &[(blank, "0".into(), "X".into()), (tile, "X".into(), "0".into())], 1);
        }
    }
    let spins = (0..17).map(|first| reversal(&[0, 1, 2, 3].map(|step| (first + step) % 17), 1)).collect();
    let flips = (2..=17).map(|top| reversal(&Vec::from_iter(0..top), top)).collect();
    [
        ("six-of-15-tiles", space(slides, (0..16).map(|cell| cell.min(7)).collect())),
        ("six-of-topspin-17", space(spins, (0..17).map(|place| place.min(6)).collect())),
        ("six-of-17-heavy-pancakes", space(flips, (0..17_usize).map(|place| place.saturating_sub(10)).collect())),
    ]
}

/// It writes each space to `target/psvn/NAME.psvn`. `PSVN_DIST` names a folder that has PSVN's `distSummary` for each, as
/// `NAME`. That program is `dist` with a histogram for its output, and it writes its table to the file of its argument.
pub fn builds() {
    let folder = peer("PSVN_DIST");
    let sandbox = Sandbox::new();
    let written = Path::new(ROOT).join("target/psvn");
    fs::create_dir_all(&written).unwrap();
    for (name, psvn) in spaces() {
        fs::write(written.join(format!("{name}.psvn")), &psvn).unwrap();
        sandbox.write(
            "space.toml",
            format!("[problem]\nkind = 'rules'\npsvn = '''\n{psvn}'''\n[[partition]]\ngroups = [{{}}]"),
        );
        let ours = median(|| once(&mut sandbox.command(&["build", "space.toml", "--force", "--threads", "1"])));
        let table = sandbox.tables("space").remove(0);
        report(&format!("{name}, {} states", table["states"]), ours.seconds, "s", Target::None);
        report("  peak memory", ours.peak_megabytes, "MB", Target::None);
        let Some(folder) = &folder else { continue };

        let mut dist = Command::new(folder.join(name));
        dist.arg(sandbox.path("peer.map")).envs([HUGE_PAGES]);
        let theirs = once_into(&mut dist, File::create(sandbox.path("peer.txt")).unwrap());
        let printed = fs::read_to_string(sandbox.path("peer.txt")).unwrap();
        let levels = printed.lines().filter_map(|line| line.split_once(" states at distance "));
        let mut histogram = Vec::new();
        for (count, cost) in levels.filter(|(count, _)| count.trim() != "0") {
            histogram.resize(cost.parse().unwrap(), 0);
            histogram.push(count.parse::<u64>().unwrap());
        }
        assert_eq!(histogram, numbers(&table["histogram"]), "{name}");
        report("  faster than PSVN", theirs.seconds / ours.seconds, "times", AtLeast(10.0));
        report("  in less memory", theirs.peak_megabytes / ours.peak_megabytes, "times", AtLeast(20.0));
    }
}

fn total(answers: &[Value], field: &str) -> f64 {
    answers.iter().map(|answer| answer[field].as_f64().unwrap()).sum()
}

/// The maximum gets ten seconds for each stack, so its count of nodes is a lower bound wherever it does not finish.
pub fn shared_costs() {
    let sandbox = Sandbox::new();
    let shared = shipped_text("pancakes-17");
    let alone = joined(["1-5", "6-11", "12-17"].map(|group| format!("[[partition]]\ngroups = ['{group}']\n")), "");
    sandbox.build("shared", &shared);
    sandbox.build("maximum", &format!("{}{alone}", shared.split("[[partition]]").next().unwrap()));
    let stacks = sandbox.run(&["random", "shared", "--count", "10", "--seed", "1"]).ok().stdout;
    let solve =
        |name| sandbox.feed(&["solve", name, "--json", "--threads", "1", "--time-limit", "10"], &stacks).objects();
    let (with_shares, with_maximum) = (solve("shared"), solve("maximum"));
    assert!(with_shares.iter().all(|answer| answer["optimal"] == true));
    report("Ten stacks of 17 pancakes, with shared costs", total(&with_shares, "seconds"), "s", Target::None);
    let unsolved = with_maximum.iter().filter(|answer| answer["length"].is_null()).count();
    let ratio = total(&with_maximum, "generated") / total(&with_shares, "generated");
    report(&format!("  fewer nodes than the maximum, which left {unsolved} unsolved"), ratio, "times", AtLeast(100.0));
}

/// `SLIDY` names a program around that crate's optimal solver. For each line with a board, it prints the length and the
/// seconds of the search.
pub fn multi_tile() {
    let sandbox = Sandbox::new();
    let build = once(&mut sandbox.command(&["build", "fifteen-multi-tile", "--threads", "1"]));
    report("fifteen-multi-tile, built on one thread", build.seconds, "s", Target::None);
    let boards = sandbox.run(&["random", "fifteen-multi-tile", "--count", "100", "--seed", "1"]).ok().stdout;
    let ours = sandbox.feed(&["solve", "fifteen-multi-tile", "--json", "--threads", "1"], &boards).ok();
    let seconds = total(&ours.objects(), "seconds");
    report("100 random boards", seconds, "s", Target::None);
    let Some(slidy) = peer("SLIDY") else { return };
    let printed = Run::of(Command::new(slidy).envs([HUGE_PAGES]), &boards).ok().text();
    let rows = Vec::from_iter(printed.lines().map(|line| line.split_once(' ').unwrap()));
    assert_eq!(Vec::from_iter(rows.iter().map(|(length, _)| length.parse::<u64>().unwrap())), ours.numbers("cost"));
    let theirs: f64 = rows.iter().map(|(_, seconds)| seconds.parse::<f64>().unwrap()).sum();
    report("  beside slidy", seconds / theirs, "times", AtMost(1.0));
}
