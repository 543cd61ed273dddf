//! The store's one way to share work: threads that are started for it, with no pool as a dependency.

use std::num::NonZero;
use std::thread;

use pdbforge_core::threads::Threads;

/// Up to so many threads, the caller's among them.
#[derive(Clone, Copy, Debug)]
pub struct ScopedThreads(pub usize);

impl ScopedThreads {
    pub fn one_for_each_core() -> Self {
        Self(thread::available_parallelism().map_or(1, NonZero::get))
    }
}

impl Threads for ScopedThreads {
    fn run(&self, most: usize, work: &(dyn Fn() + Sync)) {
        thread::scope(|scope| {
            for _ in 1..self.0.min(most) {
                // A thread that cannot be started leaves its share to the others.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }
}
