//! What the loader offers another program's search: moves, other goals, and groups' values.

use std::collections::{BTreeMap, BTreeSet};

use pdbforge::solve::{Given, Request, random_states, scrambles, toward};
use pdbforge::{Builder, Companions};
use pdbforge_loader::{Database, ErrorKind, Moves, Successors};
use rand::seq::IndexedRandom;

use crate::support::permutation::Plain;
use crate::support::rules::{Psvn, dijkstra};
use crate::support::tiles::Tiles;
use crate::support::{ROOT, Sandbox, files, hanoi, joined, rng};

fn successors(moves: &Moves, states: &[u8]) -> Successors {
    let mut found = Successors::default();
    moves.successors(states, &mut found).unwrap();
    found
}

/// The cost from each state that can reach a goal, by the database's own backward moves.
fn costs_to(database: &Database, goal: &[u8]) -> BTreeMap<Vec<u8>, u64> {
    let backward = database.backward_moves().unwrap();
    let mut costs = BTreeMap::new();
    let mut open = BTreeSet::from([(0, goal.to_vec())]);
    while let Some((cost, state)) = open.pop_first() {
        if costs.contains_key(&state) {
            continue;
        }
        let found = successors(&backward, &state);
        for (before, &move_cost) in found.states.chunks(goal.len()).zip(&found.costs) {
            open.insert((cost + u64::from(move_cost), before.to_vec()));
        }
        costs.insert(state, cost);
    }
    costs
}

fn histogram(costs: impl Iterator<Item = u64>) -> BTreeMap<u64, usize> {
    let mut counts = BTreeMap::new();
    for cost in costs {
        *counts.entry(cost).or_default() += 1;
    }
    counts
}

#[test]
fn the_moves_of_boards_disks_and_pieces_give_the_distances_of_a_plain_search() {
    let sandbox = Sandbox::new();
    let mut rng = rng(1);
    let tiles = Tiles::with_any_goal(3, 2, &mut rng);
    sandbox.build("board", &tiles.spec("[[partition]]\ngroups = ['1-3']"));
    let board = sandbox.open("board");
    assert_eq!(costs_to(&board, &board.goal()), BTreeMap::from_iter(tiles.distances()));

    sandbox.build("towers", &hanoi::split(4, 5, 3, ""));
    let costs = costs_to(&sandbox.open("towers"), &[0; 5]);
    assert!(costs.values().copied().eq(hanoi::distances(4, 5).into_iter().map(u64::from)));

    for _ in 0..5 {
        let plain = Plain::random(&mut rng);
        sandbox.build("pieces", &plain.spec(&[&[0]]));
        let database = sandbox.open("pieces");
        let puzzle = database.permutation_puzzle().unwrap();
        let states = random_states(database.as_ref(), 1, 20).unwrap();
        let found = successors(&database.moves().unwrap(), &states);
        assert_eq!(found.moves.len(), 20 * plain.moves.len());
        let width = database.goal().len();
        for ((child, &parent), &step) in found.states.chunks(width).zip(&found.parents).zip(&found.moves) {
            let parent = &states[parent as usize * width..][..width];
            assert_eq!(child, puzzle.pieces_of(&puzzle.moved(&puzzle.state(parent).unwrap(), step as usize)));
            let mut back = child.to_vec();
            database.backward_moves().unwrap().apply(&mut back, &[step]).unwrap();
            assert_eq!(back, parent);
        }
    }
}

