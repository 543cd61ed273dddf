use crate::support::Sandbox;
use crate::support::hanoi::{replay, spec, split};
use crate::{count, heading, mean, row};

/// A heuristic, and the paper's h(s), mean, nodes expanded and seconds.
type Row = (&'static str, [&'static str; 4]);

fn table(disks: usize, rows: &[Row], plain_too: bool) {
    let (sandbox, start) = (Sandbox::new(), "1".repeat(disks));
    heading(&[
        "Heuristic",
        "h(s)",
        "Paper's",
        "Mean h",
        "Paper's",
        "Expanded, plain",
        "Paper's",
        "Expanded, tuned",
        "Seconds, tuned",
        "Paper's",
    ]);
    for (name, [h, average, expanded, seconds]) in rows {
        let largest = name.split([' ', '-']).nth(1).unwrap().parse().unwrap_or(1);
        let dynamic = spec(4, disks, &format!("[dynamic]\nsizes = [{largest}, {}]", disks - largest));
        sandbox.build(
            "h",
            &if name.starts_with("Dynamic") { dynamic } else { split(4, disks, largest.max(disks / 2 + 1), "") },
        );
        let baseline: &[&str] = if largest == 1 { &["--baseline", "infinite-peg"] } else { &[] };
        let solve = |flags: &[&str]| {
            let result = sandbox.feed(&[&["solve", "h", "--json"], baseline, flags].concat(), &start).ok().objects();
            replay(4, &start, &result[0]);
            result
        };
        let (tuned, our_average) =
            (solve(&[]), mean(&sandbox.json(&[&["compare", "h"], baseline].concat())[..1], "mean"));
        let plain = if plain_too { count(mean(&solve(&["--plain"]), "expanded")) } else { String::new() };
        let our_seconds = format!("{:.2}", mean(&tuned, "seconds"));
        row(&[
            name,
            &tuned[0]["h"],
            h,
            &format!("{our_average:.2}"),
            average,
            &plain,
            expanded,
            &count(mean(&tuned, "expanded")),
            &our_seconds,
            seconds,
        ]);
    }
}

pub fn table_4() {
    let rows = [
        ("Infinite peg", ["29", "26.37", "371,556,049", "1,198"]),
        ("Static 12-3", ["86", "62.63", "9,212,163", "32"]),
        ("Static 13-2", ["100", "74.23", "2,205,206", "7"]),
        ("Static 14-1", ["114", "87.79", "158,639", "2"]),
        ("Dynamic 14-1", ["114", "95.52", "122,128", "2"]),
    ];
    table(15, &rows, true);
}

pub fn table_5() {
    let rows = [
        ("Static 13-3", ["102", "75.78", "65,472,582", "221"]),
        ("Static 14-2", ["114", "89.10", "17,737,145", "65"]),
        ("Dynamic 14-2", ["114", "95.52", "6,242,949", "96"]),
    ];
    table(16, &rows, true);
}

pub fn seventeen_disks() {
    table(17, &[("Dynamic 14-3", ["", "", "101,052,900", "7,200"])], false);
}
