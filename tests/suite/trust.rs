//! A table from elsewhere never passes for one that this store computed.

use std::fs;

use serde_json::Value;

use crate::support::forgery::{alter_table, payload};
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, files};

fn spec() -> String {
    Tiles::blank_first(3, 3).spec("[[partition]]\ngroups = ['1-4']\n[tables]\nencoding = 'byte'")
}

/// A stranger's published store, and the id of its table. That has the header of ours, one wrong entry,
/// and an id that is lower than the true one's.
fn forged_site(name: &str) -> (Sandbox, String) {
    for entry in 1.. {
        let stranger = Sandbox::new();
        stranger.build(name, &spec());
        let honest = table_of(&stranger, name);
        let forged = alter_table(&stranger, name, 0, |table| payload(table)[entry] += 20);
        if forged < honest {
            stranger.json(&["publish", "site", name]);
            return (stranger, forged);
        }
    }
    unreachable!()
}

fn fetch_from(sandbox: &Sandbox, publisher: &Sandbox) {
    sandbox.json(&["fetch", publisher.path("site").to_str().unwrap()]);
}

fn table_of(sandbox: &Sandbox, name: &str) -> String {
    sandbox.tables(name)[0]["id"].as_str().unwrap().to_owned()
}

fn counts(built: &Value) -> [u64; 2] {
    ["built", "fetched"].map(|field| built[field].as_u64().unwrap())
}

#[test]
fn a_fetched_table_does_not_serve_another_spec_and_the_rivalry_is_reported() {
    let (stranger, forged) = forged_site("theirs");
    let sandbox = Sandbox::new();
    fetch_from(&sandbox, &stranger);
    sandbox.write("mine.toml", spec());
    assert_eq!(sandbox.json(&["plan", "mine.toml"])[0]["missing"], 1);
    for computed in [1, 0] {
        let run = sandbox.run(&["build", "mine.toml", "--json", "--quiet"]).ok();
        assert_eq!(counts(&run.objects()[0]), [computed, 0]);
        assert!(run.stderr.contains("two different tables") && run.stderr.contains(&forged[..12]), "{}", run.stderr);
        sandbox.run(&["verify", "--deep", "mine"]).ok();
    }
    sandbox.run(&["verify", "--deep", "theirs"]).fails(1, &[&forged]);
    assert_eq!(counts(&sandbox.build("mine", &spec())), [0, 0]);
}

#[test]
fn a_pinned_table_is_said_to_be_fetched_and_a_forced_repair_lasts() {
    let (stranger, forged) = forged_site("mine");
    let sandbox = Sandbox::new();
    fetch_from(&sandbox, &stranger);
    assert_eq!(counts(&sandbox.build("mine", &spec())), [0, 1]);
    assert!(sandbox.run(&["build", "mine.toml"]).ok().text().contains("1 fetched table"));
    assert!(sandbox.run(&["info", "mine.toml"]).ok().stderr.contains("1 fetched table"));

    // What one spec's lock file pins does not serve the next spec of the same command.
    sandbox.write("other.toml", spec());
    let both = sandbox.json(&["build", "mine.toml", "other.toml"]);
    assert_eq!([counts(&both[0]), counts(&both[1])], [[0, 1], [1, 0]]);

    sandbox.json(&["build", "mine.toml", "--force"]);
    assert_eq!(counts(&sandbox.build("mine", &spec())), [0, 0]);
    assert_ne!(table_of(&sandbox, "mine"), forged);
}

#[test]
fn a_proof_makes_a_fetched_table_our_own_and_a_fetch_takes_nothing_away() {
    let publisher = Sandbox::new();
    publisher.build("theirs", &spec());
    publisher.json(&["publish", "site"]);
    let sandbox = Sandbox::new();
    fetch_from(&sandbox, &publisher);
    sandbox.json(&["verify"]);
    sandbox.json(&["gc"]);
    assert_eq!(counts(&sandbox.build("theirs", &spec())), [0, 1]);
    sandbox.json(&["verify", "--deep"]);
    fetch_from(&sandbox, &publisher);
    assert_eq!(counts(&sandbox.build("mine", &spec())), [0, 0]);
}

#[test]
fn two_tables_that_a_release_left_are_settled_by_a_search() {
    let (stranger, forged) = forged_site("theirs");
    let sandbox = Sandbox::new();
    sandbox.build("mine", &spec());
    let file = format!("{forged}.zst");
    fs::copy(stranger.store().join(&file), sandbox.store().join(&file)).unwrap();
    for computed in [1, 0] {
        assert_eq!(counts(&sandbox.build("mine", &spec())), [computed, 0]);
        assert_ne!(table_of(&sandbox, "mine"), forged);
    }
    sandbox.json(&["gc"]);
    assert!(files(&sandbox.store()).iter().all(|path| !path.to_str().unwrap().contains(&forged)));
}

#[test]
fn a_solution_shorter_than_its_bound_has_its_own_length_and_is_not_called_optimal() {
    let sandbox = Sandbox::new();
    let tiles = Tiles::blank_first(3, 2);
    sandbox.build("h", &tiles.spec("[[partition]]\ngroups = ['1-5']\n[tables]\nencoding = 'byte'"));
    alter_table(&sandbox, "h", 0, |table| {
        for cost in payload(table).iter_mut().filter(|cost| **cost == 1) {
            *cost = 3;
        }
    });
    for flags in [&[][..], &["--plain"]] {
        let run =
            sandbox.feed(&[&["solve", "h", "--json"], flags].concat(), "1 0 2 3 4 5").fails(1, &["overestimates"]);
        tiles.replay(&[1, 0, 2, 3, 4, 5], &run.objects()[0]);
        assert_eq!(run.numbers("lower_bound"), [0]);
    }

    // Nor is any that comes after it.
    for flags in [&[][..], &["--solutions=all"]] {
        let boards = "1 0 2 3 4 5\n1 2 0 3 4 5";
        let run = sandbox.feed(&[&["solve", "h", "--json"], flags].concat(), boards).fails(1, &["overestimates"]);
        assert_eq!(run.numbers("lower_bound"), [0, 0], "{flags:?}");
        assert_eq!(run.objects()[1]["optimal"], false, "{flags:?}");
    }
}

#[test]
fn wrong_hanoi_values_never_give_a_false_length() {
    let sandbox = Sandbox::new();
    sandbox.build("h", &crate::support::hanoi::split(4, 7, 7, "encoding = 'byte'"));
    alter_table(&sandbox, "h", 0, |table| {
        for (entry, cost) in payload(table).iter_mut().enumerate() {
            *cost = cost.wrapping_mul((entry % 3) as u8 + 1);
        }
    });
    let instances = sandbox.run(&["random", "h", "--count", "40", "--seed", "1"]).ok().text();
    let run = sandbox.feed(&["solve", "h", "--json"], &instances).fails(1, &["overestimates"]);
    assert_eq!(run.objects().len(), 40);
    for (instance, result) in instances.lines().zip(run.objects()) {
        crate::support::hanoi::replay(4, instance, &result);
    }
}

#[test]
fn a_table_that_gives_the_goal_a_cost_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.build("h", &spec());
    alter_table(&sandbox, "h", 0, |table| *payload(table).iter_mut().find(|cost| **cost == 0).unwrap() = 2);
    sandbox.feed(&["solve", "h"], "1 0 2 3 4 5 6 7 8").fails(1, &["give the goal a cost of 2"]);
}
