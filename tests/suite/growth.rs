//! `growth`: the count of states at each distance.

use pdbforge::{Builder, Census, StateSpace};
use rand::Rng;
use serde_json::Value;

use crate::support::limits::measure;
use crate::support::permutation::{Plain, Stickers};
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, files, hanoi, histogram, joined, numbers, rng};

const TEN_PANCAKES: [u64; 12] = [1, 9, 72, 575, 3963, 22_825, 106_461, 377_863, 919_365, 1_309_756, 814_678, 73_232];

fn growth(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    sandbox.json(&[&["growth"], arguments].concat()).remove(0)
}

fn farthest(growth: &Value) -> Vec<&str> {
    growth["farthest"].as_array().unwrap().iter().map(|state| state.as_str().unwrap()).collect()
}

/// Checks that the farthest states differ, are as many as was asked for, and have the last distance in an exact table.
#[track_caller]
fn check_farthest(sandbox: &Sandbox, growth: &Value, exact: &str, asked: u64) {
    let counts = numbers(&growth["counts"]);
    let mut states = farthest(growth);
    states.sort_unstable();
    states.dedup();
    let distances = sandbox.numbers(&["lookup", exact], states.join("\n"), "h");
    assert_eq!(distances, vec![counts.len() as u64 - 1; asked.min(counts[counts.len() - 1]) as usize], "{growth}");
}

#[test]
fn random_puzzles_have_the_counts_of_a_plain_search() {
    let sandbox = Sandbox::new();
    let mut rng = rng(31);
    for _ in 0..30 {
        let puzzle = Plain::random(&mut rng);
        let all = Vec::from_iter(0..puzzle.goal().len() as u8);
        let expected = histogram(&Vec::from_iter(puzzle.costs(&all).into_values()));
        sandbox.build("p", &puzzle.spec(&[&all]));
        let found = growth(&sandbox, &["p", "--farthest=7"]);
        assert_eq!(numbers(&found["counts"]), expected, "{puzzle:?}");
        assert_eq!((&found["complete"], &found["states"]), (&true.into(), &expected.iter().sum::<u64>().into()));
        check_farthest(&sandbox, &found, "p", 7);
    }
}

/// No move is undone by another, and the orbit is too large to index.
#[test]
fn a_listed_space_keeps_all_its_levels_if_moves_have_no_inverses() {
    let sandbox = Sandbox::new();
    let shift = (0..200).map(|place| (place + 1) % 200).collect();
    let puzzle = Plain::of_lists([shift, (0..200).map(|place: usize| (place * 3 % 200) as u8).collect()]);
    sandbox.write("p.toml", puzzle.spec(&[]));
    let found = sandbox.run(&["growth", "p.toml", "--json"]).fails(0, &["too many to index"]).objects().remove(0);
    let expected = histogram(&Vec::from_iter(puzzle.costs_of_looks(Stickers::clone).into_values()));
    assert_eq!((numbers(&found["counts"]), &found["complete"]), (expected, &true.into()));
}

#[test]
fn random_generators_with_colours_have_the_counts_of_a_plain_search() {
    let mut rng = rng(32);
    for _ in 0..60 {
        let puzzle = Plain::random(&mut rng);
        // A piece with so many orientations has as many stickers.
        let mut firsts = vec![0];
        for (.., ways) in puzzle.places() {
            firsts.push(firsts[firsts.len() - 1] + usize::from(ways));
        }
        let mut lists = Vec::new();
        for step in &puzzle.moves {
            let mut list = Vec::new();
            for (&(from, twist), (.., ways)) in step.iter().zip(puzzle.places()) {
                list.extend(
                    (0..ways).map(|side| (firsts[usize::from(from)] + usize::from((side + twist) % ways)) as u8),
                );
            }
            lists.push(list);
        }
        let palette = [2, 3, 200][rng.random_range(0..3)];
        let colours: Vec<u8> = lists[0].iter().map(|_| rng.random_range(0..palette)).collect();
        // The look of the goal is taken once, and a move keeps the colours as they are.
        let goal = Plain::of_lists(lists.clone()).goal();
        let look = |state: &Stickers| match *state == goal {
            true => colours.iter().map(|&colour| (colour, 0)).collect(),
            false => state.clone(),
        };
        let costs = Plain::of_lists(lists.clone()).costs_of_looks(look);

        let named =
            |(number, list): (usize, &Vec<u8>)| (format!("m{number}"), list.iter().map(|&from| from.into()).collect());
        let generators: Vec<(String, Vec<usize>)> = lists.iter().enumerate().map(named).collect();
        let goal: Vec<String> = colours.iter().map(u8::to_string).collect();
        let space = StateSpace::from_generators(&generators, Some(&goal)).unwrap();
        let found = Census::new(Builder::new().threads(2)).farthest(3).run(&space).unwrap();
        assert_eq!(found.counts, histogram(&Vec::from_iter(costs.values().copied())), "{lists:?} {colours:?}");
        for state in &found.farthest {
            let stickers: Stickers = state.split(',').map(|colour| (colour.parse().unwrap(), 0)).collect();
            assert_eq!(usize::from(costs[&stickers]) + 1, found.counts.len(), "{lists:?} {colours:?}");
        }
    }
}

