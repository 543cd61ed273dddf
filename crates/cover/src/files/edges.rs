//! Edge lists, plain or CSV, of numbers or of names. Nearly any text could be read as one, so unless
//! the user has said that it is one, whatever looks like something else is refused.

use rustc_hash::FxHashSet;

use super::headings::Layout;
use super::lines::{Result, figure, is_digits, is_figure, name_as_number, refuse};
use super::listing::{Listing, Name, Vertices};
use super::passed::Passed;
use super::rows::{Row, Rows, drop_arrows};
use crate::Format;

/// A wider file is more likely a matrix, or a list of neighbours.
const MOST_COLUMNS: usize = 4;

/// `given` is the format that the user has named, if any.
pub fn read(text: &str, given: Option<Format>) -> Result<Listing<'_>> {
    let mut top = Rows::new(text).sample()?;
    if top.is_empty() {
        return refuse(1, "the file holds no graph");
    }
    top.iter_mut().for_each(drop_arrows);
    let layout = Layout::of(&top, given)?;
    let top = &top[layout.skipped..];
    if given.is_none() && layout.header.is_none() && is_matrix(top) {
        let cause = "this looks like a matrix, which is read only in Matrix Market's format; or use --format edges";
        return refuse(top[0].line, cause);
    }

    let table = Table { text, layout: &layout, is_certain: given.is_some() };
    let format = if layout.header.is_some() { Format::Headed } else { Format::Edges };
    let listing = match table.list(|row, column| Ok(name_as_number(row.text(column))), Rows::read_plain_pair)? {
        Some(found) => Listing::numbered(format, found.edges, Vertices::Listed(found.alone))
            .with_weights(found.has_weights)
            .with_notes(found.passed.notes()),
        None => table.list_names(format, top)?,
    };
    let Some(first_edge) = top.iter().find(|row| row.width() > 1) else { return Ok(listing.with_notes(layout.notes)) };
    let has_weights = listing.has_weights || layout.has_weights(first_edge);
    let columns_note = layout.columns_note(first_edge);
    Ok(listing.with_weights(has_weights).with_notes(layout.notes).with_notes(columns_note))
}

