//! A reference stands for the database that was meant, or for none.

use std::fs;

use pdbforge_loader::{Database, ErrorKind, Fetch};

use crate::support::{Sandbox, hanoi};

fn build(sandbox: &Sandbox, name: &str, disks: usize) -> String {
    sandbox.build(name, &hanoi::split(3, disks, disks, ""))["id"].as_str().unwrap().to_owned()
}

fn fetcher(sandbox: &Sandbox) -> Fetch {
    Fetch::new(sandbox.path("site").to_str().unwrap()).cache(sandbox.path("cache"))
}

#[test]
fn a_bare_prefix_needs_four_digits() {
    let sandbox = Sandbox::new();
    let id = build(&sandbox, "one", 2);
    sandbox.json(&["publish", "site"]);
    fetcher(&sandbox).open("one").unwrap();
    for digits in 1..4 {
        let prefix = &id[..digits];
        sandbox.run(&["info", prefix]).fails(2, &["no database", "4 digits"]);
        sandbox.run(&["fetch", "site", prefix]).fails(2, &["no database"]);
        assert_eq!(Database::open(sandbox.store(), prefix).unwrap_err().kind(), ErrorKind::Reference);
        assert_eq!(fetcher(&sandbox).open(prefix).unwrap_err().kind(), ErrorKind::Reference);
    }
    for reference in [id[..4].to_owned(), format!("one@{}", &id[..1])] {
        assert_eq!(sandbox.open(&reference).id().to_string(), id);
        assert_eq!(fetcher(&sandbox).open(&reference).unwrap().id().to_string(), id);
    }
}

#[test]
fn a_published_name_is_not_taken_for_the_start_of_a_cached_id() {
    let sandbox = Sandbox::new();
    let cached = build(&sandbox, "one", 2);
    let name = &cached[..4];
    let named = build(&sandbox, name, 3);
    sandbox.json(&["publish", "site"]);
    fetcher(&sandbox).open("one").unwrap();
    assert_eq!(fetcher(&sandbox).open(name).unwrap().id().to_string(), named);
}

#[test]
fn no_name_stands_in_for_a_whole_id() {
    let sandbox = Sandbox::new();
    let wanted = build(&sandbox, "wanted", 2);
    let impostor = build(&sandbox, &wanted, 3);
    assert_eq!(sandbox.open(&wanted).id().to_string(), wanted);
    assert_eq!(sandbox.json(&["info", "wanted.toml"])[0]["id"], *wanted);

    sandbox.json(&["publish", "site", &format!("{wanted}@{impostor}")]);
    assert!(fs::exists(sandbox.path(&format!("site/{wanted}.lock"))).unwrap());
    assert_eq!(fetcher(&sandbox).open(&wanted).unwrap_err().kind(), ErrorKind::Reference);
}
