//! Tries every partition of a small board, to know which is the best.

use pdbforge::solve::{Effort, tiles::Guide};
use pdbforge::{Builder, Spec};
use rayon::prelude::*;

use super::tiles::{Tiles, all_partitions};

/// The text of each spec with one partition whose tables take at most so many bytes.
pub fn specs_within(tiles: &Tiles, bytes: u64) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let reflect = tiles.width == tiles.height;
    let mut texts = Vec::new();
    for groups in all_partitions(tiles.goal.len() as u8 - 1) {
        for tables in ["blank = 'compressed'", "blank = 'region'\nencoding = 'bit'"] {
            let text =
                tiles.spec(&format!("[[partition]]\ngroups = {groups:?}\nreflect = {reflect}\n[tables]\n{tables}"));
            let plan = Builder::new().plan(folder.path(), &[Spec::parse("p", &text).unwrap()]).unwrap();
            if plan.databases[0].disk_bytes <= bytes {
                texts.push(text);
            }
        }
    }
    texts
}

/// The nodes that solving some boards expands.
pub fn nodes(spec: &str, boards: &[(Vec<u8>, u64)]) -> u64 {
    let database = Builder::new().build_in_memory(&Spec::parse("p", spec).unwrap()).unwrap();
    let heuristic = database.tiles().unwrap();
    let expanded = |(tiles, _): &(Vec<u8>, u64)| {
        Guide::Database(heuristic).solve(&heuristic.puzzle().board(tiles).unwrap(), &Effort::new(1)).expanded
    };
    boards.par_iter().map(expanded).sum()
}
