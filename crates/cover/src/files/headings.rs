//! Finds the titles and the header above an edge list, and the columns of an edge's ends.

use super::lines::{Result, excerpt, is_figure, number, refuse, words};
use super::listing::names_weights;
use super::passed::{Passed, is_nearly_numbers};
use super::rows::Row;
use crate::Format;

/// What the columns of an edge's two ends are called.
const SOURCE_HEADINGS: &str = "source src from fromnodeid tail origin start node1 vertex1 id1 nodea sourceid";
const TARGET_HEADINGS: &str = "target dst dest destination to tonodeid head end node2 vertex2 id2 nodeb targetid";
/// The headings that are as likely to be a vertex's name.
const EVERYDAY_WORDS: [&str; 4] = ["start", "end", "head", "tail"];
/// What a column that only numbers the rows is called.
const ROW_HEADINGS: [&str; 7] = ["", "id", "edge", "edgeid", "index", "row", "no"];
const MOST_TITLES: usize = 3;

/// How a table is laid out.
pub struct Layout<'a> {
    /// How many rows come before the edges.
    pub skipped: usize,
    pub header: Option<Row<'a>>,
    /// The columns of an edge's ends.
    pub ends: [usize; 2],
    pub notes: Vec<String>,
}

impl<'a> Layout<'a> {
    /// From a table's first rows, of which there are some. `given` is the format that the user has named.
    pub fn of(top: &[Row<'a>], given: Option<Format>) -> Result<Self> {
        let mut notes = Vec::new();
        let mut skipped = count_headings(top, given == Some(Format::Headed));
        if given == Some(Format::Edges) && skipped > 0 && !is_surely_heading(&top[skipped - 1], &top[skipped..]) {
            skipped = count_titles(top);
            notes.push(format!(
                "line {} is taken as an edge; if it is a header, use --format headed",
                top[skipped].line
            ));
        }
        let (headings, rows) = top.split_at(skipped);
        let mut passed = Passed::default();
        for heading in headings {
            let is_surely_text = given == Some(Format::Headed) || known_columns(heading).is_some();
            if !is_surely_text && is_nearly_numbers(heading.texts().flat_map(words)) {
                let cause = "this is nearly an edge; correct it or, if it is a heading, put `#` before it";
                return refuse(heading.line, cause);
            }
            passed.add(heading.line, "a heading");
        }
        notes.extend(passed.notes());

        let mut layout = Self { skipped, header: None, ends: [0, 1], notes };
        let Some(header) = headings.last().filter(|header| header.width() > 1) else { return Ok(layout) };
        if given.is_none() {
            check_header(header, rows)?;
        }
        // Text that is narrower than the rows is a title, unless it names the ends and lacks more than weights.
        let first_row = rows.first().unwrap_or(header);
        let lacks_only_weights = first_row.texts().skip(header.width()).all(is_figure);
        if header.width() >= first_row.width() || known_columns(header).is_some() && !lacks_only_weights {
            let first = usize::from(numbers_rows(header));
            layout.ends = known_columns(header).unwrap_or([first, first + 1]);
            layout.header = Some(header.clone());
        }
        Ok(layout)
    }

    /// The headings of the columns that hold no end and no row's number.
    fn other_headings(&self) -> Vec<&str> {
        let mut others = Vec::new();
        for (column, heading) in self.header.iter().flat_map(Row::texts).enumerate() {
            if !self.ends.contains(&column) && !ROW_HEADINGS.contains(&plain(heading).as_str()) {
                others.push(heading);
            }
        }
        others
    }

    /// Whether a column holds weights: its heading says so, or it has none and holds figures.
    pub fn has_weights(&self, first_edge: &Row<'_>) -> bool {
        match self.header {
            Some(_) => self.other_headings().into_iter().any(names_weights),
            None => is_figure(first_edge.text(2)),
        }
    }

    /// Says which columns are read, if there are others than weights.
    pub fn columns_note(&self, first_edge: &Row<'_>) -> Option<String> {
        let has_others = match self.header {
            Some(_) => !self.other_headings().into_iter().all(names_weights),
            None => first_edge.width() > 2 + usize::from(self.has_weights(first_edge)),
        };
        let [from, to] = self.ends.map(|column| column + 1);
        has_others.then(|| format!("an edge's ends are in columns {from} and {to}; the others are passed over"))
    }
}

/// How many of the first rows are titles or a header.
fn count_headings(top: &[Row<'_>], has_header: bool) -> usize {
    let is_text = |row: &Row<'_>| !row.texts().take(2).any(is_figure) && !row.text(0).starts_with(['*', '(', '[']);
    let texts = top.iter().take_while(|row| is_text(row)).count();
    // Only headings can stand above a list of numbers.
    let is_numbers_below = top[texts..].iter().all(|row| row.texts().take(2).all(is_figure));
    if texts <= MOST_TITLES && 2 * texts <= top.len() && is_numbers_below {
        return texts.max(has_header.into());
    }
    // A header that says what it is settles what the rows above it are.
    for (titles, row) in top.iter().enumerate().take(MOST_TITLES + 1) {
        if known_columns(row).is_some() {
            return titles + 1;
        }
        if row.width() > 1 {
            break;
        }
    }
    let titles = count_titles(top);
    titles + usize::from(has_header || tops_figures(&top[titles], &top[titles + 1..], 0))
}

/// How many of the first rows are one field of several words. The last row is never one.
fn count_titles(top: &[Row<'_>]) -> usize {
    let is_title = |row: &&Row<'_>| row.width() == 1 && row.text(0).contains(' ');
    top[..top.len() - 1].iter().take(MOST_TITLES).take_while(is_title).count()
}

/// Whether a row of text has only figures below it in some column from `first` on.
fn tops_figures(row: &Row<'_>, below: &[Row<'_>], first: usize) -> bool {
    let holds_figures = |column: usize| below.iter().all(|other| is_figure(other.text(column)));
    !below.is_empty() && !row.texts().any(is_figure) && (first..row.width()).any(holds_figures)
}

/// Whether a row is no edge, even though the user has said that the file is a list of edges.
fn is_surely_heading(row: &Row<'_>, below: &[Row<'_>]) -> bool {
    let names_ends = known_columns(row).is_some() && !has_everyday_word(row) && !is_met_again(row, below);
    row.width() == 1 || names_ends || numbers_rows(row) || tops_figures(row, below, 2)
}

/// Whether one of a row's first two fields is a vertex of another row.
fn is_met_again(row: &Row<'_>, below: &[Row<'_>]) -> bool {
    let ends = [row.text(0), row.text(1)];
    let is_copy = |other: &Row<'_>| other.texts().eq(row.texts());
    row.width() == 2 && below.iter().any(|other| !is_copy(other) && other.texts().any(|text| ends.contains(&text)))
}

/// Refuses a header that may be an edge, or that heads something other than edges.
fn check_header(header: &Row<'_>, rows: &[Row<'_>]) -> Result<()> {
    let line = header.line;
    if is_met_again(header, rows) {
        let cause =
            "this is a header, or an edge, as its names come again; settle it with --format headed or --format edges";
        return refuse(line, cause);
    }
    let first_column = rows.iter().map(|row| row.text(0));
    let compared = rows.len().min(header.width() - 1);
    if header.width() > 2 && compared > 1 && header.texts().skip(1).take(compared).eq(first_column.take(compared)) {
        return refuse(line, "this heads a matrix, which is read only in Matrix Market's format or Pajek's");
    }
    if plain(header.text(0)) == "id"
        && ["label", "name"].contains(&plain(header.text(1)).as_str())
        && known_columns(header).is_none()
    {
        return refuse(line, "this heads a table of vertices, not of edges; or use --format headed");
    }
    let is_numbered =
        |(serial, row): (u64, &Row<'_>)| row.width() == header.width() + 1 && number(row.text(0)) == Some(serial);
    if known_columns(header).is_some() && rows.len() > 1 && (1..).zip(rows).all(is_numbered) {
        let cause = format!(
            "the header lacks a field: the first column numbers the rows, or it is {}; give it a heading such as `id`, \
             or take the first two columns with --format headed",
            excerpt(header.text(0))
        );
        return refuse(line, cause);
    }
    Ok(())
}

fn plain(heading: &str) -> String {
    heading.to_lowercase().replace(['_', ' ', '-'], "")
}

fn has_everyday_word(header: &Row<'_>) -> bool {
    header.texts().any(|heading| EVERYDAY_WORDS.contains(&plain(heading).as_str()))
}

fn numbers_rows(header: &Row<'_>) -> bool {
    header.width() > 2 && ROW_HEADINGS.contains(&plain(header.text(0)).as_str())
}

/// Where a header names the two ends. The earlier a heading is in its list, the more it counts,
/// so that `start` and `end`, which may be times, give way to `source` and `target`.
fn known_columns(header: &Row<'_>) -> Option<[usize; 2]> {
    let headings: Vec<String> = header.texts().map(plain).collect();
    let find = |known: &str| known.split(' ').find_map(|word| headings.iter().position(|heading| heading == word));
    Some([find(SOURCE_HEADINGS)?, find(TARGET_HEADINGS)?])
}
