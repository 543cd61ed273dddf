//! The files of CayleyPy's and Santa's contests, which lie outside the project, and the replay of their answers.

use std::collections::BTreeMap;
use std::process::Command;

use super::{ROOT, Run, Sandbox, shared};

/// The count of moves for each id.
pub type Lengths = BTreeMap<String, u64>;

pub fn file(name: &str) -> String {
    shared("data/generators").join(name).to_str().unwrap().to_owned()
}

/// Runs `tests/reference/replay.py` in a sandbox. Every answer must be right.
pub fn replay(sandbox: &Sandbox, arguments: &[&str]) -> Lengths {
    let mut script = Command::new("python3");
    script.arg(format!("{ROOT}/tests/reference/replay.py")).args(arguments).current_dir(sandbox.path("."));
    lengths(Run::of(&mut script, b"").ok().text().lines())
}

/// The lengths of a competitor's solutions, for Santa's rows that have no wildcards.
pub fn known_lengths() -> Lengths {
    let text = |name| std::fs::read_to_string(file(name)).unwrap();
    let mut known = lengths(text("santa-known.tsv").lines().skip(1));
    for row in text("santa-puzzles.csv").lines().filter(|row| !row.ends_with(",0")) {
        known.remove(row.split(',').next().unwrap());
    }
    known
}

fn lengths<'a>(lines: impl Iterator<Item = &'a str>) -> Lengths {
    let mut lengths = Lengths::new();
    for line in lines {
        let (id, length) = line.split_once('\t').unwrap();
        lengths.insert(id.to_owned(), length.parse().unwrap());
    }
    lengths
}
