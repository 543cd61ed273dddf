//! Searches for the groups that solve a problem soonest within a budget. `docs/tuning.md` has the method.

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
