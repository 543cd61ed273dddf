//! A manifest is held to every rule that a spec is, wherever it is opened.

use std::fs;

use pdbforge_loader::Options;
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::support::forgery::alter_manifest;
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, graphs, hanoi, rng};
use crate::tile_solving::heuristics;

fn without_last_partition_line(text: String) -> String {
    let start = text.rfind("\npartition").unwrap();
    let end = start + 1 + text[start + 1..].find('\n').unwrap();
    format!("{}{}", &text[..start], &text[end..])
}

#[test]
fn no_command_takes_a_manifest_that_no_spec_could_give() {
    let pancakes = Plain::pancakes(5, 1).spec(&[&[0, 1, 2], &[3, 4]]);
    let every_move = "[[partition]]\ngroups = ['1-2']\n[[partition]]\ngroups = ['3-4']\n[tables]\ncost = 'all'";
    let tiles = Tiles::blank_first(3, 3).spec(every_move);
    let disks = hanoi::split(4, 6, 4, "");
    type Change = fn(String) -> String;
    let forgeries: [(&str, Change, &str); 7] = [
        (&pancakes, without_last_partition_line, "cannot be added up"),
        (&pancakes, |text| text.replace("move m1 ", "move m0 "), "defined twice"),
        (&pancakes, |text| text.replace("move m1 ", "move m^2 "), "a move's name"),
        (&pancakes, |text| text.replace("orbit o0", "orbit powers"), "is taken"),
        (&tiles, without_last_partition_line, "every move counts"),
        (&tiles, |text| text.replace("partition 0", "partition 7"), "partition 7"),
        (&disks, |text| text.replace("group 3 4 5 6", "group 4 5 6"), "does not serve"),
    ];
    for (spec, change, cause) in forgeries {
        let sandbox = Sandbox::new();
        sandbox.build("h", spec);
        alter_manifest(&sandbox, "h", |text| change(text).into());
        let commands: [&[&str]; 7] = [
            &["lookup", "h"],
            &["info", "h"],
            &["verify", "h"],
            &["verify", "--deep", "h"],
            &["export", "h", "--table", "0"],
            &["publish", "site", "h"],
            &["fetch", "artifacts", "h", "--store", "reader"],
        ];
        for command in commands {
            sandbox.run(command).fails(1, &[".manifest", cause]);
        }
        assert!(!sandbox.path("reader/h.lock").exists() && !sandbox.path("site/h.lock").exists());
    }
}

/// A spec, the keys of its manifest's lines that say what the problem is, and some states with their distances.
struct Sample {
    spec: String,
    problem_keys: &'static [&'static str],
    distances: Vec<(Vec<u8>, u32)>,
}

fn tile_samples() -> Vec<Sample> {
    let tiles = Tiles::blank_first(3, 3);
    let all = tiles.distances();
    let some = all[..300].iter().chain(all.iter().step_by(200));
    let distances: Vec<_> = some.map(|(board, distance)| (board.clone(), *distance as u32)).collect();
    let sample = |heuristic: String| Sample {
        spec: tiles.spec(&heuristic),
        problem_keys: &["board", "goal"],
        distances: distances.clone(),
    };
    heuristics(&tiles).into_iter().map(sample).collect()
}

fn hanoi_samples() -> Vec<Sample> {
    let mut distances = Vec::new();
    for (number, distance) in hanoi::distances(4, 5).into_iter().enumerate() {
        let pegs = (0..5).rev().map(|disk| (number >> (2 * disk) & 3) as u8).collect();
        distances.push((pegs, distance.into()));
    }
    let methods = [
        "[[partition]]\ngroups = ['1-3', '4-5']\n[[partition]]\ngroups = ['3-5', [1]]",
        "[[partition]]\ngroups = ['1-3']\n[[partition]]\ngroups = ['4-5']\n[tables]\nmerge = 1",
        "[dynamic]\nsizes = [3, 2]",
    ];
    let sample =
        |method| Sample { spec: hanoi::spec(4, 5, method), problem_keys: &["towers"], distances: distances.clone() };
    methods.map(sample).into()
}

