use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use rand::Rng;

use crate::support::permutation::cube_edges;
use crate::support::tiles::{Tiles, spill_samples};
use crate::support::{Run, Sandbox, files, hanoi, rng, shipped};

fn checkpoints(sandbox: &Sandbox) -> Vec<PathBuf> {
    files(&sandbox.path("scratch")).into_iter().filter(|path| path.extension().unwrap() == "checkpoint").collect()
}

/// Starts a spilled build of `big.toml`, and kills it once it has so many checkpoints.
fn interrupt(sandbox: &Sandbox, count: usize, later: Duration) {
    let mut child = sandbox.command(&SPILLED).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while checkpoints(sandbox).len() < count && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    std::thread::sleep(later);
    child.kill().unwrap();
    child.wait().unwrap();
}

const SPILLED: [&str; 7] = ["build", "big.toml", "--checkpoint", "--scratch", "scratch", "--force", "--json"];

fn big(sandbox: &Sandbox) -> serde_json::Value {
    sandbox.build("big", &Tiles::blank_first(4, 4).spec("[[partition]]\ngroups = ['1-7']"))["id"].clone()
}

#[test]
fn a_spilled_table_is_the_one_built_in_memory() {
    let sandbox = Sandbox::new();
    for spec in spill_samples() {
        let id = sandbox.build("big", &spec)["id"].clone();
        let run = sandbox.run(&[&SPILLED[..], &["--threads", "3"]].concat()).ok();
        assert_eq!(run.objects()[0]["id"], id, "{spec}");
        assert!(run.stderr.contains("scratch files came to") && files(&sandbox.path("scratch")).is_empty());
    }
    sandbox.write(
        "big.toml",
        Tiles::blank_first(4, 2).spec("[[partition]]\ngroups = ['1-7']\n[tables]\ncost = 'all'\nencoding = 'nibble'"),
    );
    sandbox.run(&SPILLED).fails(2, &["does not fit"]);
    assert!(files(&sandbox.path("scratch")).is_empty());
}

fn disks(pegs: usize, count: usize, tables: &str) -> String {
    hanoi::spec(pegs, count, &format!("[[partition]]\ngroups = ['1-{count}']\n[tables]\n{tables}"))
}

/// Hanoi's and permutation puzzles' tables, with each way of holding marks.
fn other_kinds() -> Vec<String> {
    let mut specs = vec![
        disks(4, 2, ""),
        disks(4, 13, ""),
        disks(3, 9, ""),
        disks(5, 8, "encoding = 'word'"),
        disks(4, 11, "merge = 2"),
        disks(4, 12, "merge = 10"),
    ];
    for name in ["pocket-cube", "pancakes-12", "skewb"] {
        specs.push(fs::read_to_string(shipped(name)).unwrap());
    }
    specs.push(six_edges());
    specs.push(six_edges() + "\n[tables]\nsymmetry = 'auto'\nencoding = 'two-bit'");
    specs
}

/// A table of more words than are written at once.
fn six_edges() -> String {
    cube_edges("UR UF UL UB DR DF")
}

#[test]
fn every_kind_of_table_is_the_same_when_it_spills() {
    let sandbox = Sandbox::new();
    for spec in other_kinds() {
        let id = sandbox.build("big", &spec)["id"].clone();
        let plan = sandbox.json(&["plan", "big.toml", "--checkpoint", "--store", "empty"]);
        assert_ne!(plan[0]["scratch_bytes"], 0, "{spec}");
        assert_eq!(sandbox.run(&[&SPILLED[..], &["--threads", "3"]].concat()).ok().objects()[0]["id"], id, "{spec}");
        assert!(files(&sandbox.path("scratch")).is_empty());
    }
}

#[test]
fn every_kind_of_build_goes_on_after_a_kill() {
    for (spec, counts) in [(disks(4, 13, ""), [5, 30]), (disks(4, 13, "merge = 1"), [5, 30]), (six_edges(), [2, 6])] {
        let sandbox = Sandbox::new();
        let id = sandbox.build("big", &spec)["id"].clone();
        for count in counts {
            interrupt(&sandbox, count, Duration::ZERO);
        }
        let run = sandbox.run(&SPILLED).ok();
        assert!(run.stderr.contains("going on from the checkpoint"), "{}", run.stderr);
        assert_eq!((&run.objects()[0]["id"], files(&sandbox.path("scratch"))), (&id, Vec::new()));
    }
}

