//! Trying again, with back-off.

use std::time::Duration;

use crate::{Error, ErrorKind, Result};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// How long a transfer is borne with.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// A connection on which nothing moves for this long has stalled.
    pub timeout: Duration,
    /// Tries after the first, not counting those that get further.
    pub retries: u32,
}

impl Default for Patience {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(15), retries: 4 }
    }
}

/// Why one try failed.
#[derive(Debug)]
pub enum Failure {
    /// Another try would fail too.
    Lasting(Error),
    /// Another try may succeed, after this long if the host says so.
    Passing(Error, Option<Duration>),
    /// This try got further than any before it.
    Interrupted,
}

impl Failure {
    /// A failure at `place` that may pass.
    pub fn passing(place: &str, cause: impl std::fmt::Display) -> Self {
        Self::Passing(Error::new(ErrorKind::Remote, format!("{place}: {cause}")), None)
    }

    /// A failure at `place` that will not.
    pub fn lasting(place: &str, cause: impl std::fmt::Display) -> Self {
        Self::Lasting(Error::new(ErrorKind::Remote, format!("{place}: {cause}")))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Lasting(error)
    }
}

impl Patience {
    /// Tries `attempt` until it succeeds or patience runs out.
    pub fn insist<T>(self, mut attempt: impl FnMut() -> Result<T, Failure>) -> Result<T> {
        let mut failures = 0;
        loop {
            match attempt() {
                Ok(done) => return Ok(done),
                Err(Failure::Lasting(error)) => return Err(error),
                Err(Failure::Interrupted) => failures = 0,
                Err(Failure::Passing(error, _)) if failures == self.retries => {
                    let tries = if failures == 0 { "once".to_owned() } else { format!("{} times", failures + 1) };
                    return Err(Error::new(
                        error.kind(),
                        format!("{error} (tried {tries}); run it again to go on from here"),
                    ));
                }
                Err(Failure::Passing(_, asked)) => {
                    std::thread::sleep(
                        asked.unwrap_or_default().max(FIRST_PAUSE * (1 << failures.min(8))).min(LONGEST_PAUSE),
                    );
                    failures += 1;
                }
            }
        }
    }
}
