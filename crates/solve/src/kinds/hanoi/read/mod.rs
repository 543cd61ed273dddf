//! Reads a file of states: a digit for each disk's peg, the largest disk first.

mod line;

use pdbforge_core::hanoi::{Puzzle, State};

use crate::input::{Instance, ReadError};
use crate::rows::goals::{self, Entry};
use crate::rows::words::{is_among, letter_runs};
use crate::rows::{Row, Shape, is_start_heading, read_rows};

/// Reads a state from each line. Its digits may be packed or apart. It may have a label before it and, if it is
/// packed or in brackets, figures after it. Titles above the first state are passed over.
pub fn read_states(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<State>, ReadError>> {
    goals::refuse_others(entries(text, puzzle), &puzzle.goal(), "every disk on peg 0")
}

/// The same, each with the goal that the text gives it, or else this one.
pub fn read_with_goals(text: &str, puzzle: &Puzzle, goal: Option<&State>) -> Vec<Result<Instance<State>, ReadError>> {
    goals::assign(entries(text, puzzle), &puzzle.goal(), goal, |instance| match instance.goal {
        Some(goal) => only_peg(goal, puzzle).map(drop),
        None => Ok(()),
    })
}

/// Reads a peg's number, or a state with every disk on one peg.
pub fn read_goal(text: &str, puzzle: &Puzzle) -> Result<State, String> {
    let goal = match text.trim().as_bytes() {
        [peg @ b'0'..=b'9'] => {
            puzzle.state(&vec![peg - b'0'; puzzle.disks().into()]).map_err(|error| error.to_string())?
        }
        _ => goals::only_state(entries(text, puzzle))?,
    };
    only_peg(goal, puzzle)?;
    Ok(goal)
}

/// The peg that has every disk of a goal.
pub fn only_peg(goal: State, puzzle: &Puzzle) -> Result<u8, String> {
    let peg = (0..puzzle.pegs()).find(|&peg| puzzle.height(goal, peg) == u32::from(puzzle.disks()));
    peg.ok_or_else(|| "a goal must have every disk on one peg".to_owned())
}

fn entries(text: &str, puzzle: &Puzzle) -> Vec<Entry<State>> {
    let is_instance = |text: &str| line::read(text, puzzle).is_ok();
    let rows = read_rows(text, &Shape { values: puzzle.disks().into(), is_instance: &is_instance });
    let mut entries = Vec::new();
    let mut smallest_first = false;
    let mut pegs_seen = [false; 10];
    for (at, row) in rows.iter().enumerate() {
        let may_be_title = (entries.is_empty() || is_start_heading(&row.text)) && row.is_plain();
        if may_be_title && !is_instance(&row.text) && line::is_title(&row.text, puzzle) {
            smallest_first |= puts_smallest_first(&row.text);
            if at + 1 == rows.len() {
                let cause = format!("no state follows this title or header; {}", line::expected(puzzle.disks().into()));
                entries.push(Entry { is_goal: false, read: Err(ReadError::new(row.line, cause)) });
            }
            continue;
        }
        let written = match written_states(row, puzzle) {
            Ok(written) => written,
            Err(cause) => {
                entries.push(Entry { is_goal: row.is_goal, read: Err(ReadError::new(row.line, cause)) });
                continue;
            }
        };
        for written in written {
            for &peg in &written.pegs {
                pegs_seen[usize::from(peg)] = true;
            }
            let read = instance(row, written, smallest_first, puzzle);
            entries.push(Entry { is_goal: row.is_goal, read: read.map_err(|cause| ReadError::new(row.line, cause)) });
        }
    }
    if !pegs_seen[0] && pegs_seen[usize::from(puzzle.pegs())] {
        for instance in entries.iter_mut().flat_map(|entry| &mut entry.read) {
            instance.add_note("pegs were counted from 0, though this file seems to count them from 1");
        }
    }
    entries
}

fn written_states(row: &Row, puzzle: &Puzzle) -> Result<Vec<line::Written>, String> {
    if let Some(fault) = &row.fault {
        return Err(fault.clone());
    }
    // A goal may be one peg, as in `Target peg: 0`.
    if row.is_goal
        && let [peg @ b'0'..=b'9'] = row.text.trim_matches(|c: char| !c.is_ascii_digit()).as_bytes()
    {
        return Ok(vec![line::Written { label: None, pegs: vec![peg - b'0'; puzzle.disks().into()] }]);
    }
    line::read(&row.text, puzzle)
}

fn instance(
    row: &Row,
    written: line::Written,
    smallest_first: bool,
    puzzle: &Puzzle,
) -> Result<Instance<State>, String> {
    let mut pegs = written.pegs;
    let mut is_reversed = smallest_first || puts_smallest_first(&row.text);
    if let Some(columns) = &row.numbered
        && is_among(&columns.stem, "d disk disc")
    {
        // The values are in the order of the columns' numbers, and some people call the largest disk 1.
        if !columns.descend && !is_reversed && !pegs.iter().eq(pegs.iter().rev()) {
            return Err("this can be read in two ways: disk 1 is the smallest, or the largest; \
                 put the title \"smallest first\" above the header, or leave the header out"
                .to_owned());
        }
        is_reversed = true;
    }
    if is_reversed {
        pegs.reverse();
    }
    let state = puzzle.state(&pegs).map_err(|error| error.to_string())?;
    let mut instance = row.instance(written.label, state);
    if is_reversed && row.numbered.is_none() {
        instance.add_note("read with the smallest disk first");
    }
    Ok(instance)
}

/// Whether a title or a label says `smallest disk first`, `largest last` or `from smallest to largest`.
fn puts_smallest_first(text: &str) -> bool {
    let mut words = letter_runs(text);
    words.retain(|word| !is_among(word, "disk disks disc discs the is comes"));
    for at in 0..words.len() {
        let ahead: Vec<&str> = words[at..].iter().take(3).map(String::as_str).collect();
        match ahead[..] {
            ["smallest" | "small", "first", ..] | ["largest" | "biggest", "last", ..] => return true,
            ["smallest" | "small", "to", "largest" | "large" | "biggest"] | ["from", "smallest", ..] => return true,
            _ => {}
        }
    }
    false
}
