//! Lists of groups: `groups = [[1, 2, 3], "4-7,9"]`.

use std::ops::RangeInclusive;

use super::values::{Section, Value};
use crate::error::Result;

impl<'a> Section<'a> {
    /// A spec's `[dynamic]`, if it has that in place of partitions.
    pub fn dynamic(&self) -> Result<Option<Section<'a>>> {
        let Some(dynamic) = self.get("dynamic") else { return Ok(None) };
        if self.get("partition").is_some() {
            return Err(dynamic.error("a spec has [[partition]] or [dynamic], not both"));
        }
        Ok(Some(dynamic.section()?))
    }
}

impl Value<'_> {
    /// What `alike` lists: sets, or just one. A list of single names or numbers is one set.
    pub fn sets(self) -> Vec<Self> {
        let is_set = |item: &Self| match item.as_text() {
            Some(text) => {
                text.contains('-')
                    || text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty()).count() > 1
            }
            None => item.as_list().is_some(),
        };
        self.as_list().filter(|items| items.iter().any(is_set)).unwrap_or(vec![self])
    }
}

/// What the groups are groups of.
pub struct Members<'a> {
    /// What one is called.
    pub noun: &'a str,
    /// The members that there are.
    pub numbers: RangeInclusive<u8>,
    /// Says why a number outside the range is no member.
    pub outside: &'a dyn Fn(i64) -> String,
}

impl Members<'_> {
    /// Reads groups that share no member. Each comes back in ascending order.
    pub fn groups(&self, list: Value<'_>) -> Result<Vec<Vec<u8>>> {
        let mut groups: Vec<Vec<u8>> = Vec::new();
        for written in list.list()? {
            let group = self.own_group(written, &groups)?;
            groups.push(group);
        }
        if groups.is_empty() {
            return Err(list.error("there must be at least one group"));
        }
        Ok(groups)
    }

    /// Reads one item of a list of groups.
    pub fn own_group(&self, written: Value<'_>, earlier: &[Vec<u8>]) -> Result<Vec<u8>> {
        if written.integer().is_ok() {
            return Err(
                written.error("each group is a list or a range of its own, as in groups = [[1, 2, 3], \"4-7\"]")
            );
        }
        self.group(written, earlier)
    }

    /// Reads one group, which shares no member with the `earlier` ones.
    pub fn group(&self, written: Value<'_>, earlier: &[Vec<u8>]) -> Result<Vec<u8>> {
        let noun = self.noun;
        let mut group = Vec::new();
        for item in written.as_list().unwrap_or(vec![written]) {
            for number in ranges(item)?.into_iter().flatten() {
                let member = match u8::try_from(number) {
                    Ok(member) if self.numbers.contains(&member) => member,
                    _ => return Err(item.error((self.outside)(number))),
                };
                if group.contains(&member) {
                    return Err(item.error(format!("{noun} {member} stands twice in this group")));
                }
                if earlier.iter().any(|other| other.contains(&member)) {
                    return Err(item.error(format!(
                        "the groups overlap: {noun} {member} is in an earlier one too, so its moves would count twice"
                    )));
                }
                group.push(member);
            }
        }
        if group.is_empty() {
            return Err(written.error(format!("a group needs at least one {noun}")));
        }
        group.sort_unstable();
        Ok(group)
    }
}

/// A number, or text such as `1,2,5-8`.
fn ranges(item: Value<'_>) -> Result<Vec<RangeInclusive<i64>>> {
    let Some(text) = item.as_text() else {
        let number = item.integer()?;
        return Ok(vec![number..=number]);
    };
    let text = with_plain_dashes(text);
    let mut ranges = Vec::new();
    for part in text.split(|c: char| c.is_whitespace() || ",;".contains(c)).filter(|part| !part.is_empty()) {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        match (first.parse(), last.parse()) {
            (Ok(first), Ok(last)) if first <= last => ranges.push(first..=last),
            _ => return Err(item.error(format!("{part:?} is neither a number nor an ascending range such as 8-15"))),
        }
    }
    Ok(ranges)
}

/// Makes each dash a hyphen with no space around it, so that `5 – 8` is one word.
fn with_plain_dashes(text: &str) -> String {
    let parts: Vec<&str> = text.split(['-', '–', '—']).map(str::trim).collect();
    parts.join("-")
}
