use crate::support::permutation::{Plain, scramble};
use crate::support::{Sandbox, joined, numbers, rng};
use crate::{counts, rows};

#[test]
fn every_table_has_its_histogram_and_scrambles_are_solved() {
    let (sandbox, rows) = (Sandbox::new(), rows("reference/permutation-histograms.tsv"));
    sandbox.json(&["build", "rubik-korf"]);
    let mut tables = sandbox.tables("rubik-korf");
    for (count, ways) in [(5, 1), (8, 1), (11, 1), (6, 2)] {
        sandbox.build("pancakes", &Plain::pancakes(count, ways).spec(&[&Vec::from_iter(0..count)]));
        tables.extend(sandbox.tables("pancakes"));
    }
    assert_eq!(rows.len(), tables.len());
    for (row, table) in rows.iter().zip(tables) {
        assert_eq!(
            (table["entries"].to_string(), numbers(&table["histogram"])),
            (row["entries"].clone(), counts(&row["histogram"]))
        );
    }
    let scramble = scramble(12, &mut rng(1));
    let moves = sandbox.feed(&["solve", "rubik-korf", "--json"], &scramble).ok().objects().remove(0)["moves"].clone();
    let solved =
        format!("{scramble} {}", joined(moves.as_array().unwrap().iter().map(|name| name.as_str().unwrap()), " "));
    assert!(moves.as_array().unwrap().len() <= 12 && sandbox.numbers(&["lookup", "rubik-korf"], solved, "h") == [0]);
}
