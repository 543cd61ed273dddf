//! Moves: cycles, permutations with twists, and sequences and powers of other moves.

use pdbforge_core::permutation::{MAX_MOVES, Pieces, Spot, check_move_name};
use pdbforge_core::permutation::{Orbit, State};

use super::{named, words};
use crate::document::{Section, Value};
use crate::error::Result;

/// A move's keys that are not orbits.
const KEYS: [&str; 2] = ["powers", "sequence"];

type Named = Vec<(String, State)>;

pub fn read(root: &Section<'_>, orbits: &[Orbit], pieces: &Pieces) -> Result<Named> {
    let mut known = Named::new();
    let add = |section: Value<'_>, known: &mut Named| {
        for value in section.section()?.values() {
            check_move_name(value.key).map_err(|cause| value.error(cause))?;
            for (name, step) in one(value, orbits, pieces, known)? {
                if known.iter().any(|(other, _)| *other == name) {
                    return Err(value.error(format!("the move {name} is defined twice")));
                }
                known.push((name, step));
            }
        }
        Ok(known.len())
    };
    let definitions = root.get("definitions").map_or(Ok(0), |definitions| add(definitions, &mut known))?;
    add(root.require("moves")?, &mut known)?;
    Ok(known.split_off(definitions))
}

/// A move, and its powers if it asks for them.
fn one(value: Value<'_>, orbits: &[Orbit], pieces: &Pieces, known: &Named) -> Result<Named> {
    let sequence = |written: Value<'_>| {
        let find = |word: &str| known.iter().find(|(name, _)| name == word).map(|(_, step)| step);
        let hint = format!("; cycles go under their orbit, as in {{ {} = \"(…)\" }}", orbits[0].name());
        pieces.sequence(written.text()?, find).map_err(|word| {
            written
                .error(format!("no earlier move is called {word:?}{}", if word.starts_with('(') { &hint } else { "" }))
        })
    };
    let name = value.key;
    if value.as_text().is_some() {
        return Ok(vec![(name.to_owned(), sequence(value)?)]);
    }
    let (section, mut step) = (value.section()?, pieces.goal());
    for part in section.values().filter(|part| !KEYS.iter().any(|key| key.eq_ignore_ascii_case(part.key))) {
        let (orbit, first) = named(orbits, &KEYS, part)?;
        let spots = if part.as_text().is_some() { cycles(name, orbit, part) } else { permutation(name, orbit, part) }?;
        step.0[first..][..spots.len()].copy_from_slice(&spots);
    }
    if let Some(written) = section.get("sequence") {
        step = pieces.then(&sequence(written)?, &step);
    }
    if !section.flag("powers")? {
        return Ok(vec![(name.to_owned(), step)]);
    }
    let powers = std::iter::successors(Some(step.clone()), |power| {
        Some(pieces.then(power, &step)).filter(|next| *next != pieces.goal())
    });
    let powers: Vec<State> = powers.take(MAX_MOVES + 1).collect();
    if powers.len() > MAX_MOVES {
        return Err(
            value.error(format!("{name} has over {MAX_MOVES} powers, and a puzzle has at most that many moves"))
        );
    }
    let order = powers.len() + 1;
    let title = |power: usize| match (power.min(order - power), if 2 * power > order { "'" } else { "" }) {
        (1, mark) => format!("{name}{mark}"),
        (count, mark) => format!("{name}{count}{mark}"),
    };
    Ok((1..order).map(title).zip(powers).collect())
}

fn unmoved(orbit: &Orbit) -> Vec<Spot> {
    (0..orbit.pieces().len()).map(|place| Spot { place: place as u8, twist: 0 }).collect()
}

