//! `completions`: a shell's completions.

use clap_complete::Shell;

use crate::error::Result;
use crate::session::Session;

/// Print a shell's completions, as for `source <(pdbforge completions bash)`
#[derive(clap::Args)]
pub struct Args {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub fn run(self, session: &Session<'_>, mut command: clap::Command) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "pdbforge", &mut script);
        session.console.bytes(&script)
    }
}
