//! Vector lanes make the nodes and the estimates that one board at a time does, with every kernel.

use pdbforge::{Builder, Spec};
use pdbforge_loader::Kernel;
use pdbforge_loader::tiles::{Board, Direction, Heuristic};

use crate::support::tiles::{Tiles, lines};
use crate::support::{Run, Sandbox, rng, shipped};

/// Any move may follow any but its opposite.
pub const NO_REVERSALS: [[u32; 4]; 1] = [[0b0111, 0b1011, 0b1101, 0b1110]];

pub const TABLES: [&str; 7] = [
    "",
    "mapping = 'sparse'\nencoding = 'byte'",
    "blank = 'region'",
    "blank = 'region'\nencoding = 'bit'",
    "blank = 'cell'\nencoding = 'word'",
    "blank = 'cell'\nencoding = 'bit'\nmapping = 'sparse'",
    "blank = 'cell'\nencoding = 'bit'\ncost = 'all'",
];

/// What lies below a root, within a bound.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tree {
    nodes: u64,
    sum_of_estimates: u64,
    goals: u64,
}

fn walk(heuristic: &Heuristic, board: &Board, last: Option<Direction>, moves_left: u32, tree: &mut Tree) {
    for direction in Direction::ALL {
        let mut child = board.clone();
        if last == Some(direction.opposite()) || child.slide(heuristic.puzzle(), direction).is_none() {
            continue;
        }
        let estimate = heuristic.estimate(&child);
        if estimate < moves_left {
            tree.nodes += 1;
            tree.sum_of_estimates += u64::from(estimate);
            tree.goals += u64::from(child == *heuristic.puzzle().goal());
            walk(heuristic, &child, Some(direction), moves_left - 1, tree);
        }
    }
}

fn in_lanes(heuristic: &Heuristic, roots: &[(Board, u32)], kernel: Kernel) -> Vec<Tree> {
    let mut frontier = heuristic.frontier(kernel).unwrap();
    for (tag, (board, bound)) in (0..).zip(roots) {
        frontier.push(&heuristic.track(board), *bound, 0b1111, tag);
    }
    let mut trees = vec![Tree::default(); roots.len()];
    while !frontier.is_empty() {
        frontier.raise_low_tags();
        let expansion = frontier.expand(&NO_REVERSALS);
        for (&tag, &estimate) in expansion.tags.iter().zip(expansion.estimates) {
            trees[tag as usize].nodes += 1;
            trees[tag as usize].sum_of_estimates += u64::from(estimate);
        }
        for &tag in expansion.solved {
            trees[tag as usize].goals += 1;
        }
    }
    trees
}

fn check(tiles: &Tiles, partitions: &[&str], tables: &str) {
    let reflect = tiles.width == tiles.height && tiles.home(0).is_multiple_of(tiles.width + 1);
    let mut text = String::new();
    for groups in partitions {
        // Tables in which all moves count do not add up.
        let groups = if tables.contains("'all'") { groups.split(", ").next().unwrap() } else { groups };
        text += &format!("[[partition]]\ngroups = [{groups}]\nreflect = {reflect}\n");
    }
    let text = tiles.spec(&format!("{text}[tables]\n{tables}"));
    let database = Builder::new().build_in_memory(&Spec::parse("lanes", &text).unwrap()).unwrap();
    let heuristic = database.tiles().unwrap();

    let mut rng = rng(17);
    let boards: Vec<Vec<u8>> = (0..601).map(|moves| tiles.scrambled(moves, &mut rng)).collect();
    let mut estimates = vec![0; boards.len()];
    database.estimate_many(&boards.concat(), &mut estimates).unwrap();
    let mut roots = Vec::new();
    let mut expected = Vec::new();
    for (board, estimate) in boards.iter().zip(estimates) {
        let board = heuristic.puzzle().board(board).unwrap();
        assert_eq!(estimate, heuristic.estimate(&board), "{text}");
        if expected.iter().map(|tree: &Tree| tree.nodes).sum::<u64>() < 4000 {
            let mut tree = Tree::default();
            let bound = estimate + 2;
            walk(heuristic, &board, None, bound, &mut tree);
            roots.push((board, bound));
            expected.push(tree);
        }
    }
    assert!(expected.iter().any(|tree| tree.goals > 0), "{text}");
    for kernel in Kernel::available() {
        assert_eq!(in_lanes(heuristic, &roots, kernel), expected, "{kernel:?}\n{text}");
    }
}

#[test]
fn every_table_of_small_boards_with_any_goal() {
    for tables in TABLES.into_iter().chain(["cost = 'all'"]) {
        check(&Tiles::blank_first(3, 3), &["'1-4', '5-8'", "'1-4', '6,7'", "'2,3,5'"], tables);
        check(&Tiles::with_any_goal(4, 3, &mut rng(1)), &["'1-5', '6-8'"], tables);
    }
}

#[test]
fn every_table_of_boards_with_over_16_32_and_36_cells() {
    for tables in TABLES {
        check(&Tiles::blank_last(5, 5), &["'1,2,6', '23,24,19,20'"], tables);
        check(&Tiles::with_any_goal(6, 6, &mut rng(2)), &["'1-3', '7,8'"], tables);
        check(&Tiles::blank_first(8, 8), &["'1,8,9', '62,63'"], tables);
    }
}

#[test]
fn groups_of_many_tiles_and_keys_of_two_words() {
    for tables in ["", "blank = 'region'\nencoding = 'bit'"] {
        for group in ["'1-6'", "'1-7'", "'2-9'", "'1-9'"] {
            check(&Tiles::blank_first(5, 2), &[group], tables);
        }
    }
}

#[test]
fn a_solution_is_the_same_with_every_kernel_on_any_threads() {
    let sandbox = Sandbox::new();
    let tiles = Tiles::blank_first(4, 4);
    let mut rng = rng(5);
    let boards: Vec<Vec<u8>> = (0..8).map(|_| tiles.scrambled(300, &mut rng)).collect();
    sandbox.json(&["build", &shipped("fifteen-5-5-5")]);
    let solve = |kernel: Kernel, threads: &str| {
        let mut command = sandbox.command(&["solve", "fifteen-5-5-5", "--json", "--threads", threads]);
        Run::of(command.env("PDBFORGE_KERNEL", kernel.name()), lines(&boards).as_bytes()).ok().objects()
    };
    let walked = solve(Kernel::Portable, "1");
    assert!(walked.iter().any(|result| result["expanded"].as_u64() > Some(30_000)));
    for kernel in Kernel::available() {
        for threads in ["1", "11"] {
            for ((board, result), walked) in boards.iter().zip(solve(kernel, threads)).zip(&walked) {
                tiles.replay(board, &result);
                assert_eq!(result["moves"], walked["moves"], "{kernel:?} on {threads}");
            }
        }
    }
}
