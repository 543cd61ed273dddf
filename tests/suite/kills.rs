//! Kills builds, fetches, publishes and collections of every kind, counts and searches at random points.
//! `KILL_ROUNDS` says how many.

use std::collections::BTreeMap;
use std::fs;
use std::process::Stdio;
use std::time::Duration;

use rand::Rng;

use crate::collecting::expect_whole;
use crate::support::host::{Host, Reply};
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, graphs, hanoi, rng, shipped};

/// One for each kind of table.
fn specs() -> Vec<String> {
    vec![
        Tiles::blank_first(4, 4).spec("[[partition]]\ngroups = ['1-5', '6-9', [10]]"),
        Tiles::blank_first(4, 4).spec("[dynamic]\ngroup = 3"),
        hanoi::split(4, 12, 10, ""),
        graphs::spec("{ model = 'delaunay', vertices = 2000 }", 4, "dynamic"),
        fs::read_to_string(shipped("pocket-cube")).unwrap(),
        fs::read_to_string(shipped("pyraminx")).unwrap(),
        fs::read_to_string(shipped("blocks-5")).unwrap(),
        Plain::pancakes(8, 1).spec(&[&[0, 1, 2, 3, 4, 5, 6, 7]]) + "[tables]\nfold = 4\n",
    ]
}

/// Makes the store `target` hold the database `kept`; and, for a collector, some that no name leads to.
fn prepare_target(sandbox: &Sandbox, kept: &str, has_garbage: bool) {
    let _ = fs::remove_dir_all(sandbox.path("target"));
    fs::create_dir(sandbox.path("target")).unwrap();
    if !has_garbage {
        sandbox.json(&["publish", "target", kept]);
        return;
    }
    for file in fs::read_dir(sandbox.path("site")).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        if name.strip_suffix(".lock").is_none_or(|name| name == kept) {
            fs::copy(file.path(), sandbox.path("target").join(name)).unwrap();
        }
    }
}

fn rounds() -> usize {
    std::env::var("KILL_ROUNDS").map_or(96, |rounds| rounds.parse().unwrap())
}

/// Kills a job at a random time within the span, and says whether it still ran. The span then follows how long the job
/// takes on this machine just now.
fn kill_within(span: &mut Duration, sandbox: &Sandbox, job: &[&str], rng: &mut impl Rng) -> bool {
    let mut child = sandbox.command(job).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    std::thread::sleep(span.mul_f64(rng.random()));
    let had_ended = child.try_wait().unwrap().is_some();
    *span = span.mul_f64(if had_ended { 0.6 } else { 1.3 });
    child.kill().and_then(|()| child.wait()).unwrap();
    !had_ended
}

#[test]
fn a_count_or_a_search_that_is_killed_ends_with_the_same_result() {
    let sandbox = Sandbox::new();
    let mut rng = rng(11);
    sandbox.write("ten.toml", Plain::pancakes(10, 1).spec(&[]));
    sandbox.write("board", "15 14 0 4 11 1 6 13 7 5 8 9 3 2 10 12");
    let count: &[&str] = &["growth", "ten.toml", "--checkpoint"];
    let search: &[&str] = &["solve", "fifteen-5-5-5", "board", "--checkpoint=kept"];
    for (job, field) in [(count, "counts"), (search, "length")] {
        let expected = sandbox.json(job).remove(0)[field].take();
        let mut span = Duration::from_millis(20);
        let mut kills = 0;
        while kills < rounds() / 12 {
            let _ = fs::remove_file(sandbox.path("kept"));
            for _ in 0..3 {
                kills += usize::from(kill_within(&mut span, &sandbox, job, &mut rng));
            }
            assert_eq!(sandbox.json(job)[0][field], expected, "{job:?}");
        }
    }
}

#[test]
fn a_kill_at_any_point_loses_nothing() {
    let sandbox = Sandbox::new();
    let mut rng = rng(10);
    let mut databases = Vec::new();
    for (number, spec) in specs().iter().enumerate() {
        let name = format!("kind-{number}");
        let id = sandbox.build(&name, spec)["id"].clone();
        databases.push((name, id));
    }
    sandbox.json(&["publish", "site"]);
    let host = Host::for_tables(&sandbox.path("site"), |_| Reply::Slow);

    let mut spans = BTreeMap::new();
    let mut kills = 0;
    while kills < rounds() {
        let (name, id) = &databases[kills / 4 % databases.len()];
        let (kept, kept_id) = &databases[(kills / 4 + 1) % databases.len()];
        let spec = format!("{name}.toml");
        let job: &[&str] = match kills % 4 {
            0 => &["build", &spec, "--store", "target"],
            1 => &["fetch", &host.url, name, "--store", "target"],
            2 => &["publish", "target", name],
            _ => &["gc", "--store", "target"],
        };
        let is_collection = job[0] == "gc";
        prepare_target(&sandbox, kept, is_collection);

        let span = spans.entry(job.join(" ")).or_insert(Duration::from_millis(20));
        kills += usize::from(kill_within(span, &sandbox, job, &mut rng));

        expect_whole(&sandbox, "target");
        let receipts = sandbox.json(job);
        let verified = sandbox.json(&["verify", "--store", "target"]);
        let is_there = |id| verified.iter().any(|database| database["id"] == id && database["ok"] == true);
        assert!(is_there(kept_id.clone()), "{job:?}");
        assert!(is_collection || (receipts[0]["id"] == *id && is_there(id.clone())), "{job:?}");
        sandbox.json(&["gc", "--store", "target"]);
        for file in fs::read_dir(sandbox.path("target")).unwrap().map(|file| file.unwrap().path()) {
            let ending = file.extension().unwrap_or_default();
            assert!(["tmp", "part", "pin", "trash", "turn"].iter().all(|left| ending != *left), "{job:?}: {file:?}");
        }
    }
}
