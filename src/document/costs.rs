//! Refuses the parts of a spec that serve only moves that cost 1.

use super::spelling::normal;
use super::values::{Section, Value};
use crate::error::{Error, Result};

impl Value<'_> {
    /// The error for such a part. `what` names it.
    pub fn cannot_go_with_costs(self, what: &str) -> Error {
        self.error(format!("{what} cannot go with costs, a `share` or alike tiles; leave it out"))
    }
}

impl Section<'_> {
    /// Refuses a key that chooses any option but this one.
    pub fn allow_with_costs(&self, key: &str, option: &str) -> Result<()> {
        let Some(value) = self.get(key) else { return Ok(()) };
        match value.text()? {
            written if normal(written) == option => Ok(()),
            written => Err(value.cannot_go_with_costs(&format!("{key} = {written:?}"))),
        }
    }
}
