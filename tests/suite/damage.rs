//! A damaged file gives an error that names it and the remedy, never a value, and `build` mends it.

use std::fs;
use std::path::{Path, PathBuf};

use pdbforge_loader::{Database, ErrorKind, Options};

use crate::support::{Sandbox, shipped};

const BOARD: &str = "8 7 6 0 4 1 2 5 3";

/// A store in use, and its stored table, unpacked copy and manifest.
fn store() -> (Sandbox, [PathBuf; 3]) {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", &shipped("eight-4-4")]);
    let database = sandbox.open("eight-4-4");
    let (id, table) = (database.id(), database.tables()[1].id());
    let files = [format!("{table}.zst"), format!("unpacked/{table}.table"), format!("{id}.manifest")];
    let files = files.map(|file| sandbox.store().join(file));
    (sandbox, files)
}

fn expect_refusal_then_repair(sandbox: &Sandbox, file: &Path, damaged: &[u8], cause: &str) {
    let (name, value) =
        (file.file_name().unwrap().to_str().unwrap(), sandbox.numbers(&["lookup", "eight-4-4"], BOARD, "h"));
    fs::write(file, damaged).unwrap();
    for command in ["lookup", "solve"] {
        assert_eq!(sandbox.feed(&[command, "eight-4-4"], BOARD).fails(1, &[name, cause, "pdbforge build"]).text(), "");
    }
    sandbox.run(&["verify"]).fails(1, &[name, cause]);
    sandbox.json(&["build", &shipped("eight-4-4")]);
    sandbox.run(&["verify"]).ok();
    assert_eq!(sandbox.numbers(&["lookup", "eight-4-4"], BOARD, "h"), value);
}

#[test]
fn no_changed_byte_and_no_cut_goes_unnoticed() {
    let (sandbox, [stored, _, manifest]) = store();
    for file in [stored, manifest] {
        let sound = fs::read(&file).unwrap();
        let changed =
            (0..sound.len()).map(|at| [&sound[..at], &[sound[at] ^ 1 << (at % 8)], &sound[at + 1..]].concat());
        // A stored table without its seal is whole, and is checked by its id alone.
        let cut = (0..sound.len()).filter(|&length| file.extension().unwrap() != "zst" || length != sound.len() - 72);
        for (number, damaged) in changed.chain(cut.map(|length| sound[..length].to_vec())).enumerate() {
            fs::write(&file, damaged).unwrap();
            let error = Options::new().in_memory(number % 2 == 0).open(sandbox.store(), "eight-4-4").unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::Damaged | ErrorKind::NewerFormat), "{error}");
            assert_eq!(error.path(), Some(&*file));
        }
        fs::write(&file, sound).unwrap();
    }
}

#[test]
fn commands_name_a_damaged_file_and_build_repairs_it() {
    let (sandbox, [stored, _, manifest]) = store();
    for file in [stored, manifest] {
        let mut bytes = fs::read(&file).unwrap();
        let middle = bytes.len() / 2;
        expect_refusal_then_repair(&sandbox, &file, &bytes[..middle], "damaged");
        bytes[middle] ^= 4;
        expect_refusal_then_repair(&sandbox, &file, &bytes, "damaged");
    }
}

#[test]
fn a_damaged_unpacked_copy_is_made_again() {
    let (sandbox, [_, unpacked, _]) = store();
    let sound = fs::read(&unpacked).unwrap();
    let value = sandbox.numbers(&["lookup", "eight-4-4"], BOARD, "h");
    let mut versions = vec![Vec::new(), sound[..sound.len() / 2].to_vec()];
    for at in (0..sound.len()).step_by(97).chain([8]) {
        let mut changed = sound.clone();
        changed[at] ^= 2;
        versions.push(changed);
    }
    for damaged in &versions {
        fs::write(&unpacked, damaged).unwrap();
        Options::new().in_memory(true).open(sandbox.store(), "eight-4-4").unwrap();
        assert_eq!(&fs::read(&unpacked).unwrap(), damaged);
        Database::open(sandbox.store(), "eight-4-4").unwrap();
        assert_eq!(fs::read(&unpacked).unwrap(), sound);
    }

    fs::write(&unpacked, &versions[1]).unwrap();
    sandbox.run(&["verify"]).fails(1, &[".table", "damaged"]);
    assert_eq!(sandbox.numbers(&["lookup", "eight-4-4"], BOARD, "h"), value);
    sandbox.run(&["verify"]).ok();
}

#[test]
fn a_newer_format_is_named_as_such() {
    let (sandbox, [stored, unpacked, manifest]) = store();
    let (mut table, text) = (fs::read(&unpacked).unwrap(), fs::read_to_string(&manifest).unwrap());
    table[8] = 4;
    let newer = [zstd::encode_all(&table[..], 3).unwrap(), text.replace("database 1", "database 4").into()];
    for (file, bytes) in [stored, manifest].iter().zip(newer) {
        expect_refusal_then_repair(&sandbox, file, &bytes, "format version is 4");
    }
}

#[test]
fn a_missing_table_says_where_it_was_sought_and_how_to_get_it() {
    let (sandbox, [stored, ..]) = store();
    fs::remove_file(&stored).unwrap();
    let error = Database::open(sandbox.store(), "eight-4-4").unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Missing, Some(&*stored)));
    sandbox.run(&["lookup", "eight-4-4"]).fails(1, &["missing", "pdbforge build"]);
    sandbox.run(&["lookup", "mine", "--store", "nowhere"]).fails(2, &["nowhere", "pdbforge build"]);
}
