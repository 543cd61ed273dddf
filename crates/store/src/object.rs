//! The files of a store that are named by an id.

use pdbforge_core::Id;

/// A file that is named by an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Object {
    /// A packed table.
    Table(Id),
    /// A database's manifest.
    Manifest(Id),
    /// The spec that a database was built from. Its bytes are no part of any id.
    Spec(Id),
    /// An empty file, which says that this store has neither computed nor proved a table.
    Unproved(Id),
}

impl Object {
    /// The id that names it.
    pub fn id(self) -> Id {
        let (Self::Table(id) | Self::Manifest(id) | Self::Spec(id) | Self::Unproved(id)) = self;
        id
    }

    /// Its name in a store, local or published.
    pub fn file_name(self) -> String {
        match self {
            Self::Table(id) => format!("{id}.zst"),
            Self::Manifest(id) => format!("{id}.manifest"),
            Self::Spec(id) => format!("{id}.toml"),
            Self::Unproved(id) => format!("{id}.unproved"),
        }
    }

    /// The object that has this file name.
    pub(crate) fn from_file_name(name: &str) -> Option<Self> {
        let id = name.get(..64)?.parse().ok()?;
        [Self::Table(id), Self::Manifest(id), Self::Spec(id), Self::Unproved(id)]
            .into_iter()
            .find(|object| object.file_name() == name)
    }
}
