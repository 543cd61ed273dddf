//! A good solution for any system of rules: a beam search from the start, which ends in a perimeter round the goals.
//!
//! Within the perimeter the cheapest way on is known, so the end of the solution is optimal. The search may fail.

mod level;
mod perimeter;
mod ranker;
mod rounds;

pub use rounds::solve;
