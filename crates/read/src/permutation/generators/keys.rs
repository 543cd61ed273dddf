//! Reads named permutations from JSON, with the lines of their keys.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value};

use super::listed::Generator;
use crate::faults::{GeneratorFault, quoted};
use crate::input::ReadError;
use crate::permutation::strict::string_length;

/// The line of each key of a text, by its depth: 1 for the keys of the outermost object.
pub struct Keys<'a> {
    lines: HashMap<(usize, &'a str), usize>,
    first_line: usize,
    /// The first key that an object has twice. JSON's parser would keep just one of the two values.
    repeated: Option<(&'a str, usize)>,
}

impl<'a> Keys<'a> {
    /// The text starts on `first_line` of its file, and need not be sound JSON.
    pub fn of(text: &'a str, first_line: usize) -> Self {
        let mut keys = Self { lines: HashMap::new(), first_line, repeated: None };
        let mut open_objects: Vec<HashSet<&str>> = Vec::new();
        let mut line = first_line;
        let mut rest = text;
        while let Some(at) = rest.find(['{', '}', '"', '\n']) {
            rest = &rest[at..];
            let length = if rest.starts_with('"') { string_length(rest) } else { 1 };
            let (token, after) = rest.split_at(length);
            rest = after;
            match token {
                // JSON's parser refuses a text that is this deep.
                "{" if open_objects.len() > 128 => break,
                "{" => open_objects.push(HashSet::new()),
                "}" => _ = open_objects.pop(),
                "\n" => line += 1,
                _ if rest.trim_start().starts_with(':') => {
                    let key = token.trim_matches('"');
                    keys.lines.entry((open_objects.len(), key)).or_insert(line);
                    if open_objects.last_mut().is_some_and(|earlier| !earlier.insert(key)) {
                        keys.repeated.get_or_insert((key, line));
                    }
                }
                _ => {}
            }
        }
        keys
    }

    pub fn has(&self, depth: usize, key: &str) -> bool {
        self.lines.contains_key(&(depth, key))
    }

    pub fn line(&self, depth: usize, key: &str) -> usize {
        self.lines.get(&(depth, key)).copied().unwrap_or(self.first_line)
    }

    pub fn refuse_repeats(&self) -> Result<(), ReadError> {
        match self.repeated {
            Some((key, line)) => Err(ReadError::new(line, GeneratorFault::KeyTwice(quoted(key)))),
            None => Ok(()),
        }
    }

    /// The generators of an object whose keys have this depth.
    pub fn generators(&self, depth: usize, object: &Map<String, Value>) -> Result<Vec<Generator>, ReadError> {
        let mut generators = Vec::new();
        for (name, value) in object {
            generators.push(generator(self.line(depth, name), name, value)?);
        }
        Ok(generators)
    }
}

pub fn generator(line: usize, name: &str, value: &Value) -> Result<Generator, ReadError> {
    let refused = || ReadError::new(line, GeneratorFault::NotNumbers(quoted(name)));
    let mut sources = Vec::new();
    for item in value.as_array().ok_or_else(refused)? {
        let source = item.as_u64().and_then(|number| usize::try_from(number).ok());
        sources.push(source.ok_or_else(refused)?);
    }
    Ok(Generator { line, name: name.to_owned(), sources })
}
