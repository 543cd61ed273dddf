//! `compare` predicts only where it can, and `PDBFORGE_KERNEL` governs every search.

use pdbforge_loader::Kernel;
use serde_json::Value;

use crate::support::graphs::{self, Plain};
use crate::support::{Run, Sandbox, rng};

/// TopSpin with eight tokens, and one table of four of them.
const TOPSPIN: &str = r#"
[problem]
kind = "permutation"
[orbits]
tokens = { pieces = 8 }
[definitions]
shift = { tokens = "(1 2 3 4 5 6 7 8)" }
[moves]
t1 = { tokens = "(1 4)(2 3)" }
t2 = "shift' t1 shift"
t3 = "shift' t2 shift"
t4 = "shift' t3 shift"
t5 = "shift' t4 shift"
t6 = "shift' t5 shift"
t7 = "shift' t6 shift"
t8 = "shift' t7 shift"
[[partition]]
groups = ["1-4"]
"#;

fn with_topspin() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.build("plain", TOPSPIN);
    sandbox.build("symmetric", &format!("{TOPSPIN}[tables]\nsymmetry = \"auto\"\n"));
    sandbox
}

#[test]
fn compare_predicts_nothing_for_symmetric_and_inverse_lookups() {
    let run = with_topspin().run(&["compare", "plain", "symmetric", "--samples", "1000", "--json"]).ok();
    let [plain, symmetric] = &run.objects()[..] else { panic!("{}", run.text()) };
    for field in ["depth", "nodes", "nodes_error", "nodes_per_second", "seconds"] {
        assert!(plain[field].is_number() && symmetric[field].is_null(), "{field}");
    }
    assert!(symmetric["mean"].as_f64() > plain["mean"].as_f64());
    assert!(run.stderr.contains("no prediction for symmetric"), "{}", run.stderr);
}

#[test]
fn every_kernel_gives_each_search_the_same_nodes_and_solutions() {
    let sandbox = with_topspin();
    let states = sandbox.run(&["random", "plain", "--count", "5"]).ok().text();
    sandbox.write("states.txt", states);
    let graph = Plain::random(60, 10.0, &mut rng(3));
    sandbox.write("g.col", graph.dimacs());
    sandbox.build("cliques", &graphs::spec("'g.col'", 3, "dynamic"));
    sandbox.write("whole.txt", "all\n");
    for arguments in [
        &["solve", "plain", "states.txt"][..],
        &["solve", "symmetric", "states.txt"],
        &["solve", "cliques", "whole.txt"],
        &["cover", "g.col"],
    ] {
        let run = |kernel: &str| {
            let mut command = sandbox.command(&[arguments, &["--json", "--threads", "1"]].concat());
            Run::of(command.env("PDBFORGE_KERNEL", kernel), b"")
        };
        let results = |kernel: Kernel| {
            let mut objects = run(kernel.name()).ok().objects();
            for object in &mut objects {
                object["seconds"] = Value::Null;
            }
            objects
        };
        let portable = results(Kernel::Portable);
        assert!(portable[0]["generated"].as_u64() > Some(0), "{arguments:?}");
        for kernel in Kernel::available() {
            assert_eq!(results(kernel), portable, "{arguments:?} with {kernel:?}");
        }
        assert!(run("nonsense").stderr.contains("PDBFORGE_KERNEL"), "{arguments:?}");
    }
}
