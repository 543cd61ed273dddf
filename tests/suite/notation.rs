//! Cubers' notation: what it means, what is refused, and its limits.

use std::process::Command;

use pdbforge_loader::permutation::Puzzle;
use pdbforge_solve::permutation::read_states;

use crate::support::{Run, Sandbox, shipped};

/// The puzzle of a spec, of which only the first piece of an orbit gets a table.
pub fn puzzle_of(spec: &str, group: &str) -> Puzzle {
    let sandbox = Sandbox::new();
    let moves = spec.split("[[partition]]").next().unwrap();
    sandbox.build("p", &format!("{moves}\n[[partition]]\ngroups = [{group}]"));
    sandbox.open("p").permutation().unwrap().puzzle().clone()
}

pub fn shipped_puzzle(name: &str, group: &str) -> Puzzle {
    puzzle_of(&std::fs::read_to_string(shipped(name)).unwrap(), group)
}

pub fn cube() -> Puzzle {
    shipped_puzzle("rubik-korf", "{ corners = 'URF' }")
}

pub fn pancakes() -> Puzzle {
    shipped_puzzle("pancakes-12", "'1'")
}

/// Three moves with these names, none of whose inverses is a move.
pub fn one_way(names: [&str; 3]) -> Puzzle {
    let mut spec =
        "[problem]\nkind = 'permutation'\n[orbits.p]\npieces = 'p q r s t u v'\norientations = 3\n".to_owned();
    for (name, cycle) in names.iter().zip(["(p q+1 r)", "(r s t u)", "(p v u+2 q s)"]) {
        spec += &format!("[moves.\"{name}\"]\np = '{cycle}'\n");
    }
    puzzle_of(&spec, "'p'")
}

#[track_caller]
pub fn means(puzzle: &Puzzle, texts: &[(&str, &str)]) {
    for (text, plain) in texts {
        let states: Vec<_> = read_states(text, puzzle).into_iter().map(|read| read.map(|one| one.state)).collect();
        assert_eq!(states, [Ok(puzzle.scrambled(plain).unwrap())], "{text}");
    }
}

/// Checks each text above a sound line, where it could be mistaken for a title.
#[track_caller]
pub fn refuses(puzzle: &Puzzle, texts: &[(&str, &str)]) {
    for (text, cause) in texts {
        let read = read_states(&format!("{text}\n{}", puzzle.moves()[0]), puzzle);
        assert!(matches!(&read[..], [Err(error), Ok(_)] if error.cause.contains(cause)), "{text:.80}: {read:?}");
    }
}

#[test]
fn each_form_means_its_plain_moves() {
    means(
        &cube(),
        &[
            ("[R U: [F, D2]]", "R U F D2 F' D2 U' R'"),
            ("[R: U, F]", "R U F U' F' R'"),
            ("(R U)' (F D)2'", "U' R' D' F' D' F'"),
            ("((R)2 U)*2 (F)^-1", "R2 U R2 U F'"),
            ("RU2R'U3", "R U2 R' U'"),
            ("R- U1 F3 D2'", "R' U F' D2"),
            ("R’ U′ F´ D² L⁻¹", "R' U' F' D2 L'"),
            ("[R, U, F]", "R U F"),
            ("['R', \"U'\"]", "R U'"),
            ("7 R U (2f*)", "R U"),
            ("Scramble #3: R U", "R U"),
            ("1:02.50 R U 2025-01-05", "R U"),
        ],
    );
    means(&pancakes(), &[("f2f12f3", "f2 f12 f3"), ("[F2: (F3 F4)2]", "f2 f3 f4 f3 f4 f2")]);
    means(&one_way(["a", "b", "ab"]), &[("ab", "ab"), ("[a, b]", "a b a^8 b^3"), ("b- a2", "b^3 a a")]);
    means(&one_way(["1", "2", "12"]), &[("(1 2)^2 12'", "1 2 1 2 12^14")]);
}

