//! What a database is, in words and pictures.

/// A database, as [`describe`](crate::describe) tells it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The problem, in a line.
    pub problem: String,
    /// How the values combine, in a line.
    pub method: String,
    /// Its partitions.
    pub figures: Vec<Figure>,
    /// What to call each of the manifest's tables.
    pub tables: Vec<String>,
}

/// A partition, drawn as a grid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figure {
    /// What it shows.
    pub caption: String,
    /// Its cells, row by row.
    pub rows: Vec<Vec<Cell>>,
}

/// A tile, a disk or a piece in a [`Figure`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// Its name.
    pub text: String,
    /// Its group, counted within the figure.
    pub group: Option<usize>,
}

impl Cell {
    /// The letter that marks its group, if it has one.
    pub fn letter(&self) -> Option<char> {
        self.group.map(letter)
    }
}

pub fn letter(group: usize) -> char {
    ('A'..='Z').chain('a'..='z').nth(group).unwrap_or('+')
}
