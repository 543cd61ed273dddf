//! Finds the numbers of some states' predecessors from their own numbers.
//!
//! Each step through the diagram waits for the one before it, so a [`Batch`] of states is walked side by side. It has a
//! *lane* for each state. First every state's path is found, level by level. Then each rule is applied in all the lanes that
//! pass its tests. A predecessor has the state's path up to the first variable that the rule writes, and usually joins it
//! again after the last one, so only the *stretch* between them is walked.

use std::ops::ControlFlow;

use pdbforge_rules::{Action, Cost, Diagram, Moves, Place, System};

/// A byte numbers a lane.
pub const LANES: usize = 256;

/// A value for each lane. There is a column for each variable, and then one for each constant that a rule assigns.
type Column = [u8; LANES];
/// A bit for each lane.
type LaneSet = [u64; LANES / 64];

/// A system's rules, backward, and its diagram.
pub struct Expander<'a> {
    diagram: &'a Diagram,
    sizes: Vec<usize>,
    moves: Moves,
    constants: Vec<u8>,
    /// Each variable and value that some rule tests for.
    tests: Vec<(usize, u8)>,
    /// For each rule, the numbers of its tests.
    tests_of_rules: Vec<Vec<usize>>,
    /// One for each rule that only assigns values, and tests no equality.
    stretches: Vec<Option<Stretch>>,
}

struct Stretch {
    first: usize,
    /// For each variable from the first that the rule writes to the last: the column that has the predecessor's value.
    columns: Vec<usize>,
    /// Its charges name columns too.
    cost: Cost,
}

impl Stretch {
    fn new(action: &Action, cost: &Cost, width: usize, constants: &[u8]) -> Option<Self> {
        if !action.only_assigns() || !action.equalities.is_empty() {
            return None;
        }
        let mut columns: Vec<usize> = (0..width).collect();
        for (variable, value) in &action.constants {
            columns[*variable] = width + constants.binary_search(value).ok()?;
        }
        for &(variable, source) in &action.copies {
            columns[variable] = source;
        }
        let first = (0..width).find(|&variable| columns[variable] != variable)?;
        let last = (0..width).rfind(|&variable| columns[variable] != variable)?;
        let mut cost = cost.clone();
        for charge in &mut cost.charges {
            charge.variable = columns[charge.variable];
        }
        Some(Self { first, columns: columns[first..=last].to_vec(), cost })
    }
}

impl<'a> Expander<'a> {
    pub fn new(system: &System, diagram: &'a Diagram) -> Self {
        let moves = Moves::backward(system);
        let mut constants = Vec::new();
        let mut tests = Vec::new();
        for action in moves.actions() {
            constants.extend(action.constants.iter().map(|&(_, value)| value));
            tests.extend(&action.tests);
        }
        constants.sort_unstable();
        constants.dedup();
        tests.sort_unstable();
        tests.dedup();

        let mut tests_of_rules = Vec::new();
        let mut stretches = Vec::new();
        for (action, cost) in moves.actions().iter().zip(moves.costs()) {
            tests_of_rules.push(action.tests.iter().filter_map(|test| tests.binary_search(test).ok()).collect());
            stretches.push(Stretch::new(action, cost, system.width(), &constants));
        }
        Self { diagram, sizes: system.sizes(), moves, constants, tests, tests_of_rules, stretches }
    }

    pub fn batch(&self) -> Batch<'_> {
        let mut columns = vec![[0; LANES]; self.sizes.len()];
        columns.extend(self.constants.iter().map(|&value| [value; LANES]));
        Batch {
            expander: self,
            columns,
            places: vec![[self.diagram.root(); LANES]; self.sizes.len() + 1],
            passing: vec![LaneSet::default(); self.tests.len()],
        }
    }
}

pub struct Batch<'a> {
    expander: &'a Expander<'a>,
    columns: Vec<Column>,
    /// Each lane's place before each variable, and after the last.
    places: Vec<[Place; LANES]>,
    /// For each test, the lanes that pass it.
    passing: Vec<LaneSet>,
}

/// Takes predecessors: their numbers, and the cost of each by way of its move.
pub trait Sink {
    fn take(&mut self, predecessors: &[u64], costs: &[u32]);
}

