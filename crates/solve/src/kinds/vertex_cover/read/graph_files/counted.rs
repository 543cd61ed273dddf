//! Edge lists below a line `N M`, as programming contests write them.

use super::counts::{Counts, after_title, read_weight, title_note};
use super::lines::{Result, excerpt, number, records, refuse, without_comment, words};
use super::listing::Listing;
use crate::kinds::vertex_cover::Format;

/// Whether the first line may hold counts: the others bear them out, or are many and stay far below the second.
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
    let mut lines = after_title(text);
    let (line, header) = lines.next().unwrap_or((1, ""));
    let mut header = words(without_comment(header));
    let mut counts = Counts::read(line, &mut header)?;
    if let Some(word) = header.next() {
        return refuse(line, format!("{} follows the counts of vertices and edges", excerpt(word)));
    }
    if lines.clone().any(|(_, edge)| words(edge).take(2).any(|word| number(word) == Some(0))) {
        counts.first = 0;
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
    Ok(listing.with_notes(title_note(text, line)).with_notes(note))
}
