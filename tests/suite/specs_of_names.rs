//! Names that stand for one database each keep their own spec, and so their stages.

use crate::support::limits::fault;
use crate::support::{Sandbox, files};

const NAMES: [&str; 2] = ["stages-twin", "stages-plain"];

fn build(sandbox: &Sandbox, name: &str, store: &str) {
    sandbox.json(&["build", &fault(&format!("{name}.toml")), "--store", store]);
}

/// Only the twin has stages.
#[track_caller]
fn expect_own_specs(sandbox: &Sandbox, store: &str) {
    use pdbforge::store::{Resolver, Store};
    let store = Store::new(sandbox.path(store));
    for name in NAMES {
        let text = std::fs::read_to_string(fault(&format!("{name}.toml"))).unwrap();
        let kept = store.spec_of(&store.find(name).unwrap()).unwrap().unwrap();
        assert_eq!(Vec::from_iter(kept.lines()), Vec::from_iter(text.lines()), "{name}");
    }
}

#[test]
fn a_name_keeps_its_stages_when_another_builds_the_same_database() {
    let sandbox = Sandbox::new();
    for name in NAMES {
        build(&sandbox, name, "artifacts");
    }
    let scramble = fault("stages-weak.txt");
    let solved = sandbox.json(&["solve", "stages-twin", &scramble, "--fast"]);
    assert!(solved[0]["length"].is_u64());
    // Without stages, a beam in so little memory cannot solve it.
    let unsolved = sandbox.run(&["solve", "stages-plain", &scramble, "--fast", "--memory=1MB", "--json"]);
    assert!(unsolved.objects()[0]["length"].is_null());
}

#[test]
fn in_any_order_through_publishing_fetching_and_collecting() {
    for order in [NAMES, [NAMES[1], NAMES[0]]] {
        let sandbox = Sandbox::new();
        for name in order {
            build(&sandbox, name, "both");
            // Each is published from a store that knows nothing of the other.
            build(&sandbox, name, name);
            sandbox.json(&["publish", "apart", "--store", name]);
        }
        sandbox.json(&["gc", "--store=both"]);
        expect_own_specs(&sandbox, "both");
        sandbox.json(&["publish", "together", "--store=both"]);
        for site in ["apart", "together"] {
            let store = format!("from-{site}");
            for name in order {
                sandbox.json(&["fetch", site, name, "--store", &store]);
            }
            expect_own_specs(&sandbox, &store);
        }

        for name in order {
            std::fs::remove_file(sandbox.path(&format!("both/{name}.lock"))).unwrap();
        }
        sandbox.json(&["gc", "--store=both"]);
        assert_eq!(files(&sandbox.path("both")), Vec::<std::path::PathBuf>::new());
    }
}

#[test]
fn a_changed_description_changes_only_its_own_name() {
    let sandbox = Sandbox::new();
    let build = |name: &str, description: &str| {
        let rest = "[problem]\nkind = 'hanoi'\npegs = 3\ndisks = 2\n[[partition]]\ngroups = ['1 2']";
        sandbox.build(name, &format!("description = '{description}'\n{rest}"));
        Vec::from_iter(sandbox.json(&["list"]).iter().map(|row| row["description"].as_str().unwrap().to_owned()))
    };
    assert_eq!(build("a", "one"), ["one"]);
    assert_eq!(build("a", "two"), ["two"]);
    assert_eq!(build("b", "two"), ["two", "two"]);
    assert_eq!(build("a", "three"), ["three", "two"]);
    assert_eq!(build("b", "four"), ["three", "four"]);
    assert_eq!(build("a", "two"), ["two", "four"]);
    assert_eq!(sandbox.json(&["info", "b"])[0]["description"], "four");
}
