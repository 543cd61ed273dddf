//! The searches for a minimum cover: the paper's, and a faster one.

mod bits;
mod dense;
mod fast;
mod guide;
mod rules;

pub use fast::{Cover, minimum_cover};
pub use guide::Guide;
pub use rules::Rules;
