//! What KPuzzle's definitions and patterns share.

use serde_json::{Map, Value};

use super::blocks::Lists;
use crate::faults::{DefinitionFault, KeyFault, quoted};
use crate::input::ReadError;

pub fn parse(text: &str) -> Result<Value, ReadError> {
    serde_json::from_str(text)
        .map_err(|error| ReadError::new(error.line().max(1), DefinitionFault::NotJson(error.to_string())))
}

/// An object, and about where it stands.
pub struct Object<'a> {
    text: &'a str,
    /// The byte of the text where its key is.
    start: usize,
    pub members: &'a Map<String, Value>,
}

impl<'a> Object<'a> {
    pub fn root(text: &'a str, value: &'a Value) -> Result<Self, ReadError> {
        let members = value.as_object().ok_or_else(|| ReadError::new(1, DefinitionFault::NotObject))?;
        Ok(Self { text, start: 0, members })
    }

    fn start_of(&self, key: &str) -> usize {
        self.start + self.text[self.start..].find(&format!("\"{key}\"")).unwrap_or(0)
    }

    pub fn line_of(&self, key: &str) -> usize {
        1 + self.text[..self.start_of(key)].matches('\n').count()
    }

    pub fn error(&self, key: &str, fault: KeyFault) -> ReadError {
        ReadError::new(self.line_of(key), DefinitionFault::Key { key: quoted(key), fault })
    }

    /// Refuses every key but these.
    pub fn only(self, known: &'static [&'static str]) -> Result<Self, ReadError> {
        match self.members.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => Err(self.error(key, KeyFault::Unknown(known))),
            None => Ok(self),
        }
    }

    pub fn get(&self, key: &str) -> Result<&'a Value, ReadError> {
        self.members.get(key).ok_or_else(|| self.error(key, KeyFault::Missing))
    }

    /// A value that stands under `key`, or in the list there.
    pub fn inner(&self, key: &str, value: &'a Value) -> Result<Self, ReadError> {
        let members = value.as_object().ok_or_else(|| self.error(key, KeyFault::NotObject))?;
        Ok(Self { text: self.text, start: self.start_of(key), members })
    }

    pub fn object(&self, key: &str) -> Result<Self, ReadError> {
        self.inner(key, self.get(key)?)
    }

    pub fn text(&self, key: &str) -> Result<&'a str, ReadError> {
        self.get(key)?.as_str().ok_or_else(|| self.error(key, KeyFault::NotText))
    }

    pub fn number(&self, key: &str) -> Result<usize, ReadError> {
        small_number(self.get(key)?).ok_or_else(|| self.error(key, KeyFault::NotNumber))
    }

    /// A list of numbers, which is empty if the key is absent.
    fn numbers(&self, key: &str) -> Result<Vec<usize>, ReadError> {
        let Some(value) = self.members.get(key) else { return Ok(Vec::new()) };
        let numbers = value.as_array().and_then(|items| items.iter().map(small_number).collect());
        numbers.ok_or_else(|| self.error(key, KeyFault::NotNumbers))
    }

    /// The same, where numbers may be negative.
    pub fn signed_numbers(&self, key: &str) -> Result<Vec<i64>, ReadError> {
        let Some(value) = self.members.get(key) else { return Ok(Vec::new()) };
        let numbers = value.as_array().and_then(|items| items.iter().map(Value::as_i64).collect());
        numbers.ok_or_else(|| self.error(key, KeyFault::NotWholeNumbers))
    }

    /// A list of pieces, which the file counts from 0 and the result from 1.
    pub fn pieces(&self, key: &str) -> Result<Vec<usize>, ReadError> {
        self.get(key)?;
        Ok(self.numbers(key)?.into_iter().map(|piece| piece + 1).collect())
    }

    /// For each orbit, the lists under the first two keys: its pieces from 0, and their twists. A third key has the
    /// twists' moduli, where 1 means that one does not matter.
    pub fn lists(&self, keys: &'static [&'static str]) -> Result<Vec<Lists>, ReadError> {
        let mut all = Vec::new();
        for name in self.members.keys().filter(|key| *key != "$schema") {
            let orbit = self.object(name)?.only(keys)?;
            let pieces = orbit.pieces(keys[0])?;
            let mut twists: Vec<Option<usize>> = orbit.numbers(keys[1])?.into_iter().map(Some).collect();
            if let Some(key) = keys.get(2).filter(|key| orbit.members.contains_key(**key)) {
                let moduli = orbit.numbers(key)?;
                if moduli.len() != twists.len() || moduli.iter().any(|&modulus| modulus > 1) {
                    return Err(orbit.error(key, KeyFault::PartialTwist));
                }
                for (twist, modulus) in twists.iter_mut().zip(moduli) {
                    *twist = twist.filter(|_| modulus == 0);
                }
            }
            all.push(Lists { line: self.line_of(name), orbit: name.clone(), pieces, twists });
        }
        Ok(all)
    }
}

pub const PATTERN_KEYS: [&str; 3] = ["pieces", "orientation", "orientationMod"];

/// The lists of a file that is one pattern.
pub fn pattern(text: &str, value: &Value) -> Result<Vec<Lists>, ReadError> {
    Object::root(text, value)?.lists(&PATTERN_KEYS)
}

fn small_number(value: &Value) -> Option<usize> {
    u16::try_from(value.as_u64()?).ok().map(usize::from)
}
