//! Reads CayleyPy's JSON: `generators`, and a `central_state`.

use serde_json::{Map, Value};

use super::keys::{Keys, generator};
use super::listed::{Generator, Inverses, Listed, check_size};
use crate::faults::{DefinitionFault, GeneratorFault, KeyFault, quoted};
use crate::input::ReadError;
use crate::permutation::strict::strict_json;

const KEYS: [&str; 4] = ["generators", "generator_names", "central_state", "name"];

/// `None` unless the text is an object with one of CayleyPy's keys.
pub fn read(text: &str) -> Option<Result<Listed, ReadError>> {
    let json = strict_json(text);
    if !json.trim_start().starts_with('{') {
        return None;
    }
    let keys = Keys::of(&json, 1);
    let is_cayley = (keys.has(1, "generators") || keys.has(1, "central_state")) && !keys.has(1, "orbits");
    is_cayley.then(|| read_object(&json, &keys))
}

fn read_object(json: &str, keys: &Keys<'_>) -> Result<Listed, ReadError> {
    let root: Map<String, Value> = serde_json::from_str(json)
        .map_err(|error| ReadError::new(error.line().max(1), DefinitionFault::NotJson(error.to_string())))?;
    keys.refuse_repeats()?;
    let mut listed = Listed::new(Inverses::AsListed);
    for (key, value) in &root {
        let line = keys.line(1, key);
        match (key.as_str(), value) {
            ("generators" | "generator_names", _) => {}
            ("name", Value::String(name)) => listed.name = Some(name.clone()),
            ("central_state", _) => {
                listed.goal = Some(colours(value).ok_or_else(|| ReadError::new(line, GeneratorFault::NotColours))?);
                listed.goal_line = line;
            }
            (_, Value::Array(_) | Value::Object(_)) => {
                let fault = KeyFault::UnknownStructure(&KEYS);
                return Err(ReadError::new(line, DefinitionFault::Key { key: quoted(key), fault }));
            }
            _ => listed.note(line, &format!("the key {} is passed over", quoted(key))),
        }
    }
    listed.generators = generators(&root, keys)?;
    Ok(listed)
}

fn generators(root: &Map<String, Value>, keys: &Keys<'_>) -> Result<Vec<Generator>, ReadError> {
    let line = keys.line(1, "generators");
    let bad_names = || ReadError::new(keys.line(1, "generator_names"), GeneratorFault::NotNames);
    let names = root.get("generator_names").filter(|names| !names.is_null());
    let lists = match root.get("generators") {
        Some(Value::Object(_)) if names.is_some() => return Err(bad_names()),
        Some(Value::Object(named)) => return keys.generators(2, named),
        Some(Value::Array(lists)) => lists,
        _ => return Err(ReadError::new(line, GeneratorFault::NotGenerators)),
    };
    check_size(lists.len(), 0).map_err(|fault| ReadError::new(line, fault))?;
    if names.is_some_and(|names| names.as_array().map(Vec::len) != Some(lists.len())) {
        return Err(bad_names());
    }
    let mut generators = Vec::new();
    for (number, list) in lists.iter().enumerate() {
        let name = match names {
            Some(names) => names[number].as_str().ok_or_else(bad_names)?.to_owned(),
            None => format!("g{number}"),
        };
        generators.push(generator(line, &name, list)?);
    }
    Ok(generators)
}

fn colours(value: &Value) -> Option<Vec<String>> {
    let mut colours = Vec::new();
    for item in value.as_array()? {
        colours.push(match item {
            Value::String(colour) => colour.clone(),
            _ => item.as_i64()?.to_string(),
        });
    }
    Some(colours)
}
