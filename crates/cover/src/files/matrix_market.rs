//! Matrix Market: a square matrix, in which every entry but 0 is an edge.

use super::counts::{Counts, after_titles, read_count};
use super::lines::{Result, excerpt, figure, is_blank, is_comment, refuse, without_comment, words};
use super::listing::Listing;
use super::passed::Passed;
use crate::Format;

/// The line `%%MatrixMarket …`, in lower case.
fn banner(text: &str) -> Option<String> {
    for line in text.lines().filter(|line| !is_blank(line)).take(3) {
        if is_comment(line) {
            let line = line.to_lowercase();
            if line.trim_start_matches([' ', '"', '%']).starts_with("matrixmarket") {
                return Some(line);
            }
        }
    }
    None
}

pub fn is_announced(text: &str) -> bool {
    banner(text).is_some()
}

pub fn read(text: &str) -> Result<Listing<'static>> {
    let banner = banner(text).unwrap_or_default();
    let mut passed = Passed::default();
    let mut lines = after_titles(text, &mut passed)?;
    let (line, header) = lines.next().unwrap_or((1, ""));
    let mut header = words(header);
    let rows = read_count(line, header.next(), "rows")?;
    let columns = read_count(line, header.next(), "columns")?;
    let mut counts = Counts::of_vertices(line, rows)?;
    if rows != columns {
        return refuse(line, format!("a graph's matrix is square, and this one is {rows} by {columns}"));
    }
    let mut places = None;
    if banner.contains("array") {
        let dense = DensePlaces::new(rows, &banner);
        counts.edges = dense.total();
        places = Some(dense);
    } else {
        counts.edges = read_count(line, header.next(), "entries")?;
    }

    let mut edges = Vec::new();
    let mut found = 0;
    let mut has_weights = false;
    for (line, entry) in lines {
        let mut words = words(without_comment(entry));
        let edge = match &mut places {
            None => counts.edge(line, &mut words)?,
            Some(places) if found < counts.edges => places.next_place(),
            Some(_) => return refuse(line, format!("the matrix has {found} entries, and here is one more")),
        };
        let value = read_value(line, words)?;
        if value != 0.0 {
            edges.push(edge);
            has_weights |= value != 1.0;
        }
        found += 1;
    }
    if found < counts.edges {
        return counts.cut_short(text, found, counts.edges, "entries");
    }
    let note = counts.check_edges(text, found)?;
    let listing = counts.listing(Format::MatrixMarket, edges).with_weights(has_weights);
    Ok(listing.with_notes(passed.notes()).with_notes(note))
}

/// The size of an entry. A pattern's has no figures, and a complex one has two.
fn read_value<'a>(line: usize, words: impl Iterator<Item = &'a str>) -> Result<f64> {
    let mut size = None;
    for (position, word) in words.enumerate() {
        match figure(word) {
            Some(part) if position < 2 => *size.get_or_insert(0.0) += part.abs(),
            _ => return refuse(line, format!("{} is not part of an entry's value", excerpt(word))),
        }
    }
    Ok(size.unwrap_or(1.0))
}

/// The places of a dense matrix's entries: column by column, and of a symmetric one the lower triangle.
struct DensePlaces {
    order: u64,
    /// How far below the diagonal each column starts, or none if it starts at the top.
    below_diagonal: Option<u64>,
    row: u64,
    column: u64,
}

impl DensePlaces {
    fn new(order: u64, banner: &str) -> Self {
        let below_diagonal = if banner.contains("general") { None } else { Some(u64::from(banner.contains("skew"))) };
        Self { order, below_diagonal, row: order, column: 0 }
    }

    fn total(&self) -> u64 {
        match self.below_diagonal {
            None => self.order * self.order,
            Some(below) => self.order * (self.order + 1) / 2 - below * self.order,
        }
    }

    fn next_place(&mut self) -> [u64; 2] {
        if self.row < self.order {
            self.row += 1;
        } else {
            self.column += 1;
            self.row = self.below_diagonal.map_or(1, |below| self.column + below);
        }
        [self.row, self.column]
    }
}