fn permutation_samples() -> Vec<Sample> {
    let mut rng = rng(21);
    // Each of these dials has a move of its own, so their groups do add up.
    let turn = |dial: u8| (0..3).map(|piece| (piece, u8::from(piece == dial))).collect();
    let dials = Plain { orbits: vec![(1, 5); 3], moves: (0..3).map(turn).collect() };
    let mut puzzles = vec![dials, Plain::pancakes(6, 1), Plain::pancakes(4, 2)];
    while puzzles.len() < 6 {
        let puzzle = Plain::random(&mut rng);
        if puzzle.moves.len() <= 3 && puzzle.goal().len() >= 3 {
            puzzles.push(puzzle);
        }
    }
    let sample = |puzzle: Plain| {
        let all: Vec<u8> = (0..puzzle.goal().len() as u8).collect();
        let places = puzzle.places();
        let mut distances = Vec::new();
        for (state, distance) in puzzle.costs(&all) {
            let bytes =
                state.iter().zip(&places).map(|((piece, twist), (_, first, ways))| (piece - first) * ways + twist);
            distances.push((bytes.collect(), distance.into()));
        }
        distances.sort_by_key(|(state, distance)| (*distance, Vec::clone(state)));
        distances.truncate(800);
        Sample { spec: puzzle.spec(&[&all[..1], &all[1..2], &all[2..]]), problem_keys: &["orbit", "move"], distances }
    };
    puzzles.into_iter().map(sample).collect()
}

fn cover_samples() -> Vec<Sample> {
    let recipe = "{ model = 'delaunay', vertices = 8 }";
    let sandbox = Sandbox::new();
    sandbox.build("g", &graphs::spec(recipe, 2, "static"));
    let database = sandbox.open("g");
    let graph = database.vertex_cover().unwrap().graph();
    let is_independent =
        |set: u32| (0..8).all(|a| set >> a & 1 == 0 || graph.neighbours(a).iter().all(|b| set >> b & 1 == 0));
    let mut distances = Vec::new();
    for remaining in 0..256_u32 {
        let spared = (0..256).filter(|&set| set & !remaining == 0 && is_independent(set)).map(u32::count_ones).max();
        let state = (0..8).map(|vertex| (remaining >> vertex & 1) as u8).collect();
        distances.push((state, remaining.count_ones() - spared.unwrap()));
    }
    let sample = |(size, partition)| Sample {
        spec: graphs::spec(recipe, size, partition),
        problem_keys: &[],
        distances: distances.clone(),
    };
    [(2, "dynamic"), (3, "static"), (4, "static"), (4, "dynamic")].map(sample).into()
}

/// Deletes, repeats, swaps or alters lines, but leaves those that say what the problem is.
fn mutated(text: &str, problem_keys: &[&str], rng: &mut impl Rng) -> String {
    const NUMBERS: [&str; 8] = ["0", "1", "2", "3", "4", "5", "6", "7"];
    const WORDS: [&str; 5] = ["static", "dynamic", "cover", "matching", "cell"];
    let mut lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(' ').collect()).collect();
    for _ in 0..*[1, 1, 2, 3].choose(rng).unwrap() {
        let free: Vec<usize> = (2..lines.len()).filter(|&line| !problem_keys.contains(&lines[line][0])).collect();
        let (Some(&line), Some(&other)) = (free.choose(rng), free.choose(rng)) else { break };
        let word = rng.random_range(1..lines[line].len().max(2));
        match rng.random_range(0..8) {
            0 | 1 => drop(lines.remove(line)),
            2 => lines.insert(line, lines[other].clone()),
            3 => lines.swap(line, other),
            4 if word < lines[line].len() => drop(lines[line].remove(word)),
            5 | 6 if word < lines[line].len() => {
                let is_number = lines[line][word].parse::<u8>().is_ok();
                lines[line][word] = if is_number { NUMBERS.choose(rng) } else { WORDS.choose(rng) }.unwrap();
            }
            _ => lines[line].insert(word, NUMBERS.choose(rng).unwrap()),
        }
    }
    lines.iter().map(|words| words.join(" ") + "\n").collect()
}

#[test]
fn no_changed_manifest_that_opens_overestimates() {
    let mut rng = rng(22);
    for samples in [tile_samples(), hanoi_samples(), permutation_samples(), cover_samples()] {
        let mut opened = 0;
        for Sample { spec, problem_keys, distances } in samples {
            let sandbox = Sandbox::new();
            let id = sandbox.build("h", &spec)["id"].as_str().unwrap().to_owned();
            let text = fs::read_to_string(sandbox.store().join(format!("{id}.manifest"))).unwrap();
            for _ in 0..crate::fuzz::rounds() {
                let mutant = mutated(&text, problem_keys, &mut rng);
                let id = blake3::hash(mutant.as_bytes()).to_string();
                let path = sandbox.store().join(format!("{id}.manifest"));
                if mutant == text {
                    continue;
                }
                fs::write(&path, &mutant).unwrap();
                if let Ok(database) = Options::new().in_memory(true).threads(1).open(sandbox.store(), &id) {
                    opened += 1;
                    for (state, distance) in &distances {
                        assert!(database.estimate(state).unwrap() <= *distance, "{state:?} with\n{mutant}");
                    }
                }
                fs::remove_file(path).unwrap();
            }
        }
        assert!(opened > 0, "no mutant of some kind opened, so nothing was compared");
    }
}
