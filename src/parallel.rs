//! Parallel loops on the current rayon pool.
//!
//! Every chain of rayon's parallel iterators compiles its own copy of rayon's scheduler. These loops share one copy,
//! and call their work through `dyn` once for each range of items. The loop over a range stays specialised.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::prelude::*;

use crate::error::Result;

/// How many items a thread takes at a time.
#[derive(Clone, Copy)]
pub enum Grain {
    /// Ranges start large, and are halved as threads run out of work.
    Any,
    /// The same, with a least length, for items that take little time.
    AtLeast(usize),
    /// For items whose times differ widely.
    AtMost(usize),
}

/// Cuts `0..count` into ranges, and calls `work` for each range.
pub fn for_each_range(count: usize, grain: Grain, work: &(dyn Fn(Range<usize>) + Sync)) {
    if count == 0 {
        return;
    }
    let least = match grain {
        Grain::Any => 1,
        Grain::AtLeast(least) => least.max(1),
        Grain::AtMost(most) => {
            let length = most.min(count.div_ceil(2 * rayon::current_num_threads()));
            let tasks = (0..count.div_ceil(length)).into_par_iter().with_max_len(1);
            return tasks.for_each(|task| work(task * length..count.min((task + 1) * length)));
        }
    };
    let halve = |range: Range<usize>| {
        let half = range.len() / 2;
        let middle = range.start + half;
        if half < least { (range, None) } else { (range.start..middle, Some(middle..range.end)) }
    };
    rayon::iter::split(0..count, halve).for_each(work);
}

/// Like [`for_each_range`], but no further range is started after an error.
fn try_for_each_range(count: usize, grain: Grain, work: &(dyn Fn(Range<usize>) -> Result<()> + Sync)) -> Result<()> {
    let failure = OnceLock::new();
    for_each_range(count, grain, &|range| {
        if failure.get().is_none()
            && let Err(error) = work(range)
        {
            failure.get_or_init(|| error);
        }
    });
    failure.into_inner().map_or(Ok(()), Err)
}

/// Cuts `0..count` into ranges, and returns the result of `work` for each range, in order.
pub fn map_ranges<R: Send>(count: usize, grain: Grain, work: &(dyn Fn(Range<usize>) -> R + Sync)) -> Vec<R> {
    let finished = Mutex::new((Vec::new(), Vec::new()));
    for_each_range(count, grain, &|range| {
        let start = range.start;
        let result = work(range);
        let (starts, results) = &mut *lock(&finished);
        let place = starts.partition_point(|&other| other < start);
        starts.insert(place, start);
        results.insert(place, result);
    });
    std::mem::take(&mut lock(&finished).1)
}

/// The result of `work` for each number below `count`, in order.
pub fn map<R: Send>(count: usize, work: &(dyn Fn(usize) -> R + Sync)) -> Vec<R> {
    let of_ranges = map_ranges(count, Grain::Any, &|numbers| numbers.map(work).collect::<Vec<R>>());
    let mut results = Vec::with_capacity(count);
    for mut of_range in of_ranges {
        results.append(&mut of_range);
    }
    results
}

/// Hands out items, such as the chunks of a mutable slice, in batches of consecutive ones. Batches are taken under a
/// lock, so an item should be far more work than taking it is.
pub fn try_for_each_batch<T>(
    items: impl ExactSizeIterator<Item = T> + Send,
    grain: Grain,
    work: impl Fn(Vec<T>) -> Result<()> + Sync,
) -> Result<()> {
    let count = items.len();
    let items = Mutex::new(items);
    try_for_each_range(count, grain, &|range| {
        let mut batch = Vec::with_capacity(range.len());
        let mut items = lock(&items);
        while batch.len() < range.len()
            && let Some(item) = items.next()
        {
            batch.push(item);
        }
        drop(items);
        work(batch)
    })
}

/// Calls `work` for each item. After an error, no further [batch](try_for_each_batch) is started.
pub fn try_for_each<T>(
    items: impl ExactSizeIterator<Item = T> + Send,
    grain: Grain,
    work: impl Fn(T) -> Result<()> + Sync,
) -> Result<()> {
    try_for_each_batch(items, grain, |batch| {
        for item in batch {
            work(item)?;
        }
        Ok(())
    })
}

/// Like [`try_for_each`], for work that cannot fail.
pub fn for_each<T>(items: impl ExactSizeIterator<Item = T> + Send, grain: Grain, work: impl Fn(T) + Sync) {
    let outcome = try_for_each_batch(items, grain, |batch| {
        for item in batch {
            work(item);
        }
        Ok(())
    });
    debug_assert!(outcome.is_ok());
}

/// Ignores poison, since rayon passes the panic on to the loop's caller.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::{Error, ErrorKind};

    #[test]
    fn every_item_is_visited_once_and_results_keep_their_order() {
        for count in [0, 1, 7, 1000] {
            let numbers = Vec::from_iter(0..count);
            assert_eq!(map(count, &|number| number), numbers);
            for grain in [Grain::Any, Grain::AtLeast(5), Grain::AtMost(3)] {
                assert_eq!(map_ranges(count, grain, &Vec::from_iter).concat(), numbers);
                let mut sums = vec![0; count];
                for_each(sums.iter_mut().enumerate(), grain, |(number, sum)| *sum += number);
                assert_eq!(sums, numbers);
            }
        }
    }

    #[test]
    fn an_error_reaches_the_caller() {
        let work = |number| if number == 70 { Err(Error::new(ErrorKind::TooLarge, "seventy")) } else { Ok(()) };
        assert_eq!(try_for_each(0..100, Grain::Any, work).unwrap_err().to_string(), "seventy");
    }
}