#[test]
fn each_outcome_of_a_rule_is_a_move_with_a_name_of_its_own() {
    let sandbox = Sandbox::new();
    let mut rng = rng(2);
    for _ in 0..25 {
        let psvn = Psvn::random(&mut rng, 9);
        sandbox.build("rules", &psvn.spec("[[partition]]\ngroups = [{ variables = '1' }]"));
        let database = sandbox.open("rules");
        let moves = database.moves().unwrap();
        let names = BTreeSet::from_iter((0..moves.count()).map(|step| moves.name(step).unwrap()));
        assert_eq!(names.len(), moves.count());

        let states = psvn.states();
        let found = successors(&moves, &states.concat());
        let mut edges = Vec::new();
        for (at, child) in found.states.chunks(states[0].len()).enumerate() {
            let parent = &states[found.parents[at] as usize];
            edges.push((parent.clone(), child.to_vec(), u64::from(found.costs[at])));
            let mut made = parent.clone();
            moves.apply(&mut made, &found.moves[at..=at]).unwrap();
            assert_eq!(made, child);
            if at % 16 == 0 {
                let name = moves.name(found.moves[at] as usize).unwrap();
                assert_eq!(Request::new(database.as_ref(), Given::Bytes(parent)).apply(&name).unwrap(), child);
            }
        }
        let mut expected = psvn.edges(&states, |rule, _| rule.cost);
        edges.sort();
        expected.sort();
        assert_eq!(edges, expected, "{}", psvn.text());
        let goal = database.goal();
        assert_eq!(costs_to(&database, &goal), dijkstra([goal], &expected));
    }
}

/// Small databases of each kind and layout. Those whose names start with `whole` have one exact table.
fn small_databases(sandbox: &Sandbox) -> Vec<&'static str> {
    let board = Tiles::blank_first(3, 2);
    let with_key = |key: &str, rest: &str| board.spec(&format!("{key}\n[[partition]]\n{rest}"));
    let burnt = Plain::pancakes(4, 2);
    let ring = Plain::ring(7, 2);
    let colours = format!("{}[[partition]]\ngroups = ['all']\n", Plain::ring(8, 4).two_colours());
    let specs = [
        ("whole-board", with_key("", "groups = ['1-5']")),
        ("whole-sparse", with_key("", "groups = ['1-5']\n[tables]\nmapping = 'sparse'\nblank = 'cell'")),
        ("whole-bits", with_key("", "groups = ['1-5']\n[tables]\nblank = 'region'\nencoding = 'bit'")),
        ("whole-heavy", with_key("weights = 'number'", "groups = ['1-5']")),
        ("whole-multi", with_key("metric = 'multi-tile'", "groups = ['1-5']")),
        ("whole-towers", hanoi::spec(4, 5, "[[partition]]\ngroups = ['1-5']")),
        ("whole-burnt", burnt.spec(&[&[0, 1, 2, 3]])),
        ("whole-but-one", Plain::pancakes(6, 1).spec(&[&[0, 1, 2, 4, 5]])),
        ("whole-symmetric", ring.spec(&[&[0, 1, 2, 3, 4, 5, 6]]) + "[tables]\nsymmetry = 'auto'\n"),
        ("whole-colours", colours),
        ("board", with_key("", "groups = ['1 2', '3-5']")),
        ("heavy", with_key("weights = 'number'", "groups = ['1 2', '3-5']")),
        ("pairs", board.spec("[dynamic]\ngroup = 2")),
        ("towers", hanoi::split(4, 5, 3, "")),
        ("towers-dynamic", hanoi::spec(3, 5, "[dynamic]\nsizes = [3, 2]")),
        ("burnt", burnt.spec(&[&[0, 1], &[2, 3]])),
    ];
    for (name, spec) in &specs {
        sandbox.build(name, spec);
    }
    specs.into_iter().map(|(name, _)| name).collect()
}