/// In `(a b+1 c)`, the piece in place `a` goes to `b` and gains a twist of 1, and so on around.
fn cycles(name: &str, orbit: &Orbit, value: Value<'_>) -> Result<Vec<Spot>> {
    let (mut spots, mut seen) = (unmoved(orbit), Vec::new());
    for cycle in value.text()?.split_inclusive(')').map(str::trim).filter(|cycle| !cycle.is_empty()) {
        let Some(inside) = cycle.strip_prefix('(').and_then(|cycle| cycle.strip_suffix(')')) else {
            return Err(value.error(format!("{cycle:?} is not a cycle in parentheses, such as (a b c)")));
        };
        let places = inside.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let places: Vec<_> =
            places.map(|word| orbit.piece(word).map_err(|cause| value.error(cause))).collect::<Result<_>>()?;
        for (&(from, _), &(place, twist)) in places.iter().zip(places.iter().cycle().skip(1)) {
            if seen.contains(&from) {
                let twice = &orbit.pieces()[usize::from(from)];
                return Err(
                    value.error(format!("the move {name} is no permutation: {twice} stands twice in its cycles"))
                );
            }
            seen.push(from);
            spots[usize::from(from)] = Spot { place, twist };
        }
    }
    Ok(spots)
}

/// For each place: where its new piece comes from, and the twist that it gains.
fn permutation(name: &str, orbit: &Orbit, value: Value<'_>) -> Result<Vec<Spot>> {
    let (count, ways) = (orbit.pieces().len(), orbit.orientations());
    let (listed, twists) = match value.as_list() {
        Some(_) => (Some(value), None),
        None => value
            .section()?
            .only(&["permutation", "twists"])
            .map(|keys| (keys.get("permutation"), keys.get("twists")))?,
    };
    let wrong = |cause: String| listed.unwrap_or(value).error(format!("the move {name} is no permutation: {cause}"));
    let sources: Vec<u8> = match listed {
        None => (0..count).map(|place| place as u8).collect(),
        Some(listed) => {
            // Numbers count from 0 if that is among them, as in cubing.js.
            let numbers: Option<Vec<i64>> =
                listed.as_list().and_then(|items| items.iter().map(|item| item.integer().ok()).collect());
            let first = i64::from(!numbers.iter().flatten().any(|&number| number == 0));
            let numbered = |number: i64| {
                u8::try_from(number.saturating_sub(first)).ok().filter(|&place| usize::from(place) < count)
            };
            match numbers {
                Some(numbers) => {
                    let place = |number| {
                        numbered(number).ok_or_else(|| wrong(format!("{} has no place {number}", orbit.name())))
                    };
                    numbers.into_iter().map(place).collect::<Result<_>>()?
                }
                None => {
                    let place = |word: &String| match orbit.piece(word) {
                        Ok((place, 0)) => Ok(place),
                        Ok(_) => Err(wrong(format!("{word} has a twist, and those go in the list `twists`"))),
                        Err(cause) => Err(wrong(cause.to_string())),
                    };
                    words(listed)?.iter().map(place).collect::<Result<_>>()?
                }
            }
        }
    };
    if sources.len() != count {
        return Err(wrong(format!("it lists {} places, and {} has {count}", sources.len(), orbit.name())));
    }
    let twist = |twist: Value<'_>| {
        twist.within(0..=ways - 1).map_err(|_| {
            twist.error(format!("this twist is out of range: those of {} are 0 to {}", orbit.name(), ways - 1))
        })
    };
    let gains: Vec<u8> = twists.map_or(Ok(vec![0; count]), |twists| twists.list()?.into_iter().map(twist).collect())?;
    if gains.len() != count {
        return Err(twists.unwrap_or(value).error(format!("there are {} twists, and {count} places", gains.len())));
    }
    let mut spots = unmoved(orbit);
    for (place, (&source, twist)) in sources.iter().zip(gains).enumerate() {
        if sources[..place].contains(&source) {
            return Err(wrong(format!("{} stands twice", orbit.pieces()[usize::from(source)])));
        }
        spots[usize::from(source)] = Spot { place: place as u8, twist };
    }
    Ok(spots)
}
