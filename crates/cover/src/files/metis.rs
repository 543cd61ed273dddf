//! METIS: a header, and then the neighbours of vertex 1, of vertex 2, and so on.

use super::counts::{Counts, after_titles};
use super::lines::{Result, excerpt, is_blank, is_comment, is_figure, number, refuse, without_comment, words};
use super::listing::Listing;
use super::passed::Passed;
use crate::Format;

/// What a vertex's line holds besides its neighbours.
struct Weights {
    /// How many figures come before the neighbours: the vertex's size and weights.
    leading: usize,
    after_each_neighbour: bool,
}

impl Weights {
    /// From what follows the counts: three binary flags, and how many weights a vertex has.
    fn read<'a>(line: usize, header: impl Iterator<Item = &'a str>) -> Result<Self> {
        let unknown = "a METIS header holds the counts of vertices and edges, and then flags such as 011";
        let numbers: Vec<Option<u64>> = header.take(3).map(number).collect();
        let (flags, count) = match numbers[..] {
            [] => (0, 0),
            [Some(flags)] => (flags, 0),
            [Some(flags), Some(count @ ..1000)] => (flags, count),
            _ => return refuse(line, unknown),
        };
        let has_size = flags / 100 == 1;
        let has_vertex_weights = flags / 10 % 10 == 1;
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&flags) || count > 1 && !has_vertex_weights {
            return refuse(line, unknown);
        }
        let vertex_weights = if has_vertex_weights { count.max(1) as usize } else { 0 };
        Ok(Self { leading: usize::from(has_size) + vertex_weights, after_each_neighbour: flags % 10 == 1 })
    }
}

pub fn read(text: &str) -> Result<Listing<'static>> {
    let mut passed = Passed::default();
    let (header_line, header) = after_titles(text, &mut passed)?.next().unwrap_or((1, ""));
    let mut header = words(without_comment(header));
    let counts = Counts::read(header_line, &mut header)?;
    let weights = Weights::read(header_line, header)?;

    // An empty line is a vertex without edges, unless the other lines already give every vertex.
    let lines = (1..).zip(text.lines()).skip(header_line).filter(|(_, line)| !is_comment(line));
    let filled_lines = lines.clone().filter(|(_, line)| !is_blank(line)).take(counts.vertices as usize + 1).count();
    let skips_empty_lines = filled_lines as u64 == counts.vertices;

    let mut arcs = Vec::new();
    let mut vertex = 0;
    let mut lines_of_vertices = Vec::new();
    for (line, content) in lines {
        if is_blank(content) {
            if !skips_empty_lines {
                vertex += 1;
                lines_of_vertices.push(line);
            }
            continue;
        }
        vertex += 1;
        lines_of_vertices.push(line);
        if vertex > counts.vertices {
            return refuse(
                line,
                format!("line {header_line} promises {} vertices, and here is one more", counts.vertices),
            );
        }
        let mut words = words(without_comment(content));
        for _ in 0..weights.leading {
            check_weight(line, words.next())?;
        }
        while let Some(neighbour) = words.next() {
            arcs.push([vertex, counts.vertex(line, Some(neighbour))?]);
            if weights.after_each_neighbour {
                check_weight(line, words.next())?;
            }
        }
    }

    arcs.sort_unstable();
    let found = arcs.len() as u64;
    let one_way = one_way_arc(&arcs);
    let header_counts_arcs = found == counts.edges && one_way.is_none() && vertex >= counts.vertices;
    let is_short = found < counts.edges.saturating_mul(2) && !header_counts_arcs;
    // In a file that has a line for each vertex and ends with a whole line, an edge that is listed at only one
    // end points to the fault better than a wrong count does.
    let is_whole = vertex >= counts.vertices && text.ends_with('\n');
    if let Some([from, to]) = one_way.filter(|_| is_whole || !is_short) {
        let line_of = |vertex: u64| lines_of_vertices.get(vertex as usize - 1).copied();
        let place = line_of(to).map(|line| format!(" on line {line}")).unwrap_or_default();
        let cause = format!("a METIS file lists each edge at both of its ends, and {to} does not list {from}{place}");
        return refuse(line_of(from).unwrap_or(header_line), cause);
    }
    if is_short {
        return counts.cut_short(text, found / 2, counts.edges, "edges");
    }
    let note = if header_counts_arcs { None } else { counts.check_edges(text, found / 2)? };
    let listing = counts.listing(Format::Metis, arcs).with_weights(weights.leading > 0 || weights.after_each_neighbour);
    Ok(listing.with_notes(passed.notes()).with_notes(note))
}

fn check_weight(line: usize, word: Option<&str>) -> Result<()> {
    match word {
        Some(word) if is_figure(word) => Ok(()),
        Some(word) => refuse(line, format!("{} is not a weight", excerpt(word))),
        None => refuse(line, "the header's flags promise a weight that this line lacks; the file may be cut short"),
    }
}

/// An arc whose reverse is missing. The arcs are sorted.
fn one_way_arc(arcs: &[[u64; 2]]) -> Option<[u64; 2]> {
    let mut reversed: Vec<[u64; 2]> = arcs.iter().map(|&[from, to]| [to, from]).collect();
    reversed.sort_unstable();
    if reversed == arcs {
        return None;
    }
    arcs.iter().copied().find(|arc| reversed.binary_search(arc).is_err())
}
