//! Tells our temporary files from a user's, by their whole names. Nothing else is ever cleared away.

use super::owner::{Owner, is_decimal, is_hex};
use super::{Draft, Pins};
use crate::Id;
use crate::shelf::{Object, TRASH};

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
            (Draft::EXTENSION, None) => Role::Draft,
            // That of a lock file, or of a checkpoint.
            (Draft::EXTENSION, Some(subject)) if is_hex(subject, 16) || is_share_of_table(subject) => Role::Draft,
            (Draft::PARTIAL, Some(id)) if is_hex(id, 64) => Role::Partial(id.parse().ok()?),
            (Pins::EXTENSION, Some(id)) if is_hex(id, 64) => Role::Pin(id.parse().ok()?),
            (TRASH, Some(file)) => Role::Trash(Object::from_file_name(file)?),
            _ => return None,
        };
        Some(Self { owner, role })
    }
}

/// The extension of a large build's scratch file.
pub const CHECKPOINT: &str = "checkpoint";

/// Whether a name is `TABLE.RANK-of-RANKS.STEP.checkpoint`, with a step that a build has.
pub fn is_checkpoint(name: &str) -> bool {
    let Some((stem, CHECKPOINT)) = name.rsplit_once('.') else { return false };
    let Some((share, step)) = stem.rsplit_once('.') else { return false };
    let is_step = step == "codes" || step.strip_prefix("level-").is_some_and(is_decimal);
    is_step && is_share_of_table(share)
}

/// Whether a word is `TABLE.RANK-of-RANKS`.
fn is_share_of_table(word: &str) -> bool {
    let Some((table, share)) = word.split_once('.') else { return false };
    let Some((rank, ranks)) = share.split_once("-of-") else { return false };
    is_hex(table, 32) && is_decimal(rank) && is_decimal(ranks)
}
