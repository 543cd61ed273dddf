//! The lines that a reader of the catalogue copies to get a database.

/// A database at an address, and the key that has signed it, if any.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub address: &'a str,
    pub reference: &'a str,
    pub key: Option<&'a str>,
}

impl Source<'_> {
    pub fn command(self) -> String {
        let mut command = format!("pdbforge fetch {}", shell_word(self.address));
        if let Some(key) = self.key {
            command += &format!(" --key {}", shell_word(key));
        }
        if self.reference.starts_with('-') {
            command += " --";
        }
        format!("{command} {}", shell_word(self.reference))
    }

    /// Each language, and the line that fetches and opens the database in it.
    pub fn code(self) -> [(&'static str, String); 4] {
        let address = literal(self.address);
        let reference = literal(self.reference);
        let rust = match self.key {
            Some(key) => format!("Fetch::new({address}).public_key({}).open({reference})", literal(key)),
            None => format!("fetch({address}, {reference})"),
        };
        let python_key = self.key.map_or(String::new(), |key| format!(", public_key={}", literal(key)));
        let c_key = self.key.map_or("NULL".to_owned(), literal);
        [
            ("Rust", format!("let database = pdbforge_loader::{rust}?;")),
            ("Python", format!("database = pdbforge.fetch({address}, {reference}{python_key})")),
            ("C", format!("status = pdbforge_fetch({address}, {reference}, NULL, {c_key}, 0, &database);")),
            ("JavaScript", format!("const database = await pdbforge.fetch({address}, {reference});")),
        ]
    }
}

/// A word that a shell takes as it is.
fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "@:/._-+=".contains(c));
    if plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// A string as all four languages write one.
fn literal(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', r#"\""#).replace('\n', r"\n").replace('\r', r"\r");
    format!("\"{escaped}\"")
}
