//! Puzzles that are given as permutations of stickers, as CayleyPy, GAP and Kaggle's contests give them.
//!
//! A state is a colour for each sticker, and a move `p` makes `new[i] = old[p[i]]`. `docs/generators.md` has the
//! formats, and says how the pieces are found.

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
