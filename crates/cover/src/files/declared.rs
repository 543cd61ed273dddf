//! The graph of a file that declares each vertex by an id, and whose edges refer to those ids.

use std::collections::HashMap;

use rustc_hash::FxHashSet;

use super::lines::{Result, excerpt, name_as_number, refuse};
use super::listing::{Listing, Name, normalise};
use super::passed::Passed;
use crate::Format;

#[derive(Default)]
pub struct Declared<'a> {
    ids: Vec<Name<'a>>,
    /// The line of each id.
    lines: Vec<usize>,
    labels: Vec<Name<'a>>,
    /// How many vertices have no id, and so no edge.
    pub without_id: u64,
    /// Each id's position in `ids`.
    positions: HashMap<Name<'a>, usize>,
    /// Each edge's line and ends. An edge may come before its vertices.
    edges: Vec<(usize, [Name<'a>; 2])>,
    pub has_weights: bool,
}

impl<'a> Declared<'a> {
    /// A vertex with a label is called by it, if every vertex has a label of its own.
    pub fn add_vertex(&mut self, line: usize, mut id: Name<'a>, label: Option<Name<'a>>) -> Result<()> {
        normalise(&mut id);
        if id.is_empty() || id.contains('\n') {
            return refuse(line, format!("a vertex cannot be called {}", excerpt(&id)));
        }
        if self.positions.insert(id.clone(), self.ids.len()).is_some() {
            return refuse(line, format!("vertex {} is declared twice", excerpt(&id)));
        }
        self.ids.push(id);
        self.lines.push(line);
        self.labels.extend(label);
        Ok(())
    }

    pub fn add_edge(&mut self, line: usize, mut ends: [Name<'a>; 2]) {
        ends.iter_mut().for_each(normalise);
        self.edges.push((line, ends));
    }

    /// `passed` has the lines that the reader took for no vertex and no edge.
    pub fn finish(mut self, format: Format, passed: &Passed) -> Result<Listing<'a>> {
        let edges = self.edges_by_position().map_err(|error| passed.explain(error))?;
        let mut notes = Vec::new();
        let mut names = self.ids;
        if self.labels.len() == names.len() && can_be_names(&mut self.labels) {
            notes.extend((self.labels != names).then(|| LABELS_NOTE.to_owned()));
            names = self.labels;
        } else if !self.labels.is_empty() {
            notes.push(IDS_NOTE.to_owned());
        }
        if !are_distinct(&names) {
            return refuse(1, "two vertices' ids are one number, written in two ways");
        }
        let edges = edges.into_iter().map(|edge| edge.map(|position| names[position].clone())).collect();
        let listing = Listing::named(format, edges, names).with_unnamed_vertices(self.without_id);
        Ok(listing.with_weights(self.has_weights).with_notes(notes).with_notes(passed.notes()))
    }

    /// Each edge's ends, as positions in `ids`.
    fn edges_by_position(&self) -> Result<Vec<[usize; 2]>> {
        let mut edges = Vec::with_capacity(self.edges.len());
        for (line, [source, target]) in &self.edges {
            edges.push([self.position(*line, source)?, self.position(*line, target)?]);
        }
        Ok(edges)
    }

    fn position(&self, line: usize, id: &str) -> Result<usize> {
        if let Some(&position) = self.positions.get(id) {
            return Ok(position);
        }
        // The slip may be in the vertex's line, and then that vertex has no edge.
        let mut cause = format!("this edge ends at {}, which is not a declared vertex", excerpt(id));
        let ends: FxHashSet<&Name<'_>> = self.edges.iter().flat_map(|(_, ends)| ends).collect();
        if let Some(lone) = self.ids.iter().position(|id| !ends.contains(id)) {
            cause += &format!("; no edge ends at {} of line {}", excerpt(&self.ids[lone]), self.lines[lone]);
        }
        refuse(line, cause)
    }
}

pub const LABELS_NOTE: &str = "vertices are called by their labels";
pub const IDS_NOTE: &str = "vertices are called by their ids, since not each has a label of its own";

/// Whether labels tell their vertices apart, once they are normalised.
pub fn can_be_names(labels: &mut [Name<'_>]) -> bool {
    labels.iter_mut().for_each(normalise);
    labels.iter().all(|label| !label.is_empty() && !label.contains('\n')) && are_distinct(labels)
}

/// Whether names differ, even if they are all taken as numbers, as `1` and `1.0` would be.
fn are_distinct(names: &[Name<'_>]) -> bool {
    let numbers: Option<FxHashSet<u64>> = names.iter().map(|name| name_as_number(name)).collect();
    match numbers {
        Some(numbers) => numbers.len() == names.len(),
        None => names.iter().collect::<FxHashSet<_>>().len() == names.len(),
    }
}
