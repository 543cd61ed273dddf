//! Work that is shared among threads which the caller brings, since the core starts none.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

/// A way to run one piece of code on several threads at once.
pub trait Threads: Sync {
    /// Calls `work` on at least one thread and on up to `most`, and returns when all have returned.
    fn run(&self, most: usize, work: &(dyn Fn() + Sync));
}

/// The caller's thread alone.
#[derive(Clone, Copy, Debug)]
pub struct OneThread;

impl Threads for OneThread {
    fn run(&self, _most: usize, work: &(dyn Fn() + Sync)) {
        work();
    }
}

/// What the threads of one [`map`] share.
struct Shared<Items, Output> {
    items: Items,
    outputs: Vec<Option<Output>>,
    failure: Option<Error>,
}

/// Gives `work` every item with its number, and returns the results in order. Each thread has a
/// `State` of its own, for buffers. The first failure stops the others.
pub fn map<Item: Send, State: Default, Output: Send>(
    threads: &dyn Threads,
    items: impl ExactSizeIterator<Item = Item> + Send,
    work: impl Fn(&mut State, usize, Item) -> Result<Output> + Sync,
) -> Result<Vec<Output>> {
    let count = items.len();
    let outputs = (0..count).map(|_| None).collect();
    let shared = Mutex::new(Shared { items: items.enumerate(), outputs, failure: None });
    let next_item = || {
        let mut shared = lock(&shared);
        if shared.failure.is_some() { None } else { shared.items.next() }
    };
    threads.run(count, &|| {
        let mut state = State::default();
        while let Some((number, item)) = next_item() {
            match work(&mut state, number, item) {
                Ok(output) => lock(&shared).outputs[number] = Some(output),
                Err(error) => drop(lock(&shared).failure.get_or_insert(error)),
            }
        }
    });
    let Shared { outputs, failure, .. } = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    match failure {
        Some(error) => Err(error),
        None => Ok(outputs.into_iter().flatten().collect()),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
