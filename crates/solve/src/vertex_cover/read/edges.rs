//! Edge lists, plain or CSV, of numbers or of names. Nearly any text could be read as one, so unless
//! the user has said that it is one, whatever looks like something else is refused.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::fields::{Separator, unquoted};
use super::{Format, Listing, Parsed, Vertices, number, records};
use crate::input::ReadError;

type Result<T> = std::result::Result<T, ReadError>;

/// What the columns of an edge's two ends are called, and one that only numbers the rows.
const HEADINGS: [&str; 2] = [
    "source src from fromnodeid tail origin start node1 vertex1 id1 nodea sourceid",
    "target dst dest destination to tonodeid head end node2 vertex2 id2 nodeb targetid",
];
const ROW_HEADINGS: [&str; 7] = ["", "id", "edge", "edgeid", "index", "row", "no"];
/// A wider file is more likely a matrix, or a list of neighbours.
const MOST_COLUMNS: usize = 4;

/// The rows that hold edges.
struct Rows<'a, Lines> {
    lines: Lines,
    text: &'a str,
    separator: Separator,
    /// The columns of an edge's ends.
    ends: [usize; 2],
    has_header: bool,
    is_certain: bool,
}

/// `given` is the format that the user has named, if any.
pub fn read(text: &str, given: Option<Format>) -> Result<Parsed<'_>> {
    // A dictionary after an edge holds its attributes.
    let lines = records(text)
        .map(|(line, text)| (line, if text.ends_with('}') { text.split(" {").next().unwrap_or(text) } else { text }));
    let sample: Vec<_> = lines.clone().take(100).collect();
    let separator = Separator::of(sample.iter().map(|&(_, text)| text));
    let top: Vec<Vec<_>> = sample.iter().map(|&(_, text)| separator.split(text).map(unquoted).collect()).collect();
    if top.is_empty() {
        return Err(ReadError::new(1, "the file holds no graph"));
    }
    let skipped = count_headings(&top, given == Some(Format::Headed));
    let header =
        top[..skipped].last().filter(|header| header.len() > 1 && header.len() >= top.get(skipped).map_or(0, Vec::len));
    let ends = header.map_or([0, 1], |header| columns(header));
    let rows = Rows {
        lines: lines.skip(skipped),
        text,
        separator,
        ends,
        has_header: header.is_some(),
        is_certain: given.is_some(),
    };
    let notes = (0..skipped).filter(|&row| known_columns(&top[row]).is_none() && given != Some(Format::Headed));
    let notes = notes.map(|row| format!("line {} is taken as a heading", sample[row].0)).collect();

    let is_binary =
        |row: &Vec<Cow<'_, str>>| row.len() == top.len() && row.iter().all(|field| field == "0" || field == "1");
    if given.is_none() && top.len() > 2 && top.iter().all(is_binary) {
        return Err(ReadError::new(
            sample[0].0,
            "this looks like a matrix, which is read only in Matrix Market's format; or use --format edges",
        ));
    }
    let is_plain = |word: &str| word.len() == 1 || !word.starts_with(['0', '+']) || word.starts_with("0.");
    if let Some(listing) =
        rows.list(|_, field| Ok(number(&unquoted(field)).filter(|_| is_plain(field.trim_matches('"')))))?
    {
        return Ok(Parsed::Numbered(Listing { notes, ..listing }));
    }
    let listing = rows.list(|line, field| rows.name(line, field).map(Some))?.expect("every field is a name");
    if given.is_none() && !rows.has_header && stands_apart(&listing.edges) {
        let cause =
            "this is a header, or an edge apart from all others; settle it with --format headed or --format edges";
        return Err(ReadError::new(sample[skipped].0, cause));
    }
    Ok(Parsed::Named(Listing { notes, ..listing }))
}

