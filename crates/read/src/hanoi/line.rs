//! Finds the pegs on one line, between its label and its figures.

use std::ops::Range;

use pdbforge_core::hanoi::Puzzle;

use crate::faults::{Fault, HanoiFault};
use crate::rows::words::{check_figures, is_digits, without_zero_fraction};

/// What sets digits that stand apart off from a label or from figures.
const BOUNDS: [char; 8] = ['[', ']', '{', '}', '(', ')', ':', '='];

/// A digit for each disk, in the line's order. The pegs may not exist.
pub struct Written {
    pub label: Option<String>,
    pub pegs: Vec<u8>,
}

/// A line's state, or each state of a list of lists.
pub fn read(text: &str, puzzle: &Puzzle) -> Result<Vec<Written>, Fault> {
    let disks = usize::from(puzzle.disks());
    let (words, mut runs) = words_and_runs(text);
    let digits = |run: &Range<usize>| words[run.clone()].concat();
    let bare: String = text.split_whitespace().collect();
    let is_nested = ["],[", "},{", "),("].iter().any(|seam| bare.contains(seam));
    if bare.contains("[]") || bare.contains("{}") || (is_nested && runs.iter().any(|run| run.len() != disks)) {
        return Err(HanoiFault::DisksOfPegs { disks }.into());
    }
    if is_nested && !runs.is_empty() && runs.len() * disks + runs[0].start == words.len() {
        return Ok(runs.iter().map(|run| Written { label: None, pegs: pegs(&digits(run)) }).collect());
    }
    let longest = runs.iter().map(|run| digits(run).len()).max().unwrap_or(0);
    runs.retain(|run| digits(run).len() == disks);
    // A figure may have as many digits as a state.
    let is_state = |run: &Range<usize>| puzzle.state(&pegs(&digits(run))).is_ok();
    if runs.iter().any(is_state) {
        runs.retain(is_state);
    }
    match &runs[..] {
        [run] => {
            check_figures(words[run.end..].iter().copied())?;
            let label = words[..run.start].first().map(|label| label.trim_end_matches('.').to_owned());
            Ok(vec![Written { label, pegs: pegs(&digits(run)) }])
        }
        [one, other, ..] => Err(HanoiFault::TwoStates(digits(one), digits(other)).into()),
        [] if longest == 0 => Err(HanoiFault::NoDigits { disks }.into()),
        [] => Err(HanoiFault::Miscount { disks, found: longest }.into()),
    }
}

/// Whether a line is mostly numbers, or has a word that could be a mistyped state.
pub fn is_nearly_state(text: &str, puzzle: &Puzzle) -> bool {
    let (words, _) = words_and_runs(text);
    let mut figures = 0;
    for word in &words {
        let pegs = word.chars().filter(|c| matches!(c, '0'..='9' | 'A'..='D')).count();
        let is_date = word.contains(['-', '.']);
        if pegs > 4 && !is_date && (word.len().abs_diff(puzzle.disks().into()) <= 1 || words.len() <= 2) {
            return true;
        }
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            figures += 1;
        }
    }
    2 * figures > words.len()
}

fn pegs(digits: &str) -> Vec<u8> {
    digits.bytes().map(|digit| digit - b'0').collect()
}

/// A line's words, and each run of words that could be a state. A run is one number, or single digits with gaps between
/// them. Such digits must fill the space between two [`BOUNDS`], apart from a name before them.
fn words_and_runs(text: &str) -> (Vec<&str>, Vec<Range<usize>>) {
    let mut words = Vec::new();
    let mut runs = Vec::new();
    for part in text.split(BOUNDS) {
        let start = words.len();
        let own = part.split(|c: char| !c.is_alphanumeric() && !".-".contains(c));
        words.extend(own.filter(|word| !word.is_empty()).map(without_zero_fraction));
        let first = start + words[start..].iter().take_while(|word| !is_digits(word)).count();
        if words.len() > first + 1 && words[first..].iter().all(|word| word.len() == 1 && is_digits(word)) {
            runs.push(first..words.len());
            continue;
        }
        for (at, word) in words.iter().enumerate().skip(first) {
            if is_digits(word) {
                runs.push(at..at + 1);
            }
        }
    }
    (words, runs)
}
