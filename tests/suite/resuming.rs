//! `solve --checkpoint`, and the search from a start that is its own mirror image.

use std::collections::HashSet;
use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use pdbforge_search::permutation::symmetries::needless_first_moves;
use pdbforge_solve::Effort;
use pdbforge_solve::tiles::Guide;
use serde_json::Value;

use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Run, Sandbox, joined, shipped};

/// It takes 66 moves, and some tens of millions of nodes with 5-5-5.
const BOARD: &str = "15 14 0 4 11 1 6 13 7 5 8 9 3 2 10 12";

fn checkpoint(sandbox: &Sandbox) -> String {
    fs::read_to_string(sandbox.path("kept")).unwrap_or_default()
}

/// Each finished subtree of each whole line, with its iteration.
fn finished_subtrees(text: &str) -> Vec<(&str, &str)> {
    let mut subtrees = Vec::new();
    for line in text.split_inclusive('\n').filter(|line| line.ends_with('\n')) {
        if let [_, _, "done", iteration, _, _, _, pairs @ ..] = &line.split(' ').collect::<Vec<_>>()[..] {
            subtrees.extend(pairs.iter().step_by(2).map(|&subtree| (*iteration, subtree)));
        }
    }
    subtrees
}

/// Kills a command once it has added a line to the checkpoint. Returns false if it has ended before that.
fn kill_after_progress(sandbox: &Sandbox, command: &mut Command) -> bool {
    let before = checkpoint(sandbox).len().max(100);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while fs::metadata(sandbox.path("kept")).map_or(0, |file| file.len()) <= before as u64 {
        if child.try_wait().unwrap().is_some() {
            return false;
        }
        std::thread::sleep(Duration::from_micros(200));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    !checkpoint(sandbox).contains(" solved ")
}

/// Kills a search up to twenty times, on changing threads and kernels. Returns the results of one whole run, and of the
/// last of those.
fn whole_and_resumed(sandbox: &Sandbox, arguments: &[&str]) -> [Value; 2] {
    let whole = sandbox.json(arguments).remove(0);
    let arguments = [arguments, &["--checkpoint=kept"]].concat();
    let mut kills = 0;
    while kills < 20 {
        let mut command = sandbox.command(&arguments);
        command.arg(format!("--threads={}", 1 + kills % 3)).env("PDBFORGE_KERNEL", ["auto", "portable"][kills % 2]);
        if !kill_after_progress(sandbox, &mut command) {
            break;
        }
        kills += 1;
        // No finished subtree is ever searched again.
        let text = checkpoint(sandbox);
        let subtrees = finished_subtrees(&text);
        assert_eq!(subtrees.len(), HashSet::<_>::from_iter(&subtrees).len(), "after {kills} kills");
    }
    assert!(kills >= 3, "the search is too short to test");
    let resumed = sandbox.json(&arguments).remove(0);
    assert_eq!((&resumed["length"], &resumed["optimal"]), (&whole["length"], &true.into()));
    assert_eq!(checkpoint(sandbox).lines().count(), 2);

    let mut again = sandbox.json(&[&arguments[..], &["--time-limit=0.000001"]].concat()).remove(0);
    again["seconds"] = resumed["seconds"].clone();
    assert_eq!(again, resumed);
    [whole, resumed]
}

#[test]
fn twenty_kills_of_a_search_of_tiles_lose_no_finished_subtree() {
    let sandbox = Sandbox::new();
    sandbox.write("board", BOARD);
    let [_, resumed] = whole_and_resumed(&sandbox, &["solve", "fifteen-5-5-5", "board"]);
    let board: Vec<u8> = BOARD.split(' ').map(|tile| tile.parse().unwrap()).collect();
    Tiles::blank_first(4, 4).replay(&board, &resumed);
}

#[test]
fn twenty_kills_of_a_search_of_permutations_lose_no_finished_subtree() {
    let sandbox = Sandbox::new();
    let puzzle = Plain::pancakes(12, 1);
    sandbox.build("p", &puzzle.spec(&[&[6, 7, 8, 9, 10, 11]]));
    let start: Vec<(u8, u8)> = [0, 4, 1, 6, 3, 5, 2, 7, 9, 11, 8, 10].map(|piece| (piece, 0)).into();
    sandbox.write("stack", puzzle.written(&start));
    let [_, resumed] = whole_and_resumed(&sandbox, &["solve", "p", "stack"]);
    assert_eq!(puzzle.after(&start, &Plain::steps(&resumed["moves"])), puzzle.goal());
}

#[test]
fn a_checkpoint_that_is_damaged_or_anothers_is_not_believed() {
    let sandbox = Sandbox::new();
    let solve = |reference: &str, board: &str, flags: &[&str]| -> Run {
        sandbox.feed(&[&["solve", reference, "--checkpoint=kept", "--json"], flags].concat(), board)
    };
    let hardest = "8 0 6 5 4 7 2 3 1";
    assert_eq!(solve("eight-4-4", hardest, &[]).ok().numbers("length"), [31]);
    assert_eq!(solve("eight-4-4", "1 2 0 3 4 5 6 7 8", &[]).ok().numbers("length"), [2]);
    assert_eq!(solve("eight-4-4", hardest, &[&format!("--goal={hardest}")]).ok().numbers("length"), [0]);
    let sound = checkpoint(&sandbox);
    assert_eq!(sound.lines().count(), 4);

    solve("fifteen-tiny", BOARD, &[]).fails(2, &["another database"]);
    solve("eight-4-4", hardest, &["--baseline=manhattan"]).fails(2, &["another database"]);
    solve(&shipped("hanoi-15"), "1", &["--baseline=infinite-peg"]).fails(2, &["sliding tiles and permutation"]);
    assert_eq!(checkpoint(&sandbox), sound);

    let header = sound.find('\n').unwrap();
    let first_solution = header + 1..header + sound[header + 1..].find('\n').unwrap();
    for at in first_solution.step_by(9) {
        let mut damaged = sound.clone().into_bytes();
        damaged[at] ^= 1;
        sandbox.write("kept", damaged);
        assert_eq!(solve("eight-4-4", hardest, &[]).fails(0, &["1 damaged line"]).numbers("length"), [31]);
    }
    for length in [0, 10, header + 20] {
        sandbox.write("kept", &sound[..length]);
        assert_eq!(solve("eight-4-4", hardest, &[]).ok().numbers("length"), [31]);
        assert_eq!(checkpoint(&sandbox).lines().count(), 2);
    }

    sandbox.write("kept", "my notes\n");
    solve("eight-4-4", hardest, &[]).fails(2, &["no checkpoint"]);
    assert_eq!(checkpoint(&sandbox), "my notes\n");
    sandbox.write("kept", &sound);
    let held = fs::File::open(sandbox.path("kept")).unwrap();
    held.lock().unwrap();
    solve("eight-4-4", hardest, &[]).fails(2, &["in use"]);
}

#[test]
fn boards_that_are_their_own_mirror_images_have_their_distances() {
    let goals: [[u8; 9]; 2] = [[0, 1, 2, 3, 4, 5, 6, 7, 8], [1, 2, 3, 4, 0, 5, 6, 7, 8]];
    // The cell that each cell goes to, in a transposition and in a half turn.
    let images = [[0, 3, 6, 1, 4, 7, 2, 5, 8], [8, 7, 6, 5, 4, 3, 2, 1, 0]];
    for goal in goals {
        let tiles = Tiles { goal: goal.to_vec(), ..Tiles::blank_first(3, 3) };
        let puzzle = pdbforge_loader::tiles::Puzzle::new(3, 3, &goal).unwrap();
        let guide = Guide::Manhattan(&puzzle);
        let keeps = |board: &[u8], image: &[usize; 9]| {
            let home_is_kept = image[tiles.home(0)] == tiles.home(0);
            home_is_kept && (0..9).all(|cell| tiles.home(board[image[cell]]) == image[tiles.home(board[cell])])
        };
        let mut mirrored = tiles.distances();
        mirrored.retain(|(board, _)| images.iter().any(|image| keeps(board, image)));
        assert!(mirrored.len() > 40);
        for (board, distance) in mirrored {
            let start = puzzle.board(&board).unwrap();
            let moves = guide.solve(&start, &Effort::new(1)).moves.unwrap();
            assert_eq!(moves.len() as u64, distance, "{}", joined(&board, " "));
        }
    }
}

#[test]
fn a_symmetric_permutation_loses_first_moves_but_not_its_first_optimal_one() {
    let sandbox = Sandbox::new();
    let plain = Plain::topspin(6);
    let partition = "[[partition]]\ngroups = [{ o0 = [1, 2, 3] }]";
    // Without colours each piece is its own look; with them, the first of its half is.
    for (spec, alike) in [(plain.spec(&[]), 1), (plain.two_colours(), 3)] {
        sandbox.build("ring", &(spec + partition));
        let database = sandbox.open("ring");
        let puzzle = database.permutation().unwrap().puzzle();
        let costs = plain.costs_of_looks(|state| state.iter().map(|&(piece, _)| (piece / alike * alike, 0)).collect());
        let mut symmetric = 0;
        for (state, &cost) in costs.iter().filter(|&(_, &cost)| cost > 0) {
            let start = puzzle.state(&Vec::from_iter(state.iter().map(|&(piece, _)| piece))).unwrap();
            let needless = needless_first_moves(puzzle, &start);
            let first = (0..plain.moves.len()).find(|&step| costs[&plain.moved(state, step)] < cost).unwrap();
            assert!(!needless.contains(&first), "{state:?}");
            symmetric += usize::from(needless.len() >= plain.moves.len() / 3);
        }
        assert!((1..costs.len() - 1).contains(&symmetric), "{symmetric} of {}", costs.len());
    }
}

#[test]
fn a_long_search_from_a_symmetric_permutation_is_optimal() {
    let swap = |at: u8| (0..at).chain([at + 1, at]).chain(at + 2..9).collect();
    let line = Plain::of_lists((0..8).map(swap));
    let sandbox = Sandbox::new();
    sandbox.write("line.toml", line.spec(&[&[0]]));
    let answer =
        &sandbox.feed(&["solve", "line.toml", "--baseline=none", "--json"], "9 8 7 6 5 4 3 2 1").ok().objects()[0];
    // Each of the 36 pairs must be swapped. The search looks for symmetries after 2^18 nodes.
    assert_eq!(answer["length"], 36);
    assert!(answer["expanded"].as_u64().unwrap() > 1 << 20, "{answer}");
}
