//! The formats of graph files, and their names.

use std::fmt;
use std::str::FromStr;

/// A way to write a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `p edge N M` or `p col N M`, and then lines `e U V`.
    Dimacs,
    /// `p td N M`, and then lines `U V`.
    Pace,
    /// `N M`, and then a line of neighbours for each vertex.
    Metis,
    /// A sparse or dense Matrix Market matrix.
    MatrixMarket,
    /// An edge on each line.
    Edges,
    /// A header, and then an edge on each line.
    Headed,
    /// `N M`, and then an edge on each line.
    Counted,
    /// A vertex and its neighbours on each line.
    Adjacency,
    /// A vertex and its degree, and then a line for each neighbour.
    MultilineAdjacency,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// Gephi's Graph Exchange XML Format.
    Gexf,
    /// Pajek's `*Vertices`, and then `*Edges` or the like.
    Pajek,
    /// Cytoscape's Simple Interaction Format: a vertex, a kind of edge, and neighbours.
    Sif,
    /// The Trivial Graph Format: vertices, a `#`, and edges.
    Tgf,
    /// nauty's packed matrix, or the directed one of digraph6.
    Graph6,
    /// nauty's packed edge list.
    Sparse6,
    /// KONECT's edge list, in which `% bip` makes the two columns different sets of vertices.
    Konect,
}

impl Format {
    /// Each format, by its name on the command line.
    pub const NAMED: &[(&str, Self)] = &[
        ("dimacs", Self::Dimacs),
        ("pace", Self::Pace),
        ("metis", Self::Metis),
        ("matrix-market", Self::MatrixMarket),
        ("edges", Self::Edges),
        ("headed", Self::Headed),
        ("counted", Self::Counted),
        ("adjacency", Self::Adjacency),
        ("multiline-adjacency", Self::MultilineAdjacency),
        ("gml", Self::Gml),
        ("graphml", Self::GraphMl),
        ("gexf", Self::Gexf),
        ("pajek", Self::Pajek),
        ("sif", Self::Sif),
        ("tgf", Self::Tgf),
        ("graph6", Self::Graph6),
        ("sparse6", Self::Sparse6),
        ("konect", Self::Konect),
    ];
}

/// Its name on the command line.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, _) = Self::NAMED.iter().find(|(_, format)| format == self).expect("every format has a name");
        f.pad(name)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        for &(name, format) in Self::NAMED {
            if name.eq_ignore_ascii_case(word) {
                return Ok(format);
            }
        }
        let names: Vec<&str> = Self::NAMED.iter().map(|(name, _)| *name).collect();
        Err(format!("the formats are {}", names.join(", ")))
    }
}
