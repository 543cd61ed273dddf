//! Adjacency lists: a vertex and its neighbours on one line, or a vertex and its degree above a line
//! for each neighbour.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::lines::{Result, excerpt, last_line, leading_comments, number, records, refuse, words};
use super::listing::{Listing, Name};
use super::rows::{Row, Rows, drop_arrows};
use crate::Format;

const REMEDY: &str = "quote it";

/// NetworkX starts both kinds with three comments, of which the second is the time.
pub fn is_from_networkx(text: &str) -> bool {
    leading_comments(text).take(4).any(|(_, comment)| {
        let words: Vec<&str> = words(comment).take(8).collect();
        matches!(words[..], ["#", "GMT", _, _, _, time, _] if time.contains(':'))
    })
}

/// Whether the first vertex with a degree has a neighbour with attributes below it, or NetworkX has
/// written only degrees of 0.
pub fn is_multiline_announced(text: &str) -> bool {
    let mut lines = records(text).map(|(_, line)| line);
    let Some(with_degree) = lines.find(|line| !words(line).skip(1).eq(["0"])) else { return is_from_networkx(text) };
    let neighbour = lines.next().unwrap_or_default();
    let Some((name, _)) = neighbour.split_once('{') else { return false };
    let ends_with_degree = !with_degree.contains('{') && words(with_degree).last().and_then(number).is_some();
    ends_with_degree && (words(name).count() == 1 || is_from_networkx(text))
}

/// Whether rows that could be edges with further columns could also be adjacency lists: no vertex
/// starts two of them, none has a repeat, and the further columns hold only vertices.
pub fn is_possible(text: &str) -> bool {
    let mut rows = Rows::new(text);
    let mut row = Row::default();
    let mut heads = FxHashSet::default();
    let mut seconds = FxHashSet::default();
    let mut further = FxHashSet::default();
    while let Ok(true) = rows.read(&mut row) {
        drop_arrows(&mut row);
        let distinct: FxHashSet<&str> = row.texts().collect();
        if row.width() == 2 || distinct.len() < row.width() || !heads.insert(row.text(0).to_owned()) {
            return false;
        }
        seconds.insert(row.text(1).to_owned());
        further.extend(row.texts().skip(2).map(str::to_owned));
    }
    !further.is_empty() && further.iter().all(|name| heads.contains(name) || seconds.contains(name))
}

/// Whether rows that could be edges and lone vertices could also be degrees and neighbours.
pub fn is_multiline_possible(text: &str) -> bool {
    list_multiline(text).is_ok_and(|lists| !lists.edges.is_empty() && lists.unlisted_neighbour().is_none())
}

#[derive(Default)]
struct Lists<'a> {
    /// The vertices that start a list.
    heads: Vec<Name<'a>>,
    edges: Vec<[Name<'a>; 2]>,
    /// Each edge's line.
    lines: Vec<usize>,
    has_weights: bool,
}

impl<'a> Lists<'a> {
    fn add(&mut self, head: &Name<'a>, row: &Row<'a>, column: usize) -> Result<()> {
        self.edges.push([head.clone(), row.plausible_name(column, REMEDY)?]);
        self.lines.push(row.line);
        self.has_weights |= row.attributes.contains("weight");
        Ok(())
    }

    /// The first edge to a vertex that starts no list.
    fn unlisted_neighbour(&self) -> Option<usize> {
        let heads: FxHashSet<&Name<'_>> = self.heads.iter().collect();
        self.edges.iter().position(|[_, neighbour]| !heads.contains(neighbour))
    }

    /// NetworkX gives every vertex a list, and does not quote a name that has spaces.
    fn finish(self, format: Format, text: &str) -> Result<Listing<'a>> {
        if self.heads.is_empty() {
            return refuse(1, "the file holds no graph");
        }
        if is_from_networkx(text)
            && let Some(edge) = self.unlisted_neighbour()
        {
            let cause = format!(
                "NetworkX gives each vertex a line, and {} has none: the file is cut short, or its names have spaces",
                excerpt(&self.edges[edge][1])
            );
            return refuse(self.lines[edge], cause);
        }
        Ok(Listing::named(format, self.edges, self.heads).with_weights(self.has_weights))
    }
}

pub fn read(text: &str) -> Result<Listing<'_>> {
    let mut lists = Lists::default();
    let mut rows = Rows::new(text);
    let mut row = Row::default();
    while rows.read(&mut row)? {
        if !row.attributes.is_empty() {
            return refuse(row.line, "an adjacency list has no attributes; try --format edges");
        }
        drop_arrows(&mut row);
        drop_colon(&mut row);
        let head = row.plausible_name(0, REMEDY)?;
        for column in 1..row.width() {
            lists.add(&head, &row, column)?;
        }
        lists.heads.push(head);
    }
    lists.finish(Format::Adjacency, text)
}

/// Takes the colon out of `1: 2 3`, `1 : 2 3` and `1: 2, 3`.
fn drop_colon(row: &mut Row<'_>) {
    if row.text(1) == ":" {
        row.fields.remove(1);
    } else if let Some(first) = row.fields.first_mut()
        && !first.is_quoted
        && let Cow::Borrowed(text) = first.text
    {
        if let Some(head) = text.strip_suffix(':') {
            first.text = head.trim_end().into();
        } else if let Some((head, neighbour)) = text.split_once(": ") {
            let mut second = first.clone();
            second.text = neighbour.trim_start().into();
            first.text = head.trim_end().into();
            row.fields.insert(1, second);
        }
    }
}

pub fn read_multiline(text: &str) -> Result<Listing<'_>> {
    list_multiline(text)?.finish(Format::MultilineAdjacency, text)
}

fn list_multiline(text: &str) -> Result<Lists<'_>> {
    let mut lists = Lists::default();
    let mut rows = Rows::new(text);
    let mut row = Row::default();
    while rows.read(&mut row)? {
        let head_line = row.line;
        let head = row.plausible_name(0, REMEDY)?;
        let (Some(degree), 2) = (number(row.text(1)), row.width()) else {
            return refuse(head_line, "a vertex and its degree should be here; a name with spaces needs quotes");
        };
        for found in 0..degree {
            if !rows.read(&mut row)? {
                let cause =
                    format!("the file is cut short: line {head_line} promises {degree} neighbours, and has {found}");
                return refuse(last_line(text), cause);
            }
            if row.width() != 1 {
                return refuse(
                    row.line,
                    format!("one of the {degree} neighbours of line {head_line} should be here, alone"),
                );
            }
            lists.add(&head, &row, 0)?;
        }
        lists.heads.push(head);
    }
    Ok(lists)
}