/// How many of a file's first rows are titles or a header.
fn count_headings(top: &[Vec<Cow<'_, str>>], has_header: bool) -> usize {
    let is_figure = |field: &Cow<'_, str>| field.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
    let is_text =
        |row: &&Vec<Cow<'_, str>>| !row.iter().take(2).any(is_figure) && !row.concat().starts_with(['*', '(', '[']);
    let texts = top.iter().take_while(is_text).count();
    // Only headings can stand above a list of numbers.
    if texts <= 3 && 2 * texts <= top.len() && top[texts..].iter().all(|row| row.iter().take(2).all(is_figure)) {
        return texts.max(has_header.into());
    }
    let is_title = |row: &&Vec<Cow<'_, str>>| row.len() == 1 && row[0].contains(' ');
    let titles = top.iter().take(3).take_while(is_title).count().min(top.len() - 1);
    let (first, below) = (&top[titles], &top[titles + 1..]);
    let tops_figures = |(column, heading): (usize, &Cow<'_, str>)| {
        !is_figure(heading) && !below.is_empty() && below.iter().all(|row| row.get(column).is_some_and(is_figure))
    };
    let is_header =
        known_columns(first).is_some() || !first.iter().any(is_figure) && first.iter().enumerate().any(tops_figures);
    titles + usize::from(has_header || is_header)
}

fn plain(heading: &str) -> String {
    heading.to_lowercase().replace(['_', ' ', '-'], "")
}

fn known_columns(header: &[Cow<'_, str>]) -> Option<[usize; 2]> {
    let [from, to] =
        HEADINGS.map(|known| header.iter().position(|heading| known.split(' ').any(|word| word == plain(heading))));
    Some([from?, to?])
}

/// Where a header has the two ends.
fn columns(header: &[Cow<'_, str>]) -> [usize; 2] {
    let first = usize::from(header.len() > 2 && ROW_HEADINGS.contains(&plain(&header[0]).as_str()));
    known_columns(header).unwrap_or([first, first + 1])
}

/// Whether the first edge shares no end with another, though others do.
fn stands_apart(edges: &[[Cow<'_, str>; 2]]) -> bool {
    let Some((first, others)) = edges.split_first() else { return false };
    let (ends, mut seen) = (others.as_flattened(), FxHashSet::default());
    !ends.iter().any(|end| first.contains(end)) && !ends.iter().all(|end| seen.insert(end))
}

impl<'a, Lines: Iterator<Item = (usize, &'a str)> + Clone> Rows<'a, Lines> {
    /// A name, unless it looks like a piece of some other notation, or like a missing value.
    fn name(&self, line: usize, field: &'a str) -> Result<Cow<'a, str>> {
        let count = |marks: &[char]| field.matches(marks).count();
        let is_odd = !field.contains(char::is_alphanumeric)
            || count(&['(', '[', '{']) != count(&[')', ']', '}'])
            || field.starts_with('*')
            || field.ends_with(':')
            || ["nan", "n/a", "null"].iter().any(|missing| missing.eq_ignore_ascii_case(field));
        if count(&['"']) % 2 == 1 {
            return Err(ReadError::new(line, "a quote is not closed; the file may be cut short"));
        }
        if is_odd && !self.is_certain && !field.starts_with('"') {
            let cause = format!(
                "{:?} hardly names a vertex in an edge list; if it does, quote it or use --format edges",
                format!("{field:.40}")
            );
            return Err(ReadError::new(line, cause));
        }
        Ok(unquoted(field))
    }

    /// The edges, unless one has an end that `name` does not take.
    fn list<Name>(&self, name: impl Fn(usize, &'a str) -> Result<Option<Name>>) -> Result<Option<Listing<Name>>> {
        let (mut edges, mut alone, mut usual, mut last) = (Vec::new(), Vec::new(), None, (0, 0));
        for (line, text) in self.lines.clone() {
            let (mut ends, mut width) = ([None, None], 0);
            for (column, field) in
                self.separator.split(text).filter(|field| !matches!(*field, "->" | "--" | "<->")).enumerate()
            {
                if let Some(end) =
                    self.ends.iter().position(|&end| end == column).filter(|_| !matches!(field, "" | "\"\""))
                {
                    let Some(name) = name(line, field)? else { return Ok(None) };
                    ends[end] = Some(name);
                }
                width = column + 1;
            }
            match ends {
                [Some(from), Some(to)] => edges.push([from, to]),
                [Some(vertex), None] if width == 1 => alone.push(vertex),
                _ => return Err(ReadError::new(line, "an edge needs two vertices")),
            }
            last = (line, width);
            let (first, first_width) = if width > 1 { *usual.get_or_insert(last) } else { last };
            if !self.is_certain && !self.has_header && (width != first_width || width > MOST_COLUMNS) {
                let cause = format!(
                    "this has {width} fields and line {first} has {first_width}, which suits neither an edge list nor a whole \
                     METIS file; --format edges takes the first two of each line, and --format metis says what is wrong"
                );
                return Err(ReadError::new(line, cause));
            }
        }
        let is_short = last.1 < usual.map_or(2, |(_, width)| width) && !self.text.trim_end().ends_with([',', ';']);
        if last.0 > 0 && is_short && (!self.text.ends_with('\n') || edges.is_empty()) {
            return Err(ReadError::new(last.0, "the last line lacks a field; the file may be cut short"));
        }
        Ok(Some(Listing { edges, vertices: Vertices::Listed(alone), notes: Vec::new() }))
    }
}
