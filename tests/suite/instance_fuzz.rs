//! Seeded random notation, and mutated files of instances. `FUZZ_ROUNDS` makes it longer.

use pdbforge_loader::permutation::Puzzle;
use pdbforge_loader::{hanoi, tiles};
use pdbforge_solve::{Instance, ReadError, decode_text, permutation, vertex_cover};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::fuzz::{mutated, rounds};
use crate::instance_files::{cases, folder};
use crate::notation::{cube, one_way, pancakes};
use crate::support::{Sandbox, rng};

/// A text in cubers' notation, and what it stands for: each move's number, and whether it is undone.
#[derive(Default)]
struct Written {
    text: String,
    steps: Vec<(usize, bool)>,
}

fn undone(steps: &[(usize, bool)]) -> Vec<(usize, bool)> {
    steps.iter().rev().map(|&(step, is_undone)| (step, !is_undone)).collect()
}

fn with_power(text: &str, steps: &[(usize, bool)], takes_count: bool, rng: &mut impl Rng) -> Written {
    let signs = [("", 1), ("", 1), ("'", -1), ("’", -1), ("- ", -1), ("^2", 2), ("^-3", -3), ("²", 2)];
    let counts = [("1", 1), ("2", 2), ("3", 3), ("2'", -2)];
    let (sign, power): (&str, i32) =
        *if takes_count && rng.random() { &counts[..] } else { &signs }.choose(rng).unwrap();
    let once = if power < 0 { undone(steps) } else { steps.to_vec() };
    Written { text: format!("{text}{sign}"), steps: once.repeat(power.unsigned_abs() as usize) }
}

fn random_sequence(puzzle: &Puzzle, depth: usize, rng: &mut impl Rng) -> Written {
    let mut sequence = Written::default();
    for _ in 0..rng.random_range(1..4) {
        let part = if depth > 0 && rng.random() {
            random_group(puzzle, depth - 1, rng)
        } else {
            let step = rng.random_range(0..puzzle.moves().len());
            let name = &puzzle.moves()[step];
            if name.ends_with('\'') {
                Written { text: name.clone(), steps: vec![(step, false)] }
            } else {
                with_power(name, &[(step, false)], name.ends_with(char::is_alphabetic), rng)
            }
        };
        sequence.text += &part.text;
        sequence.text += ["", " ", "  "].choose(rng).unwrap();
        sequence.steps.extend(part.steps);
    }
    sequence
}

fn random_group(puzzle: &Puzzle, depth: usize, rng: &mut impl Rng) -> Written {
    let a = random_sequence(puzzle, depth, rng);
    let b = random_sequence(puzzle, depth, rng);
    let conjugate = [&a.steps[..], &b.steps, &undone(&a.steps)].concat();
    match rng.random_range(0..3) {
        0 => with_power(&format!("({})", a.text), &a.steps, true, rng),
        1 => with_power(&format!("[{}: {}]", a.text, b.text), &conjugate, true, rng),
        _ => with_power(&format!("[{},{}]", a.text, b.text), &[conjugate, undone(&b.steps)].concat(), true, rng),
    }
}

/// How often a move must be made to come back.
fn order(puzzle: &Puzzle, step: usize) -> usize {
    let mut state = puzzle.moved(&puzzle.goal(), step);
    let mut order = 1;
    while state != puzzle.goal() {
        state = puzzle.moved(&state, step);
        order += 1;
    }
    order
}

#[test]
fn random_notation_equals_its_plain_expansion() {
    let puzzles = [cube(), pancakes(), one_way(["left", "Right", "x_9"])];
    let mut rng = rng(21);
    for _ in 0..10 * rounds() {
        let puzzle = puzzles.choose(&mut rng).unwrap();
        let written = random_sequence(puzzle, 3, &mut rng);
        let orders: Vec<_> = (0..puzzle.moves().len()).map(|step| order(puzzle, step)).collect();
        let mut state = puzzle.goal();
        for &(step, is_undone) in &written.steps {
            for _ in 0..if is_undone { orders[step] - 1 } else { 1 } {
                state = puzzle.moved(&state, step);
            }
        }
        match &permutation::read_states(&written.text, puzzle)[..] {
            [Ok(read)] => assert_eq!(read.state, state, "{}", written.text),
            // On a cube, `UR` is also a piece.
            [Err(error)] if error.cause.starts_with("as pieces") => {
                let mut runs = written.text.split(|c: char| !c.is_ascii_uppercase());
                assert!(puzzle.orbits().len() == 2 && runs.any(|run| matches!(run.len(), 2 | 3)), "{}", written.text);
            }
            other => panic!("{}: {other:?}", written.text),
        }
    }
}

/// A mutated file, with a few more of the signs and words that mean something to these readers.
fn garbled(bytes: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    let signs: Vec<_> = "; : = ' ( ) { } ^ # ’ ² × 0x e+00 goal start w R . | @".split(' ').collect();
    let mut bytes = mutated(bytes, rng);
    for _ in 0..rng.random_range(0..4) {
        let at = rng.random_range(0..=bytes.len());
        bytes.splice(at..at, signs.choose(rng).unwrap().bytes());
    }
    bytes
}

/// Checks that each result names a line of the text, and that each error has a cause.
fn check<State>(text: &str, results: Vec<Result<Instance<State>, ReadError>>) {
    for result in results {
        let line = match result {
            Ok(instance) => instance.line,
            Err(error) => {
                assert!(!error.cause.is_empty(), "{text}");
                error.line
            }
        };
        assert!((1..=text.lines().count().max(1)).contains(&line), "{text}");
    }
}

#[test]
fn no_reader_panics_on_a_mutated_file_of_any_kind() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", folder().join("triangles.toml").to_str().unwrap()]);
    let triangles = sandbox.open("triangles");
    let permutations = [cube(), pancakes(), one_way(["1", "a-", "a"])];
    let boards = [(2, 2), (3, 3), (4, 4), (4, 3)]
        .map(|(width, height)| tiles::Puzzle::new(width, height, &Vec::from_iter(0..(width * height) as u8)).unwrap());
    let towers = [1, 6, 9].map(|disks| hanoi::Puzzle::new(4, disks).unwrap());
    let files: Vec<_> = cases().iter().map(|case| std::fs::read(&case.file).unwrap()).collect();
    let mut rng = rng(22);
    for _ in 0..10 * rounds() {
        let Ok(text) = decode_text(&garbled(files.choose(&mut rng).unwrap(), &mut rng)) else {
            continue;
        };
        check(&text, permutation::read_states(&text, permutations.choose(&mut rng).unwrap()));
        check(&text, pdbforge_solve::tiles::read_boards(&text, boards.choose(&mut rng).unwrap()));
        check(&text, pdbforge_solve::hanoi::read_states(&text, towers.choose(&mut rng).unwrap()));
        check(&text, vertex_cover::read_subgraphs(&text, triangles.vertex_cover().unwrap().graph()));
    }
}
