//! Holds the predictor of Table 3 to the nodes that searches on smaller boards really expand.

use pdbforge_loader::tiles::{Direction, Tracker};
use pdbforge_solve::tiles::{Guide, random_boards};

use crate::support::Sandbox;
use crate::support::tiles::Tiles;
use crate::{count, heading, row};

/// The nodes that one iteration expands from here, if nothing is pruned but the move that undoes the last.
fn expanded(tracker: &mut Tracker<'_>, last: Option<Direction>, moves_left: u32) -> u64 {
    if tracker.value() > moves_left {
        return 0;
    }
    let mut nodes = 1;
    for direction in Direction::ALL {
        if moves_left > 0 && last != Some(direction.opposite()) && tracker.advance(direction).is_some() {
            nodes += expanded(tracker, Some(direction), moves_left - 1);
            tracker.undo();
        }
    }
    nodes
}

pub fn run() {
    let fixed = |groups: &str, blank: &str| {
        format!("[[partition]]\ngroups = [{groups}]\nreflect = true\n[tables]\nblank = '{blank}'")
    };
    let triples = "[dynamic]\ngroup = 3\ncombine = 'cover'\n[tables]\nblank = 'cell'";
    let halves = "'1,2,4,5', '3,6,7,8'";
    let thirds = "'1,2,4,5,8', '3,6,7,10,11', '9,12,13,14,15'";
    heading(&["Heuristic", "Consistent", "Bound", "Boards", "Counted", "Predicted", "Predicted, of counted"]);
    for (name, side, keys, bound, boards) in [
        ("Eight Puzzle, 4-4", 3, fixed(halves, "compressed"), 24, 100_000),
        ("… with regions", 3, fixed(halves, "region"), 24, 100_000),
        ("Fifteen Puzzle, 5-5-5", 4, fixed(thirds, "compressed"), 38, 1_000_000),
        ("… with regions", 4, fixed(thirds, "region"), 38, 1_000_000),
        ("Fifteen Puzzle, cover of triples", 4, triples.to_owned(), 38, 1_000_000),
    ] {
        let sandbox = Sandbox::new();
        sandbox.build("h", &Tiles::blank_first(side, side).spec(&keys));
        let database = sandbox.open("h");
        let heuristic = database.tiles().unwrap();
        let mut sum = 0.0;
        let mut sum_of_squares = 0.0;
        for board in random_boards(heuristic.puzzle(), 1).take(boards) {
            if heuristic.estimate(&board) <= bound {
                let nodes = expanded(&mut heuristic.track(&board), None, bound) as f64;
                sum += nodes;
                sum_of_squares += nodes * nodes;
            }
        }
        let counted = sum / boards as f64;
        let error = ((sum_of_squares / boards as f64 - counted * counted) / boards as f64).sqrt();
        let predicted = Guide::Database(heuristic).predict(bound, 1);
        let with_error = |nodes: f64, error: f64| format!("{nodes:.1} ± {:.0}%", 100.0 * error / nodes);
        row(&[
            &name,
            &if database.is_consistent() { "yes" } else { "no" },
            &bound,
            &count(boards as f64),
            &with_error(counted, error),
            &with_error(predicted.nodes, predicted.error),
            &format!("{:.2}", predicted.nodes / counted),
        ]);
    }
}
