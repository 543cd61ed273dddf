//! Definitions of puzzles as cubing.js, twsearch and their users write them.

use std::fs;

use pdbforge_loader::permutation::Puzzle;
use pdbforge_solve::decode_text;
use pdbforge_solve::permutation::{Definition, read_definition};
use serde_json::{Value, json};

use crate::graph_formats::data;
use crate::support::{Sandbox, numbers};

fn path_of(name: &str) -> String {
    data("faults/definitions").join(name).to_str().unwrap().to_owned()
}

fn text_of(name: &str) -> String {
    decode_text(&fs::read(path_of(name)).unwrap()).unwrap()
}

fn read(name: &str) -> Definition {
    read_definition(&text_of(name), None).unwrap()
}

fn notation_of(puzzle: &Puzzle) -> Vec<&str> {
    puzzle.notation().iter().map(|(name, _)| name.as_str()).collect()
}

/// Three pieces of three orientations, and a move `R` that cycles them.
fn small_puzzle() -> Value {
    serde_json::from_str(&text_of("negative-delta.json")).unwrap()
}

/// The counts of states are the published ones for the Floppy Cube and the Ivy Cube, and 6! for Loopover.
#[test]
fn each_file_imports_as_its_puzzle_with_a_note_on_what_is_passed_over() {
    for (name, states, note) in [
        ("description-key.json", 3, Some("line 1: the key \"experimentalPuzzleDescription\" is passed over")),
        ("negative-delta.json", 3, None),
        ("unlisted-orbit.json", 3, Some("line 1: \"Q\" is passed over")),
        ("move-also-derived.json", 3, Some("line 1: the derived move \"R\" is passed over")),
        ("alias-of-rotation.tws", 24, None),
        ("floppy.def", 192, None),
        ("ivy.kpuzzle.json", 29_160, Some("line 4: the key \"author\" is passed over")),
        ("loopover.json", 720, None),
    ] {
        let sandbox = Sandbox::new();
        let run = sandbox.run(&["new", &path_of(name)]).ok();
        match note {
            Some(note) => assert!(run.stderr.contains(note), "{name}: {}", run.stderr),
            None => assert_eq!(run.stderr, "", "{name}"),
        }
        sandbox.build("p", &run.text());
        let histogram = numbers(&sandbox.tables("p")[0]["histogram"]);
        assert_eq!(histogram.iter().sum::<u64>(), states, "{name}");
    }
}

#[test]
fn a_twist_counts_modulo_the_orientations() {
    let mut definition = small_puzzle();
    let negative = read("negative-delta.json").puzzle;
    for twists in [[1, 2, 0], [4, -4, 300]] {
        definition["moves"]["R"]["P"]["orientationDelta"] = json!(twists);
        let puzzle = read_definition(&definition.to_string(), None).unwrap().puzzle;
        assert_eq!(puzzle.move_states(), negative.move_states());
    }
}

#[test]
fn a_move_wins_over_a_derived_one_of_its_name() {
    let mut definition = small_puzzle();
    definition["derivedMoves"] = json!({"R": "R2"});
    let puzzle = read_definition(&definition.to_string(), None).unwrap().puzzle;
    assert_eq!(puzzle.move_states(), read("negative-delta.json").puzzle.move_states());
}

#[test]
fn rotations_their_aliases_and_pauses_are_no_moves() {
    let puzzle = read("alias-of-rotation.tws").puzzle;
    assert_eq!(puzzle.moves(), ["a", "b", "c"]);
    assert_eq!(notation_of(&puzzle), ["y", "turn"]);

    let mut definition = small_puzzle();
    let turning = |permutation: [u8; 3]| json!({"P": {"permutation": permutation}});
    definition["moves"] = json!({"r": turning([1, 0, 2]), "rv": turning([1, 2, 0]), "rev": turning([2, 1, 0])});
    definition["derivedMoves"] = json!({"back": "rv'", "pin": ".", "l": "[rv: r]"});
    let sandbox = Sandbox::new();
    sandbox.write("p.json", definition.to_string());
    sandbox.build("p", &sandbox.run(&["new", "p.json"]).ok().text());
    let database = sandbox.open("p");
    let puzzle = database.permutation().unwrap().puzzle();
    assert_eq!(puzzle.moves()[..2], ["r", "rev"]);
    assert_eq!(notation_of(puzzle)[..3], ["rv", "back", "pin"]);
    assert_eq!(puzzle.scrambled("rv back pin").unwrap(), puzzle.goal());
}

#[test]
fn a_goal_may_have_an_orbit_that_the_puzzle_lacks() {
    let goal = json!({"P": {"pieces": [0, 0, 2]}, "Q": {"pieces": [0]}});
    let definition = read_definition(&text_of("negative-delta.json"), Some(&goal.to_string())).unwrap();
    assert!(!definition.puzzle.is_distinct());
    assert!(definition.notes[0].contains("in the goal, \"Q\" is passed over"), "{:?}", definition.notes);
}

#[test]
fn what_may_change_the_puzzle_is_refused_with_its_cause() {
    let misspelt_orbit = text_of("negative-delta.json").replace(r#""R":{"P""#, r#""R":{"PP""#);
    let with = |key: &str, value: Value| {
        let mut definition = small_puzzle();
        definition[key] = value;
        definition.to_string()
    };
    let large_orbits = (0..9).map(|at| json!({"orbitName": format!("O{at}"), "numPieces": 200, "numOrientations": 1}));
    let mut dials = "Set D 2 100\n".to_owned();
    for (name, twists) in [("a", "1 0"), ("b", "0 1"), ("c", "1 1")] {
        dials += &format!("Move {name}\nD\n1 2\n{twists}\nEnd\n");
    }
    for (text, cause) in [
        (misspelt_orbit, "PP: there is no such orbit"),
        (with("derivedMove", json!({"L": "R2"})), "\"derivedMove\" is not supported"),
        (with("startPieces", json!({})), "an early cubing.js"),
        (with("orbits", large_orbits.collect()), "1 to 1024 pieces"),
        (dials, "line 12: every power of a move is a move, and those of c go past the 256"),
    ] {
        let error = read_definition(&text, None).expect_err(&text).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

/// `x` swaps the places of two alike pieces, so it leaves the goal looking as it was, and no other state.
#[test]
fn a_rotation_acts_alike_in_a_scramble_and_after_one() {
    let text = "Set P 3 1\nSolved\nP\n1 1 2\nEnd\nMove R\nP\n2 3 1\nEnd\nMove x\nP\n2 1 3\nEnd\n";
    let puzzle = read_definition(text, None).unwrap().puzzle;
    let apply = |moves: &str, pieces: &[u8]| {
        let before = puzzle.state(pieces).unwrap();
        puzzle.pieces_of(&puzzle.composed(&before, &puzzle.scrambled(moves).unwrap()))
    };
    let goal = puzzle.pieces_of(&puzzle.goal());
    assert_eq!(apply("R", &goal), [0, 2, 0]);
    assert_eq!(apply("R x", &goal), [2, 0, 0]);
    assert_eq!(apply("x", &apply("R", &goal)), [2, 0, 0]);
}
