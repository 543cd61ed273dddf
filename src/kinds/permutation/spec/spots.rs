//! What a move does to one orbit, written as cycles or as a permutation with twists.

use std::fmt::Display;

use pdbforge_core::permutation::{Orbit, Spot};

use super::words;
use crate::document::Value;
use crate::error::{Error, Result};

/// Where the move `name` takes each piece of an orbit from its home.
pub fn read(name: &str, orbit: &Orbit, value: Value<'_>) -> Result<Vec<Spot>> {
    let reader = Reader { name, orbit };
    if value.as_text().is_some() { reader.cycles(value) } else { reader.permutation(value) }
}

struct Reader<'a> {
    /// The move's.
    name: &'a str,
    orbit: &'a Orbit,
}

impl Reader<'_> {
    fn count(&self) -> usize {
        self.orbit.pieces().len()
    }

    fn unmoved(&self) -> Vec<Spot> {
        (0..self.count()).map(|place| Spot { place: place as u8, twist: 0 }).collect()
    }

    fn no_permutation(&self, value: Value<'_>, cause: impl Display) -> Error {
        value.error(format!("the move {} is no permutation: {cause}", self.name))
    }

    /// In `(a b+1 c)`, the piece in place `a` goes to `b` and gains a twist of 1, and so on around.
    fn cycles(&self, value: Value<'_>) -> Result<Vec<Spot>> {
        let mut spots = self.unmoved();
        let mut seen = Vec::new();
        for text in value.text()?.split_inclusive(')').map(str::trim).filter(|text| !text.is_empty()) {
            let cycle = self.cycle(text, value)?;
            for (number, from) in cycle.iter().enumerate() {
                let from = usize::from(from.place);
                if seen.contains(&from) {
                    let twice = &self.orbit.pieces()[from];
                    return Err(self.no_permutation(value, format!("{twice} stands twice in its cycles")));
                }
                seen.push(from);
                spots[from] = cycle[(number + 1) % cycle.len()];
            }
        }
        Ok(spots)
    }

    fn cycle(&self, text: &str, value: Value<'_>) -> Result<Vec<Spot>> {
        let Some(inside) = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')) else {
            return Err(value.error(format!("{text:?} is not a cycle in parentheses, such as (a b c)")));
        };
        let mut cycle = Vec::new();
        for word in words::split(inside) {
            let (place, twist) = self.orbit.piece(word).map_err(|cause| value.error(cause))?;
            cycle.push(Spot { place, twist });
        }
        Ok(cycle)
    }

    /// For each place: where its new piece comes from, and the twist that it gains. A bare list has no twists.
    fn permutation(&self, value: Value<'_>) -> Result<Vec<Spot>> {
        let mut written_sources = Some(value);
        let mut written_twists = None;
        if value.as_list().is_none() {
            let section = value.section()?.only(&["permutation", "twists"])?;
            written_sources = section.get("permutation");
            written_twists = section.get("twists");
        }
        let sources = match written_sources {
            Some(written) => self.sources(written)?,
            None => (0..self.count()).map(|place| place as u8).collect(),
        };
        let twists = match written_twists {
            Some(written) => self.twists(written)?,
            None => vec![0; self.count()],
        };

        let mut spots = self.unmoved();
        for (place, (&source, twist)) in sources.iter().zip(twists).enumerate() {
            if sources[..place].contains(&source) {
                let twice = &self.orbit.pieces()[usize::from(source)];
                return Err(self.no_permutation(written_sources.unwrap_or(value), format!("{twice} stands twice")));
            }
            spots[usize::from(source)] = Spot { place: place as u8, twist };
        }
        Ok(spots)
    }

    fn sources(&self, written: Value<'_>) -> Result<Vec<u8>> {
        let sources = match whole_numbers(written) {
            Some(numbers) => self.numbered_places(&numbers, written)?,
            None => self.named_places(written)?,
        };
        if sources.len() != self.count() {
            let cause = format!("it lists {} places, and {} has {}", sources.len(), self.orbit.name(), self.count());
            return Err(self.no_permutation(written, cause));
        }
        Ok(sources)
    }

    /// Numbers count from 0 if that is among them, as in cubing.js, and else from 1.
    fn numbered_places(&self, numbers: &[i64], written: Value<'_>) -> Result<Vec<u8>> {
        let first = if numbers.contains(&0) { 0 } else { 1 };
        let mut places = Vec::new();
        for &number in numbers {
            if !(first..first + self.count() as i64).contains(&number) {
                return Err(self.no_permutation(written, format!("{} has no place {number}", self.orbit.name())));
            }
            places.push((number - first) as u8);
        }
        Ok(places)
    }

    fn named_places(&self, written: Value<'_>) -> Result<Vec<u8>> {
        let mut places = Vec::new();
        for word in words::read(written)? {
            let (place, twist) = self.orbit.piece(&word).map_err(|cause| self.no_permutation(written, cause))?;
            if twist != 0 {
                let cause = format!("{word} has a twist, and those go in the list `twists`");
                return Err(self.no_permutation(written, cause));
            }
            places.push(place);
        }
        Ok(places)
    }

    fn twists(&self, written: Value<'_>) -> Result<Vec<u8>> {
        let largest = self.orbit.orientations() - 1;
        let mut twists = Vec::new();
        for item in written.list()? {
            let Ok(twist) = item.within(0..=largest) else {
                let orbit = self.orbit.name();
                return Err(item.error(format!("this twist is out of range: those of {orbit} are 0 to {largest}")));
            };
            twists.push(twist);
        }
        if twists.len() != self.count() {
            return Err(written.error(format!("there are {} twists, and {} places", twists.len(), self.count())));
        }
        Ok(twists)
    }
}

/// The items of a list that has only whole numbers.
fn whole_numbers(value: Value<'_>) -> Option<Vec<i64>> {
    value.as_list()?.iter().map(|item| item.integer().ok()).collect()
}