impl Batch<'_> {
    /// Expands 1 to [`LANES`] states, given their ascending numbers and their costs.
    pub fn expand(&mut self, numbers: &[u64], costs: &[u32; LANES], sink: &mut impl Sink) {
        self.find_paths(numbers);
        for (lanes, &(variable, value)) in self.passing.iter_mut().zip(&self.expander.tests) {
            *lanes = lanes_with(&self.columns[variable], value, numbers.len());
        }
        let in_use: LaneSet = std::array::from_fn(|word| low_bits(numbers.len().saturating_sub(64 * word)));
        let all_lanes: Column = std::array::from_fn(|lane| lane as u8);
        let mut listed = [0; LANES];
        let mut predecessors = [0; LANES];
        let mut totals = [0; LANES];
        for (rule, tests) in self.expander.tests_of_rules.iter().enumerate() {
            let mut set = in_use;
            for &test in tests {
                set = std::array::from_fn(|word| set[word] & self.passing[test][word]);
            }
            let lanes = if set == in_use { &all_lanes[..numbers.len()] } else { list(set, &mut listed) };
            match &self.expander.stretches[rule] {
                _ if lanes.is_empty() => {}
                Some(stretch) => {
                    self.walk(stretch, lanes, &mut predecessors);
                    self.add_costs(&stretch.cost, lanes, costs, &mut totals);
                    sink.take(&predecessors[..lanes.len()], &totals[..lanes.len()]);
                }
                None => self.expand_one_by_one(rule, lanes, costs, sink),
            }
        }
    }

    fn find_paths(&mut self, numbers: &[u64]) {
        let Expander { diagram, sizes, .. } = self.expander;
        let count = numbers.len();
        let mut are_together = true;
        for (level, &size) in sizes.iter().enumerate() {
            let (above, below) = self.places.split_at_mut(level + 1);
            let (places, next) = (&above[level][..count], &mut below[0][..count]);
            let values = &mut self.columns[level][..count];
            // While the first and the last state have one path, so have all between them.
            let value = diagram.value_toward(places[0], size, numbers[0]);
            are_together = are_together && numbers[count - 1] < diagram.end_of(places[0], value);
            if are_together {
                values.fill(value);
                next.fill(diagram.follow(places[0], value));
            } else {
                diagram.step_toward(size, numbers, places, values, next);
            }
        }
    }

    /// Finds the number of the predecessor in each of some lanes.
    #[inline(never)]
    fn walk(&self, stretch: &Stretch, lanes: &[u8], predecessors: &mut [u64; LANES]) {
        let diagram = self.expander.diagram;
        let end = stretch.first + stretch.columns.len();
        let mut ends = [Place::default(); LANES];
        let ends = &mut ends[..lanes.len()];
        diagram.follow_columns(&self.places[stretch.first], &self.columns, &stretch.columns, lanes, ends);

        let own_ends = &self.places[end];
        let own_numbers = &self.places[self.places.len() - 1];
        for ((&lane, &place), predecessor) in lanes.iter().zip(&*ends).zip(predecessors) {
            let lane = usize::from(lane);
            *predecessor = if place.has_node_of(own_ends[lane]) {
                place.number() + (own_numbers[lane].number() - own_ends[lane].number())
            } else {
                self.walk_on(lane, end, place)
            };
        }
    }

    /// The number of the state that goes on from a place as the state of a lane does from this level.
    #[inline(never)]
    fn walk_on(&self, lane: usize, level: usize, mut place: Place) -> u64 {
        for column in &self.columns[level..self.expander.sizes.len()] {
            place = self.expander.diagram.follow(place, column[lane]);
        }
        place.number()
    }

    fn add_costs(&self, cost: &Cost, lanes: &[u8], costs: &[u32; LANES], totals: &mut [u32; LANES]) {
        for (total, &lane) in totals.iter_mut().zip(lanes) {
            *total = costs[usize::from(lane)].saturating_add(cost.fixed);
        }
        for charge in &cost.charges {
            let column = &self.columns[charge.variable];
            for (total, &lane) in totals.iter_mut().zip(lanes) {
                *total = total.saturating_add(charge.prices[usize::from(column[usize::from(lane)])]);
            }
        }
    }

    /// Serves any rule, by walking each predecessor's whole path.
    fn expand_one_by_one(&self, rule: usize, lanes: &[u8], costs: &[u32; LANES], sink: &mut impl Sink) {
        let Expander { diagram, sizes, moves, .. } = self.expander;
        let action = &moves.actions()[rule];
        let mut state = vec![0; sizes.len()];
        let mut scratch = state.clone();
        for lane in lanes.iter().map(|&lane| usize::from(lane)) {
            for (value, column) in state.iter_mut().zip(&self.columns) {
                *value = column[lane];
            }
            if !action.has_equalities(&state) {
                continue;
            }
            let _ = action.try_outcomes(&state, &mut scratch, |predecessor| {
                let number = diagram.number_of(predecessor).expect("the index has every solvable state");
                sink.take(&[number], &[costs[lane].saturating_add(moves.costs()[rule].at(predecessor))]);
                ControlFlow::<()>::Continue(())
            });
        }
    }
}

/// A word with so many of its lowest bits set, or all of them.
fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// The lanes in which a column has a value. Only the first `count` lanes are sure to be right.
fn lanes_with(column: &Column, value: u8, count: usize) -> LaneSet {
    /// Multiplying by this moves the lowest bit of each byte into the highest byte, in order.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut set = LaneSet::default();
    for (word, values) in set.iter_mut().zip(column.as_chunks::<64>().0).take(count.div_ceil(64)) {
        let matches = values.map(|other| u8::from(other == value));
        for (byte, &eight) in matches.as_chunks().0.iter().enumerate() {
            *word |= u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56 << (8 * byte);
        }
    }
    set
}

fn list(set: LaneSet, lanes: &mut Column) -> &[u8] {
    let mut count = 0;
    for (word, mut bits) in set.into_iter().enumerate() {
        while bits != 0 {
            lanes[count % LANES] = (64 * word) as u8 + bits.trailing_zeros() as u8;
            bits &= bits - 1;
            count += 1;
        }
    }
    &lanes[..count]
}
