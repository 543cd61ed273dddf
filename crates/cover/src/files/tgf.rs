//! The Trivial Graph Format: a line for each vertex, a `#`, and a line for each edge. What follows a
//! vertex's id or an edge's ends is a label.

use super::declared::Declared;
use super::fields::without_padding;
use super::lines::{Result, is_blank, is_comment, last_line, records, refuse, words};
use super::listing::Listing;
use super::passed::Passed;
use crate::Format;

/// The line of the first `#` that stands alone below a vertex.
fn dividing_line(text: &str) -> Option<usize> {
    let (first, _) = records(text).next()?;
    let (line, _) = (1..).zip(text.lines()).skip(first).find(|(_, content)| words(content).eq(["#"]))?;
    Some(line)
}

/// Whether the text is sound TGF with edges, and would be another graph if the `#` were a comment.
pub fn is_possible(text: &str) -> bool {
    if !text.contains('#') {
        return false;
    }
    let Some(divider) = dividing_line(text) else { return false };
    let has_labels = records(text).any(|(line, content)| line < divider && words(content).nth(1).is_some());
    has_labels && records(text).any(|(line, _)| line > divider) && read(text).is_ok()
}

pub fn read(text: &str) -> Result<Listing<'_>> {
    let Some(divider) = dividing_line(text) else {
        return refuse(last_line(text), "TGF has a line `#` below its vertices; the file may be cut short");
    };
    let mut graph = Declared::default();
    for (line, content) in (1..).zip(text.lines()) {
        if is_blank(content) || is_comment(content) {
            continue;
        }
        let mut ids = without_padding(content).split_whitespace();
        match (ids.next(), ids.next()) {
            (Some(id), _) if line < divider => graph.add_vertex(line, id.into(), None)?,
            (Some(source), Some(target)) => graph.add_edge(line, [source.into(), target.into()]),
            _ => return refuse(line, "an edge needs two vertices, with a space between them"),
        }
    }
    graph.finish(Format::Tgf, &Passed::default())
}
