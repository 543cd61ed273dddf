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

/// Reads a puzzle's definition: a `.tws` file, or a KPuzzle's JSON. A `goal` is a KPuzzle pattern that makes some of
/// its pieces alike, or lets them have any twist.
///
/// ```
/// let text = "Set TILES 3 1\nSolved\nTILES\n1 1 2\nEnd\nMove R\nTILES\n2 3 1\nEnd\n";
/// let puzzle = pdbforge_solve::permutation::read_definition(text, None)?.puzzle;
/// assert_eq!(puzzle.orbits()[0].pieces(), ["1", "1_2", "2"]);
/// # Ok::<(), pdbforge_solve::ReadError>(())
/// ```
pub fn read_definition(text: &str, goal: Option<&str>) -> Result<Definition, ReadError> {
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
