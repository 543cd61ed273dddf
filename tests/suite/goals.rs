//! Any state as the goal, against a plain search.

use std::collections::HashMap;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::support::colours::Colours;
use crate::support::permutation::{Plain, Stickers};
use crate::support::tiles::{Tiles, lines};
use crate::support::{Sandbox, joined, numbers, rng};

#[test]
fn boards_reach_random_goals_in_the_fewest_moves() {
    let mut rng = rng(19);
    let methods = [
        (3, 2, "[[partition]]\ngroups = ['1-3', '4 5']"),
        (2, 4, "[[partition]]\ngroups = ['1-4', '5-7']\n[tables]\nblank = 'region'\nencoding = 'bit'"),
        (4, 2, "[dynamic]\ngroup = 3"),
        (3, 3, "[[partition]]\ngroups = ['1-4', '5-8']\nreflect = true"),
    ];
    for (width, height, method) in methods {
        let sandbox = Sandbox::new();
        sandbox.build("p", &Tiles::blank_first(width, height).spec(method));
        for _ in 0..6 {
            let tiles = Tiles::with_any_goal(width, height, &mut rng);
            let goal = joined(&tiles.goal, " ");
            let all = tiles.distances();
            let chosen: Vec<_> = all.choose_multiple(&mut rng, 12).collect();
            let text = lines(chosen.iter().map(|(board, _)| board));
            for flags in [&["--threads=2"][..], &["--baseline=linear-conflict"], &["--fast"], &["--solutions=2"]] {
                let results = sandbox.feed(&[&["solve", "p", "--json", "--goal", &goal], flags].concat(), &text).ok();
                assert_eq!(results.numbers("length"), Vec::from_iter(chosen.iter().map(|(_, distance)| *distance)));
                for ((board, _), result) in chosen.iter().zip(results.objects()) {
                    tiles.replay(board, &result);
                }
            }
            let bounds = sandbox.numbers(&["lookup", "p", "--goal", &goal], &text, "h");
            for ((_, distance), bound) in chosen.iter().zip(bounds) {
                assert!(bound <= *distance && (bound > 0 || *distance == 0), "{goal}");
            }
        }
    }
}

#[test]
fn tables_are_built_only_for_a_blank_with_another_kind_of_home() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "eight-4-4"]);
    let run = sandbox.feed(&["solve", "eight-4-4", "--goal", "Blank-Last"], "123456708").ok();
    assert_eq!((run.stderr.as_str(), sandbox.json(&["list"]).len()), ("", 1));
    for goal in ["102345678", "1 2 3 4 5 0 6 7 8"] {
        let run = sandbox.feed(&["solve", "eight-4-4", "--goal", goal], goal).ok();
        assert!(run.stderr.contains("cannot serve this goal, so it takes those of eight-4-4+goal-"), "{}", run.stderr);
        assert_eq!(sandbox.json(&["list"]).len(), 2);
    }
    sandbox.json(&["verify", "--deep"]);
}

#[test]
fn a_goal_that_cannot_be_used_or_reached_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "eight-4-4", "cover-random-150"]);
    let solve = |goal: &str, board: &str| sandbox.feed(&["solve", "eight-4-4", "--goal", goal], board);
    solve("snail", "102345678").fails(2, &["line 1", "unsolvable", "`--goal blank-first`"]);
    solve("spiral", "102345678").fails(2, &["--goal: ", "snail", "\"spiral\""]);
    solve("1 2 3 4 5 6 7 7 0", "102345678").fails(2, &["--goal: ", "7 stands twice"]);
    solve("012345678\n102345678", "102345678").fails(2, &["--goal: ", "this has 2"]);
    sandbox.feed(&["solve", "eight-4-4"], "123804765").fails(2, &["`--goal snail`", "goal = \"snail\""]);
    sandbox.run(&["lookup", "cover-random-150", "--goal", "1"]).fails(2, &["no other goal"]);
}

