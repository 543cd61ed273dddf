use serde_json::json;

use super::Session;
use crate::error::Result;
use crate::spec::{self, SHIPPED, Spec};

/// List the shipped specs, which can be built by name; or print one
#[derive(clap::Args)]
pub struct Args {
    /// The spec to print
    name: Option<String>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        if let Some(name) = self.name {
            let Spec { name, text, .. } = Spec::shipped(&name)?;
            return session.console.result(|| json!({"name": name, "spec": text}), || text.trim_end().to_owned());
        }
        let row = |&(name, text): &(&str, &str)| {
            let description = spec::description(text).unwrap_or_default();
            (json!({"name": name, "description": description}), [name.to_owned(), description])
        };
        session.console.table(["name", "description"], SHIPPED.iter().map(row).collect())
    }
}
