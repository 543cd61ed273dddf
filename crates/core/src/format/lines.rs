//! Lines of text that each hold a key and its values, as manifests, lock files and the index have them.

use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::error::ensure_sound;
use crate::{Error, Result};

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
        let values = self.0.next().unwrap_or_default().split_whitespace().skip(1);
        let bad = |value| Error::damaged(format!("its `{key}` line holds {value:?}"));
        values.map(|value| value.parse().map_err(|_| bad(value))).collect()
    }

    /// The `N` values of the next line.
    pub fn exactly<T: FromStr, const N: usize>(&mut self, key: &str) -> Result<[T; N]> {
        self.many(key)?.try_into().map_err(|_| Error::damaged(format!("its `{key}` line must hold {N} values")))
    }

    /// The only value of the next line.
    pub fn one<T: FromStr>(&mut self, key: &str) -> Result<T> {
        self.exactly(key).map(|[value]| value)
    }

    /// One or more partitions, each of groups that share none of the `members`, and list theirs in order.
    pub fn partitions(&mut self, members: RangeInclusive<u8>) -> Result<Vec<Vec<Vec<u8>>>> {
        let mut partitions = Vec::new();
        while partitions.is_empty() || self.at("partition") {
            let ([], mut groups): ([u8; 0], Vec<Vec<u8>>) = (self.exactly("partition")?, Vec::new());
            while groups.is_empty() || self.at("group") {
                let group: Vec<u8> = self.many("group")?;
                let is_free = |member| members.contains(member) && groups.iter().all(|other| !other.contains(member));
                let is_sound = !group.is_empty() && group.is_sorted_by(|a, b| a < b) && group.iter().all(is_free);
                ensure_sound!(is_sound, "it has the group {group:?}");
                groups.push(group);
            }
            partitions.push(groups);
        }
        Ok(partitions)
    }

    /// The lines of partitions.
    pub fn partitions_text(partitions: &[Vec<Vec<u8>>]) -> String {
        let text = |groups: &Vec<Vec<u8>>| {
            groups.iter().fold("partition\n".to_owned(), |text, group| text + &Self::line("group", group))
        };
        partitions.iter().map(text).collect()
    }

    /// Refuses text that says what `canonical` does in another way, so that nothing in it is passed over.
    pub fn expect_same(text: &str, canonical: &str) -> Result<()> {
        for (found, expected) in text.lines().zip(canonical.lines()) {
            ensure_sound!(found == expected, "it has the line {:?}", format!("{found:.80}"));
        }
        Ok(())
    }

    /// The lines that have not been read.
    pub fn rest(self) -> String {
        self.0.flat_map(|line| [line, "\n"]).collect()
    }

    /// Refuses any further line.
    pub fn end(mut self) -> Result<()> {
        match self.0.next() {
            Some(line) => Err(Error::damaged(format!("it has the stray line {:?}", format!("{line:.80}")))),
            None => Ok(()),
        }
    }

    /// A line with this key and these values.
    pub fn line<T: std::fmt::Display>(key: &str, values: impl IntoIterator<Item = T>) -> String {
        values.into_iter().fold(key.to_owned(), |line, value| format!("{line} {value}")) + "\n"
    }
}