#[test]
fn a_heuristic_to_any_goal_never_overestimates_and_a_whole_table_is_exact() {
    let sandbox = Sandbox::new();
    for name in small_databases(&sandbox) {
        let database = sandbox.open(name);
        let companions = Companions::new(Builder::new(), sandbox.store(), name);
        let all = Vec::from_iter(costs_to(&database, &database.goal()).into_keys());
        let is_hanoi = database.kind() == "hanoi";
        let mut goals = Vec::from_iter(all.choose_multiple(&mut rng(3), 4).cloned());
        goals.extend(is_hanoi.then(|| vec![2; 5]));
        for goal in goals {
            let heuristic = toward(database.as_ref(), Given::Bytes(&goal), &companions).unwrap();
            let costs = costs_to(&database, &goal);
            let mut estimates = vec![0; all.len()];
            heuristic.estimate_many(&all.concat(), &mut estimates).unwrap();
            let has_exact_tables = !is_hanoi || goal.iter().all(|&peg| peg == goal[0]);
            for (state, &estimate) in all.iter().zip(&estimates) {
                let is_exact = name.starts_with("whole") && has_exact_tables;
                let estimate = u64::from(estimate);
                assert!(if is_exact { estimate == costs[state] } else { estimate <= costs[state] }, "{name} {state:?}");
            }
            let total: u64 = costs.values().sum();
            assert!(4 * u64::from(estimates.iter().sum::<u32>()) > total, "{name}: it is far too weak");
            if has_exact_tables {
                let request = Request::new(database.as_ref(), Given::Bytes(&all[7])).goal(Some(Given::Bytes(&goal)));
                assert_eq!(request.tables(&companions).estimate().unwrap(), heuristic.estimate(&all[7]).unwrap());
            }
        }
    }
}

#[test]
fn the_loader_alone_refuses_a_goal_that_needs_other_tables_and_names_bad_states_as_they_were_given() {
    let store = format!("{ROOT}/crates/loader/tests/store");
    let eight = Database::open(&store, "eight-4-4").unwrap();
    assert_eq!(eight.toward(&[1, 2, 3, 8, 0, 4, 7, 6, 5]).unwrap_err().kind(), ErrorKind::WrongKind);
    assert!(eight.toward(&[1; 9]).unwrap_err().to_string().starts_with("the goal: tile 1 stands twice"));
    let blank_last = eight.toward(&[1, 2, 3, 4, 5, 6, 7, 8, 0]).unwrap();
    for (state, words) in [
        (&[1, 2, 3, 4, 5, 6, 7, 7, 0][..], "tile 7 stands twice"),
        (&[1, 2, 3, 4, 5, 6, 7, 24, 0], "tile 24 is not on"),
        (&[2, 1, 3, 4, 5, 6, 7, 8, 0], "unsolvable"),
        (&[1, 2, 3], "this one has 3"),
    ] {
        let states = [blank_last.goal().repeat(3000), state.to_vec()].concat();
        let (number, error) = blank_last.estimate_many(&states, &mut [0; 3001]).unwrap_err();
        assert!(number == 3000 && error.to_string().contains(words), "{error}");
    }
    let merged = Database::open(&store, "hanoi-dynamic-merged").unwrap();
    let mut goal = merged.goal();
    goal[0] = 1;
    assert!(merged.toward(&goal).unwrap_err().to_string().contains("merged disks"));
    assert_eq!(Database::open(&store, "cover-dynamic").unwrap().moves().unwrap_err().kind(), ErrorKind::WrongKind);
}

#[test]
fn in_every_frozen_database_the_groups_values_are_entries_and_make_up_the_estimate() {
    let mut with_one_sum = 0;
    for lock in files(format!("{ROOT}/crates/loader/tests").as_ref()) {
        if lock.extension().is_none_or(|extension| extension != "lock") {
            continue;
        }
        let name = lock.file_stem().unwrap().to_str().unwrap();
        let options = pdbforge_loader::Options::new().in_memory(true);
        let database = options.open(lock.parent().unwrap(), name).unwrap();
        let groups = database.tables().len();
        let states = random_states(database.as_ref(), 4, 50).unwrap();
        let mut values = vec![0; 50 * groups];
        if let Err((_, error)) = database.group_values(&states, &mut values) {
            let is_dynamic = ["cover", "matching", "dynamic"].iter().any(|word| name.contains(word));
            assert!(is_dynamic && error.kind() == ErrorKind::WrongKind, "{name}: {error}");
            continue;
        }
        for group in 0..groups {
            let array = database.costs(group).unwrap();
            let mut costs = vec![0; array.entries() as usize];
            let (early, late) = costs.split_at_mut(array.entries() as usize / 3);
            array.fill(0, early);
            array.fill(early.len() as u64, late);
            let costs = BTreeSet::from_iter(costs);
            assert!(values.chunks(groups).all(|own| costs.contains(&own[group])), "{name}");
        }
        let mut estimates = [0; 50];
        database.estimate_many(&states, &mut estimates).unwrap();
        let is_sum = values.chunks(groups).map(|own| own.iter().sum::<u32>()).eq(estimates);
        let must_be_sum =
            ["eight-4-4", "hanoi-4-2", "cube-two-bit", "pieces-place", "tiles-multi-axis"].contains(&name);
        assert!(is_sum || !must_be_sum, "{name}");
        with_one_sum += usize::from(must_be_sum);
    }
    assert_eq!(with_one_sum, 5);
}