#[test]
fn a_build_that_is_killed_goes_on_and_drops_a_damaged_checkpoint() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(9));
    let id = big(&sandbox);
    for count in [3, 12, 16] {
        interrupt(&sandbox, count, Duration::from_millis(rng.random_range(0..20)));
    }
    let damaged = checkpoints(&sandbox).into_iter().find(|path| path.to_str().unwrap().contains(".level-9.")).unwrap();
    let mut bytes = fs::read(&damaged).unwrap();
    bytes[100] ^= 1;
    fs::write(&damaged, bytes).unwrap();
    let run = sandbox.run(&SPILLED).ok();
    assert!(
        run.stderr.contains("dropped the damaged") && run.stderr.contains("checkpoint of level 8"),
        "{}",
        run.stderr
    );
    assert_eq!((&run.objects()[0]["id"], files(&sandbox.path("scratch"))), (&id, Vec::new()));

    interrupt(&sandbox, 2, Duration::ZERO);
    assert!(
        sandbox.json(&["gc", "--store", "scratch"]).iter().all(|file| file["path"].as_str().unwrap().ends_with(".tmp"))
    );
    assert!(!checkpoints(&sandbox).is_empty());
    sandbox.json(&["gc", "--store", "scratch", "--checkpoints"]);
    assert!(checkpoints(&sandbox).is_empty());
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a shell")]
fn a_disk_that_fills_is_an_error_and_the_build_goes_on_afterwards() {
    let sandbox = Sandbox::new();
    let id = big(&sandbox);
    let mut shell = Command::new("sh");
    shell.args(["-c", "trap '' XFSZ; ulimit -f 200; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_pdbforge")]).args(SPILLED);
    Run::of(shell.current_dir(sandbox.path("")), b"").fails(1, &["scratch file", "last checkpoint"]);
    assert_eq!(files(&sandbox.path("scratch")), checkpoints(&sandbox));
    let run = sandbox.run(&SPILLED).ok();
    assert!(run.stderr.contains("going on from") && run.objects()[0]["id"] == id);
}

#[test]
fn a_budget_below_the_minimum_is_refused_with_a_minimum_that_is_enough() {
    let sandbox = Sandbox::new();
    sandbox.write("big.toml", Tiles::blank_first(5, 5).spec("[[partition]]\ngroups = ['1-6']"));
    let refusal = sandbox
        .run(&["build", "big.toml", "--memory", "20MB", "--threads", "1"])
        .fails(2, &["--memory allows 20.0 MB"])
        .stderr;
    assert!(!sandbox.store().exists());
    let least = refusal.split("it needs ").nth(1).unwrap().split(" of memory").next().unwrap();
    let plan = |flags: &[&str]| sandbox.json(&[&["plan", "big.toml", "--threads", "1"], flags].concat()).remove(0);
    let (ample, tight) = (plan(&[]), plan(&["--memory", least]));
    assert!(
        ample["scratch_bytes"] == 0
            && tight["scratch_bytes"] != 0
            && tight["memory_bytes"].as_u64() < ample["memory_bytes"].as_u64()
    );
    sandbox.json(&["build", "big.toml", "--memory", least, "--threads", "1"]);
}

#[test]
fn shards_build_each_table_once_and_a_last_build_names_them() {
    for first in [0, 1] {
        let sandbox = Sandbox::new();
        let build = |flags: &[&str]| -> u64 {
            sandbox
                .numbers(&[&["build", "fifteen-5-5-5", "eight-4-4", "fifteen-pairs"], flags].concat(), "", "built")
                .iter()
                .sum()
        };
        let built = [0, 1, 2].map(|shard| build(&["--force", "--shard", &format!("{}/3", first + shard)]));
        assert!(built.iter().sum::<u64>() == 6 && !built.contains(&0), "{built:?}");
        assert!(files(&sandbox.store()).iter().all(|path| path.extension().unwrap() == "zst"));
        assert_eq!((build(&[]), sandbox.json(&["verify"]).len()), (0, 3));
    }
    Sandbox::new().run(&["build", "eight-4-4", "--shard", "4/3"]).fails(2, &["from 1 to N"]);
}
