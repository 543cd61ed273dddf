//! The exact values of a permutation database's lookups: one at a time, in batches, and through a tracker.

use std::collections::HashMap;
use std::sync::Arc;

use pdbforge::{Builder, Spec};
use pdbforge_core::permutation::coloured::{Batch, Index, Pattern, Reader};
use pdbforge_loader::Database;
use pdbforge_loader::permutation::{Heuristic, State};
use rand::Rng;
use rand::seq::IteratorRandom;

use crate::support::colours::Colours;
use crate::support::permutation::{Plain, Stickers};
use crate::support::{histogram, rng};

fn build(spec: &str) -> Database {
    Builder::new().build_in_memory(&Spec::parse("p", spec).unwrap()).unwrap()
}

fn state_of(heuristic: &Heuristic, puzzle: &Plain, stickers: &Stickers) -> State {
    let mut bytes = Vec::new();
    for (&(piece, twist), (_, first, ways)) in stickers.iter().zip(puzzle.places()) {
        bytes.push((piece - first) * ways + twist);
    }
    heuristic.puzzle().state(&bytes).unwrap()
}

/// Every solvable state, as the plain puzzle has it and as the heuristic's puzzle does.
fn all_states(heuristic: &Heuristic, puzzle: &Plain) -> HashMap<State, Stickers> {
    let all = Colours::distinct(puzzle).costs(puzzle).into_keys();
    all.map(|stickers| (state_of(heuristic, puzzle, &stickers), stickers)).collect()
}

/// The value of each view of a state, from one batch.
fn views_of(heuristic: &Heuristic, state: &State) -> Vec<u32> {
    let views = heuristic.views().unwrap();
    let mut batch = Batch::default();
    for view in 0..views.each().len() {
        views.ask(&mut batch, 0, view);
    }
    views.answer(&mut batch, &heuristic.puzzle().pieces().positions(state)).to_vec()
}

/// Calls a tracker's methods in a random order, and compares each answer with `truth`.
pub fn check_tracker(heuristic: &Heuristic, start: &State, rng: &mut impl Rng, truth: impl Fn(&State) -> u32) {
    let puzzle = heuristic.puzzle();
    let mut tracker = heuristic.track(start);
    let mut path = vec![start.clone()];
    for _ in 0..400 {
        let step = rng.random_range(0..puzzle.moves().len());
        let child = puzzle.moved(&path[path.len() - 1], step);
        match rng.random_range(0..5) {
            0 => tracker.prefetch(rng.random()),
            1 => {
                tracker.advance(step);
                path.push(child);
            }
            2 => {
                tracker.undo();
                path.truncate(path.len().max(2) - 1);
            }
            _ => assert_eq!(tracker.peek(step), truth(&child)),
        }
        assert_eq!(tracker.state(), path[path.len() - 1]);
        assert_eq!(tracker.value(), truth(&path[path.len() - 1]));
    }
}

#[test]
fn batches_and_trackers_give_the_costs_of_a_plain_search_with_either_kind_of_table() {
    let mut rng = rng(27);
    for round in 0..30 {
        let puzzle = Plain::random(&mut rng);
        let count = puzzle.goal().len();
        let groups = [count - 1, count / 2].map(|size| {
            let mut group = (0..count as u8).choose_multiple(&mut rng, size);
            group.sort_unstable();
            group
        });
        let costs = groups.each_ref().map(|group| puzzle.costs(group));
        let index = ["auto", "reachable"][round % 2];
        let spec = puzzle.spec(&[&groups[0], &groups[1]]) + &format!("[tables]\nindex = '{index}'");
        let database = build(&spec);
        let heuristic = database.permutation().unwrap();
        assert_eq!(heuristic.views().is_some(), index == "reachable");

        let states = all_states(heuristic, &puzzle);
        let truth = |state: &State| [0, 1].map(|at| u32::from(costs[at][&Plain::masked(&states[state], &groups[at])]));
        let estimate = |state: &State| truth(state).into_iter().max().unwrap();
        if heuristic.views().is_some() {
            for state in states.keys() {
                assert_eq!(views_of(heuristic, state), truth(state), "{spec}\n{state:?}");
            }
        } else {
            check_pruning(heuristic, &Vec::from_iter(states.keys().take(300)), &mut rng, estimate);
        }
        check_tracker(heuristic, &heuristic.puzzle().goal(), &mut rng, estimate);
    }
}

