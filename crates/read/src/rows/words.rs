//! The kinds of words that stand around instances: prose, whole numbers and figures.

use crate::faults::{Fault, LineFault, quoted};

/// What a figure may be called or measured in.
const FIGURE_NAMES: &str = "move moves step steps length len depth cost optimal distance in h md manhattan node nodes \
    expanded generated time s sec secs seconds ms min htm qtm ftm";

/// No word of a title has more letters. A longer one is rather a state whose letters have run together.
pub const LONGEST_WORD: usize = 20;

/// Whether a word is in a list that spaces set apart, in any letter case.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// A quick test that spares most lines of numbers a search for words. It takes any byte beyond ASCII for a letter's.
pub fn may_have_letters(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | byte.is_ascii_alphabetic() | !byte.is_ascii())
}

/// A text's runs of letters, in lower case.
pub fn letter_runs(text: &str) -> Vec<String> {
    if !may_have_letters(text) {
        return Vec::new();
    }
    text.split(|c: char| !c.is_alphabetic()).filter(|run| !run.is_empty()).map(str::to_lowercase).collect()
}

/// Whether a word is one of a language, and not moves that have run together.
pub fn is_prose(word: &str) -> bool {
    if !word.chars().all(|c| c.is_alphabetic() || c == '_') {
        return false;
    }
    let has_small_vowel = word.contains(['a', 'e', 'i', 'o']);
    let has_capital_vowel = word.contains(['A', 'E', 'I', 'O']);
    !word.is_ascii() || (word.len() > 2 && has_small_vowel) || (word.len() > 3 && has_capital_vowel)
}

/// Whether a word is prose, or has prose beside its digits and marks.
pub fn has_prose(word: &str) -> bool {
    let has_triple = |run: &str| run.as_bytes().windows(3).any(|three| three[0] == three[1] && three[1] == three[2]);
    let is_word = |run: &str| run.len() > 2 && is_prose(run) && run.chars().count() <= LONGEST_WORD && !has_triple(run);
    word.split(|c: char| !c.is_alphabetic()).any(|run| is_word(run) || run.eq_ignore_ascii_case("id"))
}

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A word without the fraction of zero that a spreadsheet gives a whole number.
pub fn without_zero_fraction(word: &str) -> &str {
    match word.split_once('.') {
        Some((whole, zeros)) if !zeros.is_empty() && zeros.bytes().all(|digit| digit == b'0') => whole,
        _ => word,
    }
}

/// Refuses any word after an instance that is neither a figure, such as a length or a time, nor a figure's name.
pub fn check_figures<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<(), Fault> {
    for word in words {
        let bare = word.trim_matches(|c: char| !c.is_alphanumeric());
        if bare.starts_with(char::is_alphabetic) && !is_among(bare, FIGURE_NAMES) {
            return Err(LineFault::Remark(quoted(word)).into());
        }
    }
    Ok(())
}
