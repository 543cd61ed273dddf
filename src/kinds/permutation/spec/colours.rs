//! Alike pieces and twists that do not show: in an orbit's goal, and in a group.

use pdbforge_core::permutation::{Colour, Colouring, Orbit};

use super::words::{self, ForOrbit};
use crate::document::{Section, Value};
use crate::error::Result;

/// The keys of a table that says how a group sees some pieces.
pub const SET_KEYS: [&str; 3] = ["pieces", "alike", "twists"];

/// The colours of an orbit's pieces, which are numbered from `first`.
pub fn of_goal(section: &Section<'_>, orbit: &Orbit, first: usize) -> Result<Vec<Colour>> {
    let own = |piece| Colour { first: first + piece, shows_twist: true };
    let mut colours: Vec<Colour> = (0..orbit.pieces().len()).map(own).collect();
    if let Some(value) = section.get("any-twist") {
        for piece in words::pieces(orbit, value)? {
            colours[piece].shows_twist = false;
        }
    }
    let mut is_listed = vec![false; colours.len()];
    for value in section.get("alike").map(Value::sets).unwrap_or_default() {
        let members = words::pieces(orbit, value)?;
        let Some(&least) = members.iter().min() else { continue };
        for piece in members {
            let name = &orbit.pieces()[piece];
            if is_listed[piece] {
                return Err(value.error(format!("{name} stands twice among the alike pieces")));
            }
            if colours[piece].shows_twist != colours[least].shows_twist {
                let other = &orbit.pieces()[least];
                return Err(value.error(format!("{name} and {other} are alike, so both or neither may have any twist")));
            }
            is_listed[piece] = true;
            colours[piece].first = first + least;
        }
    }
    Ok(colours)
}

/// The pieces that a group keeps of one orbit, with their colours. A piece may come twice.
pub fn of_group(part: &ForOrbit<'_>, goal: &Colouring) -> Result<Vec<(usize, Colour)>> {
    let reader = GroupReader { part, goal };
    let items = part.value.as_list().filter(|items| items.iter().any(|item| item.section().is_ok()));
    let mut kept = Vec::new();
    for item in items.unwrap_or(vec![part.value]) {
        match item.section() {
            Ok(section) => kept.extend(reader.table(section)?),
            Err(_) => kept.extend(reader.pieces(item)?),
        }
    }
    Ok(kept)
}

struct GroupReader<'a> {
    part: &'a ForOrbit<'a>,
    goal: &'a Colouring,
}

impl GroupReader<'_> {
    fn table(&self, section: Section<'_>) -> Result<Vec<(usize, Colour)>> {
        let section = section.only(&SET_KEYS)?;
        let mut kept = Vec::new();
        if let Some(value) = section.get("pieces") {
            kept = self.pieces(value)?;
        }
        for value in section.get("alike").map(Value::sets).unwrap_or_default() {
            let members = self.pieces(value)?;
            let first = members.iter().map(|&(piece, _)| piece).min().unwrap_or_default();
            let shows_twist = members.iter().all(|(_, colour)| colour.shows_twist);
            kept.extend(members.into_iter().map(|(piece, _)| (piece, Colour { first, shows_twist })));
        }
        if kept.is_empty() {
            return Err(section.error("this keeps no piece; give `pieces` or `alike`"));
        }
        if let Some(twists) = section.get("twists")
            && !twists.boolean()?
        {
            for (_, colour) in &mut kept {
                colour.shows_twist = false;
            }
        }
        Ok(kept)
    }

    /// Some pieces as the goal has them. Each brings all that are like it, since nothing could tell it from those.
    fn pieces(&self, value: Value<'_>) -> Result<Vec<(usize, Colour)>> {
        let colours = self.goal.colours();
        let mut kept: Vec<(usize, Colour)> = Vec::new();
        for piece in words::pieces(self.part.orbit, value)? {
            let Some(colour) = colours[self.part.first + piece] else { continue };
            let members: Vec<usize> = (0..colours.len()).filter(|&other| colours[other] == Some(colour)).collect();
            if members.len() == 1 || kept.iter().all(|&(_, known)| known != colour) {
                kept.extend(members.into_iter().map(|member| (member, colour)));
            }
        }
        Ok(kept)
    }
}
