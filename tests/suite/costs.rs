//! Tiles and permutation puzzles with costs and shares, against a plain Dijkstra's search.

use std::collections::{BTreeMap, BTreeSet};

use pdbforge::solve::problem::Method;
use pdbforge::solve::{Effort, Given, Request};
use pdbforge::{Builder, Database, Spec};
use pdbforge_loader::{ErrorKind, Kernel};
use rand::Rng;
use rand::seq::IteratorRandom;

use crate::support::forgery::alter_manifest;
use crate::support::permutation::Plain;
use crate::support::rules::{Edge, State, dijkstra};
use crate::support::{Sandbox, joined, numbers, rng};

/// Every move from every state that the goal leads to.
fn edges_from(goal: &State, moves: impl Fn(&State) -> Vec<(State, u64)>) -> Vec<Edge> {
    let mut edges = Vec::new();
    let mut seen = BTreeSet::from([goal.clone()]);
    let mut waiting = vec![goal.clone()];
    while let Some(state) = waiting.pop() {
        for (child, cost) in moves(&state) {
            waiting.extend(seen.insert(child.clone()).then(|| child.clone()));
            edges.push((state.clone(), child, cost));
        }
    }
    edges
}

/// With no weights, a move slides any part of a row or a column.
fn board_costs(width: usize, goal: &State, weights: Option<&[u64]>) -> BTreeMap<State, u64> {
    let slides = |board: &State| {
        let mut children = Vec::new();
        for (down, right) in [(0, 1), (0, -1), (1, 0), (-1, 0)] {
            let mut child = board.clone();
            for _ in 0..if weights.is_some() { 1 } else { 8 } {
                let blank = child.iter().position(|&tile| tile == 0).unwrap();
                let (row, column) =
                    ((blank / width).wrapping_add_signed(down), (blank % width).wrapping_add_signed(right));
                if row < board.len() / width && column < width {
                    child.swap(blank, row * width + column);
                    children.push((child.clone(), weights.map_or(1, |weights| weights[usize::from(child[blank]) - 1])));
                }
            }
        }
        children
    };
    dijkstra([goal.clone()], &edges_from(goal, slides))
}

fn built(spec: &str) -> Database {
    println!("{spec}");
    Builder::new().build_in_memory(&Spec::parse("costs", spec).unwrap()).unwrap()
}

/// Every estimate is admissible, and some states' solutions are optimal. Returns the sum of the estimates.
fn check(database: &Database, truth: &BTreeMap<State, u64>, solved: usize) -> u64 {
    let states = Vec::from_iter(truth.keys().flatten().copied());
    let mut estimates = vec![0; truth.len()];
    database.estimate_many(&states, &mut estimates).unwrap();
    assert!(estimates.iter().zip(truth.values()).all(|(&estimate, &cost)| u64::from(estimate) <= cost));
    for (state, &cost) in truth.iter().choose_multiple(&mut rng(1), solved) {
        let request = Request::new(database.as_ref(), Given::Bytes(state));
        let answer = request.solve(&Method::new(), &Effort::new(2)).unwrap();
        assert_eq!(
            (answer.solution.as_ref().map(|solution| solution.cost.into()), answer.is_optimal()),
            (Some(cost), true)
        );
        let portable = request.solve(&Method::new(), &Effort::new(1).kernel(Kernel::Portable)).unwrap();
        assert_eq!(portable.solution, answer.solution);
    }
    estimates.into_iter().map(u64::from).sum()
}

fn board_spec(width: usize, height: usize, metric: &str, partition: &str) -> String {
    format!(
        "[problem]\nkind = 'tiles'\nwidth = {width}\nheight = {height}\ngoal = 'blank-first'\n{metric}\n[[partition]]\n{partition}\n"
    )
}

#[test]
fn heavy_tiles_have_exact_tables_and_optimal_solutions() {
    let mut rng = rng(3);
    for (width, height, highest) in [(3, 2, 9), (2, 3, 400), (2, 4, 5), (4, 2, 2_000_000)] {
        let tiles = width * height - 1;
        let weights = Vec::from_iter((0..tiles).map(|_| rng.random_range(0..=highest)));
        let truth = board_costs(width, &(0..=tiles as u8).collect(), Some(&weights));
        let spec =
            |groups: &str| board_spec(width, height, &format!("weights = {weights:?}"), &format!("groups = {groups}"));
        assert_eq!(check(&built(&spec(&format!("['1-{tiles}']"))), &truth, 3), truth.values().sum::<u64>());
        assert!(check(&built(&spec(&format!("['1-3', '4-{tiles}']"))), &truth, 10) > truth.values().sum::<u64>() / 3);
    }
}

