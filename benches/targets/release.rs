//! Holds today's command to the last release's, on every hot path. The two take turns, and each counts its
//! best run, since a machine's noise only ever adds time.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use pdbforge_loader::Kernel;

use crate::measure::Target::{self, AtMost};
use crate::measure::{once, peer, report};
use crate::support::permutation::{Plain, cube_edges, scramble};
use crate::support::tiles::{Tiles, lines, published};
use crate::support::{Sandbox, hanoi, joined, rng};

const FEWEST_ROUNDS: usize = 2;
const MOST_ROUNDS: usize = 41;
/// Rounds go on until both sides together have taken so many seconds.
const SECONDS_FOR_A_ROW: f64 = 8.0;
/// A row that looks slower goes on for up to so many seconds, in case that was noise.
const SECONDS_FOR_A_DOUBT: f64 = 30.0;

/// A row may take so many times as long as the release's.
const NO_SLOWER: f64 = 1.05;
/// The stores that today's command and the release's get, empty, for the word FRESH.
const FRESH_STORES: [&str; 2] = ["today", "released"];

struct Contest {
    sandbox: Sandbox,
    /// Today's command, and any release's.
    programs: Vec<PathBuf>,
}

impl Contest {
    /// Reports a command line's time, and compares it with the release's. It says whether the row was run: it is not
    /// if `RELEASE_ROWS` lists words, and none of them is in `what`.
    fn row_with(&self, kernel: Kernel, what: &str, line: &str) -> bool {
        if std::env::var("RELEASE_ROWS").is_ok_and(|parts| !parts.split(',').any(|part| what.contains(part))) {
            return false;
        }
        let mut best = vec![f64::INFINITY; self.programs.len()];
        let mut spent = 0.0;
        for round in 0..MOST_ROUNDS {
            let looks_slower = matches!(best[..], [today, released] if today > NO_SLOWER * released);
            if round >= FEWEST_ROUNDS && spent > if looks_slower { SECONDS_FOR_A_DOUBT } else { SECONDS_FOR_A_ROW } {
                break;
            }
            for turn in 0..best.len() {
                let side = (round + turn) % best.len();
                let seconds = self.time(side, kernel, line);
                best[side] = best[side].min(seconds);
                spent += seconds;
            }
        }
        match best[..] {
            [today, released] => {
                report(&format!("{what}, {today:.3} s"), today / released, "times", AtMost(NO_SLOWER));
            }
            _ => report(what, best[0], "s", Target::None),
        }
        true
    }

    fn time(&self, side: usize, kernel: Kernel, line: &str) -> f64 {
        let _ = fs::remove_dir_all(self.sandbox.path(FRESH_STORES[side]));
        let mut command = Command::new(&self.programs[side]);
        command.args(line.replace("FRESH", FRESH_STORES[side]).split(' '));
        command.current_dir(self.sandbox.path("")).stdin(Stdio::null());
        once(command.env_remove("PDBFORGE_STORE").env("PDBFORGE_KERNEL", kernel.name())).seconds
    }

    fn row(&self, what: &str, line: &str) -> bool {
        self.row_with(Kernel::fastest(), what, line)
    }

