//! A spec's moves: what each does to the orbits, and sequences and powers of earlier ones.

use pdbforge_core::permutation::{MAX_MOVES, Orbit, Pieces, State, check_move_name};
use pdbforge_rules::limits;

use super::spots;
use super::words::ForOrbit;
use crate::document::{Section, Value};
use crate::error::Result;

/// A move's keys that are not orbits. An orbit may be called `cost`, and that key is then the orbit's.
const KEYS: [&str; 3] = ["powers", "sequence", "cost"];

/// What a spec names.
pub struct Named {
    pub moves: Vec<(String, State)>,
    /// One for each move.
    pub costs: Vec<u32>,
    pub notation: Vec<(String, State)>,
}

/// Reads `[moves]` and `[notation]`. They may use `[definitions]`, which are no part of the puzzle.
pub fn read(root: &Section<'_>, orbits: &[Orbit], pieces: &Pieces) -> Result<Named> {
    let mut reader = Reader { orbits, pieces, known: Vec::new() };
    if let Some(definitions) = root.get("definitions") {
        reader.add_section_without_costs(definitions)?;
    }
    let definitions = reader.known.len();
    let costs = reader.add_section(root.require("moves")?)?;
    let moves = reader.known.len();
    if let Some(notation) = root.get("notation") {
        reader.add_section_without_costs(notation)?;
    }
    let notation = reader.known.split_off(moves);
    Ok(Named { moves: reader.known.split_off(definitions), costs, notation })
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

    fn add_section_without_costs(&mut self, section: Value<'_>) -> Result<()> {
        if let Some(cost) = section.section()?.values().find_map(|value| self.cost_in(value)) {
            return Err(cost.error("only a move under [moves] has a cost"));
        }
        self.add_section(section).map(drop)
    }

    /// Returns the cost of each move that it has added.
    fn add_section(&mut self, section: Value<'_>) -> Result<Vec<u32>> {
        let mut costs = Vec::new();
        for value in section.section()?.values() {
            check_move_name(value.key).map_err(|cause| value.error(cause))?;
            let powers = self.read_with_powers(value)?;
            costs.extend(self.read_costs(value, powers.len())?);
            for (name, step) in powers {
                if self.find(&name).is_some() {
                    return Err(value.error(format!("the move {name} is defined twice")));
                }
                self.known.push((name, step));
            }
        }
        Ok(costs)
    }

    fn is_orbit(&self, key: &str) -> bool {
        self.orbits.iter().any(|orbit| orbit.name().eq_ignore_ascii_case(key))
    }

    fn cost_in<'v>(&self, written_move: Value<'v>) -> Option<Value<'v>> {
        written_move.section().ok()?.get("cost").filter(|_| !self.is_orbit("cost"))
    }

    /// The costs of a move's powers: one for them all, or a list with one for each.
    fn read_costs(&self, written_move: Value<'_>, powers: usize) -> Result<Vec<u32>> {
        let Some(written) = self.cost_in(written_move) else { return Ok(vec![1; powers]) };
        let items = written.as_list().unwrap_or(vec![written; powers]);
        if items.len() != powers {
            let name = written_move.key;
            return Err(written.error(format!("{name} makes {powers} moves, and this lists {} costs", items.len())));
        }
        items.iter().map(|item| item.within(0..=limits::COST)).collect()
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
            if KEYS.iter().any(|key| key.eq_ignore_ascii_case(value.key)) && !self.is_orbit(value.key) {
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
