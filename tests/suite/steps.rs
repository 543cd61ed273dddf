//! What a cuber asks for: chosen moves, slack, several goals, rotations, scrambles and `apply`.

use std::collections::BTreeSet;

use rand::Rng;
use serde_json::{Value, json};

use crate::support::permutation::{Plain, Stickers};
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, hanoi, joined, rng};

fn solve(sandbox: &Sandbox, arguments: &[&str], instance: &str) -> Value {
    sandbox.feed(&[&["solve", "--json"], arguments].concat(), instance).ok().objects().remove(0)
}

fn lengths(result: &Value) -> Vec<usize> {
    result["solutions"].as_array().unwrap().iter().map(|moves| moves.as_array().unwrap().len()).collect()
}

fn scrambled(plain: &Plain, rng: &mut impl Rng) -> Stickers {
    plain.after(&plain.goal(), &Vec::from_iter((0..30).map(|_| rng.random_range(0..plain.moves.len()))))
}

/// The distance from a state to each that some moves reach.
fn distances_from(plain: &Plain, start: &Stickers, steps: &[usize]) -> Vec<(Stickers, usize)> {
    let mut seen = BTreeSet::from([start.clone()]);
    let mut found = vec![(start.clone(), 0)];
    let mut next = 0;
    while let Some((state, distance)) = found.get(next).cloned() {
        let children = steps.iter().map(|&step| plain.moved(&state, step));
        found.extend(children.filter(|child| seen.insert(child.clone())).map(|child| (child, distance + 1)));
        next += 1;
    }
    found
}

#[test]
fn the_cube_with_r_and_u_has_the_known_solutions() {
    let sandbox = Sandbox::new();
    let with =
        |flags: &[&str], scramble: &str| solve(&sandbox, &[&["rubik", "--moves", "R U"], flags].concat(), scramble);
    assert_eq!(lengths(&with(&["--solutions=all"], "R2 U F B' R2 B F' U R2")), [11, 11]);
    let listed = with(&["--solutions=all", "--slack=2"], "R U' R U R U R U' R' U' R2");
    assert_eq!((lengths(&listed), &listed["complete"]), (vec![11, 13, 13, 13, 13], &json!(true)));
    let free = with(&["--goal=solved", "--goal=U", "--goal=U2", "--goal=U'"], "U2 R U2 R' U' R U' R'");
    assert_eq!((&free["length"], &free["optimal"], &free["goal"]), (&json!(7), &json!(true), &json!("U2")));
    assert!(free["database"].as_str().unwrap().starts_with("rubik+moves-"));

    let run = sandbox
        .feed(&["solve", "rubik", "--moves=U,R"], "R F\nR U\n")
        .fails(2, &["line 1: the state is outside the group"]);
    assert!(run.text().contains("U' R'") && !run.stderr.contains("built"));
    sandbox.feed(&["solve", "rubik", "--moves=R Q"], "R").fails(2, &["--moves", "no move \"Q\""]);
    sandbox.feed(&["solve", "eight-4-4", "--moves=R"], "").fails(2, &["only for a permutation puzzle"]);
    assert_eq!(sandbox.json(&["list"]).len(), 1, "the whole cube's tables are not built");
}

#[test]
fn the_cross_is_found_on_its_best_face() {
    let sandbox = Sandbox::new();
    let scramble = "F2 L' D B R2 U' L F' D2 B' R U2";
    assert_eq!(solve(&sandbox, &["rubik-cross"], scramble)["length"], 6);
    let best = solve(&sandbox, &["rubik-cross", "--rotations"], scramble);
    assert_eq!((&best["length"], &best["optimal"]), (&json!(5), &json!(true)));

    // The whole cube shows that the named face's four edges are home.
    let face = best["rotation"]["D"].as_str().unwrap();
    let moves = joined(best["moves"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()), " ");
    let left = sandbox.feed(&["apply", "rubik", "--json", "--state", scramble], moves).ok().objects().remove(0);
    let edges = left["state"].as_str().unwrap().split_once("edges: ").unwrap().1.split(' ');
    let homes = "UR UF UL UB DR DF DL DB FR FL BL BR".split(' ');
    assert_eq!(homes.zip(edges).filter(|(home, edge)| home.contains(face) && home == edge).count(), 4, "{left}");
    assert!(
        sandbox.feed(&["solve", "rubik-cross", "--rotations"], scramble).ok().text().contains(&format!("{face} as D"))
    );

    let padded = solve(&sandbox, &["rubik-cross", "--solutions=all", "--slack=1"], "D");
    assert_eq!(padded["solutions"], json!([["D'"]]), "U D' has reached the goal in its other order");
    sandbox.feed(&["solve", "pocket-cube", "--rotations"], "R").fails(2, &["partial goal"]);
    assert_eq!(solve(&sandbox, &["rubik-edge-orientation"], "R U F")["length"], 1);
}

