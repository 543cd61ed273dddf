//! `specs`: the shipped specs.

use pdbforge::Spec;
use serde_json::json;

use crate::error::Result;
use crate::session::Session;

/// List the shipped specs, which can be built by name; or print one
#[derive(clap::Args)]
pub struct Args {
    /// The spec to print
    name: Option<String>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        if let Some(name) = self.name {
            let spec = Spec::shipped(&name)?;
            let text = spec.text();
            return session
                .console
                .result(|| json!({"name": spec.name(), "spec": text}), || text.trim_end().to_owned());
        }
        let mut rows = Vec::new();
        for (name, text) in Spec::all_shipped() {
            let description = Spec::description_in(text).unwrap_or_default();
            rows.push((json!({"name": name, "description": description}), [name.to_owned(), description]));
        }
        session.console.table(["name", "description"], rows)
    }
}
