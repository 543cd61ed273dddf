//! The spaces of the published counts by distance.

use super::permutation::Plain;
use super::{Sandbox, shared};

pub struct Row {
    pub name: String,
    pub states: u64,
    pub counts: Vec<u64>,
}

/// There are none if the file is not at hand.
pub fn published() -> Vec<Row> {
    let text = std::fs::read_to_string(shared("reference/growth.tsv")).unwrap_or_default();
    let mut rows = Vec::new();
    for line in text.lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let counts = fields[3].split(' ').map(|count| count.parse().unwrap()).collect();
        rows.push(Row { name: fields[0].to_owned(), states: fields[2].parse().unwrap(), counts });
    }
    rows
}

impl Row {
    /// What `growth` takes for this space. Any spec is written to the sandbox.
    pub fn argument(&self, sandbox: &Sandbox) -> String {
        let count = |word: &str| word.trim_end_matches(':').parse::<u8>().unwrap();
        let spec = match self.name.split(' ').collect::<Vec<_>>()[..] {
            [file] => return shared(&format!("data/generators/{file}")).to_str().unwrap().to_owned(),
            [board, "tiles"] => return board.to_owned(),
            [board, "tiles,", "multi-tile"] => {
                let (width, height) = board.split_once('x').unwrap();
                format!(
                    "[problem]\nkind = 'tiles'\nwidth = {width}\nheight = {height}\ngoal = 'blank-last'\nmetric = 'multi-tile'"
                )
            }
            [pancakes, "pancakes"] => Plain::pancakes(count(pancakes), 1).spec(&[]),
            [pancakes, "burnt", "pancakes"] => Plain::pancakes(count(pancakes), 2).spec(&[]),
            ["LRX", "on", pieces] => Plain::ring(count(pieces), 2).spec(&[]),
            ["LRX", "on", zeros, "zeros,", ..] => Plain::ring(2 * count(zeros), 2).two_colours(),
            ["TopSpin", "on", pieces, ..] => Plain::ring(count(pieces), 4).spec(&[]),
            ["block", "interchanges", "on", pieces] => Plain::block_interchanges(count(pieces)).spec(&[]),
            _ => panic!("no space is known for {}", self.name),
        };
        sandbox.write("space.toml", spec);
        "space.toml".to_owned()
    }
}
