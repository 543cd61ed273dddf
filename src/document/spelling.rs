//! Compares written words with known ones, in any letter case and despite slips.

/// Only so many characters of a word are compared, since a comparison takes quadratic time.
const LONGEST_COMPARED: usize = 100;
/// A word with more slips than this is not taken for a known one.
const MOST_SLIPS: usize = 2;

/// A word in lower case, with `-` between its parts.
pub fn normal(word: &str) -> String {
    word.trim().to_lowercase().replace(['_', ' '], "-")
}

/// Whether a word may be meant to be the `known` one.
pub fn resembles(word: &str, known: &str) -> bool {
    strsim::damerau_levenshtein(&normal(word), known) <= MOST_SLIPS
}

/// The one of `known` that is most like `word`.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> &'k str {
    let word: String = normal(word).chars().take(LONGEST_COMPARED).collect();
    known.into_iter().min_by_key(|known| strsim::damerau_levenshtein(&word, &normal(known))).unwrap_or_default()
}
