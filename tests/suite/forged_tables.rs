//! Tables whose hashes are right and whose entries are not. They may give any values, but every kernel must give the
//! same ones, and nothing may panic. The portable kernel checks the bounds of each read.

use std::fs;
use std::time::Duration;

use pdbforge_loader::{Database, Kernel, Options, permutation, tiles};
use pdbforge_solve::Effort;
use pdbforge_solve::permutation::{Guide, random_states};
use rand::Rng;

use crate::permutation_lookups::check_tracker;
use crate::support::forgery::{alter_table, payload};
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, rng};
use crate::tile_lanes::{NO_REVERSALS, TABLES};

/// Forges the first table of the database `h`, and opens the result unless it is refused. The store is then as before.
fn open_forged(sandbox: &Sandbox, change: impl FnOnce(&mut Vec<u8>)) -> Option<Database> {
    let lock = fs::read(sandbox.path("artifacts/h.lock")).unwrap();
    alter_table(sandbox, "h", 0, change);
    let database = Options::new().in_memory(true).open(sandbox.store(), "h").ok();
    sandbox.write("artifacts/h.lock", lock);
    database
}

/// Overwrites half the bytes of the first table's payload, with a given byte or else with random ones. Opening refuses
/// a table that gives the goal a cost, so it tries again until the goal's entry is spared.
fn with_forged_entries(sandbox: &Sandbox, filler: Option<u8>, rng: &mut impl Rng) -> Database {
    for _ in 0..100 {
        let forge = |table: &mut Vec<u8>| {
            for byte in payload(table) {
                if rng.random() {
                    *byte = filler.unwrap_or_else(|| rng.random());
                }
            }
        };
        if let Some(database) = open_forged(sandbox, forge) {
            return database;
        }
    }
    panic!("every forgery was refused");
}

/// The estimates of the first levels below a board on a stack, and the ranks of the first levels of a beam.
fn gathered(heuristic: &tiles::Heuristic, board: &tiles::Board, kernel: Kernel) -> (Vec<u32>, Vec<u32>) {
    let mut frontier = heuristic.frontier(kernel).unwrap();
    frontier.push(&heuristic.track(board), 1 << 20, 0b1111, 0);
    let mut estimates = Vec::new();
    for _ in 0..16 {
        estimates.extend(frontier.expand(&NO_REVERSALS).estimates);
    }
    let mut beam = heuristic.beam(board, 50, 30, kernel).unwrap();
    let mut ranks = Vec::new();
    while beam.advance() && !beam.is_solved() {
        ranks.push(beam.rank());
    }
    (estimates, ranks)
}

#[test]
fn every_kernel_gathers_the_same_from_forged_tables_of_tiles() {
    let mut rng = rng(29);
    let puzzle = Tiles::blank_first(4, 3);
    let boards = Vec::from_iter((0..100).map(|_| puzzle.scrambled(200, &mut rng)));
    for tables in TABLES {
        let sandbox = Sandbox::new();
        sandbox.build("h", &puzzle.spec(&format!("[[partition]]\ngroups = ['8-11']\n[tables]\n{tables}")));
        let sound = sandbox.open("h");
        let sound = sound.tiles().unwrap();
        let board = sound.puzzle().board(&boards[0]).unwrap();
        for filler in [None, Some(0xff), Some(0x12)] {
            let database = with_forged_entries(&sandbox, filler, &mut rng);
            let heuristic = database.tiles().unwrap();
            let portable = gathered(heuristic, &board, Kernel::Portable);
            assert_ne!(portable, gathered(sound, &board, Kernel::Portable), "no forged entry was read: {tables}");
            for kernel in Kernel::available() {
                assert_eq!(gathered(heuristic, &board, kernel), portable, "{kernel:?}: {tables}");
            }
            let mut estimates = vec![0; boards.len()];
            database.estimate_many(&boards.concat(), &mut estimates).unwrap();
            let one_by_one = Vec::from_iter(boards.iter().map(|board| database.estimate(board).unwrap()));
            // A code of all ones means "no solution" to a single lookup. Vectors take it for a cost, since no solvable
            // board has that code in a sound table. This filler makes no such code.
            if filler == Some(0x12) {
                assert_eq!(estimates, one_by_one, "{tables}");
            }
        }
    }
}

/// Walks a tracker and runs a search. A forged table may hide every solution, but may not make a wrong one.
fn exercise(heuristic: &permutation::Heuristic, rng: &mut impl Rng) {
    let puzzle = heuristic.puzzle();
    let start = random_states(puzzle, rng.random()).next().unwrap();
    check_tracker(heuristic, &start, rng, |state| heuristic.estimate(state));
    let effort = Effort::new(1).time_limit(Some(Duration::from_millis(10)));
    if let Some(steps) = Guide::Database(heuristic).solve(&start, &effort).moves {
        assert!(puzzle.is_solved(&steps.iter().fold(start, |state, &step| puzzle.moved(&state, step))));
    }
}

#[test]
fn forged_tables_of_pieces_are_refused_or_read_alike_by_every_lookup() {
    let mut rng = rng(30);
    let mut forged_headers_opened = 0;
    for tables in ["", "index = 'reachable'", "symmetry = 'auto'", "symmetry = 'auto'\nencoding = 'two-bit'"] {
        let sandbox = Sandbox::new();
        sandbox.build("h", &(Plain::pancakes(6, 2).spec(&[&[0, 1, 2, 3], &[4, 5]]) + "[tables]\n" + tables));
        for filler in [None, Some(0), Some(0xff)] {
            exercise(with_forged_entries(&sandbox, filler, &mut rng).permutation().unwrap(), &mut rng);
        }
        for _ in 0..20 {
            // The histogram, which gives a two-bit table its base, and the description follow 48 fixed bytes.
            let forge = |table: &mut Vec<u8>| {
                let length = |at: usize| usize::from(u16::from_le_bytes([table[at], table[at + 1]]));
                let histogram_end = 48 + 8 * length(40);
                let description_end = histogram_end + length(44);
                if rng.random() {
                    table[48..histogram_end].rotate_left(8 * rng.random_range(1..4));
                } else {
                    table[rng.random_range(histogram_end..description_end)] = rng.random_range(0..8);
                }
            };
            if let Some(database) = open_forged(&sandbox, forge) {
                exercise(database.permutation().unwrap(), &mut rng);
                forged_headers_opened += 1;
            }
        }
    }
    assert!(forged_headers_opened >= 10, "{forged_headers_opened}");
}
