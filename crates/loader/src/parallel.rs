//! Just enough parallelism to hash and unpack, without a thread pool as a dependency.

use std::sync::Mutex;
use std::thread;

use crate::Result;

/// Applies `work` to every item on up to `threads` threads, and returns the results in order.
/// Each thread has a `State` of its own. The first failure stops the others.
pub(crate) fn map<Item: Send, State: Default, Output: Send>(
    threads: usize,
    items: impl ExactSizeIterator<Item = Item> + Send,
    work: impl Fn(&mut State, usize, Item) -> Result<Output> + Sync,
) -> Result<Vec<Output>> {
    let helpers = threads.min(items.len()).saturating_sub(1);
    let queue = Mutex::new(Some(items.enumerate()));
    let drain = || -> Result<Vec<(usize, Output)>> {
        let lock = || queue.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let next = || lock().as_mut().and_then(Iterator::next);
        let (mut state, mut done) = (State::default(), Vec::new());
        while let Some((number, item)) = next() {
            done.push((number, work(&mut state, number, item).inspect_err(|_| *lock() = None)?));
        }
        Ok(done)
    };
    let mut done = thread::scope(|scope| -> Result<_> {
        // A helper that cannot be started leaves its share to the others.
        let helpers: Vec<_> = (0..helpers).flat_map(|_| thread::Builder::new().spawn_scoped(scope, drain)).collect();
        let mut done = drain()?;
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(done)
    })?;
    done.sort_unstable_by_key(|&(number, _)| number);
    Ok(done.into_iter().map(|(_, output)| output).collect())
}