/// Prunes random moves of some states at several limits, and compares the moves that are left with `truth`.
fn check_pruning(heuristic: &Heuristic, states: &[&State], rng: &mut impl Rng, truth: impl Fn(&State) -> u32) {
    let puzzle = heuristic.puzzle();
    let moves = puzzle.moves().len();
    let positions = Vec::from_iter(states.iter().flat_map(|state| puzzle.pieces().positions(state)));
    for limit in 0..8 {
        let mut parents = Vec::new();
        let mut expected = Vec::new();
        for (number, state) in states.iter().enumerate() {
            let start = number * puzzle.pieces().count();
            let tried = rng.random::<u64>() >> (64 - moves);
            let within = (0..moves).filter(|&step| truth(&puzzle.moved(state, step)) <= limit);
            parents.push((start, tried));
            expected.push((start, tried & within.map(|step| 1 << step).sum::<u64>()));
        }
        heuristic.prune_children(&positions, &mut parents, limit);
        assert_eq!(parents, expected, "limit {limit}");
    }
}

#[test]
fn pruning_adds_up_the_groups_of_a_partition_for_each_of_64_moves() {
    // Each move swaps two neighbours in one of two rings of 32, so a piece's cost is its way round to its home.
    let mut spec =
        "[problem]\nkind = 'permutation'\n[orbits]\na = { pieces = 32 }\nb = { pieces = 32 }\n[moves]\n".to_owned();
    for ring in ["a", "b"] {
        for place in 1..=32 {
            spec += &format!("{ring}{place} = {{ {ring} = '({place} {})' }}\n", place % 32 + 1);
        }
    }
    spec += "[[partition]]\ngroups = [{ a = [1] }, { b = [1] }]\n[[partition]]\ngroups = [{ b = [17] }]";
    let database = build(&spec);
    let heuristic = database.permutation().unwrap();
    let truth = |state: &State| {
        let cost = |piece: usize| {
            let forward = (u32::from(state.spots()[piece].place) + 64 - piece as u32) % 32;
            forward.min(32 - forward)
        };
        (cost(0) + cost(32)).max(cost(48))
    };
    let mut rng = rng(26);
    let mut states = vec![heuristic.puzzle().goal()];
    for _ in 0..400 {
        states.push(heuristic.puzzle().moved(&states[states.len() - 1], rng.random_range(0..64)));
    }
    check_pruning(heuristic, &Vec::from_iter(&states), &mut rng, truth);
    check_tracker(heuristic, &states[400], &mut rng, truth);
}

/// What `docs/format.md` says that a two-bit table gives, worked out from a plain search. Only the numbering of the
/// entries is the table's own.
struct TwoBits {
    base: u16,
    least_of_stripe: HashMap<u64, u16>,
}

impl TwoBits {
    const ENTRIES_PER_STRIPE: u64 = 254;

    fn new(histogram: &[u64], entries_and_costs: impl Iterator<Item = (u64, u16)>) -> Self {
        let states: u64 = histogram.iter().sum();
        let is_rare = |&cost: &usize| 32 * histogram[..=cost].iter().sum::<u64>() <= states;
        let base = (0..histogram.len()).rfind(is_rare).unwrap_or(0) as u16;
        let mut least_of_stripe = HashMap::new();
        for (entry, cost) in entries_and_costs {
            let least = least_of_stripe.entry(entry / Self::ENTRIES_PER_STRIPE).or_insert(15);
            *least = cost.min(*least);
        }
        Self { base, least_of_stripe }
    }

