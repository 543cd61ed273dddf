//! Alike pieces, symmetry and two bits an entry, against a plain search.

use rand::Rng;
use rand::seq::{IteratorRandom, SliceRandom};

use crate::support::colours::{Colours, black_and_white_lrx};
use crate::support::forgery::{alter_manifest, alter_table, payload};
use crate::support::permutation::{Plain, Stickers};
use crate::support::{Sandbox, costs, histogram, joined, numbers, rng};

#[test]
fn random_puzzles_have_admissible_lookups_and_optimal_solutions() {
    let sandbox = Sandbox::new();
    let mut rng = rng(18);
    let mut folded_tables = 0;
    for round in 0..90 {
        let mut puzzle = Plain::random(&mut rng);
        if round % 3 > 0 {
            puzzle.plant_symmetry(&mut rng);
        }
        if rng.random() {
            puzzle.add_inverses();
        }
        let mut goal = Colours::distinct(&puzzle);
        if rng.random() {
            goal = goal.coarser(&puzzle, false, &mut rng);
        }
        let group = if round % 4 == 0 { goal.clone() } else { goal.coarser(&puzzle, true, &mut rng) };
        let encoding = if round % 5 < 2 { "two-bit" } else { "auto" };
        let tables = format!("[tables]\nsymmetry = 'auto'\nencoding = '{encoding}'\n");
        let spec = goal.spec(&puzzle) + &group.partition(&puzzle) + &tables;
        sandbox.build("p", &spec);
        sandbox.json(&["verify", "--deep", "p"]);

        let group_costs = group.costs(&puzzle);
        let table = sandbox.tables("p").remove(0);
        let expected = histogram(&Vec::from_iter(group_costs.values().copied()));
        assert_eq!(numbers(&table["histogram"]), expected, "{spec}");
        folded_tables += usize::from(table["entries"].as_u64() < table["states"].as_u64());

        let exact = goal.costs(&puzzle);
        let mut states: Vec<&Stickers> = exact.keys().collect();
        states.sort_unstable();
        let states = states.into_iter().choose_multiple(&mut rng, 300);
        let lines = |count: usize| joined(states.iter().take(count).map(|state| puzzle.written(state)), "\n");
        for (&state, value) in states.iter().zip(sandbox.numbers(&["lookup", "p"], lines(300), "h")) {
            let least = if encoding == "auto" { group_costs[&group.look(state)] } else { 0 };
            assert!((least..=exact[state]).contains(&(value as u16)), "{spec}\n{state:?}: {value}");
        }
        let flag = if round % 8 == 4 && encoding == "auto" { "--plain" } else { "--threads=3" };
        for (&state, result) in
            states.iter().zip(sandbox.feed(&["solve", "p", "--json", "--time-limit=30", flag], lines(8)).ok().objects())
        {
            let steps = Plain::steps(&result["moves"]);
            assert_eq!(steps.len(), usize::from(exact[state]), "{spec}\n{state:?}");
            assert_eq!(goal.look(&puzzle.after(state, &steps)), goal.look(&puzzle.goal()));
        }

        // A state is refused exactly if no moves solve it.
        let database = sandbox.open("p");
        for &state in states.iter().take(20) {
            let mut state = state.clone();
            let (count, ways) = puzzle.orbits[0];
            state[..count.into()].shuffle(&mut rng);
            state[0].1 = rng.random_range(0..ways);
            let byte =
                |(&(piece, twist), (_, first, ways)): (&(u8, u8), (usize, u8, u8))| (piece - first) * ways + twist;
            let bytes: Vec<u8> = state.iter().zip(puzzle.places()).map(byte).collect();
            assert_eq!(database.estimate(&bytes).is_ok(), exact.contains_key(&goal.look(&state)), "{spec}\n{state:?}");
        }
    }
    assert!(folded_tables > 10, "{folded_tables}");
}

const RING: &str = "[problem]\nkind = 'permutation'\n[orbits.p]\npieces = 6\nalike = ['1 2', '3 4 5']\n[moves]\n\
    r = { p = '(1 2 3 4 5 6)', powers = true }\ns = { p = '(1 2)' }\n[[partition]]\ngroups = ['all']\n";

#[test]
fn random_states_are_uniform_over_what_can_be_seen() {
    let sandbox = Sandbox::new();
    sandbox.build("ring", RING);
    let text = sandbox.run(&["random", "ring", "--count", "12000", "--seed", "1"]).ok().text();
    let mut counts = std::collections::HashMap::<&str, u32>::new();
    for line in text.lines() {
        *counts.entry(line).or_default() += 1;
    }
    assert!(counts.len() == 60 && counts.values().all(|count| count.abs_diff(200) < 60), "{counts:?}");
    assert_eq!(histogram(&costs(&sandbox.export("ring", 0), false)), numbers(&sandbox.tables("ring")[0]["histogram"]));
}

