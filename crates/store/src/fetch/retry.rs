//! Trying again, with back-off.

use std::time::Duration;

use pdbforge_core::{Error, ErrorKind, Result};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// How long a stalled connection is waited for, and how often a failed request is tried again.
#[derive(Clone, Copy, Debug)]
pub struct RetryPolicy {
    pub(crate) timeout: Duration,
    retries: u32,
}

impl Default for RetryPolicy {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(15), retries: Self::DEFAULT_RETRIES }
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

impl RetryPolicy {
    /// The tries after the first, by default.
    pub const DEFAULT_RETRIES: u32 = 4;

    /// A connection on which nothing moves for this long has stalled; 15 s by default.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: timeout.clamp(Duration::from_millis(1), Duration::from_secs(1 << 20)), ..self }
    }

    /// Tries after the first, not counting those that get further.
    #[must_use]
    pub fn retries(self, retries: u32) -> Self {
        Self { retries, ..self }
    }

    /// Tries `attempt` until it succeeds or the retries run out.
    pub(crate) fn run<T>(self, mut attempt: impl FnMut() -> Result<T, Failure>) -> Result<T> {
        let mut failures = 0;
        loop {
            match attempt() {
                Ok(done) => return Ok(done),
                Err(Failure::Lasting(error)) => return Err(error),
                Err(Failure::Interrupted) => failures = 0,
                Err(Failure::Passing(error, _)) if failures == self.retries => return Err(giving_up(&error, failures)),
                Err(Failure::Passing(_, asked)) => {
                    std::thread::sleep(self.back_off(failures).max(asked.unwrap_or_default()).min(LONGEST_PAUSE));
                    failures += 1;
                }
            }
        }
    }

    /// The pause after so many earlier failures. It doubles each time, from no more than the timeout.
    pub(crate) fn back_off(self, failures: u32) -> Duration {
        FIRST_PAUSE.min(self.timeout) * (1 << failures.min(8))
    }
}

fn giving_up(error: &Error, retries: u32) -> Error {
    let tries = if retries == 0 { "once".to_owned() } else { format!("{} times", u64::from(retries) + 1) };
    Error::new(error.kind(), format!("{error} (tried {tries}); run it again to go on from here"))
}
