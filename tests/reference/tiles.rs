use std::collections::HashMap;
use std::fs;

use crate::support::tiles::{Tiles, lines, published};
use crate::support::{Sandbox, numbers, shared, shipped};
use crate::{counts, rows};

/// The spec of a reference row's pattern, with these lines under `[tables]`.
fn spec(row: &HashMap<String, String>, tables: &str) -> String {
    let (width, height) = row["board"].split_once('x').unwrap();
    let goal = if row["goal"].contains(',') { format!("[{}]", row["goal"]) } else { format!("{:?}", row["goal"]) };
    let problem = format!("[problem]\nkind = \"tiles\"\nwidth = {width}\nheight = {height}\ngoal = {goal}");
    format!("{problem}\n[[partition]]\ngroups = [[{}]]\n[tables]\n{tables}", row["pattern"])
}

/// A table of over 40 million entries gets one encoding, in turn, unless `EVERY_ENCODING` is set.
#[test]
fn every_table_has_its_hash() {
    let rows = rows("reference/tables.tsv").into_iter().filter(|row| row["kind"] == "tiles");
    for (number, row) in rows.enumerate() {
        let (sandbox, additive, entries) =
            (Sandbox::new(), row["cost"] == "pattern", row["entries"].parse::<u64>().unwrap());
        let blanks: &[&str] = if row["blank"] == "cell" && additive { &["cell", "region"] } else { &[&row["blank"]] };
        let nibble = (additive || row["max"].parse::<u32>().unwrap() < 15).then_some("nibble");
        let bit = (row["blank"] == "cell" && entries < 100_000_000).then_some("bit");
        let mut encodings = Vec::from_iter([nibble, Some("byte"), Some("word"), bit].into_iter().flatten());
        if entries > 600_000_000 || entries > 40_000_000 && std::env::var_os("EVERY_ENCODING").is_none() {
            encodings = vec![encodings[if entries > 200_000_000 { 0 } else { number % encodings.len() }]];
        }
        for (blank, encoding) in
            blanks.iter().flat_map(|blank| encodings.iter().map(move |encoding| (*blank, *encoding)))
        {
            let spec = spec(&row, &format!("blank = {blank:?}\ncost = {:?}\nencoding = {encoding:?}", row["cost"]));
            sandbox.build("row", &spec);
            assert_eq!(sandbox.export_hash("row", 0, encoding == "word"), row["sha256"], "{spec}");
            assert!(
                blank == "region" || numbers(&sandbox.tables("row")[0]["histogram"]) == counts(&row["histogram"]),
                "{spec}"
            );
        }
    }
}

fn korf_column(column: &str) -> Vec<u64> {
    rows("reference/korf100-heuristics.tsv").iter().map(|row| row[column].parse().unwrap()).collect()
}

#[test]
fn each_static_partition_has_its_values_on_korfs_boards_and_solves_them_optimally() {
    let (sandbox, file, boards) =
        (Sandbox::new(), fs::read(shared("data/tiles/korf100.txt")).unwrap(), published("korf100").unwrap());
    for partition in ["5-5-5", "6-6-3", "7-8"] {
        let reflected = fs::read_to_string(shipped(&format!("fifteen-{partition}"))).unwrap();
        for (column, spec) in [
            (partition.to_owned(), reflected.replace("reflect = true", "")),
            (format!("{partition}-reflect"), reflected),
        ] {
            sandbox.build("h", &spec);
            assert_eq!(sandbox.numbers(&["lookup", "h"], &file, "h"), korf_column(&column), "{column}");
            let results = sandbox.feed(&["solve", "h", "--json"], &file).ok().objects();
            assert_eq!(results.len(), 100);
            for ((board, length), result) in boards.iter().zip(results) {
                assert_eq!(result["length"], *length);
                Tiles::blank_first(4, 4).replay(board, &result);
            }
        }
    }
}

#[test]
fn every_other_column_of_korfs_boards_is_matched() {
    let (sandbox, file) = (Sandbox::new(), fs::read(shared("data/tiles/korf100.txt")).unwrap());
    for baseline in ["manhattan", "linear-conflict"] {
        assert_eq!(
            sandbox.numbers(&["lookup", &shipped("fifteen-7-8"), "--baseline", baseline], &file, "h"),
            korf_column(baseline)
        );
    }
    assert!(!sandbox.store().exists(), "a baseline needs no table");
    for (combine, blank) in
        [("matching", "compressed"), ("cover", "compressed"), ("matching", "cell"), ("cover", "cell")]
    {
        for group in 2..=4 {
            sandbox.build(
                "h",
                &Tiles::blank_first(4, 4)
                    .spec(&format!("[dynamic]\ngroup = {group}\ncombine = {combine:?}\n[tables]\nblank = {blank:?}")),
            );
            let column = format!("{combine}-{group}-{blank}");
            assert_eq!(sandbox.numbers(&["lookup", "h"], &file, "h"), korf_column(&column), "{column}");
        }
    }
}

#[test]
fn six_tile_region_tables_have_the_published_histograms() {
    let rows: Vec<_> =
        rows("reference/region-histograms.tsv").into_iter().filter(|row| row["entries"] == "181008000").collect();
    assert_eq!(rows.len(), 2);
    for row in rows {
        let sandbox = Sandbox::new();
        sandbox.build("row", &spec(&row, "blank = \"region\""));
        let table = sandbox.tables("row").remove(0);
        assert_eq!(
            (numbers(&table["histogram"]), table["entries"].to_string()),
            (counts(&row["histogram"]), row["entries"].clone())
        );
    }
}

#[test]
fn the_thirty_five_puzzles_static_mean_is_the_papers() {
    let sandbox = Sandbox::new();
    let boards = sandbox.run(&["random", &shipped("thirty-five-7x5"), "--count", "1000000", "--seed", "1"]).ok().stdout;
    let mean = sandbox.numbers(&["lookup", &shipped("thirty-five-7x5")], boards, "h").iter().sum::<u64>() as f64 / 1e6;
    assert!((mean - 139.82).abs() < 0.05, "{mean}");
}

#[test]
fn published_files_are_read_as_they_are() {
    let sandbox = Sandbox::new();
    let antipodes = fs::read(shared("data/tiles/antipodes80.txt")).unwrap();
    assert_eq!(sandbox.numbers(&["solve", &shipped("fifteen-blank-last-7-8")], antipodes, "length"), [80; 17]);
    let fifty = fs::read(shared("data/tiles/korf-felner50.txt")).unwrap();
    assert_eq!(
        sandbox.numbers(&["lookup", &shipped("twenty-four-triples")], fifty, "line"),
        (3..53).collect::<Vec<_>>()
    );

    sandbox.build("eight", &Tiles::blank_last(3, 3).spec("[dynamic]\ngroup = 3"));
    let forms = crate::support::files(&shared("data/board-forms"));
    assert!(forms.len() >= 14);
    for form in forms {
        assert_eq!(sandbox.numbers(&["solve", "eight", form.to_str().unwrap()], "", "length"), [31, 6], "{form:?}");
    }
}

#[test]
fn a_long_search_mentions_the_fast_one_once() {
    let sandbox = Sandbox::new();
    let boards = published("korf-felner50").unwrap();
    let spec = shipped("twenty-four-6-6-6-6");
    let arguments = ["solve", &spec, "--baseline=manhattan", "--time-limit=6", "--threads=1"];
    let run = sandbox.feed(&arguments, lines(boards[..2].iter().map(|(board, _)| board))).fails(1, &["time limit"]);
    assert_eq!(run.stderr.matches("--fast").count(), 1);
}
