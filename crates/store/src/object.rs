//! The files of a store that are named by an id.

use pdbforge_core::Id;

use crate::owner::is_hex;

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
    /// One name's spec of a database, where another name has built that database from other text. The number is a hash
    /// of the name.
    SpecOfName(Id, u64),
    /// An empty file, which says that this store has neither computed nor proved a table.
    Unproved(Id),
}

impl Object {
    /// The id that names it.
    pub fn id(self) -> Id {
        let (Self::Table(id) | Self::Manifest(id) | Self::Spec(id) | Self::SpecOfName(id, _) | Self::Unproved(id)) =
            self;
        id
    }

    /// Its name in a store, local or published.
    pub fn file_name(self) -> String {
        match self {
            Self::Table(id) => format!("{id}.zst"),
            Self::Manifest(id) => format!("{id}.manifest"),
            Self::Spec(id) => format!("{id}.toml"),
            Self::SpecOfName(id, name) => format!("{id}.{name:016x}.toml"),
            Self::Unproved(id) => format!("{id}.unproved"),
        }
    }

    /// The spec that is a name's own. The case of its letters does not count, as on some file systems.
    pub(crate) fn spec_of_name(name: &str, id: Id) -> Self {
        let hash = format!("{:.16}", Id::of(name.to_lowercase().as_bytes()));
        Self::SpecOfName(id, u64::from_str_radix(&hash, 16).expect("an id is hex digits"))
    }

    /// The object that has this file name.
    pub(crate) fn from_file_name(name: &str) -> Option<Self> {
        let id = name.get(..64)?.parse().ok()?;
        if let Some(hash) = name[64..].strip_prefix('.').and_then(|rest| rest.strip_suffix(".toml"))
            && is_hex(hash, 16)
        {
            let object = Self::SpecOfName(id, u64::from_str_radix(hash, 16).ok()?);
            return (object.file_name() == name).then_some(object);
        }
        [Self::Table(id), Self::Manifest(id), Self::Spec(id), Self::Unproved(id)]
            .into_iter()
            .find(|object| object.file_name() == name)
    }
}
