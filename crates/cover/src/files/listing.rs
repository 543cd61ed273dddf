//! What a format's module finds in a file: the edges as they are listed, and what the user should know.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::lines::name_as_number;
use crate::Format;

pub type Name<'a> = Cow<'a, str>;

pub struct Listing<'a> {
    pub format: Format,
    pub content: Content<'a>,
    /// The count of further vertices, which have neither names nor edges.
    pub unnamed_vertices: u64,
    pub has_weights: bool,
    pub notes: Vec<String>,
}

pub enum Content<'a> {
    Numbered(Vec<[u64; 2]>, Vertices<u64>),
    Named(Vec<[Name<'a>; 2]>, Vertices<Name<'a>>),
}

pub enum Vertices<Vertex> {
    /// So many, from this first one.
    Counted { first: u64, count: u64 },
    /// Those of the edges, and these.
    Listed(Vec<Vertex>),
}

impl<'a> Listing<'a> {
    pub fn numbered(format: Format, edges: Vec<[u64; 2]>, vertices: Vertices<u64>) -> Self {
        Self {
            format,
            content: Content::Numbered(edges, vertices),
            unnamed_vertices: 0,
            has_weights: false,
            notes: Vec::new(),
        }
    }

    /// Names that are all numbers become numbers, so that a graph is the same in every format.
    pub fn named(format: Format, mut edges: Vec<[Name<'a>; 2]>, mut others: Vec<Name<'a>>) -> Self {
        if let Some(ends) = as_numbers(edges.as_flattened())
            && let Some(others) = as_numbers(&others)
        {
            return Self::numbered(format, ends.as_chunks().0.to_vec(), Vertices::Listed(others));
        }
        for name in edges.as_flattened_mut().iter_mut().chain(&mut others) {
            normalise(name);
        }
        Self {
            format,
            content: Content::Named(edges, Vertices::Listed(others)),
            unnamed_vertices: 0,
            has_weights: false,
            notes: Vec::new(),
        }
    }

    pub fn with_unnamed_vertices(self, unnamed_vertices: u64) -> Self {
        Self { unnamed_vertices, ..self }
    }

    pub fn with_weights(self, has_weights: bool) -> Self {
        Self { has_weights, ..self }
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }
}

fn as_numbers(names: &[Name<'_>]) -> Option<Vec<u64>> {
    names.iter().map(|name| name_as_number(name)).collect()
}

/// Gives a name that Unicode can spell in two ways its composed spelling.
pub fn normalise(name: &mut Name<'_>) {
    if !name.is_ascii() && !is_nfc(name) {
        *name = Cow::Owned(name.nfc().collect());
    }
}

/// Whether an attribute or a column of this name holds weights.
pub fn names_weights(key: &str) -> bool {
    ["weight", "weights", "value", "cost"].iter().any(|known| known.eq_ignore_ascii_case(key))
}
