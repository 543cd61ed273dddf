//! `pdbforge_solve`

use crate::solve;

implements!(solve::Effort: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn effort_new(threads: usize) -> solve::Effort {
    solve::Effort::new(threads)
}

fn effort_time_limit(own: solve::Effort, time_limit: Option<std::time::Duration>) -> solve::Effort {
    solve::Effort::time_limit(own, time_limit)
}

fn effort_memory_limit(own: solve::Effort, memory_limit: Option<u64>) -> solve::Effort {
    solve::Effort::memory_limit(own, memory_limit)
}

implements!(solve::Instance<u8>: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn instance_fields<State>(own: solve::Instance<State>) -> (usize, Option<String>, State) {
    let solve::Instance { line, label, state, .. } = own;
    (line, label, state)
}

implements!(solve::Outcome<u8>: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn outcome_fields<Move>(own: solve::Outcome<Move>) -> (Option<Vec<Move>>, u32, u32, u64, u64) {
    let solve::Outcome { moves, lower_bound, h, generated, expanded, .. } = own;
    (moves, lower_bound, h, generated, expanded)
}

implements!(solve::Prediction: Clone, Copy, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn prediction_fields(own: solve::Prediction) -> (f64, f64) {
    let solve::Prediction { nodes, error, .. } = own;
    (nodes, error)
}

implements!(solve::ReadError: Clone, Eq, PartialEq, Send, Sync, Unpin, std::error::Error, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn read_error_fields(own: solve::ReadError) -> (usize, String) {
    let solve::ReadError { line, cause, .. } = own;
    (line, cause)
}

fn decode_text(bytes: &[u8]) -> Result<String, solve::ReadError> {
    solve::decode_text(bytes)
}

fn in_order<Item: Sync, Answer: Send, Error>(
    items: &[Item],
    effort: &solve::Effort,
    solve: impl Fn(&Item) -> Answer + Sync,
    report: impl FnMut(&Item, Answer) -> Result<(), Error>,
) -> Result<(), Error> {
    solve::in_order(items, effort, solve, report)
}
