//! KONECT: a comment such as `% sym unweighted`, perhaps another with the counts, and then edges, each
//! perhaps with a weight and a time. In a `bip` file each column numbers its own set of vertices.

use super::counts::{Counts, read_count};
use super::lines::{
    Result, excerpt, figure, is_digits, leading_comments, number, records, refuse, without_comment, words,
};
use super::listing::{Listing, Name, Vertices};
use crate::Format;

const MOST_LONE_VERTICES: u64 = 100_000;

struct Header {
    line: usize,
    is_bipartite: bool,
    /// Whether a weight of -1 takes an edge away.
    is_dynamic: bool,
}

/// The words of a comment after its `%`.
fn comment_words(comment: &str) -> Vec<&str> {
    words(comment.trim_start_matches([' ', '\t', '"', '%'])).take(4).collect()
}

fn find_header(text: &str) -> Option<Header> {
    for (line, comment) in leading_comments(text).take(3) {
        let comment = format!("{comment:.100}").to_lowercase();
        if let [shape @ ("sym" | "asym" | "bip"), ref weights @ ..] = comment_words(&comment)[..]
            && weights.len() <= 2
        {
            return Some(Header { line, is_bipartite: shape == "bip", is_dynamic: weights.contains(&"dynamic") });
        }
    }
    None
}

pub fn is_announced(text: &str) -> bool {
    find_header(text).is_some()
}

pub fn read(text: &str) -> Result<Listing<'static>> {
    let Some(header) = find_header(text) else {
        return refuse(1, "a KONECT file starts with `% sym`, `% asym` or `% bip`");
    };
    let mut edges = Vec::new();
    let mut has_weights = false;
    for (line, content) in records(text) {
        let mut words = words(without_comment(content));
        edges.push([read_vertex(line, words.next())?, read_vertex(line, words.next())?]);
        for (position, word) in words.enumerate() {
            match (position, figure(word)) {
                (0, Some(weight)) if header.is_dynamic && weight < 0.0 => {
                    return refuse(
                        line,
                        "this takes an edge away again; --format edges keeps every edge there ever was",
                    );
                }
                (0, Some(weight)) => has_weights |= weight != 1.0,
                (1, Some(_)) => {}
                _ => return refuse(line, format!("{} is neither an edge's weight nor its time", excerpt(word))),
            }
        }
    }

    let mut notes = Vec::new();
    let mut sides = [0, 0];
    if let Some((counts, declared_sides)) = find_counts(text, &header)? {
        notes.extend(counts.check_edges(text, edges.len() as u64)?);
        sides = declared_sides;
    }
    let listing = if header.is_bipartite {
        bipartite(edges, sides)
    } else if edges.as_flattened().iter().all(|end| (1..=sides[0]).contains(end)) {
        Listing::numbered(Format::Konect, edges, Vertices::Counted { first: 1, count: sides[0] })
    } else {
        Listing::numbered(Format::Konect, edges, Vertices::Listed(Vec::new()))
    };
    Ok(listing.with_weights(has_weights).with_notes(notes))
}

/// `sides` are the declared counts of each column's vertices.
fn bipartite(edges: Vec<[u64; 2]>, sides: [u64; 2]) -> Listing<'static> {
    let name = |side: char, vertex: u64| Name::Owned(format!("{side}{vertex}"));
    let mut notes = vec![
        "it is bipartite: the first column's vertices are called L1, L2, …, and the second's R1, R2, …".to_owned(),
    ];
    let mut declared = Vec::new();
    // Each name takes memory, which a count alone must not be able to claim.
    if sides[0] + sides[1] <= 2 * edges.len() as u64 + MOST_LONE_VERTICES {
        declared.extend((1..=sides[0]).map(|vertex| name('L', vertex)));
        declared.extend((1..=sides[1]).map(|vertex| name('R', vertex)));
    } else {
        notes.push("its vertices without an edge are too many to be counted".to_owned());
    }
    let edges = edges.into_iter().map(|[left, right]| [name('L', left), name('R', right)]).collect();
    Listing::named(Format::Konect, edges, declared).with_notes(notes)
}

fn read_vertex(line: usize, word: Option<&str>) -> Result<u64> {
    let Some(word) = word else { return refuse(line, "an edge needs two vertices; the file may be cut short") };
    match number(word) {
        Some(vertex) => Ok(vertex),
        None => refuse(line, format!("{} is not a vertex's number", excerpt(word))),
    }
}

/// The comment below the header, if it counts the edges and then each column's vertices.
fn find_counts(text: &str, header: &Header) -> Result<Option<(Counts, [u64; 2])>> {
    let Some((line, comment)) = leading_comments(text).find(|&(line, _)| line > header.line) else { return Ok(None) };
    match comment_words(comment)[..] {
        [edges, left, right] if [edges, left, right].into_iter().all(is_digits) => {
            let sides = [read_count(line, Some(left), "vertices")?, read_count(line, Some(right), "vertices")?];
            let mut counts = Counts::of_vertices(line, sides[0].max(sides[1]))?;
            counts.edges = read_count(line, Some(edges), "edges")?;
            Ok(Some((counts, sides)))
        }
        _ => Ok(None),
    }
}