/// The moves from a state to each look that it reaches.
fn distances_from(puzzle: &Plain, colours: &Colours, start: &Stickers) -> HashMap<Stickers, usize> {
    let mut distances = HashMap::from([(colours.look(start), 0)]);
    let mut waiting = std::collections::VecDeque::from([colours.look(start)]);
    while let Some(state) = waiting.pop_front() {
        for step in 0..puzzle.moves.len() {
            let next = colours.look(&puzzle.moved(&state, step));
            if !distances.contains_key(&next) {
                distances.insert(next.clone(), distances[&state] + 1);
                waiting.push_back(next);
            }
        }
    }
    distances
}

fn any_arrangement(puzzle: &Plain, rng: &mut impl Rng) -> Stickers {
    let mut state = Stickers::new();
    for &(count, ways) in &puzzle.orbits {
        let first = state.len();
        state.extend((0..count).map(|piece| (first as u8 + piece, rng.random_range(0..ways))));
        state[first..].shuffle(rng);
    }
    state
}

#[test]
fn states_reach_random_goals_in_the_fewest_moves_or_are_told_that_they_cannot() {
    let mut rng = rng(20);
    let mut refused = 0;
    let mut with_other_tables = 0;
    for round in 0..50 {
        let sandbox = Sandbox::new();
        let mut puzzle = Plain::random(&mut rng);
        if rng.random() {
            puzzle.add_inverses();
        }
        let mut colours = Colours::distinct(&puzzle);
        if round % 3 > 0 {
            colours = colours.coarser(&puzzle, false, &mut rng);
        }
        let spec = colours.spec(&puzzle) + &colours.partition(&puzzle);
        sandbox.build("p", &spec);
        let start = any_arrangement(&puzzle, &mut rng);
        let distances = distances_from(&puzzle, &colours, &start);
        let walk = Vec::from_iter((0..20).map(|_| rng.random_range(0..puzzle.moves.len())));
        for goal in [puzzle.after(&start, &walk), any_arrangement(&puzzle, &mut rng)] {
            let arguments = ["solve", "p", "--json", "--time-limit=30", "--goal", &puzzle.written(&goal)];
            let run = sandbox.feed(&arguments, puzzle.written(&start));
            with_other_tables += usize::from(run.stderr.contains("p+goal-"));
            let Some(&distance) = distances.get(&colours.look(&goal)) else {
                run.fails(2, &["unsolvable"]);
                refused += 1;
                continue;
            };
            let steps = Plain::steps(&run.ok().objects()[0]["moves"]);
            assert_eq!(steps.len(), distance, "{spec}\n{start:?}\n{goal:?}");
            assert_eq!(colours.look(&puzzle.after(&start, &steps)), colours.look(&goal));
        }
    }
    assert!(refused > 5 && with_other_tables > 5, "{refused} {with_other_tables}");
}

#[test]
fn disks_go_to_any_one_peg() {
    let sandbox = Sandbox::new();
    sandbox.build("towers", "[problem]\nkind = 'hanoi'\npegs = 4\ndisks = 5\n[dynamic]\nsizes = [4, 1]");
    for peg in 1..4 {
        let result = sandbox.feed(&["solve", "towers", "--json", "--goal", &peg.to_string()], "00000").ok().objects();
        let mut pegs = [0; 5];
        for step in result[0]["moves"].as_array().unwrap() {
            let [disk, from, to] = numbers(step)[..] else { panic!("{step}") };
            let disk = disk as usize - 1;
            assert!(pegs[disk] == from && !pegs[..disk].contains(&from) && !pegs[..disk].contains(&to));
            pegs[disk] = to;
        }
        assert_eq!((pegs, &result[0]["length"]), ([peg; 5], &13.into()));
    }
    assert_eq!(sandbox.numbers(&["lookup", "towers", "--goal", "22222"], "22222\n22221", "h"), [0, 1]);
    sandbox.feed(&["solve", "towers", "--goal", "4"], "00000").fails(2, &["--goal: ", "peg"]);
    sandbox.feed(&["solve", "towers", "--goal", "22221"], "00000").fails(2, &["every disk on one peg"]);
}
