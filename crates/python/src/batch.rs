//! Work on many states, shared among threads.
//!
//! Each call has a pool of its own: Python programs fork, and a child would wait for ever on the
//! threads of a pool that it had inherited.

use std::num::NonZero;
use std::thread;

use pdbforge_loader::Error;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::errors;

/// A thread is started only for at least so many states.
const SMALLEST_SHARE: usize = 1 << 14;

/// Some rows of an array of states.
pub struct Rows<'a> {
    /// They lie end to end.
    pub states: &'a [u8],
    pub width: usize,
    /// The first one's number in the array.
    pub first: usize,
    pub results_per_row: usize,
}

/// Fills in the results of some states, or gives the first bad one's number and its fault.
type Work<'a> = dyn Fn(&[u8], &mut [u32]) -> Result<(), (usize, Error)> + Sync + 'a;

/// The results of some rows, without the GIL, as four bytes each in this machine's order. By default it uses every core.
pub fn fill<'py>(
    python: Python<'py>,
    rows: &Rows<'_>,
    threads: Option<NonZero<usize>>,
    work: &Work<'_>,
) -> PyResult<Bound<'py, PyBytes>> {
    let results = python.detach(|| results_of(rows, threads, work))?;
    Ok(PyBytes::new(python, bytemuck::cast_slice(&results)))
}

fn results_of(rows: &Rows<'_>, threads: Option<NonZero<usize>>, work: &Work<'_>) -> PyResult<Vec<u32>> {
    let count = rows.states.len() / rows.width.max(1);
    let fill_share = |first_row: usize, results: &mut [u32]| {
        let filled = work(&rows.states[first_row * rows.width..], results);
        filled.map_err(|fault| errors::of_row(rows.first + first_row, fault))
    };
    let mut results = vec![0; count * rows.results_per_row];
    // Asking the system for its count of cores takes longer than a few lookups do.
    let threads = match threads {
        Some(threads) => threads.get(),
        None if count <= SMALLEST_SHARE => 1,
        None => thread::available_parallelism().map_or(1, NonZero::get),
    };
    let share_rows = count.div_ceil(threads).max(SMALLEST_SHARE);
    let shares = count.div_ceil(share_rows);
    if shares <= 1 {
        fill_share(0, &mut results)?;
        return Ok(results);
    }

    let pool = ThreadPoolBuilder::new().num_threads(shares).build();
    let pool = pool.map_err(|cause| PyOSError::new_err(format!("cannot start threads: {cause}")))?;
    let first_failure = pool.install(|| {
        let numbered_shares = results.par_chunks_mut(share_rows * rows.results_per_row).enumerate();
        numbered_shares.find_map_first(|(number, share)| fill_share(number * share_rows, share).err())
    });
    first_failure.map_or(Ok(results), Err)
}
