//! nauty's graph6, digraph6 and sparse6: a graph on one line, six bits to a character. The count of
//! vertices comes first, and then a matrix or a list of edges. Vertices are numbered from 0.

use super::counts::Counts;
use super::lines::{Result, is_comment, refuse};
use super::listing::Listing;
use crate::Format;

const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];
/// The characters that stand for 0 and for 63.
const LOWEST: u8 = b'?';
const HIGHEST: u8 = b'~';
/// A character can stand for six edges, so a small file could otherwise fill the memory.
const MOST_EDGES: usize = 1 << 30;

fn graph_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

/// Whether the text has a header, or each of its first lines is exactly one graph.
pub fn is_announced(text: &str) -> bool {
    let first: Vec<(usize, &str)> = graph_lines(text).take(10).collect();
    let Some((_, start)) = first.first() else { return false };
    HEADERS.iter().any(|header| start.starts_with(header))
        || first.iter().all(|&(line, content)| Encoded::new(line, content).is_ok())
}

pub fn read(text: &str) -> Result<Listing<'static>> {
    let mut lines = graph_lines(text).filter(|(_, content)| !HEADERS.contains(content));
    let Some((line, content)) = lines.next() else { return refuse(1, "the file holds no graph") };
    let encoded = Encoded::new(line, content)?;
    if let Some((line, _)) = lines.next() {
        return refuse(line, "a second graph starts here, and a file may hold one; give it a file of its own");
    }
    match encoded.kind {
        Kind::Sparse => Ok(encoded.counts.listing(Format::Sparse6, encoded.sparse_edges()?)),
        _ => Ok(encoded.counts.listing(Format::Graph6, encoded.matrix_edges()?)),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// The matrix above the diagonal, column by column.
    Triangle,
    /// The whole matrix.
    Square,
    Sparse,
}

struct Encoded<'a> {
    kind: Kind,
    counts: Counts,
    /// What follows the count of vertices.
    data: &'a [u8],
}

impl<'a> Encoded<'a> {
    fn new(line: usize, mut content: &'a str) -> Result<Self> {
        for header in HEADERS {
            content = content.strip_prefix(header).unwrap_or(content);
        }
        let (kind, content) = match content.split_at_checked(1) {
            Some((":", rest)) => (Kind::Sparse, rest),
            Some(("&", rest)) => (Kind::Square, rest),
            _ => (Kind::Triangle, content),
        };
        if let Some(other) = content.chars().find(|&next| !(LOWEST.into()..=char::from(HIGHEST)).contains(&next)) {
            return refuse(line, format!("{other:?} is no character of graph6 or sparse6"));
        }
        let (digits, rest) = match content.as_bytes() {
            [HIGHEST, HIGHEST, rest @ ..] => (6, rest),
            [HIGHEST, rest @ ..] => (3, rest),
            rest => (1, rest),
        };
        let Some((count, data)) = rest.split_at_checked(digits) else {
            return refuse(line, "the line is cut short within the count of vertices");
        };
        let vertices = read_bits(count, 0, 6 * digits as u64);
        let counts = Counts { first: 0, ..Counts::of_vertices(line, vertices)? };
        let encoded = Self { kind, counts, data };
        let wanted = encoded.matrix_bits().div_ceil(6);
        if kind != Kind::Sparse && data.len() as u64 != wanted {
            let fault = if (data.len() as u64) < wanted { "cut short" } else { "too long" };
            let cause =
                format!("the line is {fault}: {vertices} vertices take {wanted} characters, and it has {}", data.len());
            return refuse(line, cause);
        }
        Ok(encoded)
    }

    fn matrix_bits(&self) -> u64 {
        let vertices = self.counts.vertices;
        if self.kind == Kind::Square { vertices * vertices } else { vertices * vertices.saturating_sub(1) / 2 }
    }

    fn matrix_edges(&self) -> Result<Vec<[u64; 2]>> {
        let count: usize = self.data.iter().map(|character| (character - LOWEST).count_ones() as usize).sum();
        let mut edges = Vec::new();
        if count > MOST_EDGES || edges.try_reserve_exact(count).is_err() {
            return refuse(self.counts.line, format!("its {count} edges are too many for the memory"));
        }
        let mut position = 0;
        for vertex in 0..self.counts.vertices {
            let others = if self.kind == Kind::Square { self.counts.vertices } else { vertex };
            for other in 0..others {
                if read_bits(self.data, position, 1) == 1 {
                    edges.push([other, vertex]);
                }
                position += 1;
            }
        }
        if edges.len() < count {
            return refuse(self.counts.line, "the bits after the matrix are not 0; the line is damaged");
        }
        Ok(edges)
    }

    /// Each step is a bit that moves on to the next vertex, and a number: a vertex to jump ahead to, or
    /// else a neighbour of the current one. The last character is filled with steps that lead past the end.
    fn sparse_edges(&self) -> Result<Vec<[u64; 2]>> {
        let vertices = self.counts.vertices;
        let width = u64::from(vertices.next_power_of_two().ilog2());
        let length = 6 * self.data.len() as u64;
        let mut edges = Vec::new();
        let mut vertex = 0;
        let mut position = 0;
        while position + 1 + width <= length {
            vertex += read_bits(self.data, position, 1);
            let other = read_bits(self.data, position + 1, width);
            if vertex >= vertices || other >= vertices {
                break;
            }
            if other > vertex {
                vertex = other;
            } else {
                edges.push([other, vertex]);
            }
            position += 1 + width;
        }
        if length - position >= 6 {
            return refuse(self.counts.line, "the line does not end with its last edge; it is cut short or damaged");
        }
        Ok(edges)
    }
}

/// The number in so many bits from this one on, the most significant first.
fn read_bits(data: &[u8], first: u64, count: u64) -> u64 {
    let mut value = 0;
    for position in first..first + count {
        let six_bits = data[(position / 6) as usize] - LOWEST;
        value = 2 * value + u64::from(six_bits >> (5 - position % 6) & 1);
    }
    value
}
