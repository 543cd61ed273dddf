//! The names of a large build's scratch files, `TABLE.RANK-of-RANKS.STEP.checkpoint`. What they hold is
//! the builder's affair.

use std::fmt;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use pdbforge_core::Id;

use super::pause::pause;
use crate::draft::Draft;
use crate::files::file_names;
use crate::owner::is_decimal;
use crate::replacing;
use crate::temporary::{DRAFT, Temporary, is_share_of_table};

const EXTENSION: &str = "checkpoint";

/// A point from which a build can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// After this level of the search.
    Level(usize),
    /// After the search, with its codes.
    Codes,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Level(level) => write!(f, "level-{level}"),
            Self::Codes => f.write_str("codes"),
        }
    }
}

/// Whether a build could have given a checkpoint this name.
pub(super) fn is_checkpoint(name: &str) -> bool {
    let Some((stem, EXTENSION)) = name.rsplit_once('.') else { return false };
    let Some((share, step)) = stem.rsplit_once('.') else { return false };
    let is_step = step == "codes" || step.strip_prefix("level-").is_some_and(is_decimal);
    is_step && is_share_of_table(share)
}

/// One rank's checkpoints for one table.
#[derive(Debug)]
pub struct Checkpoints {
    folder: PathBuf,
    /// How the names start, for any count of ranks.
    table: String,
    /// How they start for this one of them.
    own: String,
}

impl Checkpoints {
    /// Those in `folder` of the table that `key` stands for.
    pub fn new(folder: &Path, key: &[u8], rank: usize, ranks: usize) -> Self {
        let table = format!("{:.32}.", Id::of(key));
        Self { folder: folder.to_owned(), own: format!("{table}{rank}-of-{ranks}."), table }
    }

    /// Where a step's checkpoint lies.
    pub fn path(&self, step: Step) -> PathBuf {
        self.folder.join(format!("{}{step}.{EXTENSION}", self.own))
    }

    /// Starts a step's checkpoint.
    pub fn create(&self, step: Step) -> io::Result<CheckpointDraft> {
        Ok(CheckpointDraft { draft: Draft::named(&self.folder, &self.own, DRAFT)?, path: self.path(step) })
    }

    /// The bytes that an earlier run has left.
    pub fn bytes(&self) -> u64 {
        let mut bytes = 0;
        for path in self.files(|name| is_checkpoint(name) || is_abandoned(name)) {
            bytes += path.metadata().map_or(0, |file| file.len());
        }
        bytes
    }

    /// Removes what an earlier run left half-written.
    pub fn tidy(&self) {
        for path in self.files(is_abandoned) {
            let _ = fs::remove_file(path);
        }
    }

    /// Removes every rank's checkpoints of the table.
    pub fn clear(&self) {
        self.tidy();
        for path in self.files(is_checkpoint) {
            pause("before-removing-checkpoint");
            let _ = fs::remove_file(path);
        }
    }

    fn files(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
        let mut names = file_names(&self.folder).unwrap_or_default();
        names.retain(|name| name.starts_with(&self.table) && is_wanted(name));
        names.into_iter().map(|name| self.folder.join(name)).collect()
    }
}

fn is_abandoned(name: &str) -> bool {
    Temporary::from_file_name(name).is_some_and(|file| file.owner.is_running() == Some(false))
}

/// A checkpoint that has no name yet. Dropping it removes it.
#[derive(Debug)]
pub struct CheckpointDraft {
    draft: Draft,
    path: PathBuf,
}

impl CheckpointDraft {
    /// The open file.
    pub fn file(&self) -> &File {
        self.draft.file()
    }

    /// Gives it its name, without a sync, and returns it still open.
    pub fn keep(self) -> io::Result<File> {
        replacing::rename(self.draft.path(), &self.path)?;
        self.draft.file().try_clone()
    }
}
