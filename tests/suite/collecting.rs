//! `gc` removes all garbage and nothing else, and no kill, full disk or rival loses anything.

use std::fs;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::publishing::spec;
use crate::support::{Run, Sandbox, files, rng};

fn count(sandbox: &Sandbox, ending: &str) -> usize {
    files(&sandbox.store()).iter().filter(|file| file.extension().unwrap() == ending).count()
}

/// Every version that a lock file names is there and sound.
#[track_caller]
pub fn expect_whole(sandbox: &Sandbox, store: &str) {
    let named = sandbox.json(&["list", "--all", "--store", store]);
    assert_eq!(sandbox.json(&["verify", "--store", store]).len(), named.len(), "{named:?}");
}

/// Starts a command, and waits until it stops at a point. Removing the file `point` lets it go on.
fn paused_at(sandbox: &Sandbox, point: &str, arguments: &[&str]) -> Child {
    sandbox.write(point, "");
    let child = sandbox
        .command(arguments)
        .env("PDBFORGE_PAUSE", sandbox.path(""))
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while fs::read(sandbox.path(point)).unwrap().is_empty() {
        assert!(start.elapsed() < Duration::from_secs(60), "{point} was not reached");
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

fn release(sandbox: &Sandbox, point: &str, mut child: Child) {
    fs::remove_file(sandbox.path(point)).unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn gc_keeps_what_is_named_and_keep_forgets_old_versions() {
    let sandbox = Sandbox::new();
    for groups in ["[1], [2, 3]", "[1], [2, 3, 4]", "[1], [2, 3, 4, 5]"] {
        sandbox.build("mine", &spec(groups));
        sandbox.open("mine");
    }
    sandbox.write("artifacts/notes.tmp", "a user's own file");
    let before = sandbox.snapshot();
    assert_eq!([sandbox.json(&["gc"]).len(), sandbox.json(&["gc", "--keep", "1", "--dry-run"]).len()], [0, 8]);
    assert!(before == sandbox.snapshot());
    assert_eq!(sandbox.json(&["gc", "--keep", "2"]).len(), 4);
    assert_eq!(["zst", "table", "manifest", "tmp"].map(|ending| count(&sandbox, ending)), [3, 3, 2, 1]);
    expect_whole(&sandbox, "artifacts");

    let before = sandbox.snapshot();
    sandbox.write("artifacts/other.lock", "garbled");
    sandbox.run(&["gc", "--keep", "1"]).fails(1, &["other.lock", "cannot tell what is in use"]);
    assert_eq!(sandbox.snapshot().len(), before.len() + 1);
}

#[test]
fn gc_spares_a_running_build_and_clears_up_after_a_killed_one() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", spec("[1, 2]"));
    let build = paused_at(&sandbox, "before-naming", &["build", "mine.toml"]);
    assert_eq!(sandbox.json(&["gc"]).len(), 0);
    release(&sandbox, "before-naming", build);
    expect_whole(&sandbox, "artifacts");

    let before = sandbox.snapshot();
    sandbox.write("other.toml", spec("[1, 2, 3]"));
    let mut build = paused_at(&sandbox, "before-naming", &["build", "other.toml"]);
    build.kill().and_then(|()| build.wait()).unwrap();
    assert!(count(&sandbox, "pin") > 0);
    sandbox.json(&["gc"]);
    assert!(before == sandbox.snapshot());
}

#[test]
fn a_table_that_is_named_while_gc_runs_is_put_back_even_if_gc_is_killed() {
    for killed in [false, true] {
        let sandbox = Sandbox::new();
        sandbox.build("mine", &spec("[1, 2]"));
        fs::remove_file(sandbox.path("artifacts/mine.lock")).unwrap();
        sandbox.write("after-trashing", "");
        let mut gc = paused_at(&sandbox, "before-trashing", &["gc"]);
        assert_eq!(sandbox.json(&["build", "mine.toml"])[0]["built"], 0);
        fs::remove_file(sandbox.path("before-trashing")).unwrap();
        while fs::read(sandbox.path("after-trashing")).unwrap().is_empty() {
            std::thread::sleep(Duration::from_millis(2));
        }
        assert_eq!(count(&sandbox, "zst"), 0);
        expect_whole(&sandbox, "artifacts");
        if killed {
            gc.kill().and_then(|()| gc.wait()).unwrap();
            sandbox.json(&["gc"]);
        } else {
            release(&sandbox, "after-trashing", gc);
        }
        assert!(["zst", "trash"].map(|ending| count(&sandbox, ending)) == [1, 0]);
        expect_whole(&sandbox, "artifacts");
    }
}

#[test]
#[cfg(unix)]
fn a_disk_that_fills_is_an_error_and_the_job_can_be_run_again() {
    let sandbox = Sandbox::new();
    sandbox.build(
        "mine",
        &crate::support::tiles::Tiles::blank_first(4, 4).spec("[[partition]]\ngroups = [[10], \"1-5\"]"),
    );
    sandbox.json(&["publish", "site"]);
    let limited = |job: &[&str]| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "trap '' XFSZ; ulimit -f 16; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_pdbforge")]).args(job);
        Run::of(
            shell.current_dir(sandbox.path("")).env_remove("PDBFORGE_STORE"),
            b"1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15",
        )
    };
    for job in [
        &["build", "mine.toml", "--store", "target"][..],
        &["fetch", "site", "--store", "target"],
        &["publish", "target"],
    ] {
        limited(job).fails(1, &["target", "too large"]);
        let is_mark = |path: &std::path::PathBuf| path.extension().unwrap() == "unproved";
        assert_eq!(
            files(&sandbox.path("target")).iter().filter(|path| !is_mark(path)).count(),
            1,
            "only the small table is there"
        );
        sandbox.json(job);
        expect_whole(&sandbox, "target");
        assert_eq!(limited(&["lookup", "mine", "--store", "target"]).ok().text(), "1\n");
        fs::remove_dir_all(sandbox.path("target")).unwrap();
    }
}

