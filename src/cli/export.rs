use std::io::{self, IsTerminal};

use super::Session;
use crate::error::{Result, refuse};
use crate::export;

/// Write one group's costs to standard output as a bare array of bytes
#[derive(clap::Args)]
pub struct Args {
    /// The database
    #[arg(value_name = "REF")]
    reference: String,

    /// Which group, in the spec's order, from 0; needed if there are several
    #[arg(long, value_name = "N")]
    table: Option<usize>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        if io::stdout().is_terminal() {
            refuse!("the export is binary; send it to a file or a pipe, as with `> table.bin`");
        }
        let database = session.open(&self.reference)?;
        let groups = database.tables().len();
        let Some(group) = self.table.or((groups == 1).then_some(0)).filter(|&group| group < groups) else {
            refuse!(
                "{} has tables 0 to {}; choose one of those with --table",
                self.reference,
                groups.saturating_sub(1)
            );
        };
        export::write(&database, group, &mut |bytes| session.console.bytes(bytes))
    }
}