#[test]
fn boards_have_the_counts_and_the_farthest_states_of_a_plain_search() {
    let sandbox = Sandbox::new();
    for (width, height) in [(2, 2), (2, 3), (4, 2), (3, 3)] {
        let tiles = if width == 4 { Tiles::with_any_goal(4, 2, &mut rng(1)) } else { Tiles::blank_last(width, height) };
        sandbox.write("board.toml", tiles.spec(""));
        let space = if width == 4 { "board.toml".to_owned() } else { format!("{width}x{height}") };
        let found = growth(&sandbox, &[&space, "--farthest=100"]);
        let distances = tiles.distances();
        let expected = histogram(&Vec::from_iter(distances.iter().map(|&(_, distance)| distance as u16)));
        assert_eq!(numbers(&found["counts"]), expected);

        let last = distances.iter().filter(|&&(_, distance)| distance as usize + 1 == expected.len());
        let mut boards: Vec<String> = last.map(|(board, _)| joined(board, " ")).collect();
        let mut listed: Vec<String> = farthest(&found).iter().map(|board| board.replace(" /", "")).collect();
        boards.sort();
        listed.sort();
        assert_eq!(listed, boards);
    }
}

#[test]
fn towers_have_the_counts_of_a_plain_search_whether_indexed_resumed_or_listed() {
    let sandbox = Sandbox::new();
    for (pegs, disks) in [(3, 11), (4, 10), (5, 6)] {
        let distances = hanoi::distances(pegs, disks);
        let expected = histogram(&distances);
        sandbox.write("h.toml", hanoi::spec(pegs, disks, ""));
        growth(&sandbox, &["h.toml", "--depth=12", "--checkpoint"]);
        let run = sandbox.run(&["growth", "h.toml", "--json", "--farthest=20"]).fails(0, &["checkpoint of level 12"]);
        let found = run.objects().remove(0);
        assert_eq!(numbers(&found["counts"]), expected);
        assert_eq!(farthest(&found).len() as u64, expected[expected.len() - 1].min(20));
        for state in farthest(&found) {
            assert_eq!(usize::from(distances[usize::from_str_radix(state, pegs as u32).unwrap()]) + 1, expected.len());
        }
        // The first levels are too near the goal to move a sixth disk.
        sandbox.write("h.toml", hanoi::spec(pegs, 21 + 11 * usize::from(pegs < 5), ""));
        assert_eq!(numbers(&growth(&sandbox, &["h.toml", "--depth=5"])["counts"]), expected[..=5]);
    }
}

#[test]
fn a_search_resumes_spills_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("ten.toml", Plain::pancakes(10, 1).spec(&[]));
    sandbox.write("ring.toml", Plain::ring(18, 2).two_colours());
    let ring = growth(&sandbox, &["ring.toml"]);
    assert_eq!(ring["states"], 48_620);
    assert!(!sandbox.store().exists());

    for (space, expected) in [("ten.toml", TEN_PANCAKES.to_vec()), ("ring.toml", numbers(&ring["counts"]))] {
        let first = growth(&sandbox, &[space, "--depth=6", "--checkpoint"]);
        assert_eq!((numbers(&first["counts"]), &first["complete"]), (expected[..=6].to_vec(), &false.into()));
        assert_eq!(numbers(&growth(&sandbox, &[space, "--depth=2"])["counts"]), expected[..=2]);
        let rest = sandbox.run(&["growth", space, "--json", "--threads=3"]).fails(0, &["checkpoint of level 6"]);
        assert_eq!(numbers(&rest.objects()[0]["counts"]), expected);
        assert_eq!(rest.objects(), [growth(&sandbox, &[space, "--threads=1"])]);
        assert_eq!(files(&sandbox.store()).len(), 0);
    }

    growth(&sandbox, &["ten.toml", "--depth=6", "--checkpoint"]);
    let checkpoint = files(&sandbox.store()).remove(0);
    std::fs::write(&checkpoint, &std::fs::read(&checkpoint).unwrap()[1..]).unwrap();
    let anew = sandbox.run(&["growth", "ten.toml", "--json"]).fails(0, &["damaged checkpoint"]);
    assert_eq!(numbers(&anew.objects()[0]["counts"]), TEN_PANCAKES);

    sandbox.write("eleven.toml", Plain::pancakes(11, 1).spec(&[]));
    // The GPU's code makes the program itself larger.
    let memory = 30_000_000 + if cfg!(feature = "gpu") { 8 << 20 } else { 0 };
    let spilled = measure(&sandbox, &["growth", "eleven.toml", &format!("--memory={memory}"), "--threads=2", "--json"]);
    let spilled = spilled.within_bytes(memory).fails(0, &["of scratch"]).objects().remove(0);
    assert_eq!(spilled, growth(&sandbox, &["eleven.toml"]));
    assert_eq!((&spilled["states"], &spilled["counts"][13]), (&39_916_800.into(), &6.into()));
    assert_eq!(files(&sandbox.store()).len(), 0);
}

