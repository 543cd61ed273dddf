//! The lines of a search's checkpoint. Each has a checksum and a search's key, and then one of:
//!
//! - `done ITERATION GENERATED EXPANDED NEXT_BOUND`, and each subtree's number and promise
//! - `solved GENERATED EXPANDED BOUND`, and the moves

use std::fmt::Write;

use pdbforge::Id;
use pdbforge_search::record::{Done, Ending, Report};

/// A first line starts so. It goes on with the version, and with what the heuristic is.
pub const TITLE: &str = "pdbforge search checkpoint ";
/// Change this with the lines, or with what the searches mean by them.
pub const VERSION: &str = "1";

/// What one line says of a search.
pub enum Fact {
    Report { iteration: String, report: Report },
    Ending(Ending),
}

/// How a line names a search or an iteration.
pub fn short(key: Id) -> String {
    format!("{key:.32}")
}

/// A line's checksum covers the file's first line too, so that no line of another file has a sound one.
fn checksum(header: &str, body: &str) -> String {
    format!("{:.16}", Id::of([header, body].concat().as_bytes()))
}

/// A whole line, with its end.
fn sealed(header: &str, body: &str) -> String {
    format!("{} {body}\n", checksum(header, body))
}

pub fn of_report(header: &str, search: &str, iteration: &str, report: &Report) -> String {
    let Report { done, generated, expanded, next_bound } = report;
    let mut body = format!("{search} done {iteration} {generated} {expanded} {next_bound}");
    for Done { subtree, promise } in done {
        let _ = write!(body, " {subtree} {promise}");
    }
    sealed(header, &body)
}

pub fn of_ending(header: &str, search: &str, ending: &Ending) -> String {
    let Ending { moves, lower_bound, generated, expanded } = ending;
    let mut body = format!("{search} solved {generated} {expanded} {lower_bound}");
    for step in moves {
        let _ = write!(body, " {step}");
    }
    sealed(header, &body)
}

/// A line's search and its fact, unless it is damaged.
pub fn parse<'a>(header: &str, line: &'a [u8]) -> Option<(&'a str, Fact)> {
    let (sum, body) = std::str::from_utf8(line).ok()?.split_once(' ')?;
    if sum != checksum(header, body) {
        return None;
    }
    let mut words = body.split(' ');
    let search = words.next()?;
    let iteration = match words.next()? {
        "done" => Some(words.next()?.to_owned()),
        "solved" => None,
        _ => return None,
    };
    let numbers: Vec<u64> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (&[generated, expanded, bound], rest) = numbers.split_first_chunk()?;
    let bound = u32::try_from(bound).ok()?;

    let Some(iteration) = iteration else {
        let moves = rest.iter().map(|&step| u8::try_from(step).ok()).collect::<Option<_>>()?;
        return Some((search, Fact::Ending(Ending { moves, lower_bound: bound, generated, expanded })));
    };
    let (pairs, []) = rest.as_chunks() else { return None };
    let done = pairs.iter().map(|&[subtree, promise]| Done { subtree: subtree as usize, promise }).collect();
    Some((search, Fact::Report { iteration, report: Report { done, generated, expanded, next_bound: bound } }))
}
