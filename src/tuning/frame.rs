//! A spec's text with other groups. All that it says of the problem stays as it was written.

use toml_edit::{DocumentMut, Item};

use crate::document::normal;
use crate::error::{Error, ErrorKind, Result};

const REPLACED: [&str; 4] = ["description", "partition", "dynamic", "tables"];

fn parse(text: &str) -> Result<DocumentMut> {
    text.parse().map_err(|cause: toml_edit::TomlError| Error::new(ErrorKind::Spec, cause.to_string()))
}

/// A spec without its groups and its description. A candidate can follow it.
pub fn problem_of(text: &str) -> Result<String> {
    let mut document = parse(text)?;
    document.retain(|key, _| !REPLACED.contains(&normal(key).as_str()));
    // What stands above the first section is about the whole spec.
    if let Some((_, Item::Table(first))) = document.iter_mut().next() {
        first.decor_mut().clear();
    }
    Ok(format!("{}\n\n", document.to_string().trim()))
}

/// The same spec with tables that can be read without a walk to the goal.
pub fn without_encoding(text: &str) -> Result<String> {
    let mut document = parse(text)?;
    for (_, section) in document.iter_mut().filter(|(key, _)| normal(key) == "tables") {
        let Some(section) = section.as_table_like_mut() else { continue };
        let keys: Vec<String> = section.iter().map(|(key, _)| key.to_owned()).collect();
        for key in keys.iter().filter(|key| normal(key) == "encoding") {
            section.remove(key);
        }
    }
    Ok(document.to_string())
}
