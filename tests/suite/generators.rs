//! Puzzles that are given as permutations of stickers, and the files of their contests.

use std::collections::{HashMap, VecDeque};
use std::fs;

use pdbforge_solve::permutation::{read_definition, read_states};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use serde_json::json;

use crate::fuzz::{mutated, rounds};
use crate::support::{Sandbox, joined, numbers, rng};

const GAP: &str = include_str!("../../fuzz/definitions/rings.gap");
const CAYLEY: &str = include_str!("../../fuzz/definitions/rings.json");
const SANTA: &str = include_str!("../../fuzz/definitions/rings.csv");
const CAYLEY_ROWS: &str = include_str!("../../fuzz/stickers/cayley.csv");
const SANTA_ROWS: &str = include_str!("../../fuzz/stickers/santa.csv");
const LINES: &str = include_str!("../../fuzz/stickers/lines.txt");

fn import(definition: &str, flags: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("definition.txt", definition);
    sandbox.build("p", &sandbox.run(&[&["new", "definition.txt"], flags].concat()).ok().text());
    sandbox
}

fn moved(state: &[usize], permutation: &[usize]) -> Vec<usize> {
    permutation.iter().map(|&source| state[source]).collect()
}

/// A move of some twisting pieces, of markers that follow their places, and of one sticker that stays.
fn random_move(pieces: usize, sides: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut order = Vec::from_iter(0..pieces);
    order.shuffle(rng);
    let mut sources = Vec::new();
    for &piece in &order {
        let twist = rng.random_range(0..sides);
        let is_mirrored = rng.random_ratio(1, 20);
        for side in 0..sides {
            let turned = if is_mirrored { sides - side } else { side };
            sources.push(piece * sides + (turned + twist) % sides);
        }
    }
    sources.extend(order.iter().map(|piece| pieces * sides + piece));
    sources.push(sources.len());
    sources
}

/// Two such moves with the stickers numbered at random, and a goal of few colours or of many.
fn random_puzzle(rng: &mut impl Rng) -> (Vec<Vec<usize>>, Vec<usize>) {
    let &(pieces, sides) = [(6, 1), (4, 2), (3, 3), (3, 4), (2, 6)].choose(rng).unwrap();
    let count = pieces * sides + pieces + 1;
    let mut numbers = Vec::from_iter(0..count);
    numbers.shuffle(rng);
    let mut moves = Vec::new();
    for _ in 0..2 {
        let mut renumbered = vec![0; count];
        for (place, source) in random_move(pieces, sides, rng).into_iter().enumerate() {
            renumbered[numbers[place]] = numbers[source];
        }
        moves.push(renumbered);
    }
    let colours = *[2, 3, 100].choose(rng).unwrap();
    (moves, (0..count).map(|_| rng.random_range(0..colours)).collect())
}

/// Each state that the moves take to the goal, with its distance, in the order of a breadth-first search.
fn plain_search(moves: &[Vec<usize>], goal: &[usize]) -> Vec<(Vec<usize>, u64)> {
    let mut distances = HashMap::from([(goal.to_vec(), 0)]);
    let mut waiting = VecDeque::from([goal.to_vec()]);
    let mut found = Vec::new();
    while let Some(state) = waiting.pop_front() {
        let distance = distances[&state];
        for sources in moves {
            let mut before = state.clone();
            for (place, &source) in sources.iter().enumerate() {
                before[source] = state[place];
            }
            if !distances.contains_key(&before) {
                distances.insert(before.clone(), distance + 1);
                waiting.push_back(before);
            }
        }
        found.push((state, distance));
    }
    found
}

#[test]
fn random_generators_with_colours_agree_with_a_plain_search() {
    let mut rng = rng(30);
    let sandbox = Sandbox::new();
    for _ in 0..rounds() / 8 {
        let (moves, goal) = random_puzzle(&mut rng);
        let states = plain_search(&moves, &goal);
        let definition = json!({"generators": moves, "central_state": goal}).to_string();
        sandbox.write("random.json", &definition);
        let spec = sandbox.run(&["new", "random.json"]).ok().text();

        // Without symmetry, the table counts every state.
        sandbox.build("plain", &spec.replace("symmetry = \"auto\"", ""));
        let mut counts = vec![0; states[states.len() - 1].1 as usize + 1];
        for (_, distance) in &states {
            counts[*distance as usize] += 1;
        }
        assert_eq!(numbers(&sandbox.tables("plain")[0]["histogram"]), counts, "{definition}");

        sandbox.write("random.toml", spec);
        let sample: Vec<_> = states.choose_multiple(&mut rng, 20).collect();
        let lines = joined(sample.iter().map(|(state, _)| joined(state, ",")), "\n");
        let answers = sandbox.feed(&["solve", "random.toml", "--json"], lines).ok().objects();
        assert_eq!(answers.len(), sample.len());
        for ((start, distance), answer) in sample.into_iter().zip(answers) {
            let mut state = start.clone();
            for name in answer["moves"].as_array().unwrap() {
                let number: usize = name.as_str().unwrap()[1..].parse().unwrap();
                state = moved(&state, &moves[number]);
            }
            assert_eq!((&state, &answer["length"]), (&goal, &json!(distance)), "{definition}");
        }
    }
}

