//! Ever wider beams, with ever larger perimeters.

use pdbforge_rules::{Goals, Moves, System};

use super::level::{Chooser, Level, Link, Node};
use super::perimeter::Perimeter;
use super::ranker::{Ranker, SumLookups};
use crate::anytime::{self, Improver};
use crate::effort::{Clock, Effort, Outcome};
use crate::error::Error;
use crate::weighted::{Step, TOO_COSTLY, add};

/// The nodes after which the optimal search gives up at first.
const TRIAL_NODES: u64 = 200_000;
/// The children of a level in the first beam, which is about the size of the first perimeter too.
const FIRST_CHILDREN: usize = 1 << 14;
const MOST_CHILDREN: usize = 1 << 26;
/// Without a time limit, the search fails once its beams have generated so many nodes.
const NODES_WITHOUT_LIMIT: u64 = 20_000_000;
/// A beam has stalled if its lowest rank has not fallen for this many levels.
const PATIENCE: u32 = 48;
/// The children that are ranked together, so that their cache misses overlap.
const BATCH: usize = 256;
/// What is kept of each state of an earlier level: its link, and its hash in a set that may be growing.
const BYTES_OF_EARLIER_STATE: u64 = 40;

/// Finds a good solution at once if it can, and better ones until any time limit. `prove` is an optimal search.
pub fn solve(
    system: &System,
    sum_lookups: &SumLookups<'_>,
    start: &[u8],
    prove: impl Fn(&Effort) -> Outcome<Step>,
    effort: &Effort,
) -> Result<Outcome<Step>, Error> {
    let beams = Beams {
        system,
        moves: Moves::forward(system),
        goals: Goals::of(system),
        ranker: Ranker::new(system, sum_lookups),
        start,
        effort,
        children: FIRST_CHILDREN,
        perimeter: None,
    };
    anytime::solve(prove, TRIAL_NODES, beams, effort)
}

struct Beams<'a> {
    system: &'a System,
    moves: Moves,
    goals: Goals,
    ranker: Ranker<'a>,
    start: &'a [u8],
    effort: &'a Effort,
    /// The children of a level in the next beam.
    children: usize,
    perimeter: Option<Perimeter>,
}

impl Improver for Beams<'_> {
    type Move = Step;

    fn cost(&self, steps: &[Step]) -> u32 {
        let mut state = self.start;
        let mut cost = 0;
        for step in steps {
            cost = add(cost, self.moves.costs()[step.rule].at(state));
            state = &step.state;
        }
        cost
    }

    fn improve(&mut self, _: u32, outcome: &mut Outcome<Step>, clock: Clock<'_>) -> Result<bool, Error> {
        let most_nodes = if clock.has_deadline() { u64::MAX } else { outcome.generated + NODES_WITHOUT_LIMIT };
        loop {
            let wanted = self.children;
            // The levels that the beam has left get the other half of the memory.
            while self.children > 1 && !self.effort.allows(2 * self.bytes_at_start(self.children)) {
                self.children /= 2;
            }
            let can_widen = self.children == wanted && wanted < MOST_CHILDREN;
            let mut perimeter =
                self.perimeter.take().unwrap_or_else(|| Perimeter::new(self.system, &self.goals, self.children));
            perimeter.grow(self.children, clock);
            self.search(&perimeter, most_nodes, outcome, clock);
            self.perimeter = Some(perimeter);
            self.children *= 2;
            if outcome.moves.is_some() || !can_widen || outcome.generated >= most_nodes || clock.expired() {
                return Ok(can_widen);
            }
        }
    }
}

/// The cheapest child of a level that is in the perimeter.
struct Arrival {
    cost: u32,
    link: Link,
}