#[test]
fn chosen_moves_and_several_goals_agree_with_a_plain_search() {
    let sandbox = Sandbox::new();
    let mut rng = rng(1);
    for plain in [Plain::pancakes(6, 1), Plain::pancakes(4, 2), Plain::topspin(7)] {
        sandbox.build("p", &plain.spec(&[&[0, 1]]));
        let all = Vec::from_iter(0..plain.moves.len());
        for _ in 0..4 {
            let start = scrambled(&plain, &mut rng);
            let goals = [(); 3].map(|()| scrambled(&plain, &mut rng));
            let flags = goals.each_ref().map(|goal| format!("--goal={}", plain.written(goal)));
            let flags = flags.each_ref().map(String::as_str);
            let chosen = [0, 1 + rng.random_range(0..plain.moves.len() - 1), plain.moves.len() - 1];
            let moves = format!("--moves={}", joined(chosen.map(|step| format!("m{step}")), " "));
            for (steps, moves) in [(&all[..], &[][..]), (&chosen, &[moves.as_str()])] {
                let nearest =
                    distances_from(&plain, &start, steps).into_iter().find(|(state, _)| goals.contains(state));
                let run = sandbox.feed(&[&["solve", "p", "--json"], &flags[..], moves].concat(), plain.written(&start));
                let Some((_, distance)) = nearest else {
                    run.fails(2, &["outside the group"]);
                    continue;
                };
                let result = run.ok().objects().remove(0);
                let made = Plain::steps(&result["moves"]);
                assert!(
                    made.len() == distance && result["optimal"] == true && made.iter().all(|step| steps.contains(step))
                );
                assert_eq!(result["goal"], plain.written(&plain.after(&start, &made)));
            }
        }
    }
}

#[test]
fn slack_lists_what_a_plain_search_does() {
    let sandbox = Sandbox::new();
    let mut rng = rng(2);
    // No two flips commute or merge, so only a flip that is repeated at once is left out.
    let plain = Plain::pancakes(5, 1);
    sandbox.build("p", &(plain.spec(&[&[0, 1, 2]]) + "[tables]\nsymmetry = 'auto'\n"));
    for goal_count in [1, 1, 2, 3] {
        let start = scrambled(&plain, &mut rng);
        let goals = Vec::from_iter((0..goal_count).map(|_| scrambled(&plain, &mut rng)));
        let mut expected = Vec::new();
        let mut ways = vec![Vec::new()];
        while expected
            .first()
            .is_none_or(|first: &Vec<usize>| ways.first().is_some_and(|way| way.len() <= first.len() + 3))
        {
            let (arrived, open): (Vec<_>, Vec<_>) =
                ways.into_iter().partition(|way| goals.contains(&plain.after(&start, way)));
            expected.extend(arrived);
            let longer = |way: &Vec<usize>| {
                Vec::from_iter((0..4).filter(|step| way.last() != Some(step)).map(|step| [&way[..], &[step]].concat()))
            };
            ways = open.iter().flat_map(longer).collect();
        }
        let flags = Vec::from_iter(goals.iter().map(|goal| format!("--goal={}", plain.written(goal))));
        let arguments =
            [vec!["p", "--solutions=all", "--slack=3"], flags.iter().map(String::as_str).collect()].concat();
        let result = solve(&sandbox, &arguments, &plain.written(&start));
        assert!(lengths(&result).is_sorted() && result["complete"] == true && result["optimal"] == true);
        let mut listed = Vec::from_iter(result["solutions"].as_array().unwrap().iter().map(Plain::steps));
        listed.sort();
        expected.sort();
        assert_eq!(listed, expected);
    }
}

