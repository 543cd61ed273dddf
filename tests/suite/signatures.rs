//! No key's signature, and no name in one, is lost to a later publisher.

use std::fs;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::publishing::{keys, spec};
use crate::support::{Run, Sandbox, files};

fn fetch(sandbox: &Sandbox, name: &str, key: &str) -> (Sandbox, Run) {
    let user = Sandbox::new();
    let run = user.run(&["fetch", sandbox.path("site").to_str().unwrap(), name, "--key", key]);
    (user, run)
}

/// Leaves only the signatures that pdbforge 0.1 writes and reads.
fn keep_first_signatures(sandbox: &Sandbox) {
    for file in files(&sandbox.path("site")) {
        if file.file_name().unwrap().to_str().unwrap().matches('.').count() == 3 {
            fs::remove_file(file).unwrap();
        }
    }
}

#[test]
fn a_key_without_a_password_or_a_checksum_signs() {
    let sandbox = Sandbox::new();
    let public = keys(&sandbox, "ours");
    sandbox.build("mine", &spec("[1]"));
    let text = fs::read_to_string(sandbox.path("ours.key")).unwrap();
    let mut key = BASE64_STANDARD.decode(text.lines().nth(1).unwrap()).unwrap();
    // So `minisign -G -W` writes it.
    key[126..].fill(0);
    sandbox.write("ci.key", format!("untrusted comment: minisign secret key\n{}\n", BASE64_STANDARD.encode(&key)));
    sandbox.json(&["publish", "site", "--sign", "ci.key"]);
    fetch(&sandbox, "mine", &public).1.ok();

    key[70] ^= 1;
    sandbox.write("damaged.key", BASE64_STANDARD.encode(&key));
    sandbox.run(&["publish", "site", "--sign", "damaged.key"]).fails(2, &["damaged.key", "it is damaged"]);
    sandbox.run(&["publish", "site", "--sign", "ours.pub"]).fails(2, &["it is a public key"]);
}

#[test]
fn a_second_key_adds_to_the_first_and_the_page_shows_both() {
    let sandbox = Sandbox::new();
    let first = keys(&sandbox, "first");
    let second = keys(&sandbox, "second");
    let id = sandbox.build("mine", &spec("[1]"))["id"].as_str().unwrap().to_owned();
    sandbox.json(&["publish", "site", "--sign", "first.key"]);
    sandbox.build("alias", &format!("# The same, in other words.\n{}", spec("[1]")));
    sandbox.json(&["publish", "site", "--sign", "second.key"]);
    sandbox.json(&["publish", "site"]);

    for (name, key) in [("mine", &first), ("mine", &second), ("alias", &second)] {
        fetch(&sandbox, name, key).1.ok();
    }
    fetch(&sandbox, "alias", &first).1.fails(1, &["signed as mine, not as alias"]);
    let (user, _) = fetch(&sandbox, "mine", &first);
    assert_eq!(fs::read_to_string(user.store().join(format!("{id}.toml"))).unwrap(), spec("[1]"));
    let page = fs::read_to_string(sandbox.path("site/index.html")).unwrap();
    assert_eq!([&first, &second].map(|key| page.matches(&format!("--key {key}")).count()), [1, 2]);

    keep_first_signatures(&sandbox);
    fetch(&sandbox, "mine", &first).1.ok();
    fetch(&sandbox, "mine", &second).1.fails(1, &["another key"]);

    sandbox.json(&["publish", "site", "--sign", "second.key", "--force"]);
    fetch(&sandbox, "mine", &first).1.ok();
    keep_first_signatures(&sandbox);
    fetch(&sandbox, "mine", &second).1.ok();
}

#[test]
fn names_of_one_manifest_that_are_signed_at_once_are_all_kept() {
    let sandbox = Sandbox::new();
    let key = keys(&sandbox, "ours");
    let names = ["a", "b", "c", "d", "e", "f", "g", "h"];
    for name in names {
        sandbox.build(name, &spec("[1]"));
    }
    std::thread::scope(|scope| {
        for name in names {
            let sandbox = &sandbox;
            scope.spawn(move || sandbox.json(&["publish", "site", name, "--sign", "ours.key"]));
        }
    });
    keep_first_signatures(&sandbox);
    for name in names {
        fetch(&sandbox, name, &key).1.ok();
    }
}

#[test]
fn a_key_of_another_algorithm_is_named_as_such() {
    let sandbox = Sandbox::new();
    sandbox.json(&["publish", "site", &crate::support::shipped("eight-4-4")]);
    // "MD", and then 1,321 zeros.
    sandbox.write("key", format!("untrusted comment: minisign key\nTUQA{}\n", "AAAA".repeat(440)));
    for arguments in [["fetch", "site", "--key", "key"], ["publish", "site", "--sign", "key"]] {
        sandbox.run(&arguments).fails(2, &["its algorithm is \"MD\"", "Ed25519"]);
    }
}
