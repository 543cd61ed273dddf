//! `export`: one group's costs as a bare array.

use std::io::{self, IsTerminal};

use crate::error::{Error, Result, refuse};
use crate::session::Session;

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
        let group = match self.table {
            Some(group) if group < groups => group,
            None if groups == 1 => 0,
            _ => refuse!("{} has tables 0 to {}; choose one of those with --table", self.reference, groups - 1),
        };
        match pdbforge::export(&database, group, &mut *session.console.output()) {
            Err(error) if error.kind() == pdbforge::ErrorKind::Io(io::ErrorKind::BrokenPipe) => Err(Error::ClosedPipe),
            result => Ok(result?),
        }
    }
}
