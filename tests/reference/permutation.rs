use rand::seq::IndexedRandom;

use crate::support::colours::black_and_white_lrx;
use crate::support::permutation::{Plain, scramble};
use crate::support::{Sandbox, files, joined, numbers, rng, shared};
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

fn histogram_of(puzzle: &str, pattern: &str) -> Vec<u64> {
    let rows = rows("reference/permutation-histograms.tsv");
    let row = rows.iter().find(|row| row["puzzle"].starts_with(puzzle) && row["pattern"].starts_with(pattern));
    counts(&row.unwrap()["histogram"])
}

#[test]
fn symmetric_tables_have_the_histograms_of_all_their_states() {
    let sandbox = Sandbox::new();
    let text = |name: &str| sandbox.run(&["specs", name]).ok().text();
    let with_group = |name: &str, group: &str| {
        format!("{}[[partition]]\ngroups = [{group}]", text(name).split("[[partition]]").next().unwrap())
    };
    let phase_one = "{ corners = { alike = 'all' }, edges = { alike = ['UR-DB', 'FR-BR'] } }";
    let quarter_turns = text("pocket-cube").replace(", powers = true", "");
    let quarter_turns = quarter_turns
        .replace("[[partition]]", "u = 'U^3'\nr = 'R^3'\nf = 'F^3'\n[tables]\nsymmetry = 'auto'\n[[partition]]");
    for (spec, puzzle, pattern) in [
        (with_group("rubik", phase_one), "Rubik's Cube", "Kociemba's phase 1"),
        (with_group("rubik", "{ corners = 'all' }"), "Rubik's Cube", "8 corners"),
        (quarter_turns, "2x2x2 cube", "all"),
        (text("skewb"), "Skewb", "all"),
        (text("pyraminx"), "Pyraminx", "all"),
    ] {
        sandbox.build("p", &spec);
        assert_eq!(numbers(&sandbox.tables("p")[0]["histogram"]), histogram_of(puzzle, pattern), "{puzzle}");
    }
}

fn sample(file: &str) -> String {
    shared(&format!("data/puzzles/{file}")).to_str().unwrap().to_owned()
}

/// Those that were cut short are of larger tables, and `make bench` checks them.
#[test]
fn imported_puzzles_have_their_histograms() {
    let sandbox = Sandbox::new();
    for row in rows("data/puzzles/histograms.tsv").iter().filter(|row| !row["histogram"].ends_with('…')) {
        sandbox.build("p", &sandbox.run(&["new", &sample(&row["file"])]).ok().text());
        assert_eq!(numbers(&sandbox.tables("p")[0]["histogram"]), counts(&row["histogram"]), "{}", row["file"]);
    }
}

#[test]
fn every_sample_imports_and_a_short_scramble_of_it_is_solved() {
    let sandbox = Sandbox::new();
    let mut rng = rng(2);
    let mut samples = files(&shared("data/puzzles"));
    samples
        .retain(|path| [".tws", ".def.json", ".kpuzzle.json"].iter().any(|end| path.to_str().unwrap().ends_with(end)));
    samples.sort();
    assert_eq!(samples.len(), 16);
    for path in samples {
        let name = path.file_name().unwrap().to_str().unwrap();
        sandbox.build(name, &sandbox.run(&["new", &sample(name), "--memory", "50MB"]).ok().text());
        let database = sandbox.open(name);
        let moves = database.permutation().unwrap().puzzle().moves();
        let scramble = joined((0..4).map(|_| moves.choose(&mut rng).unwrap()), " ");
        assert!(sandbox.numbers(&["solve", name], &scramble, "length")[0] <= 4, "{name}: {scramble}");
    }
    for (name, file) in [("3x3x3.tws", "tperm.scr"), ("3x3x3-Reid.def.json", "T-perm.scramble.json")] {
        assert_eq!(sandbox.json(&["solve", name, &sample(file)])[0]["length"], 11, "{file}");
    }
}

#[test]
fn published_cubes_have_their_lengths() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "rubik"]);
    for depth in [15, 16] {
        let cubes = std::fs::read(shared(&format!("data/cube/depth{depth}.txt"))).unwrap();
        assert_eq!(sandbox.numbers(&["solve", "rubik"], cubes, "length"), [depth; 20]);
    }
}

#[test]
fn lrx_on_13_black_and_13_white_pieces_has_its_growth() {
    let sandbox = Sandbox::new();
    let rows = rows("reference/growth.tsv");
    let row = rows.iter().find(|row| row["space"] == "LRX on 13 zeros, then 13 ones").unwrap();
    sandbox.build("p", &black_and_white_lrx(13, 13));
    assert_eq!(numbers(&sandbox.tables("p")[0]["histogram"]), counts(&row["counts from distance 0"]));
    sandbox.json(&["verify", "--deep", "p"]);
    let states = sandbox.run(&["random", "p", "--count=5", "--seed=1"]).ok().text();
    assert_eq!(sandbox.numbers(&["solve", "p"], &states, "length"), sandbox.numbers(&["lookup", "p"], &states, "h"));
}

#[test]
fn a_table_of_one_long_row_is_proved() {
    let sandbox = Sandbox::new();
    // Further moves make the levels large enough for the last ones to pull.
    let spec =
        black_and_white_lrx(11, 12).replace("[[partition]]", "Y = 'R X R X R R X'\nZ = 'Y L Y Y'\n[[partition]]");
    sandbox.build("p", &spec);
    assert_eq!(numbers(&sandbox.tables("p")[0]["histogram"]).iter().sum::<u64>(), 1_352_078);
    sandbox.json(&["verify", "--deep", "p"]);
}