#[test]
fn samples_are_at_their_distance_and_uniform() {
    let sandbox = Sandbox::new();
    for name in small_databases(&sandbox) {
        let database = sandbox.open(name);
        if !name.starts_with("whole") {
            sandbox.run(&["random", name, "--depth=1"]).fails(2, &["whole puzzle", "`scramble`", "`solve_many`"]);
            continue;
        }
        let costs = costs_to(&database, &database.goal());
        let levels = histogram(costs.values().copied());
        // Pearson's statistic, added up over the levels.
        let mut statistic = 0.0;
        let mut freedom = 0.0;
        for (&depth, &size) in &levels {
            let mut counts: BTreeMap<&[u8], f64> = BTreeMap::new();
            let states = pdbforge::sample(&database, depth as u32, 40 * size, depth).unwrap();
            for state in states.chunks(database.goal().len()) {
                assert_eq!(costs[state], depth, "{name}");
                *counts.entry(state).or_default() += 1.0;
            }
            assert_eq!(counts.len(), size, "{name}");
            statistic += counts.values().map(|count| (count - 40.0).powi(2) / 40.0).sum::<f64>();
            freedom += (size - 1) as f64;
        }
        let deviations = (statistic - freedom) / (2.0 * freedom).sqrt();
        assert!(deviations.abs() < 4.0, "{name}: {statistic} with {freedom} degrees of freedom");

        let farthest = *levels.keys().last().unwrap();
        let drawn = sandbox.run(&["random", name, "--count=5", "--depth", &farthest.to_string()]).ok().text();
        assert_eq!(sandbox.numbers(&["solve", name], drawn, "cost"), [farthest; 5]);
        let words = format!("none is farther than {farthest}");
        sandbox.run(&["random", name, "--depth", &(farthest + 1).to_string()]).fails(2, &[&words]);
    }
}

#[test]
fn scrambles_undo_no_move_and_are_within_their_length_even_without_inverses() {
    let sandbox = Sandbox::new();
    let one_way = Plain::of_lists([vec![1, 2, 3, 4, 5, 0], vec![1, 2, 0, 3, 4, 5]]);
    sandbox.build("one-way", &one_way.spec(&[&[0, 1, 2, 3, 4, 5]]));
    sandbox.build("board", &Tiles::blank_first(3, 3).spec("[[partition]]\ngroups = ['1-8']"));
    sandbox.build("cube", &crate::support::permutation::cube_edges(&joined(["UF", "UR"], " ")));
    let ends =
        |name: &str, length: u32| Vec::from_iter(scrambles(sandbox.open(name).as_ref(), length, 5).unwrap().take(300));
    let distances = |name: &str, length: u32| {
        let database = sandbox.open(name);
        BTreeSet::from_iter(ends(name, length).iter().map(|state| database.estimate(state).unwrap()))
    };
    assert_eq!(distances("board", 0), [0].into());
    // The shortest cycle of a board has 12 moves.
    assert_eq!(distances("board", 6), [6].into());
    assert_eq!(BTreeSet::from_iter(ends("board", 4)).len(), 16);
    assert_eq!(distances("one-way", 4).last(), Some(&4));

    let cube = sandbox.open("cube");
    let moves = cube.moves().unwrap();
    let near = [successors(&moves, &cube.goal()).states, cube.goal()].concat();
    let near = BTreeSet::from_iter(near.chunks(cube.goal().len()));
    assert!([2, 3].iter().flat_map(|&length| ends("cube", length)).all(|state| !near.contains(&state[..])));
}
