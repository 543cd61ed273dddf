//! How the instances of `solve` share its memory.

use pdbforge_solve::Instance;
use pdbforge_solve::problem::Problem;

pub struct Sharing {
    /// The most instances that are in hand together.
    pub at_once: usize,
    /// The most searches that run together.
    searches: usize,
    /// Whether the databases of other goals may stay open, which `Companions` gives a quarter of the memory.
    keeps_goals: bool,
}

impl Sharing {
    /// `is_limited` says whether the user has chosen the memory.
    pub fn new<P: Problem>(problem: &P, instances: &[Instance<P::State>], threads: usize, is_limited: bool) -> Self {
        if P::NEEDS_ALL_MEMORY {
            return Self { at_once: 1, searches: 1, keeps_goals: false };
        }
        let mut goals = instances.iter().filter_map(|instance| Some(problem.bytes_of(instance.goal.as_ref()?)));
        let first_goal = goals.next();
        let goals_differ = goals.any(|goal| Some(&goal) != first_goal.as_ref());
        // A search keeps its goal's database open, so searches that ran together could keep one for each thread.
        let at_once = if is_limited && goals_differ { 1 } else { usize::MAX };
        Self { at_once, searches: at_once.min(threads).min(instances.len()).max(1), keeps_goals: goals_differ }
    }

    pub fn memory_of_a_search(&self, memory: u64) -> u64 {
        let for_searches = if self.keeps_goals { memory - memory / 4 } else { memory };
        for_searches / self.searches as u64
    }
}
