//! A solver that builds its own tables the first time that it runs, and only opens them after that.
//! The same call of `build` serves in a `build.rs`, with `OUT_DIR` for the store.
//!
//! `cargo run --release --example first_run -- artifacts`

use pdbforge::solve::{Effort, tiles};
use pdbforge::{Builder, Database, Progress, Spec, TablePlan, Watcher};

const SPEC: &str = r#"
[problem]
kind = "tiles"
width = 4
height = 4
goal = "blank-last"

[[partition]]
groups = ["1,2,5,6,9,13", "3,4,7,8,11,12", "10,14,15"]
reflect = true
"#;

/// Says which table is being built, and ignores its progress.
struct Announcer;

impl Progress for Announcer {}

impl Watcher for Announcer {
    fn table(&self, table: &TablePlan) -> Box<dyn Progress + '_> {
        eprintln!("building the table of {}, once", table.label);
        Box::new(Self)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let store = std::env::args().nth(1).ok_or("usage: first_run STORE")?;
    let spec = Spec::parse("first-run", SPEC)?;
    Builder::new().watcher(&Announcer).build(&store, &spec)?;

    let database = Database::open(&store, spec.name())?;
    let heuristic = database.tiles()?;
    let board = heuristic.puzzle().board(&[5, 1, 2, 4, 9, 6, 3, 8, 13, 10, 7, 11, 0, 14, 15, 12])?;
    let outcome = tiles::Guide::Database(heuristic).solve(&board, &Effort::new(1));
    let moves = outcome.moves.ok_or("a search with no limit ends in a solution")?;
    println!("{} moves: {moves:?}", moves.len());
    Ok(())
}
