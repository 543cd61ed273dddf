//! A database's manifest: lines of text that name its tables and say how their values combine.

use std::collections::BTreeSet;

use super::hash;
use super::lines::Lines;
use super::version::{VERSION, check_version};
use crate::error::ensure_sound;
use crate::{Id, Result};

const TITLE: &str = "pdbforge-database";

/// The part of a manifest that is the same for every kind of problem, and the rest as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Manifest {
    /// The format version: the highest of its tables'.
    pub version: u32,
    /// The kind of problem, as a spec names it.
    pub kind: String,
    /// One table for each group, in the spec's order. Groups may share one.
    pub tables: Vec<Id>,
    /// The kind's own lines.
    pub body: String,
}

impl Manifest {
    /// No manifest is longer.
    pub const MAX_BYTES: u64 = 8 << 20;

    /// The text whose hash is the database's id.
    pub fn to_text(&self) -> String {
        let mut text = Lines::line(TITLE, [self.version]);
        text += &Lines::line("kind", [&self.kind]);
        for table in &self.tables {
            text += &Lines::line("table", [table]);
        }
        text + &self.body
    }

    /// The database's id.
    pub fn id(&self) -> Id {
        Id::of(self.to_text().as_bytes())
    }

    /// Reads the manifest that goes by `id`.
    pub fn parse(bytes: &[u8], id: Id) -> Result<Self> {
        let text = String::from_utf8_lossy(bytes);
        let mut lines = Lines::new(&text);
        let version = lines.one(TITLE)?;
        check_version(version, VERSION)?;
        hash::expect(Id::of(bytes), id)?;
        let kind = lines.one("kind")?;
        let mut tables = Vec::new();
        while lines.at("table") {
            tables.push(lines.one("table")?);
        }
        let manifest = Self { version, kind, tables, body: lines.rest() };
        ensure_sound!(manifest.to_text().as_bytes() == bytes, "it is not laid out as a manifest is");
        Ok(manifest)
    }

    /// The tables, each once.
    pub fn distinct_tables(&self) -> Vec<Id> {
        let mut distinct = Vec::new();
        let mut seen = BTreeSet::new();
        for &table in &self.tables {
            if seen.insert(table) {
                distinct.push(table);
            }
        }
        distinct
    }
}
