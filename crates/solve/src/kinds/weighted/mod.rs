//! Rules, and the puzzles whose moves have costs. They are solved through [`Problem`](crate::problem::Problem) alone.

mod guide;
mod notation;
mod problem;

pub(super) use guide::Guide;
pub(super) use problem::with_baseline;
