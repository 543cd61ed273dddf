//! The graph of a file that declares each vertex by an id, and whose edges refer to those ids.

use std::collections::HashMap;

use rustc_hash::FxHashSet;

use super::lines::{Result, excerpt, name_as_number, refuse};
use super::listing::{Listing, Name, normalise};
use crate::kinds::vertex_cover::Format;

#[derive(Default)]
pub struct Declared<'a> {
    ids: Vec<Name<'a>>,
    labels: Vec<Name<'a>>,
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
        self.labels.extend(label);
        Ok(())
    }

    pub fn add_edge(&mut self, line: usize, mut ends: [Name<'a>; 2]) {
        ends.iter_mut().for_each(normalise);
        self.edges.push((line, ends));
    }

    pub fn finish(mut self, format: Format) -> Result<Listing<'a>> {
        let mut notes = Vec::new();
        let mut names = self.ids;
        if self.labels.len() == names.len() && can_be_names(&mut self.labels) {
            notes.extend((self.labels != names).then(|| LABELS_NOTE.to_owned()));
            names = self.labels;
        } else if !self.labels.is_empty() {
            notes.push(IDS_NOTE.to_owned());
        }
        let mut edges = Vec::with_capacity(self.edges.len());
        for (line, [source, target]) in self.edges {
            let name = |id: &Name<'_>| match self.positions.get(id.as_ref()) {
                Some(&position) => Ok(names[position].clone()),
                None => refuse(line, format!("this edge ends at {}, which is not a declared vertex", excerpt(id))),
            };
            edges.push([name(&source)?, name(&target)?]);
        }
        if !are_distinct(&names) {
            return refuse(1, "two vertices' ids are one number, written in two ways");
        }
        Ok(Listing::named(format, edges, names).with_weights(self.has_weights).with_notes(notes))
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
