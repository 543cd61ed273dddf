use std::collections::HashMap;
use std::fs;

use crate::support::tiles::{Tiles, published};
use crate::support::{Sandbox, numbers, shared, shipped};
use crate::{counts, rows};

/// The spec of a reference row's pattern, with these lines under `[tables]`.
fn spec(row: &HashMap<String, String>, tables: &str) -> String {
    let (width, height) = row["board"].split_once('x').unwrap();
    let goal = if row["goal"].contains(',') { format!("[{}]", row["goal"]) } else { format!("{:?}", row["goal"]) };
    let problem = format!("[problem]\nkind = \"tiles\"\nwidth = {width}\nheight = {height}\ngoal = {goal}");
    format!("{problem}\n[[partition]]\ngroups = [[{}]]\n[tables]\n{tables}", row["pattern"])
}

#[test]
fn every_table_of_up_to_600_million_entries_has_its_hash_in_every_encoding_that_holds_it() {
    let rows: Vec<_> = rows("reference/tables.tsv").into_iter().filter(|row| row["kind"] == "tiles").collect();
    let affordable: Vec<_> = rows.iter().filter(|row| row["entries"].parse::<u64>().unwrap() <= 600_000_000).collect();
    assert_eq!(affordable.len() + 1, rows.len());
    for row in affordable {
        let (sandbox, additive, large) = (Sandbox::new(), row["cost"] == "pattern", row["entries"].len() > 8);
        let blanks: &[&str] = if row["blank"] == "cell" && additive { &["cell", "region"] } else { &[&row["blank"]] };
        let nibble = (additive || row["max"].parse::<u32>().unwrap() < 15).then_some("nibble");
        let (bit, word) = ((row["blank"] == "cell" && !large).then_some("bit"), (additive || !large).then_some("word"));
        for blank in blanks {
            for encoding in [bit, nibble, Some("byte"), word].into_iter().flatten() {
                let spec = spec(row, &format!("blank = {blank:?}\ncost = {:?}\nencoding = {encoding:?}", row["cost"]));
                sandbox.build("row", &spec);
                assert_eq!(sandbox.export_hash("row", 0, encoding == "word"), row["sha256"], "{spec}");
                assert!(
                    *blank == "region" || numbers(&sandbox.tables("row")[0]["histogram"]) == counts(&row["histogram"]),
                    "{spec}"
                );
            }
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
