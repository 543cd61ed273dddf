//! `schema`: a JSON Schema of specs.

use crate::error::Result;
use crate::session::Session;

const SCHEMA: &str = include_str!("../../../docs/spec.schema.json");

/// Print a JSON Schema of specs, for editors
#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        session.console.result(|| SCHEMA.parse().expect("the schema is JSON"), || SCHEMA.trim_end().to_owned())
    }
}