/// Whether the rows are a square of figures: all 0 or 1, or with 0 along the diagonal.
fn is_matrix(rows: &[Row<'_>]) -> bool {
    let is_square = rows.len() > 2 && rows.iter().all(|row| row.width() == rows.len() && row.texts().all(is_figure));
    let is_binary = rows.iter().flat_map(Row::texts).all(|text| figure(text) == Some(0.0) || figure(text) == Some(1.0));
    let has_empty_diagonal = rows.iter().enumerate().all(|(column, row)| figure(row.text(column)) == Some(0.0));
    is_square && (is_binary || has_empty_diagonal)
}

struct Table<'a, 'b> {
    text: &'a str,
    layout: &'b Layout<'a>,
    /// Whether the user has said that this is an edge list.
    is_certain: bool,
}

/// What a table's rows hold.
struct Found<Vertex> {
    edges: Vec<[Vertex; 2]>,
    /// The vertices that have a row to themselves.
    alone: Vec<Vertex>,
    has_weights: bool,
    doubtful_comment: Option<usize>,
    passed: Passed,
    /// How many edges have an end that is no figure, and the line of the last of them.
    named_edges: usize,
    last_named_line: usize,
}

impl<'a> Table<'a, '_> {
    /// For a table in which some vertex is not a number. `top` is its first rows of edges.
    fn list_names(&self, format: Format, top: &[Row<'_>]) -> Result<Listing<'a>> {
        let name = |row: &Row<'a>, column: usize| match self.is_certain {
            true => row.name(column).map(Some),
            false => row.plausible_name(column, "quote it or use --format edges").map(Some),
        };
        let found = self.list(name, |_| None)?.expect("every field is a name");
        let mut notes = found.passed.notes();
        if let Some(line) = found.doubtful_comment {
            if !self.is_certain && found.edges.as_flattened().iter().any(|name| name.starts_with('#')) {
                let cause = "this is a comment, or an edge, as other names start with `#` too; quote the name, or use \
                             --format edges for a comment";
                return refuse(line, cause);
            }
            notes.push(format!("line {line} is taken as a comment; quote a name that starts with `#`"));
        }
        if !self.is_certain {
            if self.layout.header.is_none() && stands_apart(&found.edges) {
                let cause = "this is a header, or an edge apart from all others; settle it with \
                             --format headed or --format edges";
                return refuse(top[0].line, cause);
            }
            check_lone_name(&found)?;
        }
        Ok(Listing::named(format, found.edges, found.alone).with_weights(found.has_weights).with_notes(notes))
    }

    /// The rows' edges, unless one has an end that `vertex` does not take. `plain_pair` is a quicker
    /// way to a row that holds an edge and nothing else.
    fn list<Vertex>(
        &self,
        vertex: impl Fn(&Row<'a>, usize) -> Result<Option<Vertex>>,
        plain_pair: impl Fn(&mut Rows<'a>) -> Option<[Vertex; 2]>,
    ) -> Result<Option<Found<Vertex>>> {
        let mut found = Found {
            edges: Vec::new(),
            alone: Vec::new(),
            has_weights: false,
            doubtful_comment: None,
            passed: Passed::default(),
            named_edges: 0,
            last_named_line: 0,
        };
        let mut rows = Rows::new(self.text);
        let mut row = Row::default();
        for _ in 0..self.layout.skipped {
            rows.read(&mut row)?;
        }
        let [from, to] = self.layout.ends;
        let mut first_edge = None;
        let mut has_rows = false;
        while rows.read(&mut row)? {
            drop_arrows(&mut row);
            // Files that were joined repeat their header.
            if self.layout.header.as_ref().is_some_and(|header| header.texts().eq(row.texts())) {
                found.passed.add(row.line, "the header again");
                continue;
            }
            has_rows = true;
            let is_alone = row.width() == 1 && from == 0;
            if !is_alone && (row.text(from).is_empty() || row.text(to).is_empty()) {
                let empty = 1 + if row.text(from).is_empty() { from } else { to };
                return refuse(row.line, format!("an edge needs two vertices, and column {empty} is empty"));
            }
            let Some(source) = vertex(&row, from)? else { return Ok(None) };
            if is_alone {
                found.alone.push(source);
                found.passed.add(row.line, "a vertex without edges");
                continue;
            }
            let Some(target) = vertex(&row, to)? else { return Ok(None) };
            found.edges.push([source, target]);
            if !is_numeric(row.text(from)) || !is_numeric(row.text(to)) {
                found.named_edges += 1;
                found.last_named_line = row.line;
            }
            found.has_weights |= !row.attributes.is_empty() && row.attributes.contains("weight");
            if !self.is_certain {
                self.check_width(&row, first_edge.as_ref().unwrap_or(&row))?;
            }
            let usual_width = first_edge.get_or_insert_with(|| row.clone()).width();
            if usual_width == 2 && row.width() == 2 && from == 0 {
                while let Some(edge) = plain_pair(&mut rows) {
                    found.edges.push(edge);
                }
            }
        }
        let usual_width = first_edge.map_or(2, |first| first.width());
        let is_short = has_rows && row.width() < usual_width && !self.text.trim_end().ends_with([',', ';']);
        if has_rows && found.edges.is_empty() {
            return refuse(
                row.line,
                "no line has an edge's two vertices; a column is missing, or the file is cut short",
            );
        }
        if is_short && !self.text.ends_with('\n') {
            return refuse(row.line, "the last line lacks a field; the file may be cut short");
        }
        found.doubtful_comment = rows.doubtful_comment;
        Ok(Some(found))
    }

    /// Refuses a row with fields that the header, or else the first edge, does not account for.
    fn check_width(&self, row: &Row<'_>, first_edge: &Row<'_>) -> Result<()> {
        let width = row.width();
        let model = match &self.layout.header {
            Some(header) if width <= header.width() => return Ok(()),
            None if width == first_edge.width() && width <= MOST_COLUMNS => return Ok(()),
            Some(header) => header,
            None => first_edge,
        };
        let mut fault = format!("this has {width} fields");
        if width != model.width() {
            fault += &format!(" and line {} has {}", model.line, model.width());
        }
        let cause = format!(
            "{fault}, which suits neither an edge list nor a whole METIS file; --format edges takes two of each line, \
             --format adjacency a vertex and all its neighbours, --format sif the same with a kind of edge between, \
             and --format metis says what is wrong"
        );
        refuse(row.line, cause)
    }
}

/// Refuses the one line with a name in a list of numbers: a slip such as `1O 2`, or a remark such as `Total 25`.
fn check_lone_name(found: &Found<Name<'_>>) -> Result<()> {
    if found.named_edges == 1 && found.edges.len() > 3 {
        let cause = "all other edges join numbers, so this is a slip, a remark, or an edge to a name; correct it, \
                     delete it, or use --format edges";
        return refuse(found.last_named_line, cause);
    }
    Ok(())
}

/// The test for digits comes first because it is much the quicker.
fn is_numeric(name: &str) -> bool {
    is_digits(name) || is_figure(name)
}

/// Whether the first edge shares no end with another, though others do.
fn stands_apart(edges: &[[Name<'_>; 2]]) -> bool {
    let Some((first, others)) = edges.split_first() else { return false };
    let ends = others.as_flattened();
    if ends.iter().any(|end| first.contains(end)) {
        return false;
    }
    let mut seen = FxHashSet::default();
    ends.iter().any(|end| !seen.insert(end))
}