#[test]
fn the_skewb_has_no_wasted_entry_and_a_wrong_one_is_found() {
    let sandbox = Sandbox::new();
    let depths = [1, 8, 48, 288, 1728, 10248, 59304, 315_198, 1_225_483, 1_455_856, 81028, 90];
    let skewb = sandbox.run(&["specs", "skewb"]).ok().text();
    sandbox.build("whole", &skewb.replace("symmetry = \"auto\"", "index = 'reachable'"));
    assert_eq!(histogram(&costs(&sandbox.export("whole", 0), false)), depths);
    assert_eq!(sandbox.tables("whole")[0]["entries"], 3_149_280);
    for encoding in ["auto", "two-bit"] {
        sandbox.build("skewb", &skewb.replace("[tables]", &format!("[tables]\nencoding = '{encoding}'")));
        assert_eq!(numbers(&sandbox.tables("skewb")[0]["histogram"]), depths);
        sandbox.json(&["verify", "--deep", "skewb"]);
        alter_table(&sandbox, "skewb", 0, |table| payload(table)[70_001] ^= 1);
        sandbox.run(&["verify", "--deep", "skewb"]).fails(1, &["values are wrong"]);
    }
}

#[test]
fn a_manifest_that_could_overestimate_is_refused() {
    let sandbox = Sandbox::new();
    for (old, new, cause) in [
        ("inverse 0", "inverse 1", "looks up the inverse"),
        ("group 1 1 5 5 5 11\n", "group 1 3 5 5 5 11\n", "tells apart"),
        ("group 1 1 5 5 5 11\n", "group 1 1 5 5 5 11\nsymmetry 5 1 2 3 4 0\n", "symmetries changes"),
        ("group 1 1 5 5 5 11\n", "group 1 1 5 5 5 0\n", "is not that of group"),
    ] {
        sandbox.build("ring", RING);
        alter_manifest(&sandbox, "ring", |text| text.replace(old, new).into());
        let run = sandbox.feed(&["lookup", "ring"], "r");
        assert!(run.status != Some(0) && run.stderr.contains(cause), "{new}: {}", run.stderr);
    }
}

#[test]
fn a_puzzle_may_have_1024_pieces_and_256_moves() {
    let mut spec = "[problem]\nkind = 'permutation'\n[orbits]\n".to_owned();
    for orbit in 0..4 {
        spec += &format!("o{orbit} = {{ pieces = 256 }}\n");
    }
    spec += "[moves]\n";
    for step in 0..256 {
        let first = step / 4 * 4 + 1;
        spec += &format!("m{step} = {{ o{} = '({first} {} {})' }}\n", step % 4, first + 1, first + 2);
    }
    let groups = "[[partition]]\ngroups = [{ o0 = [1], o3 = [253] }]\n";
    let sandbox = Sandbox::new();
    sandbox.build("wide", &format!("{spec}{groups}"));
    let result = sandbox.feed(&["solve", "wide", "--json"], "m255 m70^2").ok().objects().remove(0);
    let mut steps = Plain::steps(&result["moves"]);
    steps.sort_unstable();
    assert_eq!(steps, [70, 255, 255]);
    sandbox.refuses(&format!("{spec}more = 'm0 m1'\n{groups}"), &["256 moves"]);
}

#[test]
fn a_half_that_is_too_large_to_list_is_planned_exactly_or_refused() {
    let sandbox = Sandbox::new();
    let with_dial = black_and_white_lrx(14, 14)
        .replace("[moves]", "[orbits.dial]\npieces = 1\norientations = 3\n[moves]\nD = { dial = '(1+1)' }")
        .replace("['all']", "[{ p = 'all', dial = 'all' }]");
    for (spec, entries) in [
        (black_and_white_lrx(13, 13), 10_400_600),
        (black_and_white_lrx(16, 16), 601_080_390),
        (with_dial, 3 * 40_116_600),
    ] {
        sandbox.write("p.toml", spec);
        assert_eq!(sandbox.json(&["plan", "p.toml"])[0]["entries"], entries);
    }
    sandbox.refuses(&black_and_white_lrx(18, 18), &["too large", "2^32"]);
    // No move mixes the pieces in odd places with those in even ones.
    let two_rings = black_and_white_lrx(16, 16).replace("(1 2)", "(1 3)");
    sandbox.refuses(&two_rings, &["too large", "all its arrangements"]);
}
