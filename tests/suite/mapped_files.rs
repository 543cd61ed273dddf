//! Files that another process, or another machine, may have mapped.
#![cfg(target_os = "linux")]

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::sync::Barrier;

use crate::publishing::spec;
use crate::support::{Sandbox, files};

/// Each table's file and unpacked copy, held open so that no other file can take its inode's number.
fn inodes(sandbox: &Sandbox) -> (BTreeMap<PathBuf, u64>, Vec<fs::File>) {
    let mut paths = files(&sandbox.store());
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "zst" || ending == "table"));
    let held = paths.iter().map(|path| fs::File::open(path).unwrap()).collect();
    (paths.into_iter().map(|path| (path.clone(), path.metadata().unwrap().ino())).collect(), held)
}

/// The lines of `/proc/self/smaps` for each mapping of a file of the sandbox.
fn mappings(sandbox: &Sandbox) -> Vec<String> {
    let all = fs::read_to_string("/proc/self/smaps").unwrap();
    let mut found = Vec::new();
    for after_path in all.split(sandbox.store().to_str().unwrap()).skip(1) {
        let flags = after_path.lines().find(|line| line.starts_with("VmFlags:")).unwrap();
        found.push(format!("{} {flags}", after_path.lines().next().unwrap()));
    }
    found
}

#[test]
fn no_sound_file_is_replaced_by_a_build_or_a_fetch() {
    let sandbox = Sandbox::new();
    sandbox.build("mine", &spec("\"1-4\""));
    sandbox.json(&["publish", "site"]);
    sandbox.open("mine");
    let (before, _held) = inodes(&sandbox);
    assert_eq!(before.len(), 2);
    assert_eq!(sandbox.json(&["build", "mine.toml", "--force"])[0]["built"], 1);
    assert_eq!(inodes(&sandbox).0, before);

    let packed = before.keys().find(|path| path.extension().unwrap() == "zst").unwrap();
    let unpacked = before.keys().find(|path| path.extension().unwrap() == "table").unwrap();
    fs::write(packed, "damaged").unwrap();
    assert_eq!(sandbox.json(&["fetch", "site", "--unpack"])[0]["fetched"], 1);
    assert_eq!(inodes(&sandbox).0[unpacked], before[unpacked]);
}

#[test]
fn readers_that_unpack_at_once_all_map_one_copy_and_read_no_further_than_they_look() {
    let sandbox = Sandbox::new();
    sandbox.build("mine", &spec("\"1-7\""));
    let start = Barrier::new(8);
    let open = || {
        start.wait();
        sandbox.open("mine")
    };
    let databases =
        std::thread::scope(|scope| [(); 8].map(|()| scope.spawn(open)).map(|thread| thread.join().unwrap()));
    let mappings = mappings(&sandbox);
    assert_eq!(mappings.len(), databases.len());
    for mapping in mappings {
        // `rr` stands for MADV_RANDOM.
        assert!(!mapping.contains("(deleted)") && mapping.contains(" rr "), "{mapping}");
    }
}
