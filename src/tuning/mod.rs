//! Searches for the groups that solve a problem soonest within a budget.
//!
//! 1. Each kind's proposer gives candidates. One is a small change to the best so far, or now and then a new start. A tile
//!    partition is put together from images of the groups whose tables are already paid for, and from compact new groups.
//! 2. A proposer ranks its variants by η, the mean of b^−h over all states for a branching factor b, which each table's
//!    histogram gives. The mean of h would rank them wrongly, since a search spends its time where h is low.
//! 3. The candidate races the best so far on the same random instances, whose count doubles until one has clearly won. So a
//!    set of partitions wins where its members make up for each other's weak states.

mod alarm;
mod duel;
mod frame;
mod gain;
mod notebook;
mod reference;
mod sample;
mod search;
mod tables;
mod tuner;

pub use gain::{Aim, Basis, Gain};
pub use tuner::{Tuned, Tuner};
