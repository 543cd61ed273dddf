//! The estimates of many states, shared among threads.
//!
//! Each call has a pool of its own: Python programs fork, and a child would wait for ever on the
//! threads of a pool that it had inherited.

use std::num::NonZero;
use std::thread;

use pdbforge_loader::{Database, Error};
use rayon::prelude::*;
use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

/// A thread is started only for at least so many states.
const SMALLEST_SHARE: usize = 1 << 14;

/// Why there are no estimates.
pub enum Failure {
    /// The first bad state, and its number from 0.
    State { row: usize, error: Error },
    /// The system refused to start a thread.
    Threads(ThreadPoolBuildError),
}

/// The estimate of each of the states that lie end to end in `states`. By default it uses every core.
pub fn estimate(database: &Database, states: &[u8], threads: Option<NonZero<usize>>) -> Result<Vec<u32>, Failure> {
    let threads = match threads {
        Some(threads) => threads.get(),
        None => thread::available_parallelism().map_or(1, NonZero::get),
    };
    let state_length = database.goal().len().max(1);
    let rows = states.len() / state_length;
    let share_rows = rows.div_ceil(threads).max(SMALLEST_SHARE);
    let shares = rows.div_ceil(share_rows);

    let fill_share = |first_row: usize, estimates: &mut [u32]| {
        let filled = database.estimate_many(&states[first_row * state_length..], estimates);
        filled.map_err(|(row, error)| Failure::State { row: first_row + row, error })
    };
    let mut estimates = vec![0; rows];
    if shares <= 1 {
        fill_share(0, &mut estimates)?;
        return Ok(estimates);
    }

    let pool = ThreadPoolBuilder::new().num_threads(shares).build().map_err(Failure::Threads)?;
    let first_failure = pool.install(|| {
        let numbered_shares = estimates.par_chunks_mut(share_rows).enumerate();
        numbered_shares.find_map_first(|(number, share)| fill_share(number * share_rows, share).err())
    });
    match first_failure {
        Some(failure) => Err(failure),
        None => Ok(estimates),
    }
}
