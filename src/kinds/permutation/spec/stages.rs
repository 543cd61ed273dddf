//! A spec's stages, which a fast search goes through. Each is a puzzle of its own, with some moves and a partial goal.

use pdbforge_core::permutation::coloured::{MAX_VIEWS, Partition};
use pdbforge_core::permutation::{Colour, Colouring, Puzzle, State};

use super::{partition, words};
use crate::document::{Section, Value};
use crate::error::Result;

const MOST_STAGES: usize = 32;

pub struct Stage {
    pub puzzle: Puzzle,
    pub partitions: Vec<Partition>,
}

/// Reads every `[[stage]]`.
pub fn read(root: &Section<'_>, whole: &Puzzle) -> Result<Vec<Stage>> {
    let Some(listed) = root.get("stage") else { return Ok(Vec::new()) };
    let sections = listed.sections()?;
    let count = sections.len();
    if count > MOST_STAGES {
        return Err(listed.error(format!("a spec has at most {MOST_STAGES} stages")));
    }
    let mut stages = Vec::new();
    for section in sections {
        let section = section.only(&["goal", "moves", "groups"])?;
        let goal = match section.get("goal") {
            Some(goal) if stages.len() + 1 == count => {
                return Err(goal.error("the last stage ends at the puzzle's own goal, so it takes no `goal`"));
            }
            None if stages.len() + 1 == count => whole.colouring().clone(),
            _ => read_goal(section.require("goal")?, whole)?,
        };
        let moves = match section.get("moves") {
            Some(moves) => read_moves(moves, whole)?,
            None => whole.moves().iter().cloned().zip(whole.move_states().iter().cloned()).collect(),
        };
        let puzzle = Puzzle::new(whole.orbits().to_vec(), moves).and_then(|puzzle| puzzle.with_colouring(goal));
        let puzzle = puzzle.map_err(|cause| section.error(cause))?;
        let groups = match section.get("groups") {
            Some(groups) => read_groups(groups, &puzzle)?,
            None => vec![puzzle.colouring().clone()],
        };
        let partitions = groups.into_iter().map(|group| Partition { groups: vec![group], symmetries: Vec::new() });
        stages.push(Stage { puzzle, partitions: partitions.collect() });
    }
    Ok(stages)
}

/// A goal is written as a group is. The pieces of an orbit that it leaves out are alike, and may have any twist.
fn read_goal(written: Value<'_>, whole: &Puzzle) -> Result<Colouring> {
    let mut colours = partition::read_alone(written, whole)?.colours().to_vec();
    for orbit in whole.pieces().ranges() {
        let Some(first) = orbit.clone().find(|&piece| colours[piece].is_none()) else { continue };
        for colour in &mut colours[orbit] {
            colour.get_or_insert(Colour { first, shows_twist: false });
        }
    }
    Colouring::new(whole.pieces(), colours).map_err(|cause| written.error(cause))
}

/// Each is one of the puzzle's moves, or a power of one such as `R^2`.
fn read_moves(written: Value<'_>, whole: &Puzzle) -> Result<Vec<(String, State)>> {
    let mut moves: Vec<(String, State)> = Vec::new();
    for word in words::read(written)? {
        let (name, exponent) = word.split_once('^').unwrap_or((&word, "1"));
        let (Some(step), Ok(exponent @ 1..)) =
            (whole.moves().iter().position(|own| own == name), exponent.parse::<u8>())
        else {
            let all = whole.moves().join(" ");
            return Err(written.error(format!(
                "{word:?} is no move, nor a power such as {}^2; the moves are {all}",
                whole.moves()[0]
            )));
        };
        let mut power = whole.goal();
        for _ in 0..exponent {
            power = whole.moved(&power, step);
        }
        // A stage's names are never shown, and these are sure to be valid and distinct.
        moves.push((format!("m{}", moves.len()), power));
    }
    Ok(moves)
}

fn read_groups(written: Value<'_>, puzzle: &Puzzle) -> Result<Vec<Colouring>> {
    let listed = written.list()?;
    if !(1..=MAX_VIEWS).contains(&listed.len()) {
        return Err(written.error(format!("a stage has 1 to {MAX_VIEWS} groups")));
    }
    listed.into_iter().map(|group| partition::read_alone(group, puzzle)).collect()
}
