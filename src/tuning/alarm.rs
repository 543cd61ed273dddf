//! Tells each of tuning's two parts when to end: the search for candidates, and the last comparison.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::error::{Result, fail};

/// Of the time limit, so much is kept for the last comparison, but no more than a quarter.
const TIME_TO_COMPARE: Duration = Duration::from_secs(15);
/// After a request to stop, the last comparison may take so long.
const TIME_TO_COMPARE_ONCE_STOPPED: Duration = Duration::from_secs(2);
const TIME_BETWEEN_CHECKS: Duration = Duration::from_millis(20);

/// Its times count from the start of tuning.
pub struct Alarm<'a> {
    started: Instant,
    /// The user's request to stop.
    stop_flag: &'a AtomicBool,
    pub end_of_search: Option<Duration>,
    end_of_comparison: Option<Duration>,
    pub is_search_over: Arc<AtomicBool>,
    pub is_comparison_over: Arc<AtomicBool>,
}

impl<'a> Alarm<'a> {
    /// Starts the clock.
    pub fn new(time_limit: Option<Duration>, stop_flag: &'a AtomicBool) -> Self {
        Self {
            started: Instant::now(),
            stop_flag,
            end_of_search: time_limit.map(|limit| limit - TIME_TO_COMPARE.min(limit / 4)),
            end_of_comparison: time_limit,
            is_search_over: Arc::default(),
            is_comparison_over: Arc::default(),
        }
    }

    /// Does some work, and meanwhile sets each flag when it is due. `tick` is told the time now and then.
    pub fn watch<T>(&self, mut tick: impl FnMut(Duration) + Send, work: impl FnOnce() -> T) -> T {
        let (at_work, end) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let mut stopped_at = None;
                while end.recv_timeout(TIME_BETWEEN_CHECKS) == Err(RecvTimeoutError::Timeout) {
                    let now = self.started.elapsed();
                    if self.stop_flag.load(Relaxed) {
                        stopped_at.get_or_insert(now);
                    }
                    let is_past = |time: Option<Duration>| time.is_some_and(|time| now >= time);
                    if is_past(self.end_of_search) || stopped_at.is_some() {
                        self.is_search_over.store(true, Relaxed);
                    }
                    let end_of_grace = stopped_at.map(|time| time + TIME_TO_COMPARE_ONCE_STOPPED);
                    if is_past(self.end_of_comparison) || is_past(end_of_grace) {
                        self.is_comparison_over.store(true, Relaxed);
                    }
                    tick(now);
                }
            });
            let result = work();
            drop(at_work);
            result
        })
    }
}

/// Does work that cannot be told to stop, and waits for it only until the flag is set. The work then runs to its end on
/// threads of its own, and its result is dropped.
pub fn wait_unless_over<T: Send + 'static>(
    is_over: &AtomicBool,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    go_on(is_over)?;
    let threads = rayon::current_num_threads();
    let pool = match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
        Ok(pool) => pool,
        Err(cause) => fail!(Workers, "cannot start {threads} threads: {cause}"),
    };
    let (sender, results) = mpsc::channel();
    pool.spawn(move || drop(sender.send(panic::catch_unwind(AssertUnwindSafe(work)))));
    loop {
        match results.recv_timeout(TIME_BETWEEN_CHECKS) {
            Ok(Ok(result)) => return Ok(result),
            Ok(Err(cause)) => panic::resume_unwind(cause),
            Err(_) => go_on(is_over)?,
        }
    }
}

/// Ends work whose flag has been set.
pub fn go_on(is_over: &AtomicBool) -> Result<()> {
    if is_over.load(Relaxed) {
        fail!(Cancelled, "the tuning was cancelled");
    }
    Ok(())
}
