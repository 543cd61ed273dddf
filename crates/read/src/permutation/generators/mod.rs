//! Puzzles that are given as permutations of stickers, as CayleyPy, GAP and Kaggle's contests give them.
//!
//! A state is a colour for each sticker, and a move `p` makes `new[i] = old[p[i]]`. `docs/generators.md` has the
//! formats. The pieces are found in four steps.
//!
//! 1. The moves split the stickers into orbits. A sticker that never moves is part of no piece.
//! 2. An orbit is dropped if a map from another orbit onto it commutes with every move, since its arrangement then follows
//!    from the other's.
//! 3. An orbit's pieces are the cycles of a permutation that commutes with every move. The longest cycles are taken.
//! 4. Pieces with the same colours are alike, and a piece of one colour may have any twist. Colours such as `A B A B` show
//!    only part of a twist. The next shorter cycles are then taken, and at worst each sticker is a piece.

mod cayley;
mod definition;
mod gap;
mod gap_tokens;
mod generated;
mod keys;
mod listed;
mod orbits;
mod santa;
mod twists;

pub use generated::Generated;
pub use listed::{MAX_GENERATORS, MAX_STICKERS};

use super::stickers::split_colours;
use crate::faults::{Fault, GeneratorFault};
use crate::input::ReadError;
use listed::{Generator, Inverses, Listed};

/// Reads CayleyPy's JSON, GAP's generators or Santa's CSV, and is `None` for any other text. `puzzle` chooses a row of
/// the CSV. `goal` lists the stickers' colours, in place of those that the file gives.
pub fn read(text: &str, puzzle: Option<&str>, goal: Option<&str>) -> Option<Result<Generated, ReadError>> {
    let listed = match santa::read(text, puzzle) {
        Some(listed) => listed,
        None => {
            let listed = cayley::read(text).or_else(|| gap::read(text))?;
            if puzzle.is_some() { Err(ReadError::new(1, GeneratorFault::OnePuzzle)) } else { listed }
        }
    };
    Some(listed.and_then(|mut listed| {
        if let Some(goal) = goal {
            listed.replace_goal(split_colours(goal).into_iter().map(str::to_owned).collect());
        }
        Generated::new(listed)
    }))
}

/// The puzzle of named permutations, and of each sticker's colour. Without a goal all stickers differ. No inverse is
/// added.
pub fn from_lists(generators: &[(String, Vec<usize>)], goal: Option<&[String]>) -> Result<Generated, Fault> {
    let mut listed = Listed::new(Inverses::AsListed);
    for (name, sources) in generators {
        listed.generators.push(Generator { line: 1, name: name.clone(), sources: sources.clone() });
    }
    listed.goal = goal.map(<[String]>::to_vec);
    Generated::new(listed).map_err(|error| *error.fault)
}
