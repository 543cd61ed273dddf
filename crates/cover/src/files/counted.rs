//! Edge lists below a line `N M`, as programming contests write them.

use super::counts::{Counts, after_titles, read_weight};
use super::lines::{Result, excerpt, number, records, refuse, without_comment, words};
use super::listing::Listing;
use super::passed::Passed;
use crate::Format;

/// Whether the first line may hold counts: the other lines agree with those counts, or they are many and their
/// numbers stay far below the second count.
pub fn is_possible(text: &str) -> bool {
    let mut lines = records(text);
    let Some((line, header)) = lines.next() else { return false };
    let Ok(counts) = Counts::read(line, &mut words(header)) else { return false };
    let mut found = 0;
    for (_, edge) in lines {
        if !words(edge).take(2).all(|word| number(word).is_some_and(|vertex| vertex <= counts.vertices)) {
            return false;
        }
        found += 1;
    }
    found == counts.edges || counts.edges > counts.vertices + 1 && found >= 8
}

pub fn read(text: &str) -> Result<Listing<'static>> {
    let mut passed = Passed::default();
    let mut lines = after_titles(text, &mut passed)?;
    let (line, header) = lines.next().unwrap_or((1, ""));
    let mut header = words(without_comment(header));
    let mut counts = Counts::read(line, &mut header)?;
    if let Some(word) = header.next() {
        return refuse(line, format!("{} follows the counts of vertices and edges", excerpt(word)));
    }
    let first_line_with = |vertex: u64| {
        let (line, _) = lines.clone().find(|(_, edge)| words(edge).take(2).any(|word| number(word) == Some(vertex)))?;
        Some(line)
    };
    if let Some(line_with_zero) = first_line_with(0) {
        counts.first = 0;
        let last = counts.vertices;
        if let Some(other_line) = first_line_with(last).filter(|_| last > 0) {
            let cause = format!(
                "vertex {last} is out of range, or vertex 0 on line {line_with_zero} is: line {line} says that there \
                 are {last}"
            );
            return refuse(other_line, cause);
        }
    }
    let mut edges = Vec::new();
    let mut has_weights = false;
    for (line, edge) in lines {
        let mut words = words(edge);
        edges.push(counts.edge(line, &mut words)?);
        has_weights |= read_weight(line, words)?;
    }
    let note = counts.check_edges(text, edges.len() as u64)?;
    let listing = counts.listing(Format::Counted, edges).with_weights(has_weights);
    Ok(listing.with_notes(passed.notes()).with_notes(note))
}
