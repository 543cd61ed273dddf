//! What may stand around a state on its line: a label and a timer's time before it, a date or a length after it.

use super::moves::Moves;
use super::pieces;
use crate::rows::words::{is_among, is_digits, is_prose, letter_runs};

const GAPS: [char; 6] = [' ', '\t', ',', ';', '|', '"'];

/// So many figures may stand on each side of a scramble.
const MOST_FIGURES: usize = 4;

/// A line that starts with a label.
pub struct Labelled<'a> {
    pub label: &'a str,
    /// What ends the label.
    pub mark: char,
    pub rest: &'a str,
}

/// The label of a line that starts as `1.`, `2)`, `easy:`, `Scramble 3:`, `a =` or `easy,` does.
pub fn label<'a>(line: &'a str, moves: &Moves<'_>) -> Option<Labelled<'a>> {
    let line = line.trim_start_matches(GAPS);
    let (first, after_first) = first_word(line);
    if is_time(first) {
        return None;
    }
    let is_plain = |label: &str| label.contains(char::is_alphanumeric) && !label.contains(['(', '[', '{', ':']);
    if let Some(label) = first.strip_suffix(['.', ')']).filter(|label| is_plain(label)) {
        return Some(Labelled { label, mark: '.', rest: after_first });
    }
    if let Some(labelled) = named(line, moves) {
        return Some(labelled);
    }
    let is_field = after_first.trim_start_matches('"').starts_with(['\t', ',', ';']);
    let is_own = moves.spell(first) || pieces::resembles_piece(moves.puzzle, first);
    if is_field && is_prose(first) && !is_own {
        return Some(Labelled { label: first, mark: ',', rest: after_first });
    }
    None
}

/// A label of one word or a short phrase, before a colon or an equals sign.
fn named<'a>(line: &'a str, moves: &Moves<'_>) -> Option<Labelled<'a>> {
    let at = line.find([':', '='])?;
    let mark = if line[at..].starts_with('=') { '=' } else { ':' };
    let label = line[..at].trim_end_matches(GAPS);
    let words: Vec<&str> = label.split(GAPS).filter(|word| !word.is_empty()).collect();
    let last = words.last()?;
    let is_phrase = words.len() <= 4
        && words.iter().any(|word| is_prose(word))
        && words.iter().filter(|word| moves.is_single(word)).count() <= 1;
    if words.len() > 1 && !is_phrase {
        return None;
    }
    // A colon may also be that of an orbit's heading, a conjugate or a time.
    let is_heading = pieces::heading(moves.puzzle, &format!("{last}:")).is_some();
    let (around_mark, _) = first_word(&line[label.len() - last.len()..]);
    if mark == ':' && (is_heading || label.contains(['(', '[', '{']) || is_time(around_mark)) {
        return None;
    }
    Some(Labelled { label, mark, rest: &line[at + 1..] })
}

/// The number that a scramble's line starts with, and the rest. Before a bracket it could be a count.
pub fn bare_number(text: &str) -> Option<(&str, &str)> {
    let (number, rest) = first_word(text.trim_start_matches(GAPS));
    if is_digits(number) && !rest.trim_start_matches(' ').starts_with(['(', '[']) { Some((number, rest)) } else { None }
}

/// A text without the times and dates before and after it, and without a length such as `(18f*)` after it.
pub fn without_figures(text: &str) -> &str {
    let mut text = text.trim_matches(GAPS);
    for _ in 0..MOST_FIGURES {
        let (first, rest) = without_remark(text).unwrap_or(first_word(text));
        if !is_time(first) && !is_date(first) {
            break;
        }
        text = rest.trim_start_matches(GAPS);
    }
    for _ in 0..MOST_FIGURES {
        let mut start = text.rfind(GAPS).map_or(0, |gap| gap + 1);
        if let Some(open) = text.rfind('(').filter(|&open| is_length(&text[open..])) {
            start = open;
        } else if !is_time(&text[start..]) && !is_date(&text[start..]) {
            break;
        }
        text = text[..start].trim_end_matches(GAPS);
    }
    text
}

/// The time and the rest of a text that starts as `12.34[lucky cross]` does, with a timer's remark.
fn without_remark(text: &str) -> Option<(&str, &str)> {
    let (time, bracketed) = text.split_once('[')?;
    let (remark, rest) = bracketed.split_once(']')?;
    if is_time(time) && letter_runs(remark).iter().any(|word| is_prose(word)) { Some((time, rest)) } else { None }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(GAPS).unwrap_or(text.len()))
}

/// Whether a word is a time as timers write it: `12.34`, `1:02.50`, `(9.87)`, `14.34+`, `DNF` or `DNF(12.34)`.
fn is_time(word: &str) -> bool {
    let bare = word.trim_matches(['(', ')']);
    if is_among(bare, "DNF DNS") {
        return true;
    }
    let bare = bare.trim_start_matches("DNF(").trim_end_matches(['+', 's']);
    bare.contains(['.', ':']) && bare.split(['.', ':']).all(is_digits)
}

/// Whether a word is a date such as `@2025-01-05` or `1/5/2025`, with any time joined to it.
fn is_date(word: &str) -> bool {
    let day = word.trim_start_matches('@').split('T').next().unwrap_or_default();
    let parts: Vec<&str> = day.split(['-', '/']).take(4).collect();
    parts.len() == 3 && parts.iter().all(|part| is_digits(part))
}

/// Whether a text is a length as solvers write it: `(18f*)`, `(20)` or `(3 moves)`.
fn is_length(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')) else {
        return false;
    };
    let unit = inside.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_number = unit.len() < inside.len();
    let unit = unit.trim_matches([' ', '*']);
    has_number && (["", "f", "q", "h"].contains(&unit) || is_among(unit, "move moves flips htm qtm ftm"))
}