#[test]
fn pieces_are_found_and_repeated_stickers_make_none() {
    for (text, expected) in [
        // Three tokens that flip, and markers that follow their places.
        ("a := (1,3,5)(2,4,6)(7,8,9); b := (1,4,2,3)(7,8);", vec![(3, 2)]),
        // Tokens that never flip.
        ("G := Group((1,3,5)(2,4,6), (1,3)(2,4));", vec![(3, 1)]),
        ("a := (1,2,3,4); b := (6,7,8);", vec![(1, 4), (1, 3)]),
        // Half a turn of this dial cannot be seen, so it is two pieces.
        ("a := (1,2,3,4); ip := [[1,3],[2,4]];", vec![(2, 2)]),
    ] {
        let puzzle = read_definition(text, None).unwrap().puzzle;
        let sizes: Vec<_> = puzzle.orbits().iter().map(|orbit| (orbit.pieces().len(), orbit.orientations())).collect();
        assert_eq!(sizes, expected, "{text}");
    }
}

#[test]
fn each_format_has_its_own_inverses_and_no_powers() {
    let formats: [(&str, &[&str]); 3] =
        [(GAP, &["a", "a'", "b", "b'"]), (CAYLEY, &["a", "-a", "b"]), (SANTA, &["l", "-l", "r", "-r"])];
    for (text, names) in formats {
        assert_eq!(import(text, &[]).open("p").permutation().unwrap().puzzle().moves(), names);
    }
    let notes = read_definition(GAP, None).unwrap().notes;
    assert!(notes.len() == 2 && notes[0].contains("`Size`") && notes[1].contains("unused"), "{notes:?}");
}

#[test]
fn santas_rows_have_their_own_goals_and_no_optimal_answer_with_wildcards() {
    let sandbox = import(SANTA, &["--puzzle", "wreath_4/4"]);
    let run = sandbox.feed(&["solve", "p", "--json", "--answers", "out.csv"], SANTA_ROWS).ok();
    assert!(run.stderr.contains("line 3: its wildcards") && run.stderr.contains("line 5: taken for an instance of"));
    let answers = run.objects();
    assert_eq!(Vec::from_iter(answers.iter().map(|answer| &answer["optimal"])), [true, false, true]);
    assert_eq!(answers[1]["lower_bound"], 0);

    let written = fs::read_to_string(sandbox.path("out.csv")).unwrap();
    assert!(written.starts_with("id,moves\n") && written.lines().count() == 4);
    let moves = HashMap::from([
        ("l", [1, 2, 3, 0, 4, 5]),
        ("-l", [3, 0, 1, 2, 4, 5]),
        ("r", [4, 0, 2, 3, 5, 1]),
        ("-r", [1, 5, 2, 3, 0, 4]),
    ]);
    for (row, answer) in SANTA_ROWS.lines().zip(written.lines()).skip(1) {
        let fields: Vec<&str> = row.split(',').collect();
        let (id, path) = answer.split_once(',').unwrap();
        let mut state: Vec<&str> = fields[3].split(';').collect();
        for name in path.split('.') {
            state = moves[name].iter().map(|&source| state[source]).collect();
        }
        assert_eq!([id, &state.join(";")], [fields[0], fields[2]]);
    }
    sandbox.feed(&["solve", "p", "--answers", "out.csv"], SANTA_ROWS).fails(2, &["is there already"]);
}

#[test]
fn wildcards_count_however_a_spreadsheet_saves_their_table() {
    let sandbox = import(SANTA, &[]);
    let (header, rows) = SANTA_ROWS.split_once('\n').unwrap();
    for text in [
        SANTA_ROWS.replace(',', "\t"),
        SANTA_ROWS.replace(",2\n", ",2.0\n"),
        format!("Some puzzles\n{}\n,,,,\n{rows}", header.to_uppercase().replace('_', " ")),
    ] {
        let answers = sandbox.feed(&["solve", "p", "--json"], &text).ok().objects();
        assert_eq!(Vec::from_iter(answers.iter().map(|answer| &answer["optimal"])), [true, false, true], "{text}");
    }
}

#[test]
fn a_fetched_database_reads_stickers_and_scrambles_with_full_stops() {
    let sandbox = import(CAYLEY, &[]);
    sandbox.json(&["publish", "site"]);
    fs::remove_dir_all(sandbox.store()).unwrap();
    sandbox.json(&["fetch", "site"]);
    sandbox.feed(&["solve", "p", "--answers", "out.csv"], CAYLEY_ROWS).ok();
    assert_eq!(fs::read_to_string(sandbox.path("out.csv")).unwrap(), "initial_state_id,path\n0,-a\n1,b.b.b\n");
    let lines = "a.b.-a\na b -a\neasy: [0, 1, 2, 3, 0, 1, 4, 4, 5]\n0;1;2;3;0;1;4;4;5\n";
    let values = sandbox.numbers(&["lookup", "p"], lines, "h");
    assert!(values[0] > 1 && values[1..] == [values[0], 1, 1], "{values:?}");
}

