//! The databases that belong with another: for a goal that its tables cannot serve, and for its spec's stages.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use pdbforge_core::Database;
use pdbforge_solve::problem::{self, FurtherTables};
use pdbforge_store::{Resolver, Store};

use crate::building::Builder;
use crate::document::{Section, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::kinds;
use crate::spec::Spec;

/// Builds the further tables that a [`Query`](problem::Query) needs, when it first needs them. They stay in the store,
/// as `NAME+goal-…` and `NAME+stage-N`.
///
/// ```
/// use pdbforge::solve::problem::{Method, Problem, Query};
/// use pdbforge::solve::{Effort, tiles::Guide};
/// use pdbforge::{Builder, Companions, Database, Spec};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let store = folder.path();
/// Builder::new().build(store, &Spec::shipped("eight-4-4")?)?;
/// let database = Database::open(store, "eight-4-4")?;
/// let guide = Guide::Database(database.tiles()?);
/// let goal = guide.read_goal("snail")?;
/// let start = guide.read_goal("1 2 3 8 4 0 7 6 5")?;
///
/// let companions = Companions::new(Builder::new(), store, "eight-4-4");
/// let query = Query::new(&start).goal(Some(&goal)).tables(&companions);
/// assert_eq!(guide.answer(&query, &Method::new(), &Effort::new(1))?.lower_bound, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Companions<'a> {
    builder: Builder<'a>,
    store: Store,
    reference: String,
    opened: Arc<Opened>,
}

#[derive(Default)]
struct Opened {
    for_goals: Mutex<HashMap<Vec<u8>, Arc<Database>>>,
    stages: Mutex<Option<Vec<Arc<Database>>>>,
}

impl<'a> Companions<'a> {
    /// Those of the database that `reference` names in the folder `store`. Nothing is read yet.
    pub fn new(builder: Builder<'a>, store: impl AsRef<Path>, reference: &str) -> Self {
        let store = Store::new(store);
        Self { builder, store, reference: reference.to_owned(), opened: Arc::default() }
    }

    /// The same, but another builder makes any that are missing. The two share those that either has opened.
    pub fn with_builder<'b>(&self, builder: Builder<'b>) -> Companions<'b> {
        Companions {
            builder,
            store: self.store.clone(),
            reference: self.reference.clone(),
            opened: self.opened.clone(),
        }
    }

    fn build_for_goal(&self, goal: &[u8]) -> Result<Arc<Database>> {
        let found = self.store.find(&self.reference)?;
        let manifest = self.store.manifest(found.id)?;
        // The tables were checked when the database was opened, and only their headers are needed.
        let mut headers = Vec::new();
        for &table in &manifest.tables {
            headers.push(self.store.claimed_header(table)?);
        }
        let kind = kinds::named(&manifest.kind)?;
        let title = found.title();
        let name = format!("{title:.40}+goal-{:.8}", blake3::hash(goal).to_hex().as_str());
        let spec = Spec::derived(name, kind.name(), kind.for_goal(&title, &manifest, &headers, goal)?);
        self.builder.note(&format!("{title}: its tables cannot serve this goal, so it takes those of {}", spec.name()));
        self.open(&spec)
    }

    fn build_stages(&self) -> Result<Vec<Arc<Database>>> {
        let found = self.store.find(&self.reference)?;
        let kind = kinds::named(&self.store.manifest(found.id)?.kind)?;
        let Some(text) = self.store.spec_text(found.id) else { return Ok(Vec::new()) };
        let title = found.title();
        let source = Source { origin: &title, text: &text };
        let mut stages = Vec::new();
        for (number, recipe) in (1..).zip(kind.stages(&title, Section::root(source, &source.parse()?))?) {
            stages.push(self.open(&Spec::derived(format!("{title:.40}+stage-{number}"), kind.name(), recipe))?);
        }
        Ok(stages)
    }

    fn open(&self, spec: &Spec) -> Result<Arc<Database>> {
        let built = self.builder.build(self.store.root(), spec)?;
        Ok(Arc::new(self.store.database(built.id)?))
    }
}

impl FurtherTables for Companions<'_> {
    fn for_goal(&self, goal: &[u8]) -> Result<Arc<Database>, problem::Error> {
        let mut known = self.opened.for_goals.lock().unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(goal) {
            known.insert(goal.to_vec(), self.build_for_goal(goal).map_err(for_solver)?);
        }
        Ok(known[goal].clone())
    }

    fn stages(&self) -> Result<Vec<Arc<Database>>, problem::Error> {
        let mut known = self.opened.stages.lock().unwrap_or_else(PoisonError::into_inner);
        match &*known {
            Some(stages) => Ok(stages.clone()),
            None => Ok(known.insert(self.build_stages().map_err(for_solver)?).clone()),
        }
    }
}

fn for_solver(error: Error) -> problem::Error {
    match error.kind() {
        ErrorKind::Spec | ErrorKind::Unsupported | ErrorKind::TooLarge => problem::Error::Refused(error.to_string()),
        _ => problem::Error::Tables(error.to_string()),
    }
}
