use crate::support::tiles::{Tiles, lines, published};
use crate::support::{Sandbox, shipped};
use crate::{count, heading, mean, row};

pub fn table_1() {
    let sandbox = Sandbox::new();
    let boards = sandbox.run(&["random", &shipped("fifteen-7-8"), "--count", "1000", "--seed", "1"]).ok().text();
    let dynamic = |combine: &str, group: u8| {
        let spec = format!("[dynamic]\ngroup = {group}\ncombine = {combine:?}\n[tables]\nblank = \"cell\"");
        sandbox.build(&format!("{combine}-{group}"), &Tiles::blank_first(4, 4).spec(&spec));
        vec![format!("{combine}-{group}")]
    };
    let baseline = |name: &str| vec![shipped("fifteen-7-8"), format!("--baseline={name}")];
    heading(&["Heuristic", "Value", "Paper's", "Boards solved", "Nodes", "Paper's", "Seconds", "Paper's"]);
    for (name, heuristic, solved, value, nodes, seconds) in [
        ("Manhattan", baseline("manhattan"), 20, "36.940", "401,189,630", "53"),
        ("Linear conflict", baseline("linear-conflict"), 20, "38.788", "40,224,625", "10"),
        ("Matching, pairs", dynamic("matching", 2), 100, "39.411", "21,211,091", "13"),
        ("Matching, triples", dynamic("matching", 3), 100, "41.801", "2,877,328", "8"),
        ("Cover, pairs", dynamic("cover", 2), 100, "40.432", "9,983,886", "10"),
        ("Cover, triples", dynamic("cover", 3), 100, "42.792", "707,476", "5"),
        ("Cover, quadruples", dynamic("cover", 4), 100, "43.990", "110,394", "9"),
        ("Static 5-5-5", vec![shipped("fifteen-5-5-5")], 1000, "41.560", "3,090,405", "0.540"),
        ("Static 6-6-3", vec![shipped("fifteen-6-6-3")], 1000, "42.924", "617,555", "0.163"),
        ("Static 7-8", vec![shipped("fifteen-7-8")], 1000, "45.630", "36,710", "0.028"),
    ] {
        let run = |command: &[&str], count| {
            let arguments: Vec<&str> = command.iter().copied().chain(heuristic.iter().map(String::as_str)).collect();
            sandbox.feed(&arguments, boards.split_inclusive('\n').take(count).collect::<String>()).ok().objects()
        };
        let (values, results) = (run(&["lookup", "--json"], 1000), run(&["solve", "--json", "--plain"], solved));
        let (our_value, our_seconds) =
            (format!("{:.3}", mean(&values, "h")), format!("{:.3}", mean(&results, "seconds")));
        row(&[&name, &our_value, &value, &solved, &count(mean(&results, "generated")), &nodes, &our_seconds, &seconds]);
    }
}

/// The boards that take up to ten minutes.
pub fn table_2() {
    let Some(boards) = published("korf-felner50") else { return println!("The published boards are not at hand.") };
    let sandbox = Sandbox::new();
    heading(&["Heuristic", "Board", "Length", "Nodes", "Paper's", "Seconds", "Paper's"]);
    for (number, name, nodes, seconds) in [
        (1, "twenty-four-triples", "306,958,148", "1,757"),
        (1, "twenty-four-6-6-6-6", "2,031,102,635", "1,446"),
        (4, "twenty-four-6-6-6-6", "10,991,471,966", "7,809"),
        (5, "twenty-four-triples", "715,535,336", "3,922"),
        (5, "twenty-four-6-6-6-6", "2,899,007,625", "2,024"),
    ] {
        let (board, length) = &boards[number - 1];
        let result = sandbox.feed(&["solve", &shipped(name), "--json", "--plain"], lines([board])).ok().objects();
        assert_eq!(result[0]["length"], *length);
        let [our_nodes, our_seconds] = ["generated", "seconds"].map(|field| count(mean(&result, field)));
        row(&[&name, &number, length, &our_nodes, &nodes, &our_seconds, &seconds]);
    }
}

pub fn table_3() {
    let (fixed, dynamic) = (shipped("thirty-five-7x5"), shipped("thirty-five-triples"));
    let ours = Sandbox::new().json(&["compare", &fixed, &dynamic, "--baseline", "manhattan", "--samples", "1000000"]);
    let papers = [
        ["Manhattan", "135.02", "31,000", "987.5"],
        ["Static", "139.82", "11.5", "1.8"],
        ["Dynamic", "142.66", "1", "1"],
    ];
    heading(&["Heuristic", "Value", "Paper's", "Relative nodes", "Paper's", "Relative time", "Paper's"]);
    for (number, [name, value, nodes, time]) in papers.into_iter().enumerate() {
        let of = |row: usize, field: &str| ours[row][field].as_f64().unwrap();
        let relative = |field| format!("{:.1}", of(number, field) / of(2, field));
        let our_nodes =
            format!("{} ± {:.0}%", relative("nodes"), 100.0 * of(number, "nodes_error") / of(number, "nodes"));
        row(&[&name, &format!("{:.2}", of(number, "mean")), &value, &our_nodes, &nodes, &relative("seconds"), &time]);
    }
}
