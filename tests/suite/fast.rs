//! `solve --fast`: always a solution, a true bound, and no claim without a proof.

use serde_json::Value;

use crate::support::permutation::{Plain, scramble};
use crate::support::tiles::{Tiles, lines};
use crate::support::{Run, Sandbox, joined, rng, shipped};

fn figures(result: &Value) -> [u64; 2] {
    assert_eq!(result["optimal"], result["length"] == result["lower_bound"]);
    ["lower_bound", "length"].map(|field| result[field].as_u64().unwrap())
}

#[test]
fn every_size_of_board_is_solved_even_with_no_time_at_all() {
    let sandbox = Sandbox::new();
    let mut rng = rng(3);
    for (width, height) in (2..=8).flat_map(|width| (2..=8).map(move |height| (width, height))) {
        let tiles = Tiles::with_any_goal(width, height, &mut rng);
        sandbox.write("p.toml", tiles.spec("[[partition]]\ngroups = ['1']"));
        let boards = Vec::from_iter((0..10).map(|_| tiles.scrambled(3001, &mut rng)));
        let arguments = ["solve", "p.toml", "--json", "--fast", "--baseline=manhattan", "--time-limit=0"];
        let results = sandbox.feed(&arguments, lines(&boards)).ok().objects();
        assert_eq!(results.len(), boards.len());
        for (board, result) in boards.iter().zip(results) {
            tiles.replay(board, &result);
            assert!(figures(&result).is_sorted());
        }
    }
}

#[test]
fn a_beam_is_near_the_optimum_and_the_same_everywhere_and_time_brings_a_proof() {
    let sandbox = Sandbox::new();
    let mut rng = rng(4);
    let tiles = Tiles::blank_first(4, 4);
    sandbox.build("p", &tiles.spec("[[partition]]\ngroups = ['1 4 5', '2 3 6 7', '8 9 12 13', '10 11 14 15']"));
    let boards = Vec::from_iter((0..6).map(|_| tiles.scrambled(1000, &mut rng)));
    let solve = |kernel: &str, flags: &[&str]| {
        let mut command = sandbox.command(&[&["solve", "p", "--json"], flags].concat());
        Run::of(command.env("PDBFORGE_KERNEL", kernel), lines(&boards).as_bytes()).ok().objects()
    };
    let fastest = pdbforge_loader::Kernel::fastest().name();
    let optimal = solve(fastest, &[]);
    let fast = solve(fastest, &["--fast"]);
    let portable = solve("portable", &["--fast", "--threads=1"]);
    let proved = solve(fastest, &["--fast", "--time-limit=1h"]);
    assert!(fast.iter().any(|result| result["optimal"] == false));
    for (at, board) in boards.iter().enumerate() {
        let [_, least] = figures(&optimal[at]);
        let [bound, length] = figures(&fast[at]);
        tiles.replay(board, &fast[at]);
        assert!(bound <= least && (least..=least + 4).contains(&length), "{}", fast[at]);
        assert_eq!((figures(&portable[at]), &portable[at]["moves"]), ([bound, length], &fast[at]["moves"]));
        assert_eq!(figures(&proved[at]), [least; 2]);
        tiles.replay(board, &proved[at]);
    }
}

#[test]
fn a_cube_is_solved_in_stages_in_either_metric_and_to_any_goal() {
    let sandbox = Sandbox::new();
    let mut rng = rng(5);
    let scrambles = Vec::from_iter((0..4).map(|_| scramble(40, &mut rng)));
    for (name, longest) in [("rubik", 22), ("rubik-quarter-turn", 34)] {
        let spec = std::fs::read_to_string(shipped(name)).unwrap();
        let (puzzle, _) = spec.split_once("[tables]").unwrap();
        let stages = &spec[spec.find("[[stage]]").unwrap()..];
        sandbox.build("cube", &format!("{puzzle}[[partition]]\ngroups = [{{ corners = 'URF-UBR' }}]\n{stages}"));
        let database = sandbox.open("cube");
        let cube = database.permutation().unwrap().puzzle();
        let quarter_turns = |text: &str| cube.scrambled(&text.replace('2', "^2")).unwrap();
        for goal in ["R R'", "R U F2"] {
            let solve = |threads| {
                let arguments = ["solve", "cube", "--json", "--fast", "--goal", goal, threads];
                sandbox.feed(&arguments, scrambles.join("\n")).ok().objects()
            };
            let again = solve("--threads=1");
            for ((scramble, result), again) in scrambles.iter().zip(solve("--threads=2")).zip(again) {
                let moves = joined(result["moves"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()), " ");
                assert_eq!(quarter_turns(&format!("{scramble} {moves}")), quarter_turns(goal));
                let [bound, length] = figures(&result);
                assert!(bound < length && length <= longest, "{result}");
                assert_eq!((figures(&again), &again["moves"]), ([bound, length], &result["moves"]));
            }
        }
    }
}

#[test]
fn a_small_puzzle_needs_no_stages_and_hanoi_is_refused() {
    let sandbox = Sandbox::new();
    for name in ["pancakes-12", "topspin-12-4", "pocket-cube", "skewb", "pyraminx"] {
        sandbox.json(&["build", name]);
        let states = sandbox.run(&["random", name, "--count=3", "--seed=1"]).ok().text();
        let results = sandbox.feed(&["solve", name, "--json", "--fast"], states).ok().objects();
        assert_eq!(Vec::from_iter(results.iter().map(|result| &result["optimal"])), [true; 3], "{name}");
    }
    sandbox.build("towers", "[problem]\nkind = 'hanoi'\npegs = 4\ndisks = 5\n[dynamic]\nsizes = [4, 1]");
    sandbox.feed(&["solve", "towers", "--fast"], "11111").fails(2, &["only tiles, permutation puzzles and rules"]);
}

#[test]
fn stages_may_be_many_and_bad_ones_are_refused() {
    let sandbox = Sandbox::new();
    let stack = Plain::pancakes(14, 1).spec(&[&[0, 1]]);
    let flips = |highest: usize| joined((0..highest - 1).map(|number| format!("m{number}")), " ");
    let last = |highest: usize| format!("[[stage]]\nmoves = '{}'\ngroups = ['1-4']\n", flips(highest));
    let first =
        format!("[[stage]]\ngoal = '11-14'\n[[stage]]\ngoal = '7-14'\nmoves = '{}'\ngroups = ['7-10']\n", flips(10));
    sandbox.build("stack", &format!("{stack}{first}{}", last(6)));
    let states = sandbox.run(&["random", "stack", "--count=3", "--seed=2"]).ok().text();
    let lengths = sandbox.numbers(&["solve", "stack", "--fast"], &states, "length");
    assert!(lengths.len() == 3 && lengths.iter().all(|length| (10..=20).contains(length)), "{lengths:?}");

    sandbox.build("stack", &format!("{stack}[[stage]]\ngoal = '14'\n{}", last(4)));
    sandbox.feed(&["solve", "stack", "--fast"], &states).fails(2, &["do not fit together"]);
    sandbox.refuses(&format!("{stack}[[stage]]\ngoal = '14'"), &["takes no `goal`"]);
    sandbox.refuses(&format!("{stack}[[stage]]\n[[stage]]"), &["needs `goal`"]);
    sandbox.refuses(&format!("{stack}[[stage]]\nmoves = 'm1 R'"), &["\"R\" is no move"]);
    sandbox.refuses(&format!("{stack}[[stage]]\ngoal = '14'\ngroups = []\n[[stage]]"), &["1 to 255 groups"]);
}
