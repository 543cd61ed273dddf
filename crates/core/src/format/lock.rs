//! A lock file: the ids that a name has stood for.

use std::collections::BTreeSet;

use super::lines::Lines;
use super::version::{FIRST_VERSION, check_version};
use crate::{Id, Result};

const TITLE: &str = "pdbforge-lock";
const BYTE_ORDER_MARK: char = '\u{feff}';

/// A name's versions. There is always one, and none stands twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lock(Vec<Id>);

impl Lock {
    /// No lock file is longer.
    pub const MAX_BYTES: u64 = 1 << 20;

    /// A lock with these versions, newest first.
    pub fn new(current: Id, earlier: impl IntoIterator<Item = Id>) -> Self {
        let mut versions = vec![current];
        let mut seen = BTreeSet::from([current]);
        for id in earlier {
            if seen.insert(id) {
                versions.push(id);
            }
        }
        Self(versions)
    }

    /// The id that the bare name stands for.
    pub fn current(&self) -> Id {
        self.0[0]
    }

    /// Every version, newest first.
    pub fn versions(&self) -> &[Id] {
        &self.0
    }

    /// The file's text.
    pub fn to_text(&self) -> String {
        let mut text = Lines::line(TITLE, [FIRST_VERSION]);
        text += &Lines::line("current", [self.current()]);
        for id in &self.0[1..] {
            text += &Lines::line("earlier", [id]);
        }
        text
    }

    /// Every id in a file that no longer reads as a lock file, such as after a merge conflict.
    pub fn salvage(bytes: &[u8]) -> Vec<Id> {
        // Without its zeros, UTF-16 has the same digits.
        let text: String = bytes.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
        text.split(|c: char| !c.is_ascii_hexdigit()).filter_map(|word| word.parse().ok()).collect()
    }

    /// Reads a lock file, whatever git or an editor did to its line ends.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = String::from_utf8_lossy(bytes);
        let mut lines = Lines::new(text.trim_start_matches(BYTE_ORDER_MARK).trim());
        check_version(lines.one(TITLE)?, FIRST_VERSION)?;
        let current = lines.one("current")?;
        let mut earlier = Vec::new();
        while lines.at("earlier") {
            earlier.push(lines.one("earlier")?);
        }
        lines.end()?;
        Ok(Self::new(current, earlier))
    }
}
