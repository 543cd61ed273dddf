//! A puzzle's symmetries, found from its moves, and the further lookups that they give.

mod views;

pub use pdbforge_search::permutation::symmetries::find;
pub use views::add_views;
