//! The Towers of Hanoi the plain way, with no code of the product's.

use std::collections::VecDeque;

pub fn spec(pegs: usize, disks: usize, rest: &str) -> String {
    format!("[problem]\nkind = \"hanoi\"\npegs = {pegs}\ndisks = {disks}\n{rest}\n")
}

/// A spec whose first group is the `largest` largest disks, and whose second is the rest.
pub fn split(pegs: usize, disks: usize, largest: usize, tables: &str) -> String {
    let rest = if largest < disks { format!(", \"1-{}\"", disks - largest) } else { String::new() };
    spec(
        pegs,
        disks,
        &format!("[[partition]]\ngroups = [\"{}-{disks}\"{rest}]\n[tables]\n{tables}", disks - largest + 1),
    )
}

/// Every state's distance, by its number in base `pegs`.
pub fn distances(pegs: usize, disks: usize) -> Vec<u16> {
    let mut distances = vec![u16::MAX; pegs.pow(disks as u32)];
    let mut queue = VecDeque::from([0]);
    distances[0] = 0;
    while let Some(state) = queue.pop_front() {
        // A disk may go from one peg to another if no smaller disk is on either.
        let mut has_smaller = [false; 8];
        let mut larger_disks = state;
        let mut weight = 1;
        for _ in 0..disks {
            let from = larger_disks % pegs;
            for to in (0..pegs).filter(|&to| !has_smaller[from] && !has_smaller[to]) {
                let next = state - from * weight + to * weight;
                if distances[next] == u16::MAX {
                    distances[next] = distances[state] + 1;
                    queue.push_back(next);
                }
            }
            has_smaller[from] = true;
            larger_disks /= pegs;
            weight *= pegs;
        }
    }
    distances
}

/// Checks that a `solve` result's moves are legal, as many as it says, and reach the goal.
#[track_caller]
pub fn replay(pegs: u64, instance: &str, result: &serde_json::Value) {
    let mut state: Vec<u64> = instance.trim().bytes().rev().map(|digit| u64::from(digit - b'0')).collect();
    let moves = result["moves"].as_array().unwrap();
    for step in moves {
        let [disk, from, to] = super::numbers(step)[..] else { panic!("{step}") };
        let (smaller, own) = (&state[..disk as usize - 1], state[disk as usize - 1]);
        assert!(
            own == from && from != to && to < pegs && !smaller.contains(&from) && !smaller.contains(&to),
            "{step} in {state:?}"
        );
        state[disk as usize - 1] = to;
    }
    assert!(state.iter().all(|&peg| peg == 0) && result["length"] == moves.len());
}
