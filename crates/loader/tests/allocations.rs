//! A permutation tracker allocates nothing once it has been as deep before. This file has one test, since the count
//! of allocations needs an allocator of its own.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use pdbforge_loader::Options;
use pdbforge_loader::permutation::Tracker;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: each call is passed on to the system's allocator as it is, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The sum of the estimates in a tree. Every other level is looked up without a prefetch.
fn walk(tracker: &mut Tracker<'_>, moves: usize, depth: u32) -> u32 {
    if depth % 2 == 1 {
        tracker.prefetch(u64::MAX);
    }
    let mut sum = 0;
    for step in 0..moves {
        sum += tracker.peek(step);
        if depth > 1 {
            tracker.advance(step);
            sum += walk(tracker, moves, depth - 1);
            tracker.undo();
        }
    }
    sum
}

#[test]
fn a_second_walk_of_a_permutation_tracker_allocates_nothing() {
    for (store, name) in [("store", "burnt-pancakes"), ("store-2", "cube-two-bit"), ("store-2", "pieces-additive")] {
        let store = format!("{}/tests/{store}", env!("CARGO_MANIFEST_DIR"));
        let database = Options::new().in_memory(true).open(store, name).unwrap();
        let heuristic = database.permutation().unwrap();
        let moves = heuristic.puzzle().moves().len();
        let mut tracker = heuristic.track(&heuristic.puzzle().goal());
        let first_sum = walk(&mut tracker, moves, 3);

        let before = ALLOCATIONS.get();
        let second_sum = walk(&mut tracker, moves, 3);
        assert_eq!(ALLOCATIONS.get(), before, "{name}");
        assert!(first_sum > 0 && second_sum == first_sum, "{name}");
    }
}
