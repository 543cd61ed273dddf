//! Reads a puzzle's definition, in whichever format it is.

use super::files::{self, Definition};
use super::generators;
use crate::input::ReadError;

/// Reads a puzzle's definition: a `.tws` file, or a KPuzzle's JSON. A `goal` is a KPuzzle pattern that makes some of
/// its pieces alike, or lets them have any twist.
///
/// It also reads what [`read_generators`] does, and a `goal` is then as there.
///
/// ```
/// let text = "Set TILES 3 1\nSolved\nTILES\n1 1 2\nEnd\nMove R\nTILES\n2 3 1\nEnd\n";
/// let puzzle = pdbforge_solve::permutation::read_definition(text, None)?.puzzle;
/// assert_eq!(puzzle.orbits()[0].pieces(), ["1", "1_2", "2"]);
/// # Ok::<(), pdbforge_solve::ReadError>(())
/// ```
pub fn read_definition(text: &str, goal: Option<&str>) -> Result<Definition, ReadError> {
    read_generators(text, None, goal).unwrap_or_else(|| files::read_pieces(text, goal))
}

/// Reads a puzzle that is given as permutations of stickers, and finds its pieces. The text is CayleyPy's JSON, GAP's
/// generators or Santa's CSV, and the result is `None` for any other. `puzzle` chooses a row of that CSV. A `goal`
/// lists the stickers' colours, as in `A;B;A`.
///
/// ```
/// let text = "a := (1,3)(2,4); b := (3,5,4,6);";
/// let puzzle = pdbforge_solve::permutation::read_generators(text, None, None).unwrap()?.puzzle;
/// assert_eq!(puzzle.orbits()[0].pieces(), ["0_1", "2_3", "4_5"]);
/// assert_eq!(puzzle.moves(), ["a", "b", "b'"]);
/// # Ok::<(), pdbforge_solve::ReadError>(())
/// ```
pub fn read_generators(text: &str, puzzle: Option<&str>, goal: Option<&str>) -> Option<Result<Definition, ReadError>> {
    let generated = generators::read(text, puzzle, goal)?;
    Some(generated.and_then(|generated| generated.into_definition().map_err(|fault| ReadError::new(1, fault))))
}
