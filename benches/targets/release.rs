//! Holds today's command to the last release's, on the same work. The two take turns, and each counts its
//! best run, since a machine's noise only ever adds time.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::measure::Target::{AtLeast, AtMost};
use crate::measure::{once, peer, report};
use crate::support::permutation::scramble;
use crate::support::tiles::{Tiles, lines, published};
use crate::support::{Sandbox, hanoi, joined, rng};

const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 41;
/// Rounds go on until both sides together have taken this long.
const SECONDS_FOR_A_ROW: f64 = 10.0;

/// A row may take 5% longer than the release's.
const NO_SLOWER: f64 = 0.953;
/// The store that each side gets, empty, for the word FRESH.
const FRESH_STORES: [&str; 2] = ["released", "today"];

struct Contest {
    sandbox: Sandbox,
    /// The release's command, and today's.
    programs: [PathBuf; 2],
}

impl Contest {
    /// The best seconds of the release and of today's command. `None` if `RELEASE_ROWS` lists words, and
    /// none of them is in `what`.
    fn race(&self, what: &str, line: &str) -> Option<[f64; 2]> {
        if std::env::var("RELEASE_ROWS").is_ok_and(|parts| !parts.split(',').any(|part| what.contains(part))) {
            return None;
        }
        let mut best = [f64::INFINITY; 2];
        let mut spent = 0.0;
        for round in 0..MOST_ROUNDS {
            if round >= FEWEST_ROUNDS && spent > SECONDS_FOR_A_ROW {
                break;
            }
            for side in [round % 2, 1 - round % 2] {
                let _ = fs::remove_dir_all(self.sandbox.path(FRESH_STORES[side]));
                let mut command = Command::new(&self.programs[side]);
                command.args(line.replace("FRESH", FRESH_STORES[side]).split(' '));
                command.current_dir(self.sandbox.path("")).stdin(Stdio::null()).env_remove("PDBFORGE_STORE");
                let seconds = once(&mut command).seconds;
                best[side] = best[side].min(seconds);
                spent += seconds;
            }
        }
        Some(best)
    }

    fn row(&self, what: &str, line: &str) {
        let Some([released, today]) = self.race(what, line) else { return };
        report(&format!("{what}, {today:.3} s: faster by"), released / today, "times", AtLeast(NO_SLOWER));
    }

    /// A build must be faster by `factor`, give the same id, and take little more room.
    fn build_row(&self, what: &str, spec: &str, factor: f64) {
        let what = format!("build {what}");
        let Some([released, today]) = self.race(&what, &format!("build {spec} --store FRESH --threads 2")) else {
            return;
        };
        report(&format!("{what}, {today:.3} s: faster by"), released / today, "times", AtLeast(factor));
        let [theirs, ours] = FRESH_STORES.map(|store| self.sandbox.json(&["list", "--store", store]).remove(0));
        assert_eq!(ours["id"], theirs["id"]);
        let growth = ours["stored_bytes"].as_f64().unwrap() / theirs["stored_bytes"].as_f64().unwrap();
        report("  stored, beside the release's", growth, "times", AtMost(1.1));
    }

    /// Builds a database into the common store, and unpacks it.
    fn prepare(&self, spec: &str) {
        let built = self.sandbox.json(&["build", spec]);
        self.sandbox.open(built[0]["name"].as_str().unwrap());
    }

    fn save(&self, file: &str, line: &str) {
        self.sandbox.write(file, self.sandbox.run(&Vec::from_iter(line.split(' '))).ok().stdout);
    }
}

pub fn run() {
    let Some(released) = peer("PDBFORGE_RELEASE") else { return };
    let contest = Contest { sandbox: Sandbox::new(), programs: [released, env!("CARGO_BIN_EXE_pdbforge").into()] };
    builds(&contest);
    transfers(&contest);
    tile_searches(&contest);
    other_searches(&contest);
}

fn builds(contest: &Contest) {
    let twenty_four = |keys: &str| Tiles::blank_first(5, 5).spec(&format!("[[partition]]\n{keys}"));
    contest.sandbox.write("six.toml", twenty_four("groups = ['3,4,8,9,13,14']\n[tables]\nblank = 'region'"));
    contest.sandbox.write("seven.toml", twenty_four("groups = ['1,2,5,6,7,10,11']"));
    contest.sandbox.write("fourteen.toml", hanoi::spec(4, 16, "[dynamic]\nsizes = [14, 2]"));
    contest.build_row("six tiles, zero-aware", "six.toml", 1.6);
    contest.build_row("seven tiles", "seven.toml", 1.6);
    contest.build_row("14 disks", "fourteen.toml", 1.6);
    for (name, factor) in [
        ("fifteen-7-8", 1.6),
        ("fifteen-fringe-corner", 1.6),
        ("rubik-korf", 2.0),
        ("twenty-four-6-6-6-6", NO_SLOWER),
        ("twenty-four-triples", NO_SLOWER),
        ("hanoi-18", NO_SLOWER),
    ] {
        contest.build_row(name, name, factor);
    }
}

fn transfers(contest: &Contest) {
    contest.prepare("fifteen-7-8");
    contest.sandbox.json(&["publish", "site"]);
    contest.row("7-8 built again", "build fifteen-7-8");
    contest.row("verify 7-8", "verify fifteen-7-8 --threads 2");
    contest.row("fetch and unpack 7-8", "fetch site --unpack --store FRESH --threads 2");
}

fn tile_searches(contest: &Contest) {
    contest.save("many.txt", "random fifteen-7-8 --count 200000 --seed 1");
    contest.row("read and look up 200,000 boards", "lookup fifteen-7-8 many.txt --threads 1");
    let (Some(korf), Some(felner)) = (published("korf100"), published("korf-felner50")) else {
        return println!("  (the published boards are not at hand)");
    };
    contest.sandbox.write("korf.txt", lines(korf.iter().map(|(board, _)| board)));
    contest.row("solve Korf's 100 with 7-8", "solve fifteen-7-8 korf.txt --threads 1");
    contest.sandbox.write("easy.txt", lines([&korf[11].0]));
    contest.row("solve one easy board with 7-8", "solve fifteen-7-8 easy.txt --threads 1");
    contest.prepare("twenty-four-triples");
    contest.sandbox.write("one.txt", lines([&felner[0].0]));
    contest.row("solve board 1 with triples", "solve twenty-four-triples one.txt --threads 1");
}

fn other_searches(contest: &Contest) {
    contest.prepare("fourteen.toml");
    contest.sandbox.write("disks.txt", "1".repeat(16));
    contest.row("solve 16 disks", "solve fourteen disks.txt --threads 2");

    contest.prepare("rubik-korf");
    let mut rng = rng(14);
    contest.sandbox.write("cubes.txt", joined((0..4).map(|_| scramble(14, &mut rng)), "\n"));
    contest.row("solve four scrambles of 14 moves", "solve rubik-korf cubes.txt --threads 1");

    contest.save("dense.col", "graph random --vertices 200 --degree 16 --seed 1");
    contest.row("cover 200 vertices", "cover dense.col --threads 1");
    contest.save("sparse.col", "graph random --vertices 1000000 --degree 2.5");
    contest.row("cover a million vertices", "cover sparse.col --threads 2");
}
