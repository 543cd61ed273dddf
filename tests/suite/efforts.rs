//! The solve crate as a library: shared efforts, and states that belong to another puzzle.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Barrier;
use std::time::Duration;

use pdbforge_loader::hanoi;
use pdbforge_loader::tiles::{Direction, Puzzle};
use pdbforge_solve::{Effort, in_order, tiles};

use crate::support::Sandbox;
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;

fn squares(items: &[u32], effort: &Effort) -> Vec<u32> {
    let mut squares = Vec::new();
    let report = |_: &u32, square| {
        squares.push(square);
        Ok::<_, ()>(())
    };
    in_order(items, effort, |item| item * item, report).unwrap();
    squares
}

fn panics<T>(work: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_err()
}

#[test]
fn a_batch_is_solved_whole_while_its_effort_is_in_use() {
    let effort = Effort::new(2);
    // Each of many batches at once could find that another has just taken its thread.
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                for _ in 0..500 {
                    assert_eq!(squares(&[1, 2, 3], &effort), [1, 4, 9]);
                }
            });
        }
    });
}

#[test]
fn a_batch_that_fails_abandons_no_other_search() {
    let puzzle = Puzzle::new(4, 4, &Tiles::blank_first(4, 4).goal).unwrap();
    let board = puzzle.board(&Tiles::blank_first(4, 4).scrambled(44, &mut crate::support::rng(1))).unwrap();
    let guide = tiles::Guide::Manhattan(&puzzle);
    let effort = Effort::new(2);
    let failed = Barrier::new(2);
    let finished = Barrier::new(2);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            // The second item is still at work after the first one's report has failed.
            let started = Barrier::new(2);
            let solve = |&item: &u32| {
                started.wait();
                if item == 1 {
                    finished.wait();
                }
            };
            let fail = |_: &u32, ()| {
                failed.wait();
                Err(())
            };
            assert!(in_order(&[0, 1], &effort, solve, fail).is_err());
        });
        failed.wait();
        let outcome = guide.solve_plainly(&board, &effort);
        finished.wait();
        assert!(outcome.expanded > 1 << 12 && outcome.moves.is_some());
    });
}

#[cfg(target_os = "linux")]
#[test]
fn a_hanoi_search_starts_only_the_threads_of_its_effort() {
    // Rayon's own pool is one for each process, so this test starts another of itself.
    if std::env::var_os("COUNT_THREADS").is_none() {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        child.args(["--exact", "efforts::a_hanoi_search_starts_only_the_threads_of_its_effort"]);
        let output = child.env("COUNT_THREADS", "1").env("RAYON_NUM_THREADS", "7").output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        return assert!(output.status.success() && text.contains("1 passed"), "{text}");
    }
    let threads = || std::fs::read_dir("/proc/self/task").unwrap().count();
    let puzzle = hanoi::Puzzle::new(4, 12).unwrap();
    let start = puzzle.state(&[1; 12]).unwrap();
    for (allowed, started) in [(1, 0), (3, 3)] {
        let before = threads();
        let most = std::thread::scope(|scope| {
            let search =
                scope.spawn(|| pdbforge_solve::hanoi::Guide::InfinitePeg(&puzzle).solve(start, &Effort::new(allowed)));
            let mut most = 0;
            while !search.is_finished() {
                most = most.max(threads());
                std::thread::sleep(Duration::from_millis(1));
            }
            assert_eq!(search.join().unwrap().lower_bound, 81);
            most
        });
        assert_eq!(most - before - 1, started);
        while threads() > before {
            std::thread::yield_now();
        }
    }
}

#[test]
fn a_board_that_is_not_this_puzzles_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.build("h", &Tiles::blank_first(3, 2).spec("[[partition]]\ngroups = ['1-5']"));
    let database = sandbox.open("h");
    let heuristic = database.tiles().unwrap();
    let own = heuristic.puzzle();
    let upright = Puzzle::new(2, 3, &[0, 1, 2, 3, 4, 5]).unwrap();
    let out_of_reach = Puzzle::new(3, 2, &[0, 2, 1, 3, 4, 5]).unwrap();
    for other in [&upright, &out_of_reach] {
        let board = other.goal();
        let effort = Effort::new(1).time_limit(Some(Duration::from_secs(1)));
        assert!(panics(|| heuristic.track(board)));
        assert!(panics(|| heuristic.estimate(board)));
        assert!(panics(|| tiles::Guide::Manhattan(own).solve(board, &effort)));
    }
    assert_eq!(upright.goal().clone().slide(own, Direction::Down), None);

    let within_reach = Puzzle::new(3, 2, &[1, 0, 2, 3, 4, 5]).unwrap();
    assert_eq!(heuristic.track(within_reach.goal()).value(), 1);
}

#[test]
fn a_state_of_other_disks_or_pieces_is_refused() {
    let effort = Effort::new(1).time_limit(Some(Duration::from_secs(1)));
    let larger = hanoi::Puzzle::new(4, 4).unwrap().state(&[1; 4]).unwrap();
    let puzzle = hanoi::Puzzle::new(4, 3).unwrap();
    assert!(panics(|| pdbforge_solve::hanoi::Guide::InfinitePeg(&puzzle).solve(larger, &effort)));

    let sandbox = Sandbox::new();
    sandbox.build("plain", &Plain::pancakes(4, 1).spec(&[&[0, 1]]));
    sandbox.build("burnt", &Plain::pancakes(4, 2).spec(&[&[0, 1]]));
    let burnt = sandbox.open("burnt").permutation().unwrap().puzzle().scrambled("m0").unwrap();
    assert!(panics(|| sandbox.open("plain").permutation().unwrap().track(&burnt).value()));
}

#[test]
fn a_database_is_consistent_only_if_no_move_changes_it_by_more_than_one() {
    let sandbox = Sandbox::new();
    let mut rng = crate::support::rng(8);
    let mut answers = Vec::new();
    let puzzles = std::iter::repeat_with(|| Plain::random(&mut rng)).take(12).chain([Plain::pancakes(5, 2)]);
    for plain in puzzles {
        sandbox.build("h", &plain.spec(&[&[0, 1]]));
        let database = sandbox.open("h");
        let heuristic = database.permutation().unwrap();
        let puzzle = heuristic.puzzle();
        for state in pdbforge_solve::permutation::random_states(puzzle, 1).take(100).chain([puzzle.goal()]) {
            for step in 0..puzzle.moves().len() {
                let before = heuristic.estimate(&state);
                let after = heuristic.estimate(&puzzle.moved(&state, step));
                assert!(before <= after + 1);
                assert!(after <= before + 1 || !database.is_consistent());
            }
        }
        answers.push(database.is_consistent());
    }
    assert!(answers.contains(&false) && answers.last() == Some(&true));
}
