//! The flags that `publish` and `fetch` share.

use std::time::Duration;

use pdbforge_store::fetch::RetryPolicy;

use crate::units;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Give up on a connection when nothing has moved for this long [default: 15s]
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    timeout: Option<Duration>,

    /// Try again this many times; a try that gets further does not count
    #[arg(long, value_name = "N", default_value_t = RetryPolicy::DEFAULT_RETRIES)]
    retries: u32,
}

impl Args {
    pub fn retry_policy(&self) -> RetryPolicy {
        let policy = RetryPolicy::default().retries(self.retries);
        match self.timeout {
            Some(timeout) => policy.timeout(timeout),
            None => policy,
        }
    }
}
