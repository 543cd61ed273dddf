//! How promising a state is.
//!
//! A state's rank combines all its lookups added up, its count of misplaced values, and its breakpoints.

use pdbforge_rules::{Moves, System, Term};

/// Fills in the sum of all a database's lookups, for each of the states that lie end to end.
pub type SumLookups<'a> = dyn Fn(&[u8], &mut [f32]) + 'a;

/// A rank counts this many times as much as the cost so far, since it is far less than the true cost of a distant state.
const GREED: f32 = 2.0;
/// The term of the misplaced variables counts this many times. More would shorten the solutions of wreaths, but at 10 the
/// search fails on large stacks of pancakes.
const MISPLACED_FACTOR: f32 = 3.0;
/// The weights are measured on at most so many of the goal's predecessors.
const MOST_NEIGHBOURS: usize = 1 << 10;

/// A state's rank is a weighted sum of three terms:
///
/// 1. All the database's lookups, added up.
/// 2. The count of variables that lack their values in the goal.
/// 3. The count of breakpoints: neighbouring variables whose values are no neighbours in the goal, whatever their twists.
///
/// The last two guide the search where the tables see little, as with many pieces or large sets of alike ones. Each term
/// is scaled so that, on the goal's predecessors, its mean is the mean cost of their moves. So a term that one move can
/// change greatly counts for little.
pub struct Ranker<'a> {
    sum_lookups: &'a SumLookups<'a>,
    goal: Vec<u8>,
    /// For each variable, 1 if the first goal fixes its value, and otherwise 0.
    is_fixed: Vec<u8>,
    /// Each variable that the goal fixes together with the next one, of the same domain; and that domain.
    neighbours: Vec<(usize, usize)>,
    /// For each domain and each two values, 1 if they are a breakpoint.
    breakpoints: Vec<Vec<[u8; 256]>>,
    weights: [f32; 3],
}

impl<'a> Ranker<'a> {
    pub fn new(system: &System, sum_lookups: &'a SumLookups<'a>) -> Self {
        let goal = system.first_goal();
        let mut is_fixed = vec![0; system.width()];
        for clause in &system.goals[0].clauses {
            is_fixed[clause.variable] = matches!(clause.before, Term::Value(_)).into();
        }
        let mut neighbours = Vec::new();
        let mut breakpoints = Vec::from_iter(system.domains.iter().map(|domain| vec![[1; 256]; domain.values.len()]));
        for (first, pair) in system.variables.windows(2).enumerate() {
            if pair[0].domain != pair[1].domain || is_fixed[first..][..2] != [1, 1] {
                continue;
            }
            neighbours.push((first, pair[0].domain));
            let domain = system.domain_of(first);
            let twisted =
                |value: u8| (0..domain.orientations).map(move |twists| usize::from(domain.twist(value, twists)));
            for one in twisted(goal[first]) {
                for other in twisted(goal[first + 1]) {
                    breakpoints[pair[0].domain][one][other] = 0;
                    breakpoints[pair[0].domain][other][one] = 0;
                }
            }
        }
        let mut ranker = Self { sum_lookups, goal, is_fixed, neighbours, breakpoints, weights: [0.0; 3] };
        ranker.weights = ranker.measure_weights(system);
        ranker
    }

    fn measure_weights(&self, system: &System) -> [f32; 3] {
        let mut states = Vec::new();
        let mut costs = Vec::new();
        Moves::backward(system).for_each(&self.goal, &mut self.goal.clone(), |_, predecessor, cost| {
            if costs.len() < MOST_NEIGHBOURS && predecessor != self.goal {
                states.extend_from_slice(predecessor);
                costs.push(cost as f32);
            }
        });
        let mut sums = vec![0.0; costs.len()];
        (self.sum_lookups)(&states, &mut sums);
        let mut totals = [0.0; 3];
        for (state, sum) in states.chunks(self.goal.len()).zip(sums) {
            for (total, term) in totals.iter_mut().zip(self.terms(state, sum)) {
                *total += term;
            }
        }
        // A term that is 0 on nearly all of them is weighted as if one had it.
        let total_cost = costs.iter().sum::<f32>().max(1.0);
        let mean_cost = total_cost / costs.len().max(1) as f32;
        let [lookups, misplaced, breakpoints] = totals;
        [
            total_cost / lookups.max(mean_cost),
            MISPLACED_FACTOR * total_cost / misplaced.max(1.0),
            total_cost / breakpoints.max(1.0),
        ]
    }

    #[inline]
    fn terms(&self, state: &[u8], sum_of_lookups: f32) -> [f32; 3] {
        let mut misplaced = 0;
        for ((value, wanted), is_fixed) in state.iter().zip(&self.goal).zip(&self.is_fixed) {
            misplaced += u16::from(u8::from(value != wanted) & is_fixed);
        }
        let mut breakpoints = 0;
        for &(first, domain) in &self.neighbours {
            breakpoints +=
                u16::from(self.breakpoints[domain][usize::from(state[first])][usize::from(state[first + 1])]);
        }
        [sum_of_lookups, misplaced.into(), breakpoints.into()]
    }

    /// Gives a rank to each of the states that lie end to end. It is infinite for one that has no solution.
    pub fn rank(&self, states: &[u8], ranks: &mut Vec<f32>) {
        ranks.clear();
        ranks.resize(states.len() / self.goal.len(), 0.0);
        (self.sum_lookups)(states, ranks);
        for (rank, state) in ranks.iter_mut().zip(states.chunks(self.goal.len())) {
            *rank = self.terms(state, *rank).into_iter().zip(self.weights).map(|(term, weight)| term * weight).sum();
        }
    }

    /// What the states of one level are ordered by.
    pub fn priority(cost: u32, rank: f32) -> f32 {
        cost as f32 + GREED * rank
    }
}
