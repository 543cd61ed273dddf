//! The store builds only what it lacks, and loses nothing.

use std::fs;
use std::process::Stdio;
use std::time::Instant;

use rand::Rng;

use crate::support::tiles::Tiles;
use crate::support::{Sandbox, files, rng};

fn fifteen(groups: &str) -> String {
    Tiles::blank_first(4, 4).spec(&format!("[[partition]]\ngroups = [{groups}]"))
}

#[test]
fn only_missing_tables_are_built_and_earlier_versions_stay() {
    let sandbox = Sandbox::new();
    let first = sandbox.build("mine", &fifteen("[1, 2, 3], [5, 6, 7], [9, 10]"));
    let before = sandbox.snapshot();
    assert_eq!(sandbox.json(&["build", "mine.toml"])[0]["built"], 0);
    assert!(before == sandbox.snapshot());
    let second = sandbox.build("mine", &fifteen("[1, 2, 3], [5, 6, 7], [9, 10, 11, 15]"));
    assert_eq!([&first["built"], &second["built"]], [3, 1]);
    let listed = |flags: &[&str]| {
        sandbox.json(&[&["list"], flags].concat()).iter().map(|row| row["id"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(
        (listed(&[]), listed(&["--all"])),
        (vec![second["id"].clone()], vec![second["id"].clone(), first["id"].clone()])
    );
    assert_eq!(sandbox.json(&["info", &format!("mine@{:.8}", first["id"].as_str().unwrap())])[0]["id"], first["id"]);
}

#[test]
fn mirror_images_share_a_table_unless_the_blank_tells_them_apart() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.build("corners", &fifteen("[3, 7], [12, 13], [14, 15]"))["built"], 1);
    // Tiles 1 and 4 shut the blank in, and their images 11 and 14 do not.
    assert_eq!(sandbox.build("walls", &fifteen("[1, 4], [11, 14]"))["built"], 2);
}

#[test]
fn a_lock_file_survives_windows_and_merge_conflicts() {
    let sandbox = Sandbox::new();
    let [first, second] =
        ["[1]", "[1, 2]"].map(|group| sandbox.build("mine", &fifteen(group))["id"].as_str().unwrap().to_owned());
    let lock = fs::read_to_string(sandbox.path("artifacts/mine.lock")).unwrap();
    sandbox.write("artifacts/mine.lock", format!("\u{feff}{}", lock.replace('\n', "\r\n")));
    assert_eq!(sandbox.open("mine").id().to_string(), second);
    sandbox.write(
        "artifacts/mine.lock",
        format!("pdbforge-lock 1\n<<<<<<<\ncurrent {second}\n=======\ncurrent {first}\n>>>>>>>\n"),
    );
    sandbox.run(&["info", "mine"]).fails(1, &["mine.lock", "pdbforge build"]);
    sandbox.json(&["build", "mine.toml"]);
    assert_eq!(fs::read_to_string(sandbox.path("artifacts/mine.lock")).unwrap(), lock);
    sandbox.write("artifacts/mine.lock", lock.replace("lock 1", "lock 2"));
    sandbox.run(&["build", "mine.toml"]).fails(1, &["mine.lock", "upgrade"]);
}

#[test]
#[cfg(unix)]
fn files_follow_the_umask() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", fifteen("[1]"));
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "umask 027 && exec \"$0\" lookup mine.toml --store artifacts", env!("CARGO_BIN_EXE_pdbforge")]);
    crate::support::Run::of(shell.current_dir(sandbox.path("")), b"").ok();
    let modes: Vec<_> =
        files(&sandbox.store()).iter().map(|file| file.metadata().unwrap().permissions().mode() & 0o777).collect();
    assert_eq!(modes, [0o640; 5]);
}

#[test]
fn a_killed_build_leaves_nothing_damaged_under_a_final_name() {
    let (whole, mut rng, spec) = (Sandbox::new(), rng(7), fifteen("\"1-5\", \"6-10\", \"11-14\", [15]"));
    let start = Instant::now();
    let id = whole.build("mine", &spec)["id"].clone();
    let took = start.elapsed();
    for _ in 0..25 {
        let sandbox = Sandbox::new();
        sandbox.write("mine.toml", &spec);
        let mut child = sandbox.command(&["build", "mine.toml", "--quiet"]).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(took.mul_f64(rng.random()));
        child.kill().unwrap();
        child.wait().unwrap();
        for file in files(&sandbox.store()).iter().filter(|file| {
            ["zst", "manifest", "toml", "lock"].iter().any(|ending| file.extension().unwrap() == *ending)
        }) {
            assert!(
                fs::read(file).unwrap() == fs::read(whole.store().join(file.file_name().unwrap())).unwrap(),
                "{file:?}"
            );
        }
        sandbox.run(&["verify"]).ok();
        assert_eq!(sandbox.json(&["build", "mine.toml"])[0]["id"], id);
    }
}