#[test]
fn eight_processes_share_a_store_with_locks_and_without() {
    for locks in ["on", "off"] {
        let sandbox = Sandbox::new();
        let versions = ["[1, 2]", "[1, 2], [3, 4]", "[3, 4], [5]", "\"1-5\"", "[5], [6, 7, 8]"];
        for (number, groups) in versions.iter().enumerate() {
            ["a", "b"].iter().for_each(|name| sandbox.write(&format!("{number}/{name}.toml"), spec(groups)));
            sandbox.json(&["publish", &format!("site{number}"), &format!("{number}/a.toml"), "--store", "maintainer"]);
        }
        sandbox.json(&["build", "0/a.toml"]);
        let work = |seed: u64| {
            let mut rng = rng(seed);
            for _ in 0..20 {
                let version = rng.random_range(0..versions.len());
                let (a, b, site) = (format!("{version}/a.toml"), format!("{version}/b.toml"), format!("site{version}"));
                let jobs: [&[&str]; 6] = [
                    &["build", &a],
                    &["build", &b],
                    &["fetch", &site],
                    &["gc", "--keep", "1"],
                    &["gc"],
                    &["lookup", "a"],
                ];
                Run::of(
                    sandbox.command(jobs.choose(&mut rng).unwrap()).env("PDBFORGE_LOCKS", locks),
                    b"1 0 2 3 4 5 6 7 8",
                )
                .ok();
            }
        };
        std::thread::scope(|scope| (0..8).for_each(|seed| drop(scope.spawn(move || work(seed)))));
        expect_whole(&sandbox, "artifacts");
    }
}

#[test]
fn no_version_is_lost_when_many_are_named_at_once() {
    let sandbox = Sandbox::new();
    let specs: Vec<_> = (1..=8).map(|tile| format!("{tile}/mine.toml")).collect();
    (1..).zip(&specs).for_each(|(tile, path)| sandbox.write(path, spec(&format!("[{tile}]"))));
    std::thread::scope(|scope| {
        specs.iter().for_each(|path| {
            drop(scope.spawn(|| Run::of(sandbox.command(&["build", path]).env("PDBFORGE_LOCKS", "off"), b"").ok()))
        })
    });
    assert_eq!(sandbox.json(&["verify"]).len(), 8);
}

#[test]
fn a_users_files_in_the_store_are_never_removed() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "eight-4-4"]);
    sandbox.json(&["publish", "site"]);
    let table = sandbox.tables("eight-4-4")[0]["id"].as_str().unwrap().to_owned();
    let owner = "0123456789abcdef-7-0123456789abcdef";
    let names = [
        "2024-01.part".to_owned(),
        "2024-01-15.tmp".to_owned(),
        "draft.1-2.trash".to_owned(),
        "a-1.pin".to_owned(),
        "thesis.checkpoint".to_owned(),
        "unpacked/2024-01.tmp".to_owned(),
        format!("{}.turn", "z".repeat(32)),
        format!("{table}.zst.part"),
        format!("notes.{owner}.tmp"),
        format!("notes.txt.{owner}.trash"),
        format!("{}.0-of-1.thesis.checkpoint", &table[..32]),
    ];
    let ours = format!("{owner}.tmp");
    for name in names.iter().chain([&ours]) {
        sandbox.write(&format!("artifacts/{name}"), "mine");
        let file = std::fs::File::options().write(true).open(sandbox.store().join(name)).unwrap();
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    assert_eq!(sandbox.json(&["gc", "--checkpoints"]).len(), 1);
    std::fs::remove_file(sandbox.store().join(format!("{table}.zst"))).unwrap();
    sandbox.json(&["fetch", "site"]);
    for name in names {
        assert_eq!(std::fs::read(sandbox.store().join(&name)).unwrap(), b"mine", "{name}");
    }
    assert!(!sandbox.store().join(ours).exists());
}
