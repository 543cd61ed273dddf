//! How a spec of rules lists variables and values.

use crate::document::{Value, nearest};
use crate::error::Result;

/// The variables of a system, or the values of a domain.
pub struct Names<'a> {
    /// What one is called.
    pub noun: &'a str,
    pub names: Vec<&'a str>,
}

impl Names<'_> {
    /// The numbers of those that a text, a number or a list of them names. A word is a name, a range such as `1-4`, or `all`.
    /// Commas set words apart too, unless a name has them.
    pub fn read(&self, written: Value<'_>) -> Result<Vec<usize>> {
        let mut numbers = Vec::new();
        for item in written.as_list().unwrap_or(vec![written]) {
            let text =
                item.integer().map_or_else(|_| item.text().map(str::to_owned), |number| Ok(number.to_string()))?;
            for word in text.split_whitespace() {
                let parts = if self.find(word).is_some() { vec![word] } else { word.split(',').collect() };
                for part in parts.into_iter().filter(|part| !part.is_empty()) {
                    numbers.extend(self.range(part).map_err(|cause| item.error(cause))?);
                }
            }
        }
        let mut is_listed = vec![false; self.names.len()];
        for &number in &numbers {
            if std::mem::replace(&mut is_listed[number], true) {
                return Err(written.error(format!("{} {} stands twice in this group", self.noun, self.names[number])));
            }
        }
        numbers.sort_unstable();
        Ok(numbers)
    }

    fn find(&self, word: &str) -> Option<usize> {
        let lowered = word.to_lowercase();
        self.names.iter().position(|name| name.to_lowercase() == lowered)
    }

    fn range(&self, word: &str) -> Result<std::ops::RangeInclusive<usize>, String> {
        if let Some(number) = self.find(word) {
            return Ok(number..=number);
        }
        if word.eq_ignore_ascii_case("all") {
            return Ok(0..=self.names.len() - 1);
        }
        let (first, last) = word.split_once(['-', '–']).unwrap_or((word, word));
        let known = |name: &str| {
            let nearest = nearest(name, self.names.iter().copied());
            self.find(name).ok_or_else(|| format!("there is no {} {name:?}; did you mean `{nearest}`?", self.noun))
        };
        let range = known(first)?..=known(last)?;
        if range.is_empty() { Err(format!("the range {word} runs backward")) } else { Ok(range) }
    }
}
