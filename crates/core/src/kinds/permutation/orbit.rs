//! An orbit of pieces, with the names that specs and instances use for them.

use super::names::{check_name, find_name};
use crate::{Error, Result};

/// No orbit has more orientations, so that the sum of two twists fits a byte.
pub const MAX_ORIENTATIONS: u8 = 128;

/// No orbit's pieces times its orientations are more, so that a byte holds a piece with its twist.
pub const MAX_ORBIT_STICKERS: usize = 256;

/// Pieces that can take each other's places. A place is named after the piece that belongs there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbit {
    name: String,
    pieces: Vec<String>,
    orientations: u8,
}

impl Orbit {
    /// The orbit of these pieces. Its pieces times its orientations must be from 1 to 256, so that
    /// a byte holds a piece with its twist.
    pub fn new(name: &str, pieces: Vec<String>, orientations: u8) -> Result<Self> {
        let stickers = pieces.len() * usize::from(orientations);
        if !(1..=MAX_ORBIT_STICKERS).contains(&stickers) || orientations > MAX_ORIENTATIONS {
            return Err(Error::state("an orbit's pieces times its orientations must be from 1 to 256"));
        }
        for piece in &pieces {
            check_name(piece)?;
        }
        check_name(name)?;
        for (number, piece) in pieces.iter().enumerate() {
            if pieces[..number].contains(piece) {
                return Err(Error::state(format!("the piece {piece} stands twice")));
            }
        }
        Ok(Self { name: name.to_owned(), pieces, orientations })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its pieces' names.
    pub fn pieces(&self) -> &[String] {
        &self.pieces
    }

    /// The ways that a piece can sit in a place.
    pub fn orientations(&self) -> u8 {
        self.orientations
    }

    /// Reads a piece with any twist, such as `URF` or `URF+2`. With two orientations `-3` is `3+1`.
    pub fn piece(&self, word: &str) -> Result<(u8, u8)> {
        let word = word.replace('\u{2212}', "-");
        let (name, twist) = self.split_twist(&word);
        let Some(piece) = find_name(&self.pieces, name, true) else {
            let name = format!("{name:.40}");
            let all = self.pieces.join(" ");
            return Err(Error::state(format!("the orbit {} has no piece {name:?}; its pieces are {all}", self.name)));
        };
        let orientations = i64::from(self.orientations);
        let largest = orientations - 1;
        match twist {
            Some(twist) if (-largest..=largest).contains(&twist) => {
                Ok((piece as u8, twist.rem_euclid(orientations) as u8))
            }
            _ => Err(Error::state(format!(
                "the twist of {word:.40} is out of range: those of {} are 0 to {largest}",
                self.name
            ))),
        }
    }

    /// A word's name, and its twist unless that is no number.
    fn split_twist<'w>(&self, word: &'w str) -> (&'w str, Option<i64>) {
        match word.find(['+', '-']) {
            Some(0) if self.orientations == 2 => (&word[1..], Some(word.starts_with('-').into())),
            Some(sign @ 1..) => (&word[..sign], word[sign..].parse().ok()),
            _ => (word, Some(0)),
        }
    }
}

/// Refuses a name that one of the `earlier` orbits has, or that is a key of a spec's move.
pub fn check_orbit_name(name: &str, earlier: &[Orbit]) -> Result<()> {
    let mut taken = earlier.iter().map(Orbit::name).chain(["powers", "sequence"]);
    if taken.any(|other| other.eq_ignore_ascii_case(name)) {
        return Err(Error::state(format!("the name {name} is taken; give this orbit another")));
    }
    Ok(())
}
