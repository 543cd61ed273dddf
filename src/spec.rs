//! Specs: TOML texts that say what to build. `docs/specs.md` lists their keys.

use std::fmt;
use std::path::Path;

use pdbforge_core::format::{Manifest, check_name};
use pdbforge_core::{Database, Id, Table};

use crate::document::{Section, Source, nearest, resembles};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::files;
use crate::jobs::DatabaseRecipe;
use crate::kinds;

/// The name and the text of each spec in `specs/`.
const SHIPPED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

/// A spec that has been checked: whatever it builds is admissible.
pub struct Spec {
    name: String,
    /// What errors call it.
    pub(crate) origin: String,
    text: String,
    kind: &'static str,
    pub(crate) recipe: DatabaseRecipe,
}

impl Spec {
    /// Reads the TOML text of the database `name`. A path in it is relative to the working folder.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        check_name(name).map_err(|cause| Error::new(ErrorKind::Spec, cause.to_string()))?;
        Self::read(name, name.to_owned(), text.to_owned())
    }

    /// The spec with the keys and values of any structure that serde can write as TOML.
    ///
    /// ```
    /// let disks = 5;
    /// let keys = serde_json::json!({
    ///     "problem": { "kind": "hanoi", "pegs": 4, "disks": disks },
    ///     "dynamic": { "sizes": [disks - 1, 1] },
    /// });
    /// assert_eq!(pdbforge::Spec::from_value("towers", &keys)?.kind(), "hanoi");
    /// # Ok::<(), pdbforge::Error>(())
    /// ```
    pub fn from_value(name: &str, value: &impl serde::Serialize) -> Result<Self> {
        match toml::to_string(value) {
            Ok(text) => Self::parse(name, &text),
            Err(cause) => fail!(Spec, "{name}: it cannot be written as TOML: {cause}"),
        }
    }

    /// Reads a file, whose stem names the database; or, given a bare name that is no file's, the shipped spec.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        SpecText::load(path.as_ref())?.checked()
    }

    /// The shipped spec with this name.
    pub fn shipped(name: &str) -> Result<Self> {
        SpecText::shipped(name)?.checked()
    }

    /// The name of the shipped spec that `word` may be a slip for.
    pub fn shipped_like(word: &str) -> Option<&'static str> {
        let name = nearest(word, Self::all_shipped().map(|(name, _)| name));
        resembles(word, name).then_some(name)
    }

    /// The name and the text of each shipped spec.
    pub fn all_shipped() -> impl Iterator<Item = (&'static str, &'static str)> {
        SHIPPED.iter().copied()
    }

    /// The `description` in a spec's text, if it has one. Nothing else of the text is checked.
    pub fn description_in(text: &str) -> Option<String> {
        let source = Source { origin: "", text };
        let document = source.parse().ok()?;
        let description = Section::root(source, &document).get("description")?;
        description.as_text().map(str::to_owned)
    }

    fn read(name: &str, origin: String, text: String) -> Result<Self> {
        let source = Source { origin: &origin, text: &text };
        let document = source.parse()?;
        let root = Section::root(source, &document);
        if let Some(description) = root.get("description") {
            description.text()?;
        }
        let kind = kinds::of_spec(&root)?;
        let recipe = kind.read_spec(&origin, root)?;
        let self_contained = kind.self_contained(Section::root(source, &document), &text)?;
        drop(document);
        let text = self_contained.unwrap_or(text);
        Ok(Self { name: name.to_owned(), origin, text, kind: kind.name(), recipe })
    }

    /// One that has been derived from another, and has no text.
    pub(crate) fn derived(name: String, kind: &'static str, recipe: DatabaseRecipe) -> Self {
        Self { origin: name.clone(), name, text: String::new(), kind, recipe }
    }

    /// The name of its database.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its TOML.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its kind of problem.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// The lines of its database's manifest that say what the problem is, and how the tables combine.
    pub fn manifest_body(&self) -> &str {
        &self.recipe.body
    }

    /// Its database, given the table of each job.
    pub(crate) fn database(&self, tables: &[Table]) -> Result<Database> {
        let get_table =
            |id| Ok(tables.iter().find(|table| table.id() == id).expect("the manifest names these").clone());
        Ok(Database::new(&self.manifest(tables.iter().map(Table::id).collect()), get_table)?)
    }

    /// Its database's manifest, given the table of each job.
    pub(crate) fn manifest(&self, tables: Vec<Id>) -> Manifest {
        let version = self.recipe.jobs.iter().map(|job| job.recipe().kind.version()).max().unwrap_or(1);
        Manifest { version, kind: self.kind.to_owned(), tables, body: self.recipe.body.clone() }
    }
}

/// A spec that has been found, and not yet read.
pub(crate) struct SpecText {
    name: String,
    /// What errors call it.
    pub origin: String,
    pub text: String,
}

impl SpecText {
    pub fn load(path: &Path) -> Result<Self> {
        if let Some(name) = path.to_str()
            && !name.contains(['.', '/', '\\'])
            && !path.is_file()
        {
            return Self::shipped(name);
        }
        let origin = path.display().to_string();
        let bytes = files::read(path, files::MOST_SPEC_BYTES, "a spec may be at most 1 MiB long")?;
        let Some(name) = path.file_stem().and_then(|stem| stem.to_str()) else {
            fail!(Spec, "{origin}: its name is not UTF-8");
        };
        if let Err(cause) = check_name(name) {
            fail!(Spec, "{origin}: {cause}; rename the file");
        }
        match pdbforge_solve::decode_text(&bytes) {
            Ok(text) => Ok(Self { name: name.to_owned(), origin, text }),
            Err(cause) => fail!(Spec, "{origin}: {cause}"),
        }
    }

    fn shipped(name: &str) -> Result<Self> {
        let Some((name, text)) = Spec::all_shipped().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
            let nearest = nearest(name, Spec::all_shipped().map(|(name, _)| name));
            fail!(
                Spec,
                "{name} is neither a file nor a shipped spec; did you mean {nearest}? `pdbforge specs` lists them"
            );
        };
        Ok(Self { name: name.to_owned(), origin: name.to_owned(), text: text.to_owned() })
    }

    fn checked(self) -> Result<Spec> {
        Spec::read(&self.name, self.origin, self.text)
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spec").field("name", &self.name).field("kind", &self.kind).finish_non_exhaustive()
    }
}
