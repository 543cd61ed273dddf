//! Lines of text that each hold a key and its values, as manifests, lock files and the index have them.

use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::error::ensure_sound;
use crate::{Error, Result};

/// A message quotes no more characters of a line.
const MAX_QUOTED: usize = 80;

/// A cursor over lines that each hold a key and its values.
#[derive(Debug)]
pub struct Lines<'a>(Peekable<std::str::Lines<'a>>);

impl<'a> Lines<'a> {
    /// Starts at the first line.
    pub fn new(text: &'a str) -> Self {
        Self(text.lines().peekable())
    }

    /// Whether the next line has this key.
    pub fn at(&mut self, key: &str) -> bool {
        self.0.peek().is_some_and(|line| line.split_whitespace().next() == Some(key))
    }

    /// The values of the next line, which must have this key.
    pub fn many<T: FromStr>(&mut self, key: &str) -> Result<Vec<T>> {
        ensure_sound!(self.at(key), "it lacks its `{key}` line");
        let line = self.0.next().unwrap_or_default();
        let mut values = Vec::new();
        for word in line.split_whitespace().skip(1) {
            let Ok(value) = word.parse() else {
                return Err(Error::damaged(format!("its `{key}` line holds {word:?}")));
            };
            values.push(value);
        }
        Ok(values)
    }

    /// The `N` values of the next line.
    pub fn exactly<T: FromStr, const N: usize>(&mut self, key: &str) -> Result<[T; N]> {
        self.many(key)?.try_into().map_err(|_| Error::damaged(format!("its `{key}` line must hold {N} values")))
    }

    /// The only value of the next line.
    pub fn one<T: FromStr>(&mut self, key: &str) -> Result<T> {
        let [value] = self.exactly(key)?;
        Ok(value)
    }

    /// One or more partitions, each of groups that share none of the `members`, and list theirs in order.
    pub fn partitions(&mut self, members: RangeInclusive<u8>) -> Result<Vec<Vec<Vec<u8>>>> {
        let mut partitions = Vec::new();
        while partitions.is_empty() || self.at("partition") {
            partitions.push(self.partition(&members)?);
        }
        Ok(partitions)
    }

    /// A `partition` line, which has no values, and the one or more groups that follow it.
    fn partition(&mut self, members: &RangeInclusive<u8>) -> Result<Vec<Vec<u8>>> {
        self.exactly::<u8, 0>("partition")?;
        let mut groups: Vec<Vec<u8>> = Vec::new();
        while groups.is_empty() || self.at("group") {
            let group: Vec<u8> = self.many("group")?;
            let is_free = |member| members.contains(member) && groups.iter().all(|other| !other.contains(member));
            let is_sound = !group.is_empty() && group.is_sorted_by(|a, b| a < b) && group.iter().all(is_free);
            ensure_sound!(is_sound, "it has the group {group:?}");
            groups.push(group);
        }
        Ok(groups)
    }

    /// The lines of partitions.
    pub fn partitions_text(partitions: &[Vec<Vec<u8>>]) -> String {
        let mut text = String::new();
        for groups in partitions {
            text += "partition\n";
            for group in groups {
                text += &Self::line("group", group);
            }
        }
        text
    }

    /// Refuses text that says what `canonical` does in another way, so that nothing in it is passed over.
    pub fn expect_same(text: &str, canonical: &str) -> Result<()> {
        for (found, expected) in text.lines().zip(canonical.lines()) {
            ensure_sound!(found == expected, "it has the line {}", quoted(found));
        }
        Ok(())
    }

    /// The lines that have not been read.
    pub fn rest(self) -> String {
        let mut text = String::new();
        for line in self.0 {
            text += line;
            text += "\n";
        }
        text
    }

    /// Refuses any further line.
    pub fn end(mut self) -> Result<()> {
        match self.0.next() {
            Some(line) => Err(Error::damaged(format!("it has the stray line {}", quoted(line)))),
            None => Ok(()),
        }
    }

    /// A line with this key and these values.
    pub fn line<T: std::fmt::Display>(key: &str, values: impl IntoIterator<Item = T>) -> String {
        let mut line = key.to_owned();
        for value in values {
            line += &format!(" {value}");
        }
        line + "\n"
    }
}

/// The start of a line, in quotes and with escapes, for a message.
fn quoted(line: &str) -> String {
    let start: String = line.chars().take(MAX_QUOTED).collect();
    format!("{start:?}")
}
