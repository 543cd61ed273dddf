//! Makes a generated puzzle into one that a spec can hold.

use pdbforge_core::permutation::{MAX_MOVES, Puzzle, check_move_name};

use super::generated::Generated;
use crate::faults::{Fault, GeneratorFault};
use crate::permutation::files::Definition;
use crate::permutation::stickers::stored::Names;

const WITHOUT_STICKERS: &str = "the spec cannot name these stickers, so `solve` will take scrambles and pieces, but no \
    list of stickers: they are too many, or a colour is no short word of letters and digits";

impl Generated {
    /// The puzzle, with its stickers in its names. It may have no more moves than a spec.
    pub fn into_definition(self) -> Result<Definition, Fault> {
        if self.moves.len() > MAX_MOVES {
            return Err(GeneratorFault::TooManyForSpec(self.moves.len()).into());
        }
        let Self { name, mut orbits, colouring, moves, mut notes, aliases, puzzle_type, layout, .. } = self;
        let mut notation = aliases;
        notation.retain(|(alias, _)| check_move_name(alias).is_ok());
        match Names::of(&orbits, &layout, puzzle_type.as_deref()) {
            Some(names) if notation.len() + names.notation.len() <= MAX_MOVES => {
                orbits = names.orbits;
                notation.extend(names.notation.into_iter().map(|name| (name, layout.pieces.goal())));
            }
            _ => notes.push(WITHOUT_STICKERS.to_owned()),
        }
        let puzzle = Puzzle::new(orbits, moves)?.with_notation(notation)?.with_colouring(colouring)?;
        Ok(Definition { name, puzzle, has_powers: false, notes })
    }
}
