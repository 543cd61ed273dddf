//! Reads the files in `~/.aws` as the AWS tools do.
//!
//! Keys are in any case, and end at `=` or `:`. A comment starts with `#` or `;`, at the start of a line
//! or after a space. A key with no value heads the keys that are indented below it.

use std::collections::BTreeMap;

/// Values by their keys in lower case. A key under another is `outer.inner`.
pub type Section = BTreeMap<String, String>;

/// Sections by their titles, such as `profile my work`, with no quotes and single spaces.
pub type Sections = BTreeMap<String, Section>;

/// A key that heads others.
struct Heading {
    key: String,
    indent: usize,
}

/// An error gives the line's number, and not its text, which may be a secret.
pub fn parse(text: &str) -> Result<Sections, String> {
    let mut sections = Sections::new();
    let mut title = None;
    let mut heading: Option<Heading> = None;
    for (line, number) in text.lines().zip(1..) {
        let indent = line.len() - line.trim_start().len();
        let line = without_comment(line).trim();
        if line.is_empty() {
            continue;
        }
        if let Some(rest) = line.strip_prefix('[') {
            let Some((inside, _)) = rest.split_once(']') else { return Err(format!("line {number} lacks its `]`")) };
            let words = inside.replace(['"', '\''], "").split_whitespace().collect::<Vec<_>>().join(" ");
            sections.entry(words.clone()).or_default();
            title = Some(words);
            heading = None;
            continue;
        }
        let Some(title) = &title else { return Err(format!("line {number} comes before any [section]")) };
        let Some((key, value)) = line.split_once(['=', ':']) else {
            // Such a line goes on with the value above it, and no value that is used here has several lines.
            if indent > 0 {
                continue;
            }
            return Err(format!("line {number} is neither `key = value` nor a [section]"));
        };
        let key = key.trim().to_lowercase();
        let value = value.trim();
        heading.take_if(|heading| indent <= heading.indent);
        let full_key = match &heading {
            Some(heading) => format!("{}.{key}", heading.key),
            None => key.clone(),
        };
        if !value.is_empty() {
            sections.entry(title.clone()).or_default().insert(full_key, value.to_owned());
        } else if heading.is_none() {
            heading = Some(Heading { key, indent });
        }
    }
    Ok(sections)
}

fn without_comment(line: &str) -> &str {
    for (place, _) in line.match_indices(['#', ';']) {
        if place == 0 || line[..place].ends_with(char::is_whitespace) {
            return &line[..place];
        }
    }
    line
}