#[test]
fn what_is_not_understood_is_refused_by_name() {
    refuses(
        &cube(),
        &[
            ("(R U)x2", "for a repeat"),
            ("(R U", "never closed"),
            ("R U]", "closes no bracket"),
            ("(R U]", "must be closed by `)`"),
            ("[R U, F, D]", "two parts"),
            ("[R, ]", "moves are missing"),
            ("F: R", "a label, or the first part of a conjugate"),
            ("R-U-F", "marks an inverse, or it sets moves apart"),
            ("R U 2", "no move \"2\""),
            ("R22", "no move \"R22\""),
            ("R U & F", "'&' has no meaning"),
            ("Solution: U' R'", "names a solution"),
            ("URF UFL ULB UBR DFR DLF DBL DBR", "no piece \"DBR\""),
        ],
    );
    refuses(&pancakes(), &[("f2 f23", "no move \"f23\"")]);
    refuses(&one_way(["a", "b", "ab"]), &[("aab", "as `a ab`, or as `a a b`")]);
    refuses(&one_way(["a", "a2", "b"]), &[("a3 b", "no move \"a3\"")]);
    refuses(&one_way(["1", "2", "12"]), &[("(1 2)2", "as a count, or as a move"), ("21 1", "no move \"21\"")]);

    let read = read_states("[R, U, F]\n[R, U]", &cube());
    assert!(read[1].as_ref().unwrap_err().cause.contains("as a commutator, or as a list"));
}

#[test]
fn wide_turns_slices_and_rotations_leave_the_cube_as_it_is_then_held() {
    means(
        &cube(),
        &[
            ("x U x'", "F"),
            ("y R y'", "B"),
            ("z U z'", "L"),
            ("R y", "F"),
            ("Rw U Rw'", "L F L'"),
            ("f R f'", "B U B'"),
            ("M2 U M2", "R2 L2 D R2 L2"),
            ("E' F E", "U' D R U D'"),
            ("S U S'", "F' B L F B'"),
        ],
    );
    let pocket = shipped_puzzle("pocket-cube", "'URF'");
    refuses(&pocket, &[("Rw U", "a wide turn"), ("M2 U M2", "a slice")]);
    let quarters = shipped_puzzle("rubik-quarter-turn", "{ corners = 'URF' }");
    means(&quarters, &[("R2 U2'", "R R U U")]);
}

#[test]
fn a_cube_may_be_its_facelets_or_in_reids_notation() {
    let turned = "UUFUUFUUFRRRRRRRRRFFDFFDFFDDDBDDBDDBLLLLLLLLLUBBUBBUBB";
    let mut colours = String::new();
    for face in turned.chars() {
        colours += ["white ", "red ", "green ", "yellow ", "orange ", "blue "]["URFDLB".find(face).unwrap()];
    }
    let initials: String = colours.split(' ').filter_map(|colour| colour.chars().next()).collect();
    let reid = "UF FR UB UL DF BR DB DL DR FL UR BL FDR FRU UBL ULF BRD DFL DLB BUR";
    means(&cube(), &[(turned, "R"), (&colours, "R"), (&initials, "R"), (reid, "R")]);
    refuses(
        &cube(),
        &[
            ("UUUUUUUUFURRRRRRRRFFRFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB", "a corner is twisted"),
            ("UUUUURUUURURRRRRRRFFFFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB", "an edge is flipped"),
            ("UUUUUUUUURFRRRRRRRFRFFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB", "two pieces are swapped"),
            (&turned[1..], "this has 53"),
        ],
    );
}

#[test]
fn a_scramble_may_reach_the_limits() {
    let deepest = format!("{}R{}", "(".repeat(64), ")".repeat(64));
    means(&cube(), &[(&deepest, "R"), ("(R)999999 U", "R' U")]);
    refuses(&cube(), &[(&format!("({deepest})"), "at most 64 deep"), ("(R)1000000 U", "at most 1000000 moves")]);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "it needs a cap on memory")]
fn past_a_limit_a_scramble_is_refused_under_a_cap_on_memory() {
    let sandbox = Sandbox::new();
    let length = "at most 1000000 moves";
    for (text, cause) in [
        ("((R)1000000)1000000".to_owned(), length),
        ("(R)99999999999999999999999".to_owned(), length),
        (format!("{}R{}", "[".repeat(60), ", U]".repeat(60)), length),
        ("R ".repeat(1_000_001), length),
        (format!("{}R", "(".repeat(1_000_000)), "at most 64 deep"),
        (format!("[{}R]", "R:".repeat(1_000_000)), "at most 64 deep"),
        ("R ".repeat(5_000_000), "at most 4 MiB"),
    ] {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 400000 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_pdbforge")]);
        shell.args(["lookup", &shipped("rubik-korf"), "--baseline", "none", "--threads", "1"]);
        Run::of(shell.current_dir(sandbox.path("")), text.as_bytes()).fails(2, &["line 1", cause]);
    }
}
