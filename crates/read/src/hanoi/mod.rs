//! Reads a file of states: a digit for each disk's peg, the largest disk first.

mod line;
mod steps;

use pdbforge_core::hanoi::{Puzzle, State};

use crate::account::{Account, Entries, Ledger};
use crate::faults::{Fault, HanoiFault};
use crate::input::{Instance, ReadError};
use crate::rows::titles::take_titles;
use crate::rows::words::{is_among, letter_runs};
use crate::rows::{Row, Shape, goals, read_rows};
pub use steps::apply;

/// Reads a state from each line. Its digits may be packed or apart. It may have a label before it and, if it is
/// packed or in brackets, figures after it. Titles above the first state are passed over, with a note.
pub fn read_states(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<State>, ReadError>> {
    goals::refuse_others(entries(text, puzzle), &puzzle.goal(), "every disk on peg 0").into_instances()
}

/// The same, each with the goal that the text gives it, or else this one.
pub fn account(text: &str, puzzle: &Puzzle, goal: Option<&State>) -> Account<State> {
    goals::assign(entries(text, puzzle), &puzzle.goal(), goal, |instance| {
        if let Some(goal) = instance.goal {
            only_peg(goal, puzzle)?;
        }
        Ok(instance)
    })
}

/// Reads a peg's number, or a state with every disk on one peg.
pub fn read_goal(text: &str, puzzle: &Puzzle) -> Result<State, Fault> {
    let goal = match text.trim().as_bytes() {
        [peg @ b'0'..=b'9'] => puzzle.state(&vec![peg - b'0'; puzzle.disks().into()])?,
        _ => goals::only_state(entries(text, puzzle))?,
    };
    only_peg(goal, puzzle)?;
    Ok(goal)
}

/// The peg that has every disk of a goal.
pub fn only_peg(goal: State, puzzle: &Puzzle) -> Result<u8, Fault> {
    let peg = (0..puzzle.pegs()).find(|&peg| puzzle.height(goal, peg) == u32::from(puzzle.disks()));
    peg.ok_or_else(|| HanoiFault::GoalOnSeveralPegs.into())
}

fn entries(text: &str, puzzle: &Puzzle) -> Entries<State> {
    let shape = Shape {
        values: puzzle.disks().into(),
        is_instance: &|text| line::read(text, puzzle).is_ok(),
        is_nearly_instance: &|text| line::is_nearly_state(text, puzzle),
    };
    let mut ledger = Ledger::new(text);
    let mut rows = read_rows(text, &shape, &mut ledger);
    let titles = take_titles(&mut rows, &shape, &mut ledger);
    let reversing_title = titles.iter().find(|title| puts_smallest_first(&title.text));
    let mut entries = Vec::new();
    let mut pegs_seen = [false; 10];
    for row in &rows {
        let smallest_first = reversing_title.is_some_and(|title| title.line < row.line);
        let written = match written_states(row, puzzle) {
            Ok(written) => written,
            Err(cause) => {
                entries.push(row.entry(Err(cause)));
                continue;
            }
        };
        for written in written {
            for &peg in &written.pegs {
                pegs_seen[usize::from(peg)] = true;
            }
            entries.push(row.entry(instance(row, written, smallest_first, puzzle)));
        }
    }
    if !pegs_seen[0] && pegs_seen[usize::from(puzzle.pegs())] {
        for instance in entries.iter_mut().flat_map(|entry| &mut entry.read) {
            instance.add_note("pegs were counted from 0, though this file seems to count them from 1");
        }
    }
    ledger.close(entries)
}

fn written_states(row: &Row, puzzle: &Puzzle) -> Result<Vec<line::Written>, Fault> {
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
) -> Result<Instance<State>, Fault> {
    let mut pegs = written.pegs;
    let mut is_reversed = smallest_first || puts_smallest_first(&row.text);
    if let Some(columns) = &row.numbered
        && is_among(&columns.stem, "d disk disc")
    {
        // The values are in the order of the columns' numbers, and some people call the largest disk 1.
        if !columns.descend && !is_reversed && !pegs.iter().eq(pegs.iter().rev()) {
            return Err(HanoiFault::UnclearOrder.into());
        }
        is_reversed = true;
    }
    if is_reversed {
        pegs.reverse();
    }
    let state = puzzle.state(&pegs)?;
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