#[test]
fn what_cannot_fit_is_refused_and_what_cannot_be_indexed_gives_its_first_levels() {
    let sandbox = Sandbox::new();
    sandbox.write("p.toml", Plain::pancakes(14, 1).spec(&[]));
    measure(&sandbox, &["growth", "p.toml", "--memory=1GB"]).within_seconds(0.0).fails(2, &["at the least", "--depth"]);
    let first = growth(&sandbox, &["p.toml", "--memory=60MB", "--depth=4"]);
    assert_eq!(numbers(&first["counts"]), [1, 13, 156, 1871, 20_703]);

    let cube = measure(&sandbox, &["growth", "rubik", "--memory=60MB", "--json"]).within_bytes(60_000_000);
    let cube = cube.fails(0, &["too many to index", "distance 6 do not fit"]).objects().remove(0);
    assert_eq!((numbers(&cube["counts"]), &cube["complete"]), (vec![1, 18, 243, 3240, 43_239, 574_908], &false.into()));
    let lengths = sandbox.numbers(&["solve", "rubik", "--baseline=none"], farthest(&cube)[0], "length");
    assert_eq!(lengths, [5]);

    sandbox.run(&["growth", "cover-random-150"]).fails(2, &["no states at distances"]);
    sandbox.run(&["growth", "rubix"]).fails(2, &["did you mean rubik"]);
    sandbox.run(&["growth", "absent/puzzle.json"]).fails(2, &["absent/puzzle.json"]);
}

#[test]
fn it_takes_up_to_4096_moves() {
    let sandbox = Sandbox::new();
    sandbox.write("p.toml", Plain::block_interchanges(9).spec(&[]));
    assert_eq!(numbers(&growth(&sandbox, &["p.toml"])["counts"]), [1, 330, 16_401, 152_900, 193_248]);

    let spec = |moves: usize| {
        let lines = (1..=moves).map(|number| format!("m{number} = {{ p = '(1 {})' }}", 2 + number % 4));
        format!("[problem]\nkind = 'permutation'\n[orbits]\np = {{ pieces = 5 }}\n[moves]\n{}", joined(lines, "\n"))
    };
    sandbox.write("p.toml", spec(4096));
    assert_eq!(growth(&sandbox, &["p.toml"])["states"], 120);
    sandbox.write("p.toml", spec(4097));
    sandbox.run(&["growth", "p.toml"]).fails(2, &["4096 moves", "4097"]);
}

#[test]
fn its_text_has_each_level_a_chart_and_the_farthest_states() {
    let text = Sandbox::new().run(&["growth", "3x2"]).fails(0, &["360 states", "of memory"]).text();
    let longest_bar = format!("14 |{}\n", "#".repeat(50));
    for part in ["distance  14:", "44\n", &longest_bar, "360 states in all", "1 of the 1 at distance 21"] {
        assert!(text.contains(part), "{part:?} is not in {text}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_levels_so_far() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["growth", "rubik", "--json", "--memory=2GB"]);
    let running = crate::support::limits::Running::start(&sandbox, &mut command);
    running.wait_for("stderr", "distance   4");
    running.press_ctrl_c();
    let run = running.finish().within_seconds(0.0);
    let growth = run.objects().remove(0);
    assert_eq!(
        (&numbers(&growth["counts"])[..5], &growth["complete"]),
        (&[1, 18, 243, 3240, 43_239][..], &false.into())
    );
    assert!(run.status.is_none() && run.stderr.contains("interrupted"), "{}", run.stderr);
}
