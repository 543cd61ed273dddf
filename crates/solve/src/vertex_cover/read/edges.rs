//! Edge lists, plain or CSV, of numbers or of names.

use std::borrow::Cow;

use super::{Listing, Parsed, Vertices, number, records, words};
use crate::input::ReadError;

/// What the columns of an edge's two ends are called.
const HEADINGS: [&[&str]; 2] = [
    &["source", "src", "from", "fromnodeid", "tail", "start", "u", "node1", "vertex1", "id1", "nodea", "sourceid"],
    &[
        "target",
        "dst",
        "dest",
        "destination",
        "to",
        "tonodeid",
        "head",
        "end",
        "v",
        "node2",
        "vertex2",
        "id2",
        "nodeb",
        "targetid",
    ],
];
/// A wider file is more likely a matrix, or a list of neighbours.
const MOST_COLUMNS: usize = 4;

/// Reads a list. Unless it is `certain` to be one, its lines must all be alike.
pub fn read(text: &str, certain: bool) -> Result<Parsed<'_>, ReadError> {
    // A dictionary after an edge holds its attributes.
    let lines = records(text)
        .map(|(line, text)| (line, if text.ends_with('}') { text.split(" {").next().unwrap_or(text) } else { text }));
    if lines.clone().next().is_none() {
        return Err(ReadError::new(1, "the file holds no graph"));
    }
    let sample = || lines.clone().take(100).map(|(_, text)| text);
    let separator = ['\t', ',', ';', '|']
        .into_iter()
        .find(|&mark| 2 * sample().filter(|text| text.contains(mark)).count() > sample().count());
    let headed = lines
        .clone()
        .take(3)
        .enumerate()
        .find_map(|(above, (_, text))| Some((above + 1, columns(&fields(text, separator))?)));
    let (mut skipped, ends) = headed.unwrap_or((0, [0, 1]));
    let rows = Rows { text, ends, certain: certain || headed.is_some() };

    // Only a title or a header can stand above a list of numbers.
    let titles =
        lines.clone().take(3).take_while(|(_, text)| words(text).take(2).all(|word| number(word).is_none())).count();
    let is_plain = |word: &str| word.len() == 1 || !word.starts_with(['0', '+']) || word.starts_with("0.");
    let body = lines.clone().skip(skipped.max(titles));
    if body.clone().next().is_some()
        && let Some(mut listing) = match ends {
            [0, 1] => {
                rows.list(body.map(|(line, text)| (line, words(text))), |word| number(word).filter(|_| is_plain(word)))?
            }
            _ => {
                rows.list(body.map(|(line, text)| (line, fields(text, separator).into_iter())), |word| number(&word))?
            }
        }
    {
        listing.notes.extend(
            (titles > skipped)
                .then(|| format!("line {} is taken as a title", lines.clone().next().map_or(1, |first| first.0))),
        );
        return Ok(Parsed::Numbered(listing));
    }
    if headed.is_none() && separator.is_some() {
        skipped = lines
            .clone()
            .take_while(|(_, text)| fields(text, separator).len() == 1 && text.trim().contains(' '))
            .count();
    }
    let body = lines.skip(skipped).map(|(line, text)| (line, fields(text, separator).into_iter()));
    Ok(Parsed::Named(rows.list(body, Some)?.expect("every field is a name")))
}

/// Where a header has the two ends.
fn columns(header: &[Cow<'_, str>]) -> Option<[usize; 2]> {
    let plain = |heading: &Cow<'_, str>| heading.to_lowercase().replace(['_', ' ', '-'], "");
    let [from, to] = HEADINGS.map(|known| header.iter().position(|heading| known.contains(&plain(heading).as_str())));
    Some([from?, to?])
}

/// A line's fields, up to the last that is not empty. A quoted one may hold the separator.
fn fields(line: &str, separator: Option<char>) -> Vec<Cow<'_, str>> {
    let (mut quoted, line) = (false, if separator.is_some() { line } else { line.trim() });
    let ends = |c: char| {
        quoted ^= c == '"';
        !quoted && separator.map_or(c.is_whitespace(), |separator| c == separator)
    };
    let mut fields: Vec<_> = line
        .split(ends)
        .map(str::trim)
        .filter(|field| separator.is_some() || !field.is_empty())
        .map(unquoted)
        .collect();
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

fn unquoted(field: &str) -> Cow<'_, str> {
    match field.strip_prefix('"').and_then(|field| field.strip_suffix('"')) {
        Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
        inner => inner.unwrap_or(field).into(),
    }
}

struct Rows<'a> {
    text: &'a str,
    ends: [usize; 2],
    certain: bool,
}

impl Rows<'_> {
    /// The edges of these rows, unless one has an end that `name` does not take.
    fn list<Field: AsRef<str>, Name>(
        &self,
        rows: impl Iterator<Item = (usize, impl Iterator<Item = Field>)>,
        name: impl Fn(Field) -> Option<Name>,
    ) -> Result<Option<Listing<Name>>, ReadError> {
        let (mut edges, mut alone, mut usual, mut last_alone) = (Vec::new(), Vec::new(), None, None);
        for (line, fields) in rows {
            let (mut ends, mut width) = ([None, None], 0);
            for (column, field) in fields.enumerate() {
                if let Some(end) =
                    self.ends.iter().position(|&end| end == column).filter(|_| !field.as_ref().is_empty())
                {
                    let Some(name) = name(field) else { return Ok(None) };
                    ends[end] = Some(name);
                }
                width = column + 1;
            }
            last_alone = (width == 1).then_some(line);
            match ends {
                [Some(from), Some(to)] => edges.push([from, to]),
                [Some(vertex), None] if width == 1 => alone.push(vertex),
                _ => return Err(ReadError::new(line, "an edge needs two vertices")),
            }
            if width > 1 && !self.certain && (width != *usual.get_or_insert(width) || width > MOST_COLUMNS) {
                let cause = format!(
                    "a line of {width} fields does not fit an edge list, nor is the file a whole METIS one; \
                     --format edges takes the first two of each line, and --format metis says what is wrong"
                );
                return Err(ReadError::new(line, cause));
            }
        }
        if let Some(line) = last_alone.filter(|_| !self.text.ends_with('\n') || edges.is_empty()) {
            return Err(ReadError::new(line, "an edge needs two vertices; the file may be cut short"));
        }
        Ok(Some(Listing { edges, vertices: Vertices::Listed(alone), notes: Vec::new() }))
    }
}

/// The fields of a line of names, whichever separator it has.
pub fn names(line: &str) -> Vec<Cow<'_, str>> {
    let unquoted_text = || line.split('"').step_by(2);
    fields(line, ['\t', ',', ';'].into_iter().find(|&mark| unquoted_text().any(|text| text.contains(mark))))
}
