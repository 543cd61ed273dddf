//! `solve --device gpu`.

use crate::support::tiles::Tiles;
use crate::support::{Run, Sandbox, joined};

/// It takes 66 moves.
const HARD: [u8; 16] = [15, 14, 0, 4, 11, 1, 6, 13, 7, 5, 8, 9, 3, 2, 10, 12];
/// It takes 57 moves.
const EASY: [u8; 16] = [14, 13, 15, 7, 11, 12, 9, 5, 6, 0, 2, 1, 4, 8, 10, 3];

fn solve(sandbox: &Sandbox, arguments: &[&str], settings: &str, input: &str) -> Run {
    let mut command = sandbox.command(&[&["solve", "--device=gpu", "--json"], arguments].concat());
    Run::of(command.env("PDBFORGE_GPU", format!("least-nodes=0,{settings}")), input.as_bytes())
}

#[test]
fn the_moves_are_those_of_the_processor_whatever_the_batch() {
    let sandbox = Sandbox::new();
    let board = joined(EASY, " ");
    let expected = sandbox.feed(&["solve", "fifteen-6-6-3", "--json"], &board).ok().objects().remove(0);
    for batch in ["batch=300", "batch=4096"] {
        let run = solve(&sandbox, &["fifteen-6-6-3"], batch, &board).fails(0, &["the GPU is "]);
        assert_eq!(run.stderr.contains("llvmpipe"), run.stderr.contains("only simulates"));
        Tiles::blank_first(4, 4).replay(&EASY, &run.objects()[0]);
        assert_eq!(run.objects()[0]["moves"], expected["moves"]);
    }
}

#[test]
fn a_time_limit_ends_it_and_the_processor_goes_on_from_its_checkpoint() {
    let sandbox = Sandbox::new();
    let board = joined(HARD, " ");
    let subtrees_kept = || std::fs::read_to_string(sandbox.path("kept")).unwrap().matches(" done ").count();
    sandbox.json(&["build", "fifteen-5-5-5"]);
    let arguments = ["fifteen-5-5-5", "--checkpoint=kept", "--time-limit=1"];
    for _ in 0..30 {
        let run = solve(&sandbox, &arguments, "batch=256", &board).fails(1, &["time limit"]);
        assert!(run.numbers("lower_bound")[0] <= 66);
        if subtrees_kept() > 0 {
            break;
        }
    }
    assert!(subtrees_kept() > 0);
    let run = sandbox.feed(&["solve", "fifteen-5-5-5", "--checkpoint=kept", "--json"], &board).fails(0, &["1 begun"]);
    Tiles::blank_first(4, 4).replay(&HARD, &run.objects()[0]);
    assert_eq!(run.numbers("length"), [66]);
}

#[test]
fn what_it_cannot_serve_is_refused_by_name() {
    let sandbox = Sandbox::new();
    let board = &joined(EASY, " ");
    sandbox.build("pairs", &Tiles::blank_first(4, 4).spec("[dynamic]\ngroup = 2"));
    solve(&sandbox, &["pairs"], "", board).fails(2, &["dynamic"]);
    solve(&sandbox, &["pocket-cube"], "", "R U").fails(2, &["only sliding tiles"]);
    solve(&sandbox, &["fifteen-5-5-5", "--fast"], "", board).fails(2, &["fast search"]);
    solve(&sandbox, &["fifteen-5-5-5", "--baseline=manhattan"], "", board).fails(2, &["baseline"]);
    solve(&sandbox, &["fifteen-5-5-5"], "adapter=99", board).fails(2, &["no adapter 99"]);
    solve(&sandbox, &["fifteen-5-5-5"], "batches=1", board).fails(2, &["PDBFORGE_GPU", "batches"]);
    let run = solve(&sandbox, &["fifteen-5-5-5"], "binding=1024", board).fails(1, &["can bind only"]);
    assert_eq!(run.text(), "");

    let mut without_driver = sandbox.command(&["solve", "fifteen-5-5-5", "--device=gpu"]);
    Run::of(without_driver.env("WGPU_BACKEND", "gl"), board.as_bytes()).fails(2, &["no GPU was found"]);
}
