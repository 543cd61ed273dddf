//! DIMACS and PACE, which differ in the letter before an edge.

use super::counts::{Counts, read_weight};
use super::lines::{Result, excerpt, first_line, is_digits, number, records, refuse, starts_with_word, words};
use super::listing::Listing;
use super::passed::Passed;
use crate::Format;

/// Problems that have a `p` line too, and are no graphs.
const OTHER_PROBLEMS: [(&str, &str); 2] =
    [("cnf wcnf sat satx sate satex knf dnf", "a Boolean formula"), ("hs htd htw set", "a family of sets")];
const PACE_PROBLEMS: [&str; 7] = ["td", "tw", "vc", "tdp", "ds", "cep", "tww"];

pub fn is_announced(text: &str) -> bool {
    let first: Vec<&str> =
        records(text).map(|(_, line)| line).filter(|line| !starts_with_word(line, "c")).take(4).collect();
    first.iter().any(|line| is_problem_line(line)) || !first.is_empty() && first.iter().all(|line| is_edge_line(line))
}

fn is_problem_line(line: &str) -> bool {
    starts_with_word(line, "p") && words(line).skip(1).take(3).map(is_digits).eq([false, true, true])
}

fn is_edge_line(line: &str) -> bool {
    starts_with_word(line, "e") && words(line).skip(1).map(|word| number(word).is_some()).eq([true, true])
}

pub fn read(text: &str) -> Result<Listing<'static>> {
    let mut lines = records(text);
    let mut notes = Vec::new();
    let mut passed = Passed::default();
    let (line, header) = find_header(&mut lines, &mut passed, first_line(text))?;
    let mut header = words(header).skip(1);
    let problem = header.next().unwrap_or_default().to_lowercase();
    for (problems, what) in OTHER_PROBLEMS {
        if problems.split(' ').any(|other| other == problem) {
            return refuse(line, format!("`p {problem}` starts {what}, which is not a graph"));
        }
    }
    let counts = Counts::read(line, &mut header)?;
    if let Some(word) = header.next() {
        notes.push(format!("{} after the counts on line {line} is passed over", excerpt(word)));
    }

    let mut edges = Vec::new();
    let mut has_weights = false;
    for (line, content) in lines {
        let mut words = words(content).peekable();
        match words.peek().copied().unwrap_or_default() {
            "e" | "E" | "a" | "A" => drop(words.next()),
            "n" | "N" | "v" | "V" => {
                has_weights = true;
                passed.add(line, "a vertex's weight or place");
                continue;
            }
            "d" | "D" | "x" | "X" => {
                passed.add(line, "a record of how the graph was generated");
                continue;
            }
            "c" | "C" => {
                if words.clone().nth(1).is_some() && words.skip(1).all(is_digits) {
                    passed.add(line, "a comment, though it holds only numbers");
                }
                continue;
            }
            word if word.starts_with(['c', 'C']) => {
                passed.add(line, "a comment, though no space follows its `c`");
                continue;
            }
            _ => {}
        }
        edges.push(counts.edge(line, &mut words)?);
        has_weights |= read_weight(line, words)?;
    }
    if !(text.ends_with('\n') && counts_both_directions(&counts, &edges)) {
        // An edge that is missing may be among the lines that were passed over.
        let note = counts.check_edges(text, edges.len() as u64).map_err(|error| passed.explain(error))?;
        notes.extend(note);
    }
    notes.extend(passed.notes());
    let format = if PACE_PROBLEMS.contains(&problem.as_str()) { Format::Pace } else { Format::Dimacs };
    Ok(counts.listing(format, edges).with_weights(has_weights).with_notes(notes))
}

/// The `p` line. Only comments and titles may come before it.
fn find_header<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    passed: &mut Passed,
    first_line: usize,
) -> Result<(usize, &'a str)> {
    let missing = "a line such as `p edge 5 4` must come before the edges";
    for (line, content) in lines {
        if starts_with_word(content, "p") {
            return Ok((line, content));
        }
        if starts_with_word(content, "e") || words(content).take(2).all(is_digits) {
            return refuse(line, missing).map_err(|error| passed.explain(error));
        }
        if !starts_with_word(content, "c") {
            passed.add_title(line, content)?;
        }
    }
    refuse(first_line, missing)
}

/// Whether the header counts each edge in both directions, while the file lists it in one. A file that was cut in half
/// also has half its edges. It differs in that it repeats edges, if it lists both directions; or stops before the last
/// vertex, if it is sorted.
fn counts_both_directions(counts: &Counts, edges: &[[u64; 2]]) -> bool {
    counts.edges > 16
        && 2 * edges.len() as u64 == counts.edges
        && edges.iter().all(|[high, low]| high > low)
        && edges.is_sorted()
        && edges.last().is_some_and(|&[high, _]| high == counts.vertices)
}
