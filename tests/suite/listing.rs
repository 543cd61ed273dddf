//! Every optimal solution, against the paths of a plain search.

use std::collections::{BTreeSet, HashMap};

use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};
use serde_json::{Value, json};

use crate::support::colours::Colours;
use crate::support::permutation::{Plain, Stickers};
use crate::support::tiles::{Tiles, lines};
use crate::support::{Sandbox, joined, rng};

fn solutions(result: &Value) -> &Vec<Value> {
    result["solutions"].as_array().unwrap()
}

/// How many shortest paths each board has.
fn count_paths(tiles: &Tiles) -> Vec<(Vec<u8>, u64, usize)> {
    let mut known: HashMap<Vec<u8>, (u64, usize)> = HashMap::new();
    let mut counts = Vec::new();
    for (board, distance) in tiles.distances() {
        let blank = board.iter().position(|&tile| tile == 0).unwrap();
        let mut paths = usize::from(distance == 0);
        for cell in tiles.neighbours(blank) {
            let mut nearer = board.clone();
            nearer.swap(blank, cell);
            paths += known.get(&nearer).filter(|(other, _)| *other < distance).map_or(0, |(_, paths)| *paths);
        }
        known.insert(board.clone(), (distance, paths));
        counts.push((board, distance, paths));
    }
    counts
}

#[test]
fn a_board_has_as_many_solutions_as_shortest_paths() {
    let sandbox = Sandbox::new();
    let tiles = Tiles::blank_first(3, 3);
    sandbox.json(&["build", "eight-4-4"]);
    let all = count_paths(&tiles);
    let mut chosen: Vec<_> = all.iter().rev().take(2).collect();
    assert_eq!(Vec::from_iter(chosen.iter().map(|(_, distance, paths)| (*distance, *paths))), [(31, 40); 2]);
    chosen.push(&all[0]);
    chosen.extend(all.choose_multiple(&mut rng(1), 150));

    let text = lines(chosen.iter().map(|(board, ..)| board));
    let list =
        |flags: &[&str]| sandbox.feed(&[&["solve", "eight-4-4", "--json"], flags].concat(), &text).ok().objects();
    let whole = list(&["--solutions", "all"]);
    let unguided = list(&["--solutions", "ALL", "--baseline", "manhattan", "--threads", "1"]);
    let first = list(&["--solutions", "3"]);
    for (at, (board, distance, paths)) in chosen.into_iter().enumerate() {
        let listed = solutions(&whole[at]);
        assert_eq!(BTreeSet::from_iter(listed.iter().map(Value::to_string)).len(), *paths);
        assert_eq!((listed.len(), &whole[at]["complete"], &whole[at]["moves"]), (*paths, &true.into(), &listed[0]));
        for moves in listed {
            tiles.replay(board, &json!({"moves": moves, "length": distance}));
        }
        assert_eq!(solutions(&unguided[at]), listed);
        assert_eq!(solutions(&first[at])[..], listed[..listed.len().min(3)]);
        assert_eq!(first[at]["complete"], listed.len() < 3);
    }
    let printed = sandbox.feed(&["solve", "eight-4-4", "--solutions=all"], lines([&all[all.len() - 1].0])).ok().text();
    assert!(printed.starts_with("line 1: 31 moves\n") && printed.contains("\n  40 solutions in all"), "{printed}");
    assert_eq!(printed.lines().count(), 42);
}

/// Every shortest sequence from a look to the goal's, in dictionary order.
fn sequences(puzzle: &Plain, colours: &Colours, costs: &HashMap<Stickers, u16>, state: &Stickers) -> Vec<Vec<usize>> {
    let mut all = if costs[state] == 0 { vec![Vec::new()] } else { Vec::new() };
    for step in 0..puzzle.moves.len() {
        let next = colours.look(&puzzle.moved(state, step));
        if costs[&next] < costs[state] {
            all.extend(sequences(puzzle, colours, costs, &next).iter().map(|rest| [&[step], &rest[..]].concat()));
        }
    }
    all
}

/// The first of each set of sequences that exchanges of commuting neighbours make of one another.
fn first_of_each_kind(puzzle: &Plain, sequences: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut seen = BTreeSet::new();
    let mut firsts = Vec::new();
    for sequence in sequences {
        if !seen.insert(sequence.clone()) {
            continue;
        }
        firsts.push(sequence.clone());
        let mut waiting = vec![sequence.clone()];
        while let Some(steps) = waiting.pop() {
            for at in 1..steps.len() {
                let mut other = steps.clone();
                other.swap(at - 1, at);
                let effect = |steps: &[usize]| puzzle.after(&puzzle.goal(), &steps[at - 1..=at]);
                if effect(&steps) == effect(&other) && seen.insert(other.clone()) {
                    waiting.push(other);
                }
            }
        }
    }
    firsts
}

/// Swaps of neighbours in a row, of which most commute.
fn swaps(count: u8) -> Plain {
    let swap = |at: usize| {
        let mut step: Stickers = (0..count).map(|piece| (piece, 0)).collect();
        step.swap(at - 1, at);
        step
    };
    Plain { orbits: vec![(count, 1)], moves: [3, 1, 4, 2].into_iter().map(swap).collect() }
}

#[test]
fn a_state_has_one_solution_for_each_kind_of_shortest_sequence() {
    let sandbox = Sandbox::new();
    let mut rng = rng(21);
    let mut merged = 0;
    for round in 0..40 {
        let mut puzzle = if round < 4 { swaps(5) } else { Plain::random(&mut rng) };
        if round >= 4 && rng.random() {
            puzzle.add_inverses();
        }
        let mut goal = Colours::distinct(&puzzle);
        if round % 4 == 3 {
            goal = goal.coarser(&puzzle, false, &mut rng);
        }
        let spec = match round % 4 {
            0 => puzzle.spec(&[&[0, 1]]),
            _ => {
                let group = goal.coarser(&puzzle, true, &mut rng);
                goal.spec(&puzzle) + &group.partition(&puzzle) + "[tables]\nsymmetry = 'auto'"
            }
        };
        sandbox.build("p", &spec);
        let costs = goal.costs(&puzzle);
        let states = BTreeSet::from_iter(costs.keys()).into_iter().choose_multiple(&mut rng, 10);
        let text = joined(states.iter().map(|state| puzzle.written(state)), "\n");
        let results = sandbox.feed(&["solve", "p", "--json", "--solutions=all"], text).ok().objects();
        assert_eq!(results.len(), states.len());
        for (state, result) in states.into_iter().zip(results) {
            let all = sequences(&puzzle, &goal, &costs, state);
            let expected = first_of_each_kind(&puzzle, &all);
            merged += all.len() - expected.len();
            assert_eq!(Vec::from_iter(solutions(&result).iter().map(Plain::steps)), expected, "{spec}\n{state:?}");
        }
    }
    assert!(merged > 100, "{merged}");
}

#[test]
fn a_list_that_is_cut_short_or_cannot_be_made_says_so() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "fifteen-5-5-5", "cover-random-150"]);
    let hard = "15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0";
    let run = sandbox.feed(&["solve", "fifteen-5-5-5", "--json", "--solutions=all", "--time-limit=0"], hard);
    let result = run.fails(1, &["not listed whole within the time limit"]).objects().remove(0);
    assert_eq!((&result["solutions"], &result["complete"]), (&json!([]), &false.into()));
    assert_eq!(sandbox.run(&["solve", "cover-random-150", "--solutions=2"]).fails(2, &["only tiles"]).text(), "");
    sandbox.run(&["solve", "fifteen-5-5-5", "--solutions=0"]).fails(2, &["`all`, or a count from 1"]);
}
