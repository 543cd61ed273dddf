//! Finds the words by which a file says that what follows is a goal, as in `Goal:` or `target_state =`.

use super::row::Shape;
use super::words::{is_among, is_digits, is_prose, letter_runs, may_have_letters};

const GOALS: &str = "goal goals target targets destination";
/// These words name a goal only in a file that names a start, or before a word such as `state`. `Final` may also
/// head a round of a competition.
const DOUBTFUL_GOALS: &str = "final end ending finish to";
const STARTS: &str = "start starts starting initial init begin source from";
/// What a start or a goal may be called.
const NOUNS: &str =
    "state states board boards position positions configuration config puzzle grid stack order peg pegs";
const FILLERS: &str = "the is of for each tile tiles";

/// A line, cut at the words that name a goal.
pub struct GoalPhrase<'a> {
    pub before: &'a str,
    pub after: &'a str,
    /// Whether, as a heading, it stands over more than one goal.
    pub is_plural: bool,
}

pub fn mentions_start(line: &str) -> bool {
    may_have_letters(line)
        && line.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 3 && is_among(word, STARTS))
}

/// Whether a line says no more than `Start` or `Initial state:`.
pub fn is_start_heading(line: &str) -> bool {
    let is_plain = |word: &String| is_among(word, STARTS) || is_among(word, NOUNS) || is_among(word, FILLERS);
    mentions_start(line) && !line.contains(char::is_numeric) && letter_runs(line).iter().all(is_plain)
}

/// Whether a column's name says that it holds goals.
pub fn is_goal_column(name: &str) -> bool {
    let words = letter_runs(name);
    let Some(first) = words.first() else {
        return false;
    };
    let rest_are_nouns = words[1..].iter().all(|word| is_among(word, NOUNS));
    (starts_as(first, GOALS) || starts_as(first, DOUBTFUL_GOALS)) && rest_are_nouns
}

/// Whether a word is one of a list, with or without a noun joined to it, as in `goalState`.
fn starts_as(word: &str, list: &str) -> bool {
    for known in list.split(' ') {
        if let Some((start, rest)) = word.split_at_checked(known.len())
            && start.eq_ignore_ascii_case(known)
            && (rest.is_empty() || is_among(rest, NOUNS))
        {
            return true;
        }
    }
    false
}

/// The first words of a line that could name a goal, if what follows them could be one.
pub fn find_goal<'a>(line: &'a str, names_starts: bool, shape: &Shape<'_>) -> Option<GoalPhrase<'a>> {
    if !may_have_letters(line) {
        return None;
    }
    let mut rest = line;
    while let Some(start) = rest.find(char::is_alphabetic) {
        let before = &line[..line.len() - rest.len() + start];
        let (word, after) = first_word(&rest[start..]);
        let next = first_word(after.trim_start_matches([' ', '_'])).0;

        let is_sure = starts_as(word, GOALS);
        let is_likely = starts_as(word, DOUBTFUL_GOALS) && (names_starts || is_among(next, "state configuration"));

        if (is_sure || is_likely) && !ends_as_distance(before) {
            let is_plural = word.ends_with('s') || is_among(next, "states boards");
            let phrase = GoalPhrase { before, after: after_nouns(after), is_plural };
            return checked(phrase, shape);
        }

        rest = after;
    }
    None
}

/// Whether the words before `goal` make it part of a figure's name, as in `moves to goal: 31`.
fn ends_as_distance(before: &str) -> bool {
    before.split_whitespace().next_back().is_some_and(|last| is_among(last, "to from"))
}

/// The letters that a text starts with, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()))
}

/// What follows the rest of a phrase such as `goal state 2`.
fn after_nouns(mut text: &str) -> &str {
    loop {
        let (word, rest) = first_word(text.trim_start_matches([' ', '_']));
        if !is_among(word, NOUNS) && !is_among(word, FILLERS) {
            break;
        }
        text = rest;
    }
    match text.split_once(':') {
        Some((number, _)) if number.trim().len() <= 3 && is_digits(number.trim()) => &text[number.len()..],
        _ => text,
    }
}

/// A phrase without the mark that ends it, unless it is part of a title or a remark.
fn checked<'a>(mut phrase: GoalPhrase<'a>, shape: &Shape<'_>) -> Option<GoalPhrase<'a>> {
    let marked = phrase.after.trim_start_matches([' ', '"', '\'']).strip_prefix([':', '=']);
    phrase.after = marked.unwrap_or(phrase.after);
    if (shape.is_instance)(phrase.after) {
        return Some(phrase);
    }
    let leads_line = !phrase.before.contains(char::is_alphanumeric);
    let goes_on_in_prose = letter_runs(phrase.after).iter().any(|word| is_prose(word) && !is_among(word, "peg none"));
    if (leads_line || marked.is_some()) && !goes_on_in_prose { Some(phrase) } else { None }
}
