//! `tune`: what it writes is better, within its limits, for the same problem, and the same everywhere.

use serde_json::Value;

use crate::support::colours::Colours;
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::tuning::{nodes, specs_within};
use crate::support::{Run, Sandbox, files, rng};

fn tune(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    sandbox.json(&[&["tune", "--for=nodes"], arguments].concat()).remove(0)
}

/// Solves fresh instances with both, and returns the tuned one's share of the nodes.
fn share_of_nodes(sandbox: &Sandbox, reference: &str, tuned: &str) -> f64 {
    let instances = sandbox.run(&["random", reference, "--count=300", "--seed=77"]).ok().text();
    let [before, after] =
        [reference, tuned].map(|name| sandbox.feed(&["solve", name, "--json", "--threads=1"], &instances).ok());
    assert_eq!(before.numbers("length"), after.numbers("length"));
    after.numbers("expanded").iter().sum::<u64>() as f64 / before.numbers("expanded").iter().sum::<u64>() as f64
}

fn bytes(sandbox: &Sandbox, spec: &str) -> u64 {
    sandbox.json(&["plan", spec])[0]["disk_bytes"].as_u64().unwrap()
}

#[test]
fn it_finds_the_best_of_all_partitions_of_a_small_board() {
    let sandbox = Sandbox::new();
    let tiles = Tiles::blank_last(3, 2);
    sandbox.build("p", &tiles.spec("[[partition]]\ngroups = ['1 5', '3 4']"));
    let boards = tiles.distances();
    let least = specs_within(&tiles, 4150).iter().map(|spec| nodes(spec, &boards)).min().unwrap();
    let tuned = tune(&sandbox, &["p", "--partitions=1", "--size=4150", "--work=100"]);
    assert_eq!(nodes(tuned["spec"].as_str().unwrap(), &boards), least);
}

#[test]
fn its_gain_holds_on_other_boards_and_nothing_but_scores_stays() {
    let sandbox = Sandbox::new();
    let tiles = Tiles::with_any_goal(3, 3, &mut rng(1));
    sandbox.build("p", &tiles.spec("[dynamic]\ngroup = 2"));
    sandbox.open("p");
    let before = sandbox.snapshot();
    let tuned = tune(&sandbox, &["p", "better", "--size=30kB", "--partitions=2", "--work=12"]);
    let mut after = sandbox.snapshot();
    after.retain(|path, _| !path.starts_with(sandbox.path("artifacts/tuning")));
    assert!(before == after, "the store has changed");

    let ratio = tuned["ratio"].as_f64().unwrap();
    assert!(ratio < 0.5 && tuned["ratio_error"].as_f64().unwrap() < 0.02, "{tuned}");
    assert!((share_of_nodes(&sandbox, "p", "better.toml") / ratio - 1.0).abs() < 0.2, "{tuned}");
    assert!(bytes(&sandbox, "better.toml") <= 30_000 && tuned["bytes"] == bytes(&sandbox, "better.toml"));
    assert!(tuned["spec"].as_str().unwrap().matches("[[partition]]").count() <= 2);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn the_command_in_its_comment_makes_it_again_anywhere_and_scores_are_used_again() {
    let spec = Tiles::blank_first(4, 3).spec("[[partition]]\ngroups = ['1-3', '4-7', '8-11']");
    let [first, second] = [Sandbox::new(), Sandbox::new()];
    first.build("p", &spec);
    second.build("p", &spec);
    let text = tune(&first, &["p", "--work=8", "--seed=5"])["spec"].as_str().unwrap().to_owned();
    let arguments: Vec<&str> = text.lines().next().unwrap().strip_prefix("# pdbforge ").unwrap().split(' ').collect();
    let mut command = second.command(&[&arguments[..], &["--threads=1"]].concat());
    assert_eq!(Run::of(command.env("PDBFORGE_KERNEL", "portable"), b"").ok().text(), text);

    let scores = files(&first.path("artifacts/tuning")).remove(0);
    let measured = std::fs::read_to_string(&scores).unwrap();
    std::fs::write(&scores, format!("damaged\n{measured}")).unwrap();
    assert_eq!(first.run(&arguments).ok().text(), text);
    assert_eq!(std::fs::read_to_string(&scores).unwrap(), format!("damaged\n{measured}"));
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn it_serves_permutation_puzzles_with_alike_pieces_and_the_towers() {
    let sandbox = Sandbox::new();
    let puzzle = Plain::pancakes(6, 2);
    let goal = Colours::distinct(&puzzle).coarser(&puzzle, false, &mut rng(3));
    sandbox.build("stack", &(goal.spec(&puzzle) + "[[partition]]\ngroups = ['1']\n[[stage]] # kept\n"));
    let tuned = tune(&sandbox, &["stack", "better-stack", "--size=6kB", "--work=6"]);
    assert!(tuned["spec"].as_str().unwrap().contains("[[stage]] # kept"));
    assert!(
        share_of_nodes(&sandbox, "stack", "better-stack.toml") < 0.5 && bytes(&sandbox, "better-stack.toml") <= 6000
    );

    sandbox.build("towers", "[problem]\nkind = 'hanoi'\npegs = 4\ndisks = 7\n[[partition]]\ngroups = ['1-5', '6 7']");
    tune(&sandbox, &["towers", "better-towers"]);
    assert!(share_of_nodes(&sandbox, "towers", "better-towers.toml") < 0.5);
    assert!(bytes(&sandbox, "better-towers.toml") <= bytes(&sandbox, "towers.toml"));
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn a_board_that_is_too_hard_is_predicted() {
    let sandbox = Sandbox::new();
    sandbox.build("p", &Tiles::blank_first(6, 6).spec("[[partition]]\ngroups = ['1 2']\n[tables]\ncost = 'all'"));
    let tuned = tune(&sandbox, &["p", "--size=300kB", "--work=1"]);
    assert!(tuned["basis"] == "predicted" && tuned["ratio"].as_f64().unwrap() < 0.5, "{tuned}");
}

#[test]
fn where_nothing_is_better_or_possible_it_says_so() {
    let sandbox = Sandbox::new();
    let whole = Tiles::blank_first(3, 2).spec("[[partition]]\ngroups = ['1-5'] # all of them");
    sandbox.build("whole", &whole);
    let run = sandbox.run(&["tune", "whole", "--for=NODES", "--work=5"]).ok();
    assert!(run.stderr.contains("none was surely better than whole"), "{}", run.stderr);
    assert_eq!(run.text(), whole);
    assert_eq!(
        sandbox.json(&["tune", "whole", "--time-limit=0"])[0]["tried"].as_u64().map(|tried| tried < 50),
        Some(true)
    );

    sandbox.run(&["tune", "whole", "--size=1kB"]).fails(2, &["no groups were found that fit"]);
    sandbox.run(&["tune", "whole", "whole.toml"]).fails(2, &["there already"]);
    sandbox.run(&["tune", "whole", "nowhere/better.toml"]).fails(2, &["no folder nowhere"]);
    sandbox.json(&["build", "cover-random-150"]);
    sandbox.run(&["tune", "cover-random-150"]).fails(2, &["no groups to choose"]);
}
