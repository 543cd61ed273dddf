//! The files of `tests/data/faults/instances`, and the notation of each puzzle's own field.

use std::path::Path;

use pdbforge_solve::permutation::read_states;
use rand::seq::IndexedRandom;

use crate::instance_files::solve;
use crate::notation::{cube, means, one_way, puzzle_of, refuses, shipped_puzzle};
use crate::support::{ROOT, Sandbox, joined, rng, shipped};

#[test]
fn every_case_is_right() {
    let sandbox = Sandbox::new();
    let folder = Path::new(ROOT).join("tests/data/faults/instances");
    for row in std::fs::read_to_string(folder.join("cases.tsv")).unwrap().lines().skip(1) {
        let [file, command, lengths, status, message, _] = Vec::from_iter(row.split('\t'))[..] else { panic!("{row}") };
        let words: Vec<&str> = command.split(' ').filter(|&word| word != "--fast").collect();
        let baseline = match words[1] {
            "hanoi-15" => "infinite-peg",
            name if name.starts_with("fifteen") || name.starts_with("eight") => "manhattan",
            _ => "none",
        };
        let spec = shipped(words[1]);
        let path = folder.join(file);
        let arguments = ["solve", &spec, path.to_str().unwrap(), "--baseline", baseline, "--json"];
        let run = sandbox.run(&[&arguments, &words[2..]].concat());
        let found = (joined(run.numbers("length"), " "), run.status.unwrap().to_string());
        assert_eq!(found, (lengths.to_owned(), status.to_owned()), "{file}: {}", run.stderr);
        assert!(run.stderr.contains(message), "{file}: {}", run.stderr);
    }
}

#[test]
fn each_line_that_is_no_instance_is_named() {
    let text = "Puzzles, week 1\n-----\nid,board\n1,102345678\nGoal:\n012345678\n# a comment";
    let run = solve(&Sandbox::new(), "eight-4-4", text).ok();
    for note in ["1: taken for a title (\"Puzzles, week\")", "2: taken for a rule", "3: taken for a header"] {
        assert!(run.stderr.contains(note), "{}", run.stderr);
    }
    assert!(run.stderr.contains("5: taken for the heading of a goal") && run.stderr.contains("6: taken for a goal"));

    // A program that takes the instances alone finds the note on the first.
    let read = read_states("My scrambles\nR U", &cube());
    assert!(read[0].as_ref().unwrap().note.as_ref().unwrap().contains("line 1: taken for a title"));
}

#[test]
fn a_pocket_cube_is_scrambled_with_all_six_faces() {
    let pocket = shipped_puzzle("pocket-cube", "'URF'");
    means(&pocket, &[("x y2", ""), ("D", "U"), ("L'", "R'"), ("U D'", "")]);

    // The corners of Rubik's Cube after the same moves, read as 24 facelets, are the independent truth.
    let larger = cube();
    let guide = pdbforge_solve::permutation::Guide::None(&larger);
    let mut rng = rng(3);
    for _ in 0..50 {
        let scramble = joined((0..12).map(|_| larger.moves().choose(&mut rng).unwrap()), " ");
        let net = pdbforge_solve::problem::Problem::draw(&guide, &larger.scrambled(&scramble).unwrap(), &[]).unwrap();
        let corners = |line: &String| joined(line.split_whitespace().map(|row| row[..1].to_owned() + &row[2..]), " ");
        let smaller_net = joined([0, 2, 3, 5, 6, 8].map(|line| corners(&net[0][line])), "\n");
        let [by_moves, by_stickers] = [&scramble, &smaller_net].map(|text| read_states(text, &pocket).remove(0));
        assert_eq!(by_moves.unwrap().state, by_stickers.unwrap().state, "{scramble}");
    }
    let turned = "UU\nFF\nLD FF RR BB\nLD FF UR BB\nRR\nDD";
    assert!(read_states(turned, &pocket)[0].is_err());
    means(&pocket, &[("UFUF RRRR FDFD DBDB LLLL UBUB", "R"), ("wgwg\nrrrr\ngygy\nybyb\noooo\nwbwb", "R")]);
}

#[test]
fn no_line_of_a_picture_is_read_as_a_scramble() {
    let net = "UUF\nUUF\nLLL FFD RRR UBB\nLLL FFD RRR UBB\nLLL FFD RRR UBB\nDDB\nDDB\nDDB";
    let faces = "UUFUUFUUF\nRRRRRRRRR\nFFDFFDFFD\nDDBDDBDDB\nLLLLLLLLL";
    for text in [net, faces] {
        let read = read_states(text, &cube());
        assert!(matches!(&read[..], [Err(error)] if error.cause.contains("lacks a line")), "{read:?}");
    }
}

#[test]
fn sign_has_its_meaning() {
    let puzzle = cube();
    let state = |text: &str| read_states(text, &puzzle).remove(0).unwrap().state;
    for (text, same) in
        [("2R U", "M' U"), ("3Rw U", "x U"), ("2r U", "Rw U"), ("R Fv'", "R z'"), ("R [l2] U", "R x2 U")]
    {
        assert_eq!(state(text), state(same), "{text}");
    }
    means(&puzzle, &[("R . . U.", "R U"), ("U2R", "U2 R"), ("R0", "")]);
}

#[test]
fn a_word_keeps_the_meaning_that_its_puzzle_gives_it() {
    let faces = one_way(["F", "R", "BR"]);
    refuses(&faces, &[("FR", "names such as BR"), ("f r", "no move \"f\"")]);
    means(&faces, &[("F'R2 BR", "F' R^2 BR")]);

    let layers = "[problem]\nkind = 'permutation'\n[orbits]\np = { pieces = 'a b c d e f' }\n\
        [moves]\nR = { p = '(a b c d)' }\n2R = { p = '(e f)' }\nU = { p = '(a e)' }";
    let big_cube = puzzle_of(layers, "'a'");
    refuses(&big_cube, &[("r", "wide turn"), ("r u'", "wide turn")]);
    assert!(big_cube.scrambled("r'").is_err());
    means(&shipped_puzzle("pyraminx", "{ corners = 'U' }"), &[("U l' r b' u", "U"), ("u", "")]);
}

#[test]
fn a_scramble_of_tiles_starts_from_its_own_goal() {
    let sandbox = Sandbox::new();
    let run = solve(&sandbox, "eight-4-4", "start,goal\nL2 U,012345678\nR2 D,123456780\n").ok();
    assert_eq!(run.numbers("length"), [3, 3]);
    solve(&sandbox, "eight-4-4", "L3").fails(2, &["move 1", "no tile to slide"]);
    solve(&sandbox, "eight-4-4", "L U' R\n102345678").fails(2, &["line 1", "only the letters"]);
}
