//! Specs: TOML files that say what to build. `docs/specs.md` lists their keys.

mod document;
mod encoding;
mod groups;
pub mod hanoi;
pub mod permutation;
pub mod tiles;
pub mod vertex_cover;

use std::path::Path;

use pdbforge_loader::internal::check_name;

use document::{Section, Source};
pub use encoding::Wanted;

use crate::error::{Error, Result, refuse};
use crate::input::Input;

/// A spec that has been checked: whatever it builds is admissible.
#[derive(Debug)]
pub struct Spec {
    pub name: String,
    /// What errors call it.
    pub origin: String,
    pub text: String,
    pub problem: Problem,
}

#[derive(Debug)]
pub enum Problem {
    Tiles(Box<tiles::Spec>),
    Hanoi(hanoi::Spec),
    VertexCover(vertex_cover::Spec),
    Permutation(permutation::Spec),
}

/// The name and the text of each spec in `specs/`.
pub const SHIPPED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

type Reader = fn(Section<'_>) -> Result<Problem>;

const KINDS: [(&str, Reader); 4] = [
    ("tiles", |root| tiles::read(root).map(|spec| Problem::Tiles(spec.into()))),
    ("hanoi", |root| hanoi::read(root).map(Problem::Hanoi)),
    ("vertex-cover", |root| vertex_cover::read(root).map(Problem::VertexCover)),
    ("permutation", |root| permutation::read(root).map(Problem::Permutation)),
];

impl Spec {
    /// The shipped spec with this name.
    pub fn shipped(name: &str) -> Result<Self> {
        let Some((name, text)) = SHIPPED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
            let nearest = document::nearest(name, SHIPPED.iter().map(|&(name, _)| name));
            refuse!("{name} is neither a file nor a shipped spec; did you mean {nearest}? `pdbforge specs` lists them");
        };
        Self::parse(name, (*name).to_owned(), (*text).to_owned())
    }

    /// Reads a file or, given a bare name that is no file's, the shipped spec.
    pub fn load(path: &Path) -> Result<Self> {
        if let Some(name) = path.to_str().filter(|name| !name.contains(['.', '/', '\\']) && !path.is_file()) {
            return Self::shipped(name);
        }
        let origin = path.display().to_string();
        let bytes = Input::new(Some(path)).read(1 << 20, "a spec may be at most 1 MiB long")?;
        let unusable = |cause: &dyn std::fmt::Display| Error::BadInput(format!("{origin}: {cause}"));
        let name = path.file_stem().and_then(|stem| stem.to_str()).ok_or_else(|| unusable(&"its name is not UTF-8"))?;
        check_name(name).map_err(|cause| unusable(&format!("{cause}; rename the file")))?;
        let text = pdbforge_solve::decode_text(&bytes).map_err(|cause| unusable(&cause))?;
        Self::parse(name, origin, text)
    }

    pub fn parse(name: &str, origin: String, text: String) -> Result<Self> {
        let source = Source { origin: &origin, text: &text };
        let document = source.parse()?;
        let root = Section::root(source, &document);
        root.get("description").map(|description| description.text()).transpose()?;
        let read = root.require("problem")?.section()?.require("kind")?.choice(&KINDS)?;
        let problem = read(root)?;
        drop(document);
        Ok(Self { name: name.to_owned(), origin, text, problem })
    }
}

/// The `description` in a spec's text, if it has one.
pub fn description(text: &str) -> Option<String> {
    let source = Source { origin: "", text };
    Some(Section::root(source, &source.parse().ok()?).get("description")?.as_text()?.to_owned())
}