#[test]
fn bad_rows_are_refused_with_their_causes_and_leave_no_answer_file() {
    let sandbox = import(CAYLEY, &[]);
    for (row, cause) in [
        ("2,\"0,1,2,3,0,1,4,4\"", "9 stickers, and 8"),
        ("2,\"0,1,2,3,0,1,4,4,7\"", "does not have"),
        ("2,\"0,1,2,3,0,1,4,4,4\"", "no move changes sticker 8"),
        ("2,\"0,2,1,3,0,1,4,4,5\"", "no piece"),
        ("2,\"0,1,0,1,0,1,4,4,5\"", "more pieces"),
        ("2,\"0,1,2,3,0,1,4,4,5", "quote"),
        ("2,0,1", "2 columns"),
    ] {
        let text = format!("{CAYLEY_ROWS}{row}\n");
        sandbox.feed(&["solve", "p", "--answers", "out.csv"], text).fails(2, &["line 4", cause, "not written"]);
        assert!(!sandbox.path("out.csv").exists());
    }
    let finer = "id,solution_state,initial_state\n0,a;b;c;d;e;f;g;h;i,c;d;e;f;a;b;g;h;i\n";
    sandbox.feed(&["solve", "p"], finer).fails(2, &["line 2", "new --goal"]);
    assert_eq!(import(CAYLEY, &["--goal", "a;b;c;d;e;f;g;h;i"]).numbers(&["solve", "p"], finer, "length"), [1]);
}

#[test]
fn bad_definitions_are_refused_with_their_lines() {
    let sandbox = Sandbox::new();
    let ring = |count: usize| format!("a := ({});", joined(1..=count, ","));
    let swaps = |count: usize| format!("Gen := [{}];", joined(vec!["(1,2)"; count], ","));
    for (text, words) in [
        (GAP.replace("(5,7,", "(5,5,"), ["line 3", "5 stands twice"]),
        (GAP.replace("(5,7,", "(0,7,"), ["line 3", "count from 1"]),
        (GAP.replace("[a, b]", "[a, c]"), ["line 5", "not defined"]),
        (GAP.replace("unused := (1,2)", "c := a*b"), ["line 4", "a permutation such as"]),
        ("a := (1,".to_owned(), ["line 1", "the file ends"]),
        (ring(257), ["257 places", "256"]),
        (ring(4097), ["4096 stickers", "4097"]),
        (swaps(257), ["257 moves", "growth"]),
        (swaps(4097), ["line 1", "4096 moves"]),
        (CAYLEY.replace("\"-a\"", "\"a\""), ["line 6", "stands twice"]),
        (CAYLEY.replace("7, 6, 4, 5, 8", "7, 6, 4, 5"), ["line 7", "8 stickers"]),
        (CAYLEY.replace("7, 6, 4, 5, 8", "7, 6, 4, 5, 9"), ["line 7", "count from 0"]),
        (CAYLEY.replace("4, 4, 5]", "4, 4]"), ["line 3", "the goal has 8"]),
        (CAYLEY.replace("\"name\": \"Rings\"", "\"weights\": [1]"), ["line 2", "may change the puzzle"]),
        (format!("{SANTA}other,\"{{}}\"\n"), ["--puzzle", "wreath_4/4, other"]),
        (SANTA.replace("]}", "]"), ["line 2", "a row is"]),
        (SANTA_ROWS.to_owned(), ["line 1", "file of instances"]),
    ] {
        sandbox.write("bad.txt", text);
        sandbox.run(&["new", "bad.txt"]).fails(2, &words);
    }
    for (text, cause) in [(SANTA, "there are wreath_4/4"), (GAP, "just one puzzle")] {
        sandbox.write("sound.txt", text);
        sandbox.run(&["new", "sound.txt", "--puzzle", "cube"]).fails(2, &[cause]);
    }
}

#[test]
fn mutated_files_are_read_or_refused_on_one_of_their_lines() {
    let mut rng = rng(31);
    let puzzles = [CAYLEY, SANTA].map(|text| read_definition(text, None).unwrap().puzzle);
    let mut mutant = |texts: [&str; 3]| {
        let text = texts.choose(&mut rng).unwrap();
        String::from_utf8_lossy(&mutated(text.as_bytes(), &mut rng)).into_owned()
    };
    for _ in 0..20 * rounds() {
        let text = mutant([GAP, CAYLEY, SANTA]);
        if let Err(error) = read_definition(&text, None) {
            assert!((1..=text.lines().count() + 1).contains(&error.line), "{text}");
        }
        let text = mutant([CAYLEY_ROWS, SANTA_ROWS, LINES]);
        for puzzle in &puzzles {
            for read in read_states(&text, puzzle) {
                match read {
                    Ok(instance) => assert!(puzzle.is_surely_solvable(&instance.state), "{text}"),
                    Err(error) => assert!((1..=text.lines().count()).contains(&error.line), "{text}"),
                }
            }
        }
    }
}