#[test]
fn the_multi_tile_metric_is_admissible_with_each_share_and_with_reflection() {
    let truth = board_costs(3, &(0..9).collect(), None);
    let sum_with = |partition: &str| check(&built(&board_spec(3, 3, "metric = 'multi-tile'", partition)), &truth, 6);
    assert_eq!(sum_with("groups = ['1-8']"), truth.values().sum::<u64>());
    let rows = "{ alike = ['1 2', '3-5', '6-8'] }";
    assert!(sum_with(&format!("groups = [{rows}]\nreflect = true")) > sum_with(&format!("groups = [{rows}]")));
    let axes = sum_with(&format!("groups = [{rows}, {{ alike = ['3 6', '1 4 7', '2 5 8'] }}]\nshare = 'axis'"));
    let parts = sum_with("groups = ['1-4', '5-8']\nshare = 'moved'\nreflect = true");
    assert!(axes.min(parts) > truth.values().sum::<u64>() / 2);
}

#[test]
fn ida_star_finds_the_least_cost_in_few_iterations_where_costs_are_all_different() {
    let weights = [1_000_003, 1_414_213, 1_732_051, 2_236_067, 2_645_751, 3_316_625, 3_605_551];
    let truth = board_costs(4, &(0..8).collect(), Some(&weights));
    let database = built(&board_spec(4, 2, &format!("weights = {weights:?}"), "groups = ['1 2', '3 4', '5 6']"));
    for (state, &cost) in truth.iter().filter(|&(_, &cost)| (50_000_000..55_000_000).contains(&cost)).take(5) {
        let request = Request::new(database.as_ref(), Given::Bytes(state));
        let [one, two] =
            [1, 2].map(|threads| request.solve(&Method::new(), &Effort::new(threads).memory_limit(Some(0))).unwrap());
        assert_eq!((u64::from(one.lower_bound), one.is_optimal(), &one.solution), (cost, true, &two.solution));
        // With a bound for each total, there would be about as many iterations as A* expands nodes.
        let stored = request.solve(&Method::new(), &Effort::new(1)).unwrap().expanded;
        assert!(stored > 300 && one.expanded < 40 * stored, "{} beside {stored}", one.expanded);
    }
}

/// A spec of a puzzle with these costs, without groups.
fn costly_spec(puzzle: &Plain, costs: &[u64]) -> String {
    let mut spec = puzzle.spec(&[]);
    for (number, cost) in costs.iter().enumerate() {
        let heading = format!("[moves.m{number}.o0]\n");
        spec = spec.replace(&heading, &format!("[moves.m{number}]\ncost = {cost}\n{heading}"));
    }
    spec
}

fn piece_costs(puzzle: &Plain, costs: &[u64]) -> BTreeMap<State, u64> {
    let places = puzzle.places();
    let bytes = |state: Vec<(u8, u8)>| {
        state.iter().zip(&places).map(|(&(piece, twist), &(_, first, ways))| (piece - first) * ways + twist).collect()
    };
    let stickers = |state: &State| {
        state.iter().zip(&places).map(|(&byte, &(_, first, ways))| (first + byte / ways, byte % ways)).collect()
    };
    let goal: State = bytes(puzzle.goal());
    let moves = |state: &State| {
        costs.iter().enumerate().map(|(step, &cost)| (bytes(puzzle.moved(&stickers(state), step)), cost)).collect()
    };
    dijkstra([goal.clone()], &edges_from(&goal, moves))
}

#[test]
fn seeded_permutation_puzzles_are_exact_whole_and_admissible_with_shares() {
    for seed in 0..16 {
        let mut rng = rng(seed);
        let puzzle = Plain::random(&mut rng);
        let costs = Vec::from_iter(puzzle.moves.iter().map(|_| rng.random_range(5..=40)));
        let truth = piece_costs(&puzzle, &costs);
        let with = |partition: &str| {
            check(&built(&format!("{}[[partition]]\n{partition}", costly_spec(&puzzle, &costs))), &truth, 3)
        };
        let others = joined((1..puzzle.orbits.len()).map(|orbit| format!(", o{orbit} = 'all'")), "");
        assert_eq!(with(&format!("groups = [{{ o0 = 'all'{others} }}]")), truth.values().sum::<u64>());
        let halves = format!("groups = [{{ o0 = '1' }}, {{ o0 = '2-{}'{others} }}]", puzzle.orbits[0].0);
        with(&format!("{halves}\nshare = 'moved'"));
        with(&format!("{halves}\nshare = {{ place = 'o0 1' }}"));
    }
}

