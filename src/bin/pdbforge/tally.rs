//! How a batch of `solve` has gone so far.

use pdbforge_solve::problem::Answer;

#[derive(Default)]
pub struct Tally {
    pub done: usize,
    /// Those that a search has proved to have no solution.
    pub unsolvable: usize,
    pub seconds_of_last_undone: f64,
    pub is_refuted: bool,
}

impl Tally {
    /// Counts an answer. Once one has refuted the database, no bound from it is proved, so each becomes 0.
    pub fn add(&mut self, answer: &mut Answer, is_done: bool, seconds: f64) {
        self.is_refuted |= answer.refutes_heuristic();
        if self.is_refuted {
            answer.lower_bound = 0;
        }
        if is_done {
            self.done += 1;
        } else if answer.is_unsolvable() {
            self.unsolvable += 1;
        } else {
            self.seconds_of_last_undone = seconds;
        }
    }
}
