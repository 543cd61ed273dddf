//! Other tools' files: twsearch's `.tws` and `.scr`, and cubing.js's KPuzzle definitions and patterns.

mod blocks;
mod definition;
mod json;
mod kpuzzle;
mod positions;
mod tws;

pub use definition::Definition;
pub use positions::read_positions;

use crate::faults::Fault;
use crate::input::ReadError;
use crate::permutation::strict;

/// Reads a `.tws` file, or a KPuzzle's JSON. A `goal` is a KPuzzle pattern.
pub fn read_pieces(text: &str, goal: Option<&str>) -> Result<Definition, ReadError> {
    let json = strict::strict_json(text);
    let mut draft = if json.trim_start().starts_with('{') { kpuzzle::read(&json)? } else { tws::read(text)? };
    if let Some(goal) = goal {
        let goal = &strict::strict_json(goal);
        let in_goal = |error: ReadError| ReadError::new(error.line, Fault::InGoalPattern(error.fault));
        draft
            .mask(json::parse(goal).and_then(|value| json::pattern(goal, &value)).map_err(in_goal)?)
            .map_err(in_goal)?;
    }
    draft.finish()
}
