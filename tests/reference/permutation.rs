use crate::support::permutation::{Plain, scramble};
use crate::support::{Sandbox, joined, numbers, rng};
use crate::{counts, rows};

#[test]
fn every_table_has_its_histogram_and_scrambles_are_solved() {
    let sandbox = Sandbox::new();
    let rows = rows("reference/permutation-histograms.tsv");
    // The file has other puzzles' rows too.
    let check = |puzzle: &str, pattern: &str, table: &serde_json::Value| {
        let row = rows.iter().find(|row| row["puzzle"] == puzzle && row["pattern"] == pattern).unwrap();
        assert_eq!(table["entries"].to_string(), row["entries"]);
        assert_eq!(numbers(&table["histogram"]), counts(&row["histogram"]), "{puzzle}: {pattern}");
    };
    sandbox.json(&["build", "rubik-korf"]);
    let tables = sandbox.tables("rubik-korf");
    for (number, pattern) in ["8 corners", "edges UR UF UL UB DR DF", "edges DL DB FR FL BL BR"].iter().enumerate() {
        check("Rubik's Cube, 18 face turns", pattern, &tables[number]);
    }
    for (count, ways, puzzle) in
        [(5, 1, "5 pancakes"), (8, 1, "8 pancakes"), (11, 1, "11 pancakes"), (6, 2, "6 burnt pancakes")]
    {
        sandbox.build("pancakes", &Plain::pancakes(count, ways).spec(&[&Vec::from_iter(0..count)]));
        check(puzzle, "all", &sandbox.tables("pancakes")[0]);
    }
    let scramble = scramble(12, &mut rng(1));
    let moves = sandbox.feed(&["solve", "rubik-korf", "--json"], &scramble).ok().objects().remove(0)["moves"].clone();
    let solved =
        format!("{scramble} {}", joined(moves.as_array().unwrap().iter().map(|name| name.as_str().unwrap()), " "));
    assert!(moves.as_array().unwrap().len() <= 12 && sandbox.numbers(&["lookup", "rubik-korf"], solved, "h") == [0]);
}
