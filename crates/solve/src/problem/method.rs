//! The choice of search.

use crate::kinds::vertex_cover::Rules;

/// How to search. A kind of problem passes over the settings that are for another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Method {
    /// Whether to count nodes as the paper does: with no symmetry, and only the last move's inverse pruned.
    pub plain: bool,
    /// Whether to give a good solution at once, and better ones until any time limit. Without one, the answer is the
    /// same on every run. A problem that has no such search refuses.
    pub fast: bool,
    /// Hanoi: whether to solve a standard instance by breadth-first search to half its depth.
    pub half_depth: bool,
    /// Vertex cover: the rules to apply. By default they are all, or in a plain search the basic ones.
    pub rules: Option<Rules>,
}

impl Method {
    /// The fastest optimal search.
    pub fn new() -> Self {
        Self::default()
    }
}
