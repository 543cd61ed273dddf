//! Reads states: a digit for each disk's peg, the largest disk first.

use pdbforge_loader::hanoi::{Puzzle, State};

use crate::input::{Instance, ReadError, content_lines};

/// Reads a state from each line. Its digits may be packed or apart. A packed one may have a label
/// before it and figures after it. Titles above the first state are passed over.
pub fn read_states(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<State>, ReadError>> {
    let words = |(line, text)| {
        (
            line,
            str::split(text, |c: char| !c.is_alphanumeric() && !".-".contains(c))
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>(),
        )
    };
    let lines: Vec<_> = content_lines(text).map(words).filter(|(_, words)| !words.is_empty()).collect();
    let is_title = |(_, words): &&(usize, Vec<&str>)| {
        let figures = words.iter().filter(|word| word.starts_with(|c: char| c.is_ascii_digit())).count();
        2 * figures <= words.len()
            && !words
                .iter()
                .any(|word| is_number(word) && word.len().abs_diff(puzzle.disks().into()) <= 1 && word.len() > 4)
            && read(words, puzzle).is_err()
    };
    // If every line is a title, the last is taken as a bad state.
    let titles = lines.iter().take_while(is_title).count().min(lines.len().saturating_sub(1));
    let instance = |(line, words): &(usize, Vec<&str>)| match read(words, puzzle) {
        Ok((label, state)) => Ok(Instance { line: *line, label, state }),
        Err(cause) => Err(ReadError::new(*line, cause)),
    };
    lines[titles..].iter().map(instance).collect()
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

fn read(words: &[&str], puzzle: &Puzzle) -> Result<(Option<String>, State), String> {
    let state = |digits: &str| {
        puzzle.state(&digits.bytes().map(|digit| digit - b'0').collect::<Vec<_>>()).map_err(|error| error.to_string())
    };
    let labelled = |at: usize, digits: &str| {
        Ok((words[..at].first().map(|label| label.trim_end_matches('.').to_owned()), state(digits)?))
    };
    let named = usize::from(!is_number(words[0]));
    if words.len() > named + 1 && words[named..].iter().all(|word| word.len() == 1 && is_number(word)) {
        return labelled(named, &words[named..].concat());
    }
    let numbers = || words.iter().enumerate().filter(|(_, word)| is_number(word));
    let whole: Vec<_> =
        numbers().filter(|(_, word)| word.len() == puzzle.disks().into() && state(word).is_ok()).collect();
    match whole[..] {
        [(at, digits)] => labelled(at, digits),
        [(_, one), (_, other), ..] => {
            Err(format!("this can be read in two ways: the state is {one}, or it is {other}; write one state a line"))
        }
        [] => match numbers().max_by_key(|(_, word)| word.len()) {
            Some((at, digits))
                if digits.len()
                    >= words.iter().map(|word| word.len()).max().unwrap_or(0).min(puzzle.disks().into()) =>
            {
                labelled(at, digits)
            }
            _ => Err(format!(
                "a state is {} digits, the peg of each disk from the largest down, and this is not",
                puzzle.disks()
            )),
        },
    }
}
