//! A spec's moves: what each does to the orbits, and sequences and powers of earlier ones.

use pdbforge_core::permutation::{MAX_MOVES, Orbit, Pieces, State, check_move_name};

use super::spots;
use super::words::ForOrbit;
use crate::document::{Section, Value};
use crate::error::Result;

/// A move's keys that are not orbits.
const KEYS: [&str; 2] = ["powers", "sequence"];

/// What a spec names.
pub struct Named {
    pub moves: Vec<(String, State)>,
    pub notation: Vec<(String, State)>,
}

/// Reads `[moves]` and `[notation]`. They may use `[definitions]`, which are no part of the puzzle.
pub fn read(root: &Section<'_>, orbits: &[Orbit], pieces: &Pieces) -> Result<Named> {
    let mut reader = Reader { orbits, pieces, known: Vec::new() };
    if let Some(definitions) = root.get("definitions") {
        reader.add_section(definitions)?;
    }
    let definitions = reader.known.len();
    reader.add_section(root.require("moves")?)?;
    let moves = reader.known.len();
    if let Some(notation) = root.get("notation") {
        reader.add_section(notation)?;
    }
    let notation = reader.known.split_off(moves);
    Ok(Named { moves: reader.known.split_off(definitions), notation })
}

struct Reader<'a> {
    orbits: &'a [Orbit],
    pieces: &'a Pieces,
    /// The definitions and moves so far.
    known: Vec<(String, State)>,
}

impl Reader<'_> {
    fn find(&self, name: &str) -> Option<&State> {
        self.known.iter().find(|(known, _)| known == name).map(|(_, step)| step)
    }

    fn add_section(&mut self, section: Value<'_>) -> Result<()> {
        for value in section.section()?.values() {
            check_move_name(value.key).map_err(|cause| value.error(cause))?;
            for (name, step) in self.read_with_powers(value)? {
                if self.find(&name).is_some() {
                    return Err(value.error(format!("the move {name} is defined twice")));
                }
                self.known.push((name, step));
            }
        }
        Ok(())
    }

    /// A move, and its powers if it asks for them.
    fn read_with_powers(&self, value: Value<'_>) -> Result<Vec<(String, State)>> {
        let name = value.key;
        if value.as_text().is_some() {
            return Ok(vec![(name.to_owned(), self.read_sequence(value)?)]);
        }
        let section = value.section()?;
        let mut step = self.read_orbits(name, &section)?;
        if let Some(sequence) = section.get("sequence") {
            step = self.pieces.then(&self.read_sequence(sequence)?, &step);
        }
        if section.flag("powers")? { self.powers(value, &step) } else { Ok(vec![(name.to_owned(), step)]) }
    }

    fn read_sequence(&self, written: Value<'_>) -> Result<State> {
        self.pieces.sequence(written.text()?, |name| self.find(name)).map_err(|word| {
            let mut cause = format!("no earlier move is called {word:?}");
            if word.starts_with('(') {
                cause += &format!("; cycles go under their orbit, as in {{ {} = \"(…)\" }}", self.orbits[0].name());
            }
            written.error(cause)
        })
    }

    /// What a move does to the orbits that its keys name.
    fn read_orbits(&self, name: &str, section: &Section<'_>) -> Result<State> {
        let mut all_spots = self.pieces.goal().spots().to_vec();
        for value in section.values() {
            if KEYS.iter().any(|key| key.eq_ignore_ascii_case(value.key)) {
                continue;
            }
            let ForOrbit { orbit, first, .. } = ForOrbit::by_key(self.orbits, &KEYS, value)?;
            let spots = spots::read(name, orbit, value)?;
            all_spots[first..][..spots.len()].copy_from_slice(&spots);
        }
        self.pieces.state(all_spots).map_err(|cause| section.error(cause))
    }

    /// A move and its higher powers, up to the first that does nothing.
    fn powers(&self, value: Value<'_>, step: &State) -> Result<Vec<(String, State)>> {
        let name = value.key;
        let goal = self.pieces.goal();
        let mut powers = vec![step.clone()];
        let mut next = self.pieces.then(step, step);
        while next != goal {
            if powers.len() == MAX_MOVES {
                let cause = format!("{name} has over {MAX_MOVES} powers, and a puzzle has at most that many moves");
                return Err(value.error(cause));
            }
            powers.push(next.clone());
            next = self.pieces.then(&next, step);
        }
        let order = powers.len() + 1;
        Ok((1..order).map(|exponent| power_name(name, exponent, order)).zip(powers).collect())
    }
}

/// Names a power by the shorter way around: those of order 4 are `R`, `R2` and `R'`.
fn power_name(name: &str, exponent: usize, order: usize) -> String {
    let turns = exponent.min(order - exponent);
    let prime = if 2 * exponent > order { "'" } else { "" };
    if turns == 1 { format!("{name}{prime}") } else { format!("{name}{turns}{prime}") }
}
