use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Session};
use crate::error::Result;

/// Print a shell's completions, as for `source <(pdbforge completions bash)`
#[derive(clap::Args)]
pub struct Args {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "pdbforge", &mut script);
        session.console.bytes(&script)
    }
}