impl Beams<'_> {
    /// The states of a level that has about so many children.
    fn width_for(&self, children: usize) -> usize {
        let mut branching = 0;
        self.moves.for_each(self.start, &mut self.start.to_vec(), |_, _, _| branching += 1);
        (children / branching.max(2)).max(1)
    }

    /// The memory of the perimeter, of a level, and of the candidates for the next, which are held twice as they are sorted.
    fn bytes_at_start(&self, children: usize) -> u64 {
        let bytes_per_candidate = (2 * self.start.len() + 128) as u64;
        children as u64 * Perimeter::bytes_per_state(self.start.len())
            + 4 * self.width_for(children) as u64 * bytes_per_candidate
    }

    /// Runs one beam, and keeps its solution if that is the cheapest so far.
    fn search(&self, perimeter: &Perimeter, most_nodes: u64, outcome: &mut Outcome<Step>, clock: Clock<'_>) {
        let cost_to_beat = outcome.moves.as_ref().map_or(TOO_COSTLY, |steps| self.cost(steps));
        let bytes_at_start = self.bytes_at_start(self.children.max(perimeter.size()));
        let mut chooser = Chooser::new(self.width_for(self.children));
        chooser.offer(self.start, Node { link: Link::default(), cost: 0, rank: f32::MAX, priority: 0.0 });
        let mut links: Vec<Vec<Link>> = Vec::new();
        let mut lowest_rank = f32::INFINITY;
        let mut levels_since = 0;
        while levels_since < PATIENCE && outcome.generated < most_nodes && !clock.expired() {
            let level = chooser.take_level();
            let bytes = bytes_at_start + BYTES_OF_EARLIER_STATE * chooser.states_so_far() as u64;
            if level.nodes.is_empty() || !self.effort.allows(bytes) {
                return;
            }
            let rank = level.nodes.iter().map(|node| node.rank).fold(f32::INFINITY, f32::min);
            levels_since = if rank < lowest_rank { 0 } else { levels_since + 1 };
            lowest_rank = lowest_rank.min(rank);
            links.push(level.nodes.iter().map(|node| node.link).collect());
            if let Some(arrival) = self.expand(&level, perimeter, cost_to_beat, &mut chooser, outcome, clock) {
                outcome.moves = Some(self.steps_through(&links, arrival.link, perimeter));
                return;
            }
        }
    }

    /// Offers a level's children to the chooser, and gives the cheapest arrival that beats a cost.
    fn expand(
        &self,
        level: &Level,
        perimeter: &Perimeter,
        cost_to_beat: u32,
        chooser: &mut Chooser,
        outcome: &mut Outcome<Step>,
        clock: Clock<'_>,
    ) -> Option<Arrival> {
        let mut best: Option<Arrival> = None;
        let mut batch = Level::default();
        let mut ranks = Vec::new();
        let mut room = self.start.to_vec();
        for (parent, (state, node)) in (0..).zip(level.each()) {
            outcome.expanded += 1;
            let mut previous: Option<Link> = None;
            self.moves.for_each(state, &mut room, |rule, child, move_cost| {
                let sibling = previous.filter(|link| usize::from(link.rule) == rule);
                let link = Link { parent, rule: rule as u16, outcome: sibling.map_or(0, |link| link.outcome + 1) };
                previous = Some(link);
                batch.push(child, Node { link, cost: add(node.cost, move_cost), rank: 0.0, priority: 0.0 });
            });
            if batch.nodes.len() < BATCH && parent as usize + 1 < level.nodes.len() {
                continue;
            }

            outcome.generated += batch.nodes.len() as u64;
            self.ranker.rank(&batch.states, &mut ranks);
            for ((child, Node { link, cost, .. }), &rank) in batch.each().zip(&ranks) {
                let cost_on = perimeter.cost_from(child).or_else(|| self.goals.contains(child).then_some(0));
                if let Some(cost) = cost_on.map(|cost_on| add(cost, cost_on)) {
                    if cost < best.as_ref().map_or(cost_to_beat, |best| best.cost) {
                        best = Some(Arrival { cost, link });
                    }
                } else if cost < cost_to_beat && rank.is_finite() {
                    chooser.offer(child, Node { link, cost, rank, priority: Ranker::priority(cost, rank) });
                }
            }
            batch.clear();
            if clock.expired() {
                break;
            }
        }
        best
    }

    /// The steps from the start to the child that `last` makes of a state of the last level, and on to a goal.
    fn steps_through(&self, links: &[Vec<Link>], last: Link, perimeter: &Perimeter) -> Vec<Step> {
        let mut backward = vec![last];
        let mut parent = last.parent;
        for level in links[1..].iter().rev() {
            let link = level[parent as usize];
            backward.push(link);
            parent = link.parent;
        }
        let mut steps = Vec::new();
        let mut state = self.start.to_vec();
        for link in backward.into_iter().rev() {
            let action = &self.moves.actions()[usize::from(link.rule)];
            let mut child = state.clone();
            action.first_outcome(&state, &mut child);
            action.choose(link.outcome.into(), &mut child);
            steps.push(Step { rule: link.rule.into(), state: child.clone() });
            state = child;
        }
        steps.extend(perimeter.steps_from(&state));
        steps
    }
}
