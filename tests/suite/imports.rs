//! Other tools' definitions of puzzles, and their files of positions.

use crate::support::{Sandbox, numbers};

/// Three corners, of which two are alike, and a dial whose twist does not matter.
const TWS: &str = "Name Small\nSet C 3 3\nSet DIAL 1 4\n\nSolved\nC\n1 2 2\n0 0 0\nDIAL\n1\n?\nEnd\n\n\
    Move A\nC\n2 1 3\n1 0 0\nDIAL\n1\n1\nEnd\n\nMove B\nC\n1 3 2\nEnd\n";

/// The same, where a twist is listed at the place that is reached.
const KPUZZLE: &str = r#"{
  "name": "Small",
  "orbits": [{"orbitName": "C", "numPieces": 3, "numOrientations": 3},
             {"orbitName": "DIAL", "numPieces": 1, "numOrientations": 4}],
  "defaultPattern": {"C": {"pieces": [0, 1, 1], "orientation": [0, 0, 0]},
                     "DIAL": {"pieces": [0], "orientation": [0], "orientationMod": [1]}},
  "moves": {
    "A": {"C": {"permutation": [1, 0, 2], "orientationDelta": [0, 1, 0]},
          "DIAL": {"permutation": [0], "orientationDelta": [1]}},
    "B": {"C": {"permutation": [0, 2, 1], "orientationDelta": [0, 0, 0]},
          "DIAL": {"permutation": [0], "orientationDelta": [0]}}
  }
}"#;

fn import(sandbox: &Sandbox, definition: impl AsRef<[u8]>, flags: &[&str]) -> serde_json::Value {
    sandbox.write("definition.txt", definition);
    sandbox.build("p", &sandbox.run(&[&["new", "definition.txt"], flags].concat()).ok().text())
}

#[test]
fn both_forms_of_a_definition_give_one_table_however_they_are_saved() {
    let sandbox = Sandbox::new();
    import(&sandbox, TWS, &[]);
    let table = sandbox.tables("p").remove(0);
    assert_eq!(numbers(&table["histogram"]).iter().sum::<u64>(), 3 * 27);
    let windows: Vec<u8> =
        format!("\u{feff}{TWS}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for definition in [KPUZZLE.into(), windows, TWS.replace("Move", "MOVE").replace(' ', "\t").into()] {
        import(&sandbox, definition, &[]);
        assert_eq!(sandbox.tables("p")[0]["id"], table["id"]);
    }
}

#[test]
fn positions_are_read_in_those_tools_forms() {
    let sandbox = Sandbox::new();
    import(&sandbox, TWS, &[]);
    let pieces = sandbox.feed(&["solve", "p", "--json"], "C: 2 1+1 2").ok().objects().remove(0);
    assert_eq!(pieces["length"], 1);
    for text in [
        "ScrambleAlg one\n  A\nEnd\n",
        "Scramble one\nC\n2 1 2\n0 1 0\nEnd\n",
        r#"{"C": {"pieces": [1, 0, 1], "orientation": [0, 1, 0]}}"#,
    ] {
        assert_eq!(sandbox.feed(&["solve", "p", "--json"], text).ok().objects()[0]["moves"], pieces["moves"], "{text}");
    }
    sandbox.feed(&["solve", "p"], "Scramble one\nD\n2 1 2\nEnd\n").fails(2, &["line 2", "D"]);
}

#[test]
fn a_pattern_makes_the_goal_partial() {
    let sandbox = Sandbox::new();
    sandbox
        .write("goal.json", r#"{"C": {"pieces": [0, 1, 1], "orientation": [0, 0, 0], "orientationMod": [0, 1, 1]}}"#);
    import(&sandbox, KPUZZLE, &["--goal", "goal.json"]);
    assert_eq!(sandbox.tables("p")[0]["states"], 9);
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    let sandbox = Sandbox::new();
    for (definition, words) in [
        (format!("{TWS}Illegal C 1 2\n"), ["`Illegal`", "bandages"]),
        (format!("{TWS}ForbiddenPairs\nA B\nEnd\n"), ["`ForbiddenPairs`", "forbids moves"]),
        (format!("{TWS}Colour red\n"), ["line 27", "Colour red"]),
        (TWS.replace("1 3 2", "1 3 3"), ["line 24", "C"]),
        (KPUZZLE.replace(r#""name": "Small""#, r#""bandages": [[0, 1]]"#), ["line 2", "bandages"]),
    ] {
        sandbox.write("bad.txt", definition);
        sandbox.run(&["new", "bad.txt", "out.toml"]).fails(2, &words);
        assert!(!sandbox.path("out.toml").exists());
    }
}
