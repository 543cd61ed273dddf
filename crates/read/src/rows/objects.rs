//! Cuts a line such as `{"id": 1, "board": [1, 0, 2]}` into its keys and values, in JSON's or Python's quotes.
//!
//! A value stays text, which the puzzle's reader then reads or refuses like any other.

#[derive(Default)]
pub struct Object {
    pub keys: Vec<String>,
    pub values: Vec<String>,
}

/// The object that is all of a line, but for the comma and brackets of a list that it is in.
pub fn split(line: &str) -> Option<Object> {
    let line = line.trim().trim_start_matches('[').trim_end_matches([',', ']']);
    let inside = line.strip_prefix('{')?.strip_suffix('}')?;
    let mut object = Object::default();
    for member in members(inside)? {
        let (key, value) = member.split_once(':')?;
        object.keys.push(unquoted(key.trim())?.to_owned());
        object.values.push(unquoted(value.trim()).unwrap_or(value.trim()).to_owned());
    }
    Some(object)
}

fn unquoted(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].strip_suffix(quote)
}

/// The parts between the commas that are outside all quotes and brackets, if those are balanced.
fn members(inside: &str) -> Option<Vec<&str>> {
    let mut members = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    let mut open_quote = None;
    let mut is_escaped = false;
    for (at, c) in inside.char_indices() {
        match (open_quote, c) {
            (Some(quote), _) if c == quote && !is_escaped => open_quote = None,
            (None, '"' | '\'') => open_quote = Some(c),
            (None, '[' | '{' | '(') => depth += 1,
            (None, ']' | '}' | ')') => depth = depth.checked_sub(1)?,
            (None, ',') if depth == 0 => {
                members.push(&inside[start..at]);
                start = at + 1;
            }
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    members.push(&inside[start..]);
    if depth == 0 && open_quote.is_none() { Some(members) } else { None }
}