#[test]
fn rotations_of_a_ring_agree_with_a_plain_search() {
    let sandbox = Sandbox::new();
    let plain = Plain::topspin(7);
    let spec = plain.spec(&[&[0, 1, 2]]).replacen("pieces =", "alike = '4-7'\npieces =", 1);
    sandbox.build("p", &spec);
    let mut rng = rng(3);
    let goal = plain.goal();
    for _ in 0..8 {
        let steps = Vec::from_iter((0..30).map(|_| rng.random_range(0..plain.moves.len())));
        let has_three_at_home =
            |state: &Stickers| (0..7).any(|first| (first..first + 3).all(|place| state[place % 7] == goal[place % 7]));
        let all = distances_from(&plain, &plain.after(&goal, &steps), &Vec::from_iter(0..plain.moves.len()));
        let (_, distance) = all.iter().find(|(state, _)| has_three_at_home(state)).unwrap();
        let result = solve(&sandbox, &["p", "--rotations"], &joined(steps.iter().map(|step| format!("m{step}")), " "));
        let made = Plain::steps(&result["moves"]);
        assert!(made.len() == *distance && has_three_at_home(&plain.after(&all[0].0, &made)), "{result}");
    }
}

#[test]
fn boards_take_several_goals_of_either_parity_and_slack() {
    let sandbox = Sandbox::new();
    let goals = ["eight-4-4", "--goal=snail", "--goal=solved", "--goal=blank-last"];
    for (board, goal) in
        [("1 2 3 8 4 0 7 6 5", "snail"), ("1 2 0 3 4 5 6 7 8", "solved"), ("1 2 3 4 0 6 7 5 8", "blank-last")]
    {
        assert_eq!(solve(&sandbox, &goals, board)["goal"], goal);
    }
    assert_eq!(sandbox.numbers(&[&["lookup"], &goals[..]].concat(), "1 2 3 4 0 6 7 5 8", "h"), [2]);
    // The blank can go round a 2x2 board either way, and its circuit has 12 moves.
    sandbox.build("square", &Tiles::blank_first(2, 2).spec("[[partition]]\ngroups = ['1-3']"));
    assert_eq!(lengths(&solve(&sandbox, &["square", "--solutions=all", "--slack=30"], "1 0 2 3")), [1, 11]);
    sandbox.feed(&[&["solve", "--checkpoint=kept"], &goals[..]].concat(), "").fails(2, &["several goals"]);
}

#[test]
fn a_scramble_makes_its_instance_and_a_solution_in_notation_solves_it() {
    let sandbox = Sandbox::new();
    sandbox.build("towers", &hanoi::split(4, 6, 4, ""));
    sandbox.build("one-way", &Plain::of_lists([vec![1, 2, 3, 4, 0], vec![1, 0, 2, 3, 4]]).spec(&[&[0, 1, 2]]));
    sandbox.build("multi", &Tiles::blank_last(4, 2).spec("metric = 'multi-tile'\n[[partition]]\ngroups = ['1-7']"));
    for name in ["eight-4-4", "pocket-cube", "towers", "one-way", "multi"] {
        let plain = sandbox.json(&["random", name, "--count=4", "--seed=1"]);
        for (drawn, plain) in sandbox.json(&["random", name, "--count=4", "--seed=1", "--scramble"]).iter().zip(plain) {
            assert_eq!(drawn["instance"], plain["instance"]);
            let instance = drawn["instance"].as_str().unwrap();
            let made = sandbox.feed(&["apply", name, "--json"], drawn["scramble"].as_str().unwrap()).ok().objects();
            assert_eq!((&made[0]["state"], &made[0]["solved"]), (&drawn["instance"], &json!(false)));
            let solution = solve(&sandbox, &[name, "--notation"], instance);
            let left =
                sandbox.feed(&["apply", name, "--state", instance], solution["notation"].as_str().unwrap()).ok().text();
            assert!(left.ends_with("  # solved\n"), "{left}");
        }
    }
    assert_eq!(solve(&sandbox, &["eight-4-4", "--notation"], "L2 U")["notation"], "D R2");
    sandbox.run(&["random", "blocks-5", "--scramble"]).fails(2, &["no scrambles"]);
}

#[test]
fn apply_takes_a_cubers_notation_and_reports_each_bad_line() {
    let sandbox = Sandbox::new();
    let moves = "# two ways to undo it\n[U, R]\nx x' U R U' R'\n\nR Q\nR\n";
    let run = sandbox
        .feed(&["apply", "rubik", "--json", "--state=R U R' U'"], moves)
        .fails(2, &["line 5", "\"Q\"", "1 of 4"]);
    let verdicts =
        Vec::from_iter(run.objects().iter().map(|row| (row["line"].as_u64().unwrap(), row["solved"] == true)));
    assert_eq!(verdicts, [(2, true), (3, true), (6, false)]);
    sandbox.feed(&["apply", "eight-4-4"], "L R2").fails(2, &["move 2, \"R2\", cannot be made"]);
    assert!(!sandbox.store().exists() || sandbox.json(&["list"]).is_empty(), "no table is needed");
}
