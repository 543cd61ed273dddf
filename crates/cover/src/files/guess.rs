//! Reads a file that shows no format. It is an edge list, unless it could as well be something else:
//! then it is refused with both readings.

use super::lines::{Result, first_line, refuse};
use super::listing::Listing;
use super::{adjacency, counted, edges, metis, sif, tgf};
use crate::Format;

pub fn read(text: &str) -> Result<Listing<'_>> {
    let as_metis = metis::read(text);
    let as_edges = match edges::read(text, None) {
        Ok(listing) => listing,
        Err(_) if as_metis.is_ok() => return as_metis,
        Err(_) if tgf::is_possible(text) => return tgf::read(text),
        Err(error) => return Err(error),
    };
    let has_header = as_edges.format == Format::Headed;
    let (reading, format) = if as_metis.is_ok() {
        ("the header of a METIS file", Format::Metis)
    } else if counted::is_possible(text) {
        ("the counts of vertices and edges", Format::Counted)
    } else if tgf::is_possible(text) {
        ("a vertex and its label, above TGF's `#`", Format::Tgf)
    } else if has_header {
        return Ok(as_edges);
    } else if adjacency::is_possible(text) {
        ("a vertex and all its neighbours", Format::Adjacency)
    } else if adjacency::is_multiline_possible(text) {
        ("a vertex and its degree", Format::MultilineAdjacency)
    } else if sif::is_possible(text) {
        ("two vertices with a kind of edge between them", Format::Sif)
    } else {
        return Ok(as_edges);
    };
    let cause = format!("this is an edge, or it is {reading}; settle it with --format edges or --format {format}");
    refuse(first_line(text), cause)
}
