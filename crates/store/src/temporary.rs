//! Tells our temporary files from a user's, by their whole names. Nothing else is ever cleared away.

use pdbforge_core::Id;

use crate::object::Object;
use crate::owner::{Owner, is_decimal, is_hex};

// Each role's extension.
pub const DRAFT: &str = "tmp";
pub const PARTIAL: &str = "part";
pub const PIN: &str = "pin";
pub const TRASH: &str = "trash";

/// What a temporary file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It gets another name once it is whole.
    Draft,
    /// The start of this table's download.
    Partial(Id),
    /// It keeps a collector from this id's files.
    Pin(Id),
    /// A collector is about to remove this object, or to put it back.
    Trash(Object),
}

/// A file named `OWNER.EXTENSION` or `SUBJECT.OWNER.EXTENSION`.
#[derive(Clone, Copy, Debug)]
pub struct Temporary {
    /// The process that made it.
    #[cfg_attr(not(feature = "write"), expect(dead_code, reason = "only writers clear files away"))]
    pub owner: Owner,
    /// What it is for.
    pub role: Role,
}

impl Temporary {
    /// The temporary file with this name, if we could have written one.
    pub fn from_file_name(name: &str) -> Option<Self> {
        let (stem, extension) = name.rsplit_once('.')?;
        let (subject, word) = match stem.rsplit_once('.') {
            Some((subject, word)) => (Some(subject), word),
            None => (None, stem),
        };
        let owner = Owner::of(word)?;
        let role = match (extension, subject) {
            (DRAFT, None) => Role::Draft,
            // That of a lock file, or of a checkpoint.
            (DRAFT, Some(subject)) if is_hex(subject, 16) || is_share_of_table(subject) => Role::Draft,
            (PARTIAL, Some(id)) if is_hex(id, 64) => Role::Partial(id.parse().ok()?),
            (PIN, Some(id)) if is_hex(id, 64) => Role::Pin(id.parse().ok()?),
            (TRASH, Some(file)) => Role::Trash(Object::from_file_name(file)?),
            _ => return None,
        };
        Some(Self { owner, role })
    }
}

/// Whether a word is `TABLE.RANK-of-RANKS`.
pub fn is_share_of_table(word: &str) -> bool {
    let Some((table, share)) = word.split_once('.') else { return false };
    let Some((rank, ranks)) = share.split_once("-of-") else { return false };
    is_hex(table, 32) && is_decimal(rank) && is_decimal(ranks)
}