    fn value(&self, entry: u64, cost: u16) -> u16 {
        if cost > self.base {
            cost.min(self.base + 3)
        } else {
            self.least_of_stripe[&(entry / Self::ENTRIES_PER_STRIPE)]
        }
    }
}

/// The abstract state that an entry stands for, in a group of distinct pieces.
fn look_of(index: &Index, entry: u64, puzzle: &Plain, group: &Colours) -> Stickers {
    let mut positions = vec![0; group.0.len()];
    index.positions(entry, &mut positions);
    let mut look = vec![(u8::MAX, 0); positions.len()];
    for (piece, (_, first, ways)) in puzzle.places().into_iter().enumerate() {
        if group.0[piece].is_some() {
            look[usize::from(first + positions[piece] / ways)] = (piece as u8, positions[piece] % ways);
        }
    }
    look
}

#[test]
fn two_bits_give_exactly_the_values_that_the_format_describes() {
    let mut rng = rng(28);
    let mut values_from_stripes = 0;
    let mut capped_values = 0;
    let mut inverting_databases = 0;
    for round in 0..24 {
        let mut puzzle = Plain::random(&mut rng);
        if round % 3 > 0 {
            puzzle.plant_symmetry(&mut rng);
            puzzle.add_inverses();
        }
        // The group keeps a piece of every orbit, so that its pattern numbers the pieces as the puzzle does.
        let mut group = Colours::distinct(&puzzle);
        if round % 2 == 1 {
            group.0[1] = None;
        }
        let spec = puzzle.spec(&[]) + &group.partition(&puzzle) + "[tables]\nsymmetry = 'auto'\n";
        let exact = build(&spec);
        let exact = exact.permutation().unwrap();
        let database = build(&format!("{spec}encoding = 'two-bit'"));
        let heuristic = database.permutation().unwrap();

        let pattern = Pattern::parse(&database.tables()[0].header().description).unwrap();
        let index = Arc::new(Index::new(pattern).unwrap());
        let costs = group.costs(&puzzle);
        let entry_costs = (0..index.entries()).map(|entry| (entry, costs[&look_of(&index, entry, &puzzle, &group)]));
        let two_bits = TwoBits::new(&histogram(&Vec::from_iter(costs.values().copied())), entry_costs);

        let reader = Reader::new(index);
        for (state, stickers) in &all_states(heuristic, &puzzle) {
            let entry = reader.entry(&heuristic.puzzle().pieces().positions(state));
            let cost = costs[&group.look(stickers)];
            let expected = two_bits.value(entry, cost);
            let values = views_of(heuristic, state);
            assert_eq!(values[0], u32::from(expected), "{spec}\n{state:?}");
            values_from_stripes += usize::from(cost <= two_bits.base && expected > 0);
            capped_values += usize::from(cost > two_bits.base + 3);

            let mut all_values = values;
            if heuristic.views().unwrap().inverts() {
                all_values.extend(views_of(heuristic, &heuristic.puzzle().pieces().inverse(state)));
            }
            let estimate = heuristic.estimate(state);
            assert_eq!(Some(estimate), all_values.into_iter().max(), "{spec}\n{state:?}");
            let base = u32::from(two_bits.base);
            if exact.estimate(state) > base {
                assert_eq!(estimate, exact.estimate(state).min(base + 3), "{spec}\n{state:?}");
            }
        }
        inverting_databases += usize::from(heuristic.views().unwrap().inverts());
        check_tracker(heuristic, &heuristic.puzzle().goal(), &mut rng, |state| heuristic.estimate(state));
    }
    assert!(values_from_stripes > 100 && capped_values > 100, "{values_from_stripes}, {capped_values}");
    assert!(inverting_databases > 2, "{inverting_databases}");
}
