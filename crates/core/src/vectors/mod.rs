//! Vectors of 32-bit numbers, with a version for each [`Kernel`](crate::Kernel).

mod portable;
mod run;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use run::run;
pub use vector::{ByteTable, MOST_LANES, Mask, Vector, Work};
