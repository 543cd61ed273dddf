//! What can be asked only of a database of sliding tiles without costs.

use pdbforge_core::tiles::{self, Renaming};
use pdbforge_core::{Database, Heuristic};
use pdbforge_read::{tidy, tiles as read};
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::queries::bytes_of;

fn heuristic_of(database: &Database) -> Result<&tiles::Heuristic> {
    let Heuristic::Tiles(heuristic) = database.heuristic() else {
        let other = if database.has_costs() { "has costs".to_owned() } else { format!("is of {}", database.kind()) };
        let message = format!("only a database of tiles without costs can explain its estimate, and this {other}");
        return Err(Failure { kind: "wrong-kind", message });
    };
    Ok(heuristic)
}

/// Where a board's estimate comes from. `goal` is a text, a list of tiles, or null for the database's own goal.
pub fn explain(database: &Database, tiles: &[u8], goal: &Value) -> Result<Value> {
    let heuristic = heuristic_of(database)?;
    let puzzle = heuristic.puzzle();
    let goal = match goal {
        Value::Null => Ok(puzzle.goal().clone()),
        Value::String(text) => read::read_goal(text, puzzle),
        list => read::any_board(&bytes_of(list), puzzle),
    };
    let goal = goal.map_err(|fault| Failure::state(format!("the goal: {fault}")))?;
    let renaming = Renaming::new(puzzle, goal.tiles())?;
    if renaming.served() != puzzle {
        let message = "the database's tables cannot serve a goal with the blank there".to_owned();
        return Err(Failure { kind: "wrong-kind", message });
    }
    let given = read::any_board(tiles, puzzle).map_err(Failure::state)?;
    let board = renaming.board(&given)?;

    // The tables know the tiles by other names than the caller's.
    let mut callers_names = vec![0; tiles.len()];
    for (cell, &tile) in (0..).zip(tiles) {
        callers_names[usize::from(board.tiles()[usize::from(renaming.turn(cell))])] = tile;
    }
    let as_given = |renamed: &[u8]| {
        let mut tiles = Vec::from_iter(renamed.iter().map(|&tile| callers_names[usize::from(tile)]));
        if goal != *puzzle.goal() {
            tiles.sort_unstable();
        }
        tiles
    };

    let mut groups = Vec::new();
    for (group, cost) in heuristic.explain(&board) {
        groups.push(json!({"tiles": as_given(group.tiles()), "cost": cost}));
    }
    let mut conflicts = Vec::new();
    for (tiles, extra_moves) in heuristic.conflicts(&board) {
        conflicts.push(json!({"tiles": as_given(&tiles), "extraMoves": extra_moves}));
    }
    Ok(json!({
        "estimate": heuristic.estimate(&board),
        "manhattan": puzzle.manhattan(&board),
        "groups": groups,
        "conflicts": conflicts,
    }))
}

/// The one board of a text and its goal, whether or not the board can reach that. `goal` is for a text that has none.
pub fn read_board(database: &Database, text: &str, goal: &[u8]) -> Result<Value> {
    let puzzle = heuristic_of(database)?.puzzle();
    let goal = read::any_board(goal, puzzle).map_err(Failure::state)?;
    let text = tidy(text).map_err(Failure::state)?;
    let account = read::account_of_any(&text, puzzle, Some(&goal));
    let notes = account.notes();
    let mut instances = Vec::new();
    for instance in account.instances {
        instances.push(instance.map_err(Failure::state)?);
    }
    let [only] = &instances[..] else {
        return Err(Failure::state(format!("the text must hold one board, and has {}", instances.len())));
    };
    let goal = only.goal.as_ref().unwrap_or(puzzle.goal());
    Ok(json!({"board": only.state.tiles(), "goal": goal.tiles(), "notes": notes}))
}
