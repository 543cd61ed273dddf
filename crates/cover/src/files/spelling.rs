//! Notes on names that may be slips. Each is a vertex of its own, since only the user can know better.

use pdbforge_core::vertex_cover::{Graph, Name};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::lines::{excerpt, figure, is_digits, records, words};

/// `text` is the file that the graph is from.
pub fn notes(graph: &Graph, text: &str) -> Vec<String> {
    let mut names = Vec::new();
    for vertex in 0..graph.vertices() as u32 {
        match graph.name(vertex) {
            Name::Word(name) => names.push(name),
            Name::Number(_) => return Vec::new(),
        }
    }
    let mut notes = Vec::new();
    if let Some([one, other]) = similar_pair(&names) {
        let places = place_of(one, text) + &place_of(other, text);
        notes.push(format!("{} and {} are taken as different vertices{places}", excerpt(one), excerpt(other)));
    }
    let numbers = names.iter().filter(|name| is_digits(name)).count();
    if 2 * numbers > names.len()
        && let Some(word) = names.iter().find(|name| !is_digits(name))
    {
        let place = place_of(word, text);
        notes.push(format!("most vertices are numbers, and {} is taken as a name{place}", excerpt(word)));
    }
    notes
}

/// The first line that has a name as a word, as the end of a note. It is empty if the file spells the name otherwise.
fn place_of(name: &str, text: &str) -> String {
    match records(text).find(|(_, content)| words(content).any(|word| word == name)) {
        Some((line, _)) => format!("; {} is on line {line}", excerpt(name)),
        None => String::new(),
    }
}

/// Two of the ascending `names` that have one plainest spelling.
fn similar_pair<'a>(names: &[&'a str]) -> Option<[&'a str; 2]> {
    let mut respelled = FxHashMap::default();
    for &name in names {
        let plain = plainest(name);
        if plain == name {
            continue;
        }
        if let Ok(position) = names.binary_search(&plain.as_str()) {
            return Some([names[position], name]);
        }
        if let Some(other) = respelled.insert(plain, name) {
            return Some([other, name]);
        }
    }
    None
}

/// A name in lower case, with letters of the usual width and no full stop; or a figure's value.
fn plainest(name: &str) -> String {
    let name = name.trim().trim_end_matches('.');
    let plain =
        if name.is_ascii() { name.to_ascii_lowercase() } else { name.nfkc().collect::<String>().to_lowercase() };
    match figure(&plain) {
        // Larger figures are rounded, and would seem alike.
        Some(value) if value.abs() < 1e15 => value.to_string(),
        _ => plain,
    }
}
