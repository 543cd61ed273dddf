//! What the searches of some subtrees have found.

/// The first solution of one subtree. Those of earlier subtrees sort first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Solution {
    /// The subtree's number.
    pub subtree: usize,
    /// The moves from the start to the goal.
    pub moves: Vec<u8>,
}

/// What the searches of some subtrees have found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// The nodes whose estimates were computed.
    pub generated: u64,
    /// The nodes whose children were generated.
    pub expanded: u64,
    /// The least cost that exceeded the iteration's bound.
    pub next_bound: u32,
    /// That of the earliest subtree that has one.
    pub solution: Option<Solution>,
    /// How many of the generated and of the expanded nodes the searcher has [reported](super::Schedule::set_done).
    pub reported: [u64; 2],
}

impl Default for Findings {
    fn default() -> Self {
        Self { generated: 0, expanded: 0, next_bound: u32::MAX, solution: None, reported: [0; 2] }
    }
}

impl Findings {
    /// Keeps a solution, unless that of an earlier subtree is known.
    pub fn add_solution(&mut self, solution: Solution) {
        if self.solution.as_ref().is_none_or(|known| solution < *known) {
            self.solution = Some(solution);
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.generated += other.generated;
        self.expanded += other.expanded;
        self.next_bound = self.next_bound.min(other.next_bound);
        if let Some(solution) = other.solution {
            self.add_solution(solution);
        }
    }
}
