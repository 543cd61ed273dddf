//! Several queries of one start, of which the cheapest counts; and solutions that are longer than optimal.

use std::ops::ControlFlow;

use pdbforge_search::{Clock, Effort};

use super::answer::{Answer, Listing, Solution};
use super::error::Error;
use super::interface::Problem;
use super::method::Method;
use super::query::Query;

/// Answers several queries as one, such as those of one start and several goals. It gives the cheapest solution, with the
/// number of its query, and a bound that holds for them all. The effort's time limit covers them together.
///
/// The searches take turns, so that none goes far past the cost of the nearest goal.
pub fn nearest<P: Problem>(
    problem: &P,
    queries: &[Query<'_, P::State>],
    method: &Method,
    effort: &Effort,
) -> Result<(usize, Answer), Error> {
    match queries {
        [] => return Err(Error::Refused("there is no goal".to_owned())),
        [only] => return Ok((0, problem.answer(only, method, effort)?)),
        _ => {}
    }
    let clock = Clock::start(effort);
    let mut race = Race::new(problem, queries)?;
    // A fast search has one turn, with its share of the time.
    let mut waiting = Vec::from_iter(0..queries.len());
    while let Some(turn) = race.next_turn(&waiting) {
        let sharers = if method.fast { waiting.len() as u32 } else { 1 };
        let limit = if method.fast { race.best_cost() } else { race.limit_of(turn) };
        let effort = effort.clone().time_limit(clock.time_left().map(|left| left / sharers)).bound_limit(limit);
        let answer = problem.answer(&queries[turn].wildcards(0), method, &effort)?;
        if answer.refutes_heuristic() {
            return Ok((turn, answer));
        }
        let has_given_up = answer.solution.is_none() && answer.lower_bound < limit;
        race.add(turn, answer);
        if method.fast {
            waiting.retain(|&other| other != turn);
        } else if has_given_up {
            break;
        }
    }
    Ok((race.winner, race.total.with_wildcards(queries[race.winner].wildcards)))
}

/// What is known of several queries.
struct Race {
    /// The bound that has been proved for each.
    bounds: Vec<u32>,
    /// The query of the cheapest solution so far.
    winner: usize,
    total: Answer,
}

impl Race {
    fn new<P: Problem>(problem: &P, queries: &[Query<'_, P::State>]) -> Result<Self, Error> {
        let bounds = queries.iter().map(|query| problem.bound(query)).collect::<Result<Vec<u32>, Error>>()?;
        let h = bounds.iter().copied().min().unwrap_or(0);
        // Where the time ends first, the solution may be longer than the bound.
        let total = Answer { is_fast: true, ..Answer::new::<()>(pdbforge_search::outcome_at_start(h), |_| None)? };
        Ok(Self { bounds, winner: 0, total })
    }

    fn best_cost(&self) -> u32 {
        self.total.solution.as_ref().map_or(u32::MAX, |solution| solution.cost)
    }

    /// The first of some queries that has the lowest bound, unless none can beat the best solution.
    fn next_turn(&self, waiting: &[usize]) -> Option<usize> {
        waiting
            .iter()
            .copied()
            .min_by_key(|&query| self.bounds[query])
            .filter(|&query| self.bounds[query] < self.best_cost())
    }

    /// The bound at which a query's turn ends: just past the next lowest. Each turn starts afresh, so where costs are
    /// large, it goes at least a sixteenth further than the last.
    fn limit_of(&self, turn: usize) -> u32 {
        let others = self.bounds.iter().enumerate().filter(|&(query, _)| query != turn);
        let next_lowest = others.map(|(_, &bound)| bound).min().unwrap_or(u32::MAX);
        let own = self.bounds[turn];
        next_lowest.max(own.saturating_add(own / 16)).saturating_add(1).min(self.best_cost())
    }

    fn add(&mut self, query: usize, answer: Answer) {
        self.bounds[query] = self.bounds[query].max(answer.lower_bound);
        self.total.lower_bound = self.bounds.iter().copied().min().unwrap_or(0);
        self.total.generated += answer.generated;
        self.total.expanded += answer.expanded;
        if answer.solution.as_ref().is_some_and(|solution| solution.cost < self.best_cost()) {
            self.total.solution = answer.solution;
            self.winner = query;
        }
    }
}

/// Gives `take` each solution of any of several queries that is at most `slack` moves longer than the
/// [nearest](nearest), with the number of its query. The shortest come first.
///
/// It leaves out a solution that passes through a goal before its end. It also leaves out one in which two moves would
/// cancel or merge, and, as [`Problem::list`] does, all but one order of the moves that commute.
pub fn list_nearest<P: Problem>(
    problem: &P,
    queries: &[Query<'_, P::State>],
    slack: u32,
    effort: &Effort,
    take: &mut dyn FnMut(usize, Solution) -> ControlFlow<()>,
) -> Result<Listing, Error> {
    if let ([only], 0) = (queries, slack) {
        return problem.list(only, effort, &mut |solution| take(0, solution));
    }
    // A problem that has no lists says so before any search.
    for query in queries {
        problem.list(&query.of_length(0), effort, &mut |_| ControlFlow::Break(()))?;
    }
    let clock = Clock::start(effort);
    let (winner, mut answer) = nearest(problem, queries, &Method::new(), effort)?;
    let Some(shortest) = answer.solution.clone() else { return Ok(Listing { answer, is_complete: false }) };
    let mut first = None;
    let mut is_complete = !answer.refutes_heuristic();
    // Every way on from a solved start has passed through the goal.
    let longest = if shortest.moves.is_empty() { 0 } else { shortest.length().saturating_add(slack) };
    let lists = (shortest.length()..=longest).flat_map(|length| (0..queries.len()).map(move |number| (length, number)));
    for (length, number) in lists {
        if !is_complete {
            break;
        }
        let mut take_if_new = |solution: Solution| {
            if first_arrival(problem, queries, &solution) != Some((solution.moves.len(), number)) {
                return ControlFlow::Continue(());
            }
            first.get_or_insert_with(|| solution.clone());
            take(number, solution)
        };
        let effort = effort.clone().time_limit(clock.time_left());
        let listing = problem.list(&queries[number].of_length(length), &effort, &mut take_if_new)?;
        answer.generated += listing.answer.generated;
        answer.expanded += listing.answer.expanded;
        is_complete = listing.is_complete;
    }
    // The time may end between the search for the length and the list's first solution.
    answer.solution = Some(first.unwrap_or_else(|| {
        _ = take(winner, shortest.clone());
        shortest
    }));
    Ok(Listing { answer, is_complete })
}

/// How many of a solution's moves first reach a goal, and the first query that has that goal.
fn first_arrival<P: Problem>(
    problem: &P,
    queries: &[Query<'_, P::State>],
    solution: &Solution,
) -> Option<(usize, usize)> {
    let mut state = problem.apply(queries[0].start, "").ok()?;
    let mut made = 0;
    loop {
        if let Some(number) = queries.iter().position(|query| problem.is_solved(&query.from(&state))) {
            return Some((made, number));
        }
        state = problem.apply(&state, &solution.moves.get(made)?.to_string()).ok()?;
        made += 1;
    }
}