    /// A build must also give the release's id, and take little more room.
    fn build_row(&self, what: &str, arguments: &str) {
        let what = format!("build {what}");
        if self.row(&what, &format!("build {arguments} --store FRESH --threads 2")) && self.programs.len() == 2 {
            let [ours, theirs] = FRESH_STORES.map(|store| self.sandbox.json(&["list", "--store", store]).remove(0));
            assert_eq!(ours["id"], theirs["id"], "{what}");
            let growth = ours["stored_bytes"].as_f64().unwrap() / theirs["stored_bytes"].as_f64().unwrap();
            report("  stored", growth, "times", AtMost(NO_SLOWER));
        }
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
    let mut programs = vec![env!("CARGO_BIN_EXE_pdbforge").into()];
    programs.extend(peer("PDBFORGE_RELEASE"));
    let contest = Contest { sandbox: Sandbox::new(), programs };
    builds(&contest);
    transfers(&contest);
    tile_searches(&contest);
    permutation_searches(&contest);
    other_searches(&contest);
}

fn builds(contest: &Contest) {
    let twenty_four = |keys: &str| Tiles::blank_first(5, 5).spec(&format!("[[partition]]\n{keys}"));
    let sandbox = &contest.sandbox;
    sandbox.write("six.toml", twenty_four("groups = ['3,4,8,9,13,14']\n[tables]\nblank = 'region'"));
    sandbox.write("fourteen.toml", hanoi::spec(4, 16, "[dynamic]\nsizes = [14, 2]"));
    sandbox.write("edges.toml", cube_edges("UR UF UL UB DR DF"));
    sandbox.write("pancakes.toml", Plain::pancakes(10, 1).spec(&[&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]]));
    contest.build_row("six tiles, zero-aware", "six.toml");
    contest.build_row("six tiles, spilled", "six.toml --checkpoint");
    contest.build_row("14 disks", "fourteen.toml");
    contest.build_row("14 disks, spilled", "fourteen.toml --checkpoint");
    contest.build_row("six edges of the cube, spilled", "edges.toml --checkpoint");
    contest.build_row("ten pancakes", "pancakes.toml");
    for name in ["fifteen-7-8", "twenty-four-6-6-6-6", "twenty-four-triples", "rubik-korf", "rubik"] {
        contest.build_row(name, name);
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
    let sandbox = &contest.sandbox;
    sandbox.write("korf.txt", lines(korf.iter().map(|(board, _)| board)));
    for kernel in Kernel::available() {
        let what = format!("solve Korf's 100 with 7-8, {}", kernel.name());
        contest.row_with(kernel, &what, "solve fifteen-7-8 korf.txt --threads 1");
    }
    sandbox.write("easy.txt", lines([&korf[11].0]));
    contest.row("solve one easy board with 7-8", "solve fifteen-7-8 easy.txt --threads 1");
    contest.prepare("fifteen-triples");
    sandbox.write("forty.txt", lines(korf[..40].iter().map(|(board, _)| board)));
    contest.row("solve 40 of Korf's with triples", "solve fifteen-triples forty.txt --threads 1");

    contest.prepare("twenty-four-zero-aware");
    sandbox.write("two.txt", lines([&felner[37].0, &felner[39].0]));
    contest.row("solve two boards, zero-aware", "solve twenty-four-zero-aware two.txt --threads 2");
    contest.row("solve those with --fast", "solve twenty-four-zero-aware two.txt --fast --threads 1");
}

fn permutation_searches(contest: &Contest) {
    let mut rng = rng(14);
    contest.sandbox.write("cubes.txt", joined((0..4).map(|_| scramble(14, &mut rng)), "\n"));
    contest.sandbox.write("deep.txt", joined((0..6).map(|_| scramble(15, &mut rng)), "\n"));
    contest.prepare("rubik-korf");
    contest.row("solve cubes of 14 moves with rubik-korf", "solve rubik-korf cubes.txt --threads 1");
    contest.sandbox.write("short.txt", joined((0..4).map(|_| scramble(13, &mut rng)), "\n"));
    contest.row("solve cubes of 13 moves with --plain", "solve rubik-korf short.txt --plain");
    contest.prepare("rubik");
    contest.row("solve cubes of 15 moves with rubik", "solve rubik deep.txt --threads 2");
    contest.save("random.txt", "random rubik --count 10 --seed 1");
    contest.sandbox.json(&["solve", "rubik", "random.txt", "--fast"]);
    contest.row("solve ten cubes with --fast", "solve rubik random.txt --fast --threads 1");
    contest.prepare("pancakes-12");
    contest.save("stacks.txt", "random pancakes-12 --count 1000 --seed 1");
    contest.row("solve 1,000 stacks of pancakes", "solve pancakes-12 stacks.txt --threads 1");
}

fn other_searches(contest: &Contest) {
    contest.prepare("fourteen.toml");
    contest.sandbox.write("disks.txt", "1".repeat(16));
    contest.row("solve 16 disks", "solve fourteen disks.txt --threads 2");

    contest.save("dense.col", "graph random --vertices 200 --degree 16 --seed 1");
    contest.row("cover 200 vertices", "cover dense.col --threads 1");
    contest.save("sparse.col", "graph random --vertices 1000000 --degree 2.5");
    contest.row("cover a million vertices", "cover sparse.col --threads 2");
    contest.prepare("cover-random-150");
    contest.row("solve cover-random-150", "solve cover-random-150 --threads 1");
}
