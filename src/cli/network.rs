//! The flags that `publish` and `fetch` share.

use std::time::Duration;

use pdbforge_loader::internal::fetch::Patience;

use crate::units;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Give up on a connection when nothing has moved for this long [default: 15s]
    #[arg(long, value_name = "SECONDS", value_parser = units::parse_duration)]
    timeout: Option<Duration>,

    /// Try again this many times; a try that gets further does not count
    #[arg(long, value_name = "N", default_value_t = Patience::default().retries)]
    retries: u32,
}

impl Args {
    pub fn patience(&self) -> Patience {
        let timeout = self.timeout.unwrap_or(Patience::default().timeout);
        Patience {
            timeout: timeout.clamp(Duration::from_millis(1), Duration::from_secs(1 << 20)),
            retries: self.retries,
        }
    }
}
