//! The loader's promises to solvers.

use std::fs;

use pdbforge_loader::tiles::{Direction, PatternTable, Puzzle};
use pdbforge_loader::{Database, ErrorKind, Options, Table};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::support::tiles::Tiles;
use crate::support::{Sandbox, rng, shipped};
use crate::tile_solving::heuristics;

const BOARD: [u8; 9] = [8, 7, 6, 0, 4, 1, 2, 5, 3];

fn eight() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    let id = sandbox.json(&["build", &shipped("eight-4-4")])[0]["id"].as_str().unwrap().to_owned();
    (sandbox, id)
}

#[test]
fn a_database_opens_by_name_or_id_mapped_or_in_memory_and_threads_share_it() {
    let (sandbox, id) = eight();
    let before = sandbox.snapshot();
    let in_memory = Options::new().in_memory(true).open(sandbox.store(), "eight-4-4").unwrap();
    assert!(before == sandbox.snapshot(), "reading into memory writes nothing");
    let expected = in_memory.estimate(&BOARD).unwrap();
    for reference in ["eight-4-4", &id, &id[..6].to_uppercase(), &format!("eight-4-4@{id:.5}")] {
        let database = sandbox.open(reference);
        assert_eq!(database.id().to_string(), id);
        std::thread::scope(|scope| {
            (0..3).for_each(|_| drop(scope.spawn(|| assert_eq!(database.estimate(&BOARD).unwrap(), expected))))
        });
    }
    for reference in ["nine", "eight-4-4@zz", "eight-4-4@", "../artifacts/eight-4-4", ""] {
        assert_eq!(Database::open(sandbox.store(), reference).unwrap_err().kind(), ErrorKind::Reference, "{reference}");
    }
}

#[test]
fn a_store_that_cannot_hold_unpacked_copies_still_opens() {
    // Permissions do not stop root, but a file in the folder's place stops everyone.
    let (sandbox, _) = eight();
    sandbox.write("artifacts/unpacked", "");
    assert_eq!(sandbox.open("eight-4-4").estimate(&[1, 0, 2, 3, 4, 5, 6, 7, 8]).unwrap(), 1);
}

#[test]
fn a_table_is_read_from_its_bytes_packed_or_not_and_checked() {
    let (sandbox, _) = eight();
    let id = sandbox.open("eight-4-4").tables()[0].id();
    let packed = fs::read(sandbox.store().join(format!("{id}.zst"))).unwrap();
    let mut plain = zstd::decode_all(&packed[..]).unwrap();
    for bytes in [packed, zstd::encode_all(&plain[..], 19).unwrap(), plain.clone()] {
        let table = PatternTable::new(Table::from_bytes(bytes, id).unwrap()).unwrap();
        assert_eq!(table.cost(table.homes(), table.blank_home()).unwrap(), Some(0));
        for (cells, blank) in
            [(&[0, 1, 2][..], 8), (&[0, 1, 2, 2], 8), (&[0, 1, 2, 9], 8), (&[0, 1, 2, 3], 3), (&[0, 1, 2, 3], 200)]
        {
            assert_eq!(table.cost(cells, blank).unwrap_err().kind(), ErrorKind::State);
        }
    }
    plain[4100] ^= 1;
    assert_eq!(Table::from_bytes(plain, id).unwrap_err().kind(), ErrorKind::Damaged);
}

#[test]
fn a_board_is_accepted_exactly_if_moves_reach_it() {
    let mut rng = rng(5);
    for (width, height) in [(2, 2), (3, 2), (2, 3), (4, 2), (2, 4), (3, 3)] {
        let tiles = Tiles::with_any_goal(width, height, &mut rng);
        let (puzzle, solvable) = (Puzzle::new(width, height, &tiles.goal).unwrap(), tiles.distances());
        let (solvable, mut board) =
            (solvable.into_iter().collect::<std::collections::HashMap<_, _>>(), tiles.goal.clone());
        for _ in 0..500 {
            board.shuffle(&mut rng);
            assert_eq!(puzzle.board(&board).is_ok(), solvable.contains_key(&board), "{board:?} {tiles:?}");
        }
    }
}

#[test]
fn a_tracker_agrees_with_the_estimate_on_any_walk() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(6));
    let whole = (Tiles::blank_last(5, 2), vec!["[[partition]]\ngroups = [\"1-9\"]".to_owned()]);
    let puzzles = [Tiles::blank_last(3, 3), Tiles::with_any_goal(2, 5, &mut rng)]
        .map(|tiles| (tiles.clone(), heuristics(&tiles)));
    for (tiles, heuristics) in puzzles.into_iter().chain([whole]) {
        for spec in heuristics {
            sandbox.build("h", &tiles.spec(&spec));
            let database = sandbox.open("h");
            let heuristic = database.tiles().unwrap();
            let mut tracker = heuristic.track(&heuristic.puzzle().board(&tiles.scrambled(99, &mut rng)).unwrap());
            let mut largest_change = 0;
            for _ in 0..4000 {
                let (direction, before) = (*Direction::ALL.choose(&mut rng).unwrap(), tracker.value());
                let mut after = tracker.board().clone();
                let expected = after.slide(heuristic.puzzle(), direction).map(|_| heuristic.estimate(&after));
                match rng.random_range(0..6) {
                    0 => tracker.undo(),
                    1 => tracker.prefetch(),
                    2 => assert_eq!(tracker.peek(direction), expected, "{spec}"),
                    _ => assert_eq!((tracker.advance(direction), tracker.board()), (expected, &after), "{spec}"),
                }
                assert_eq!(tracker.value(), database.estimate(tracker.board().tiles()).unwrap(), "{spec}");
                largest_change = largest_change.max(before.abs_diff(tracker.value()));
            }
            assert!(largest_change == 1 || !database.is_consistent(), "{spec}");
        }
    }
}

#[test]
fn a_batch_of_boards_gets_each_ones_estimate() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(7));
    for tiles in [Tiles::blank_last(3, 3), Tiles::with_any_goal(2, 5, &mut rng)] {
        let mut boards: Vec<u8> = (0..333).flat_map(|_| tiles.scrambled(99, &mut rng)).collect();
        let (cells, mut estimates) = (tiles.goal.len(), vec![u32::MAX; 333]);
        for spec in heuristics(&tiles) {
            sandbox.build("h", &tiles.spec(&spec));
            let database = sandbox.open("h");
            database.estimate_many(&boards, &mut estimates).unwrap();
            let expected: Vec<u32> = boards.chunks(cells).map(|board| database.estimate(board).unwrap()).collect();
            assert_eq!(estimates, expected, "{spec}");
        }
        boards[300 * cells] = 99;
        assert_eq!(sandbox.open("h").estimate_many(&boards, &mut estimates).unwrap_err().0, 300);
    }
}
