//! Specs of permutation puzzles' databases.

mod moves;

use pdbforge_core::permutation::{Layout, MAX_PIECES, Pieces, check_orbit_name, forbids_sum};
use pdbforge_core::permutation::{Orbit, Puzzle};

use crate::document::WantedEncoding;
use crate::document::{Section, Value, nearest};
use crate::error::Result;

#[derive(Debug)]
pub struct Spec {
    pub layout: Layout,
    pub encoding: WantedEncoding,
}

pub fn read(root: Section<'_>) -> Result<Spec> {
    let root = root.only(&["description", "problem", "orbits", "definitions", "moves", "partition", "tables"])?;
    root.require("problem")?.section()?.only(&["kind"])?;
    let (listed, mut orbits) = (root.require("orbits")?, Vec::<Orbit>::new());
    for value in listed.section()?.values() {
        check_orbit_name(value.key, &orbits).map_err(|cause| value.error(cause))?;
        orbits.push(orbit(value)?);
    }
    let pieces = Pieces::of(&orbits).map_err(|cause| listed.error(cause))?;
    let moves = moves::read(&root, &orbits, &pieces)?;
    let puzzle = Puzzle::new(orbits, moves).map_err(|cause| root.get("moves").unwrap_or(listed).error(cause))?;

    let partitions = root.require("partition")?.sections()?.into_iter().map(|section| partition(section, &puzzle));
    let partitions = partitions.collect::<Result<_>>()?;
    let no_bit = "`bit` needs every move to change the cost, and a move can leave a pattern's cost as it was";
    let encoding = WantedEncoding::read(&root.optional("tables", &["encoding"])?, Some(no_bit))?;
    Ok(Spec { layout: Layout { puzzle, partitions }, encoding })
}

fn orbit(value: Value<'_>) -> Result<Orbit> {
    let section = value.section()?.only(&["pieces", "orientations"])?;
    let (pieces, orientations) = (section.require("pieces")?, section.get("orientations"));
    let names = match pieces.integer() {
        Ok(_) => (1..=pieces.within(1..=MAX_PIECES)?).map(|number| number.to_string()).collect(),
        Err(_) => words(pieces)?,
    };
    Orbit::new(value.key, names, orientations.map_or(Ok(1), |ways| ways.within(1..=128))?)
        .map_err(|cause| pieces.error(cause))
}

/// The words of a text, or of a list of texts and numbers.
fn words(value: Value<'_>) -> Result<Vec<String>> {
    let mut words = Vec::new();
    for item in value.as_list().unwrap_or(vec![value]) {
        let text = item.integer().map(|number| number.to_string()).or_else(|_| item.text().map(str::to_owned))?;
        words.extend(
            text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty()).map(str::to_owned),
        );
    }
    Ok(words)
}

/// The orbit that a key names, and the number of its first piece. It may be a misspelling of the `others`.
fn named<'a>(orbits: &'a [Orbit], others: &[&'a str], value: Value<'_>) -> Result<(&'a Orbit, usize)> {
    let Some(number) = orbits.iter().position(|orbit| orbit.name().eq_ignore_ascii_case(value.key)) else {
        let nearest = nearest(value.key, orbits.iter().map(Orbit::name).chain(others.iter().copied()));
        return Err(value.error(format!("there is no orbit {:?}; did you mean `{nearest}`?", value.key)));
    };
    Ok((&orbits[number], orbits[..number].iter().map(|orbit| orbit.pieces().len()).sum()))
}

fn partition(section: Section<'_>, puzzle: &Puzzle) -> Result<Vec<Vec<u8>>> {
    let (listed, mut groups) = (section.only(&["groups"])?.require("groups")?, Vec::<Vec<u8>>::new());
    for written in listed.list()? {
        let parts = match (written.section(), puzzle.orbits()) {
            (Ok(section), orbits) => {
                section.values().map(|value| Ok((named(orbits, &[], value)?, value))).collect::<Result<_>>()?
            }
            (_, [only]) if written.integer().is_err() => vec![((only, 0), written)],
            (_, orbits) => {
                return Err(written.expected(&format!("a group such as {{ {} = \"all\" }}", orbits[0].name())));
            }
        };
        let mut group = Vec::new();
        for ((orbit, first), value) in parts {
            for piece in kept(orbit, value)? {
                let number = first as u8 + piece;
                if groups.iter().chain([&group]).any(|other| other.contains(&number)) {
                    let name = &orbit.pieces()[usize::from(piece)];
                    return Err(value.error(format!("the groups overlap: {name} stands twice in this partition")));
                }
                group.push(number);
            }
        }
        if group.is_empty() {
            return Err(written.error("a group needs at least one piece"));
        }
        group.sort_unstable();
        groups.push(group);
    }
    match forbids_sum(puzzle, &groups) {
        Some(cause) => {
            Err(listed.error(format!("{cause}; give each group a [[partition]] of its own, and the maximum is taken")))
        }
        None if groups.is_empty() => Err(listed.error("there must be at least one group")),
        None => Ok(groups),
    }
}

/// Pieces by name, ranges such as `1-6` or `UR-DF`, or `all`.
fn kept(orbit: &Orbit, value: Value<'_>) -> Result<Vec<u8>> {
    let piece = |name: &str| match orbit.piece(name) {
        Ok((_, 1..)) => Err(value.error(format!("a group keeps pieces, and {name} has a twist"))),
        found => found.map(|(piece, _)| piece).map_err(|cause| value.error(cause)),
    };
    let mut pieces = Vec::new();
    for word in words(value)? {
        let (first, last) = word.split_once('-').unwrap_or((&word, &word));
        match piece(first) {
            Err(_) if word.eq_ignore_ascii_case("all") => {
                pieces.extend((0..orbit.pieces().len()).map(|piece| piece as u8))
            }
            Ok(first) if first > piece(last)? => return Err(value.error(format!("the range {word} runs backward"))),
            first => pieces.extend(first?..=piece(last)?),
        }
    }
    Ok(pieces)
}