#[test]
fn pancakes_and_topspin_add_up_with_shares() {
    for (puzzle, share) in [(Plain::pancakes(8, 1), "{ place = '1' }"), (Plain::topspin(8), "'moved'")] {
        let truth = piece_costs(&puzzle, &vec![1; puzzle.moves.len()]);
        let shared = built(&format!("{}[[partition]]\ngroups = ['1-4', '5-8']\nshare = {share}", puzzle.spec(&[])));
        let one_group = built(&format!("{}[[partition]]\ngroups = ['1-4']", puzzle.spec(&[])));
        assert!(shared.has_costs() && shared.is_consistent() && !one_group.has_costs());
        assert!(check(&shared, &truth, 10) > truth.values().sum::<u64>() / 2);
        let one_group = built(&format!("{}[[partition]]\ngroups = ['1-4']", costly_spec(&puzzle, &[1, 1])));
        assert!(!one_group.has_costs(), "a cost of 1 is no cost");
    }
}

const HEAVY: &str = "weights = 'number'";

#[test]
fn the_command_keeps_each_kinds_readers_pictures_and_notation() {
    let sandbox = Sandbox::new();
    sandbox.build("slides", &board_spec(3, 3, "metric = 'multi-tile'", "groups = ['1-8']"));
    let text = sandbox.feed(&["solve", "slides", "--draw"], "Start:\n1 2 5\n3 4 8\n6 7 _").ok().text();
    for part in ["cost 2 in 2 moves", "tiles moved: 5 1", "the blank goes: U2L2", "6 7 .", "2. 1"] {
        assert!(text.contains(part), "{text}");
    }

    sandbox.build("heavy", &board_spec(3, 2, HEAVY, "groups = ['1 2', '3-5']"));
    let to_last = board_costs(3, &vec![1, 2, 3, 4, 5, 0], Some(&[1, 2, 3, 4, 5]));
    let boards = joined(to_last.keys().map(|board| joined(board, " ")), "\n");
    assert_eq!(
        sandbox.numbers(&["solve", "heavy", "--goal", "blank-last"], &boards, "cost"),
        Vec::from_iter(to_last.into_values())
    );
    sandbox.feed(&["solve", "heavy"], "0 2 1 3 4 5").fails(2, &["unsolvable"]);
    let mut counts = BTreeMap::new();
    for cost in board_costs(3, &(0..6).collect(), Some(&[1, 2, 3, 4, 5])).into_values() {
        *counts.entry(cost as usize).or_insert(0) += 1;
    }
    let growth = numbers(&sandbox.json(&["growth", "heavy"])[0]["counts"]);
    assert_eq!(BTreeMap::from_iter(growth.into_iter().enumerate().filter(|&(_, count)| count > 0)), counts);

    let turns = "[problem]\nkind = 'permutation'\n[orbits]\nring = { pieces = 'a b c d', alike = 'c d' }\n[moves]\n\
        R = { ring = '(a b c d)', powers = true, cost = [2, 9, 3] }\nS = { ring = '(a b)', cost = 7 }\n[[partition]]\ngroups = ['a b']\n";
    sandbox.build("turns", turns);
    let answers = sandbox.feed(&["solve", "turns", "--json"], "R2\nR\nb a c c").ok().objects();
    let moves = Vec::from_iter(answers.iter().map(|answer| format!("{} {}", answer["cost"], answer["moves"])));
    assert_eq!(moves, [r#"4 ["R","R"]"#, r#"3 ["R'"]"#, r#"7 ["S"]"#]);
    assert_eq!(sandbox.json(&["verify", "--deep"]).len(), 4);
}

#[test]
fn an_orbit_may_still_be_called_cost() {
    let spec = "[problem]\nkind = 'permutation'\n[orbits]\ncost = { pieces = 3 }\n[moves]\nR = { cost = '(1 2 3)' }\n[[partition]]\ngroups = ['all']";
    let database = built(spec);
    assert_eq!((database.has_costs(), database.estimate(&[2, 0, 1]).unwrap()), (false, 2));
}

#[test]
fn whatever_cannot_honour_costs_refuses_by_name() {
    let sandbox = Sandbox::new();
    let pancakes = costly_spec(&Plain::pancakes(5, 1), &[2]) + "[[partition]]\ngroups = ['1-3']\n";
    sandbox.build("flips", &pancakes);
    sandbox.build("heavy", &board_spec(3, 2, HEAVY, "groups = ['1 2', '3-5']"));
    for error in [sandbox.open("heavy").tiles().unwrap_err(), sandbox.open("flips").permutation().unwrap_err()] {
        assert!(error.kind() == ErrorKind::WrongKind && error.to_string().contains("has costs"), "{error}");
    }
    for (flags, word) in [
        (&["--solutions", "2"][..], "lists solutions"),
        (&["--baseline", "manhattan"], "no baseline \"manhattan\""),
        (&["--checkpoint", "kept"], "--checkpoint"),
    ] {
        sandbox.feed(&[&["solve", "heavy"], flags].concat(), "1 0 2 3 4 5").fails(2, &[word, "costs"]);
    }
    assert_eq!(sandbox.numbers(&["solve", "heavy", "--baseline", "none"], "1 2 0 3 4 5", "cost"), [3]);

    let square = |metric: &str, rest: &str| board_spec(3, 3, metric, rest);
    for (spec, word) in [
        (square(HEAVY, "groups = ['1-4']\nreflect = true"), "weights differ"),
        (
            square(HEAVY, "groups = ['1-4']\n[tables]\nblank = 'compressed'"),
            "blank = \"compressed\" cannot go with costs",
        ),
        (square(HEAVY, "groups = ['1-4']\n[tables]\nencoding = 'bit'"), "`bit`"),
        (square(HEAVY, "groups = ['1-8']\n[tables]\nencoding = 'nibble'"), "does not fit"),
        (square(HEAVY, "").replace("[[partition]]", "[dynamic]\ngroup = 2"), "[dynamic] cannot go with costs"),
        (square("weights = [1, 2]", "groups = ['1-4']"), "tiles 1 to 8, and this lists 2"),
        (square("weights = 'number'\nmetric = 'multi-tile'", "groups = ['1-4']"), "takes no weights"),
        (square("metric = 'multi-tile'", "groups = ['1-4', '5-8']"), "can affect both group 1 and group 2"),
        (square("metric = 'multi-tile'", "groups = ['1-4']\nshare = 'axis'"), "needs two groups"),
        (format!("{pancakes}[tables]\nsymmetry = 'auto'"), "symmetry = \"auto\" cannot go with costs"),
        (format!("{pancakes}[[stage]]\ngoal = '1'"), "[[stage]] cannot go with costs"),
        (format!("{pancakes}share = {{ place = '9' }}"), "no place \"9\""),
        (pancakes.replace("cost = 2", "cost = -2"), "from 0 to 1000000000"),
    ] {
        sandbox.refuses(&spec, &[word]);
    }
}

#[test]
fn a_forged_manifest_whose_shares_add_up_to_too_much_is_refused() {
    let sandbox = Sandbox::new();
    let head = Plain::pancakes(6, 1).spec(&[]);
    let shared = format!("{head}[[partition]]\ngroups = ['1-3', '4-6']\nshare = {{ place = '1' }}\n");
    sandbox.build("whole", &format!("{head}[[partition]]\ngroups = ['1-3']\nshare = 'moved'\n"));
    sandbox.build("moved", &shared.replace("{ place = '1' }", "'moved'"));
    sandbox.build("shared", &shared);
    let table = |name: &str, number: usize| sandbox.tables(name)[number]["id"].as_str().unwrap().to_owned();
    let (first, second, of_whole, of_moved) =
        (table("shared", 0), table("shared", 1), table("whole", 0), table("moved", 0));
    let doubled = |text: &str| {
        let group = &text[text.rfind("group").unwrap()..];
        text.replace(&second, &format!("{second}\ntable {second}")) + group
    };
    type Forgery<'a> = &'a dyn Fn(&str) -> String;
    let forgeries: [(Forgery<'_>, &str); 8] = [
        (&|text| text.replace("partition place 0", "partition affected"), "cannot be added up"),
        (&|text| text.replace(&first, &of_whole), "with its share"),
        (&|text| text.replace(&first, &of_moved), "with its share"),
        (&|text| text.replace(&second, &first), "with its share"),
        (&|text| text.replace("place 0", "moved 1"), "it has the line \"partition moved 1\""),
        (&doubled, "with its share"),
        (&|text| text.replace("costs 1", "costs 0"), "with its share"),
        (&|text| format!("{text}reflect\n"), "can be reflected"),
    ];
    for (forge, cause) in forgeries {
        sandbox.build("shared", &shared);
        alter_manifest(&sandbox, "shared", |text| forge(&text).into());
        let error = Database::open(sandbox.store(), "shared").unwrap_err();
        assert!(error.kind() == ErrorKind::Damaged && error.to_string().contains(cause), "{error}");
    }
}
