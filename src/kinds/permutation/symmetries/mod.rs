//! A puzzle's symmetries, found from its moves, and the further lookups that they give.

mod find;
mod relabel;
mod views;

pub use find::find;
pub use views::add_views;
