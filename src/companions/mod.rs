//! The databases that belong with another: for a goal that its tables cannot serve, and for its spec's stages.

mod recent;

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use pdbforge_core::{Database, Id, units};
use pdbforge_solve::problem::{self, FurtherTables};
use pdbforge_store::{Resolver, Store};

use crate::building::{Builder, Plan};
use crate::document::{Section, Source};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::kinds;
use crate::spec::Spec;
use recent::{OpenGoal, RecentGoals};

/// About what an open database takes whatever its size: its puzzle, its keys and its lookups.
const BYTES_OF_ANY_DATABASE: u64 = 1 << 20;

/// Builds the further tables that a [`Query`](problem::Query) needs, when it first needs them. They stay in the store,
/// as `NAME+goal-…` and `NAME+stage-N`.
///
/// Each build keeps to the builder's [memory](Builder::memory). The latest goals' databases stay open within a quarter
/// of that, and the last one whatever its size.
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
    refuses_large: bool,
    opened: Arc<Opened>,
}

#[derive(Default)]
struct Opened {
    goals: Mutex<Goals>,
    stages: Mutex<Option<Vec<Arc<Database>>>>,
}

#[derive(Default)]
struct Goals {
    /// The database of each goal so far, and the bytes that it takes when it is open.
    built: HashMap<Vec<u8>, (Id, u64)>,
    recent: RecentGoals,
}

impl<'a> Companions<'a> {
    /// Tables of so many bytes, unpacked, are large. Every shipped spec that takes minutes to build has such tables.
    pub const LARGE_BYTES: u64 = 1_000_000_000;

    /// Those of the database that `reference` names in the folder `store`. Nothing is read yet.
    pub fn new(builder: Builder<'a>, store: impl AsRef<Path>, reference: &str) -> Self {
        let store = Store::new(store);
        Self { builder, store, reference: reference.to_owned(), refuses_large: false, opened: Arc::default() }
    }

    /// Refuses to build a goal's tables, or the stages', if together they are [large](Self::LARGE_BYTES). Those that
    /// the store has are still used.
    #[must_use]
    pub fn refuse_large(self, refuses_large: bool) -> Self {
        Self { refuses_large, ..self }
    }

    /// The same, but another builder makes any that are missing. The two share those that either has opened.
    pub fn with_builder<'b>(&self, builder: Builder<'b>) -> Companions<'b> {
        Companions {
            builder,
            store: self.store.clone(),
            reference: self.reference.clone(),
            refuses_large: self.refuses_large,
            opened: self.opened.clone(),
        }
    }

    fn open_for_goal(&self, goal: &[u8], goals: &mut Goals) -> Result<Arc<Database>> {
        if let Some(database) = goals.recent.get(goal) {
            return Ok(database);
        }
        let memory = self.builder.available_memory();
        let (id, bytes) = match goals.built.get(goal) {
            Some(&built) if self.store.is_built(built.0) => built,
            _ => {
                let spec = self.spec_for_goal(goal)?;
                let plan = self.plan(std::slice::from_ref(&spec), "this goal")?;
                goals.recent.shrink_to(memory.saturating_sub(plan.databases[0].memory_bytes));
                (self.builder.build(self.store.root(), &spec)?.id, bytes_when_open(&spec))
            }
        };
        goals.built.insert(goal.to_vec(), (id, bytes));
        goals.recent.shrink_to((memory / 4).saturating_sub(bytes));
        let database = Arc::new(self.store.database(id)?);
        goals.recent.add(OpenGoal { goal: goal.to_vec(), database: database.clone(), bytes });
        Ok(database)
    }

    fn spec_for_goal(&self, goal: &[u8]) -> Result<Spec> {
        let found = self.store.find(&self.reference)?;
        let manifest = self.store.manifest(found.id)?;
        // The tables were checked when the database was opened, and only their headers are needed.
        let mut headers = Vec::new();
        for &table in &manifest.tables {
            headers.push(self.store.claimed_header(table)?);
        }
        let kind = kinds::of_manifest(&manifest)?;
        let title = found.title();
        let name = format!("{title:.40}+goal-{:.8}", blake3::hash(goal).to_hex().as_str());
        let spec = Spec::derived(name, kind.name(), kind.for_goal(&title, &manifest, &headers, goal)?);
        self.builder.note(&format!("{title}: its tables cannot serve this goal, so it takes those of {}", spec.name()));
        Ok(spec)
    }

    fn open_stages(&self) -> Result<Vec<Arc<Database>>> {
        let specs = self.specs_of_stages()?;
        if specs.is_empty() {
            return Ok(Vec::new());
        }
        self.plan(&specs, "its stages")?;
        // No stage is open while another is built.
        let mut ids = Vec::new();
        self.builder.build_all(self.store.root(), &specs, |built| ids.push(built.id))?;
        let mut stages = Vec::new();
        for id in ids {
            stages.push(Arc::new(self.store.database(id)?));
        }
        Ok(stages)
    }

    fn specs_of_stages(&self) -> Result<Vec<Spec>> {
        let found = self.store.find(&self.reference)?;
        let kind = kinds::of_manifest(&self.store.manifest(found.id)?)?;
        let Some(text) = self.store.spec_of(&found)? else { return Ok(Vec::new()) };
        let title = found.title();
        let source = Source { origin: &title, text: &text };
        let mut specs = Vec::new();
        for (number, recipe) in (1..).zip(kind.stages(&title, Section::root(source, &source.parse()?))?) {
            specs.push(Spec::derived(format!("{title:.40}+stage-{number}"), kind.name(), recipe));
        }
        Ok(specs)
    }

    /// Refuses specs that are not to be built. `purpose` completes "the tables for …".
    fn plan(&self, specs: &[Spec], purpose: &str) -> Result<Plan> {
        let mut plan = self.builder.estimate(self.store.root(), specs)?;
        if self.refuses_large && plan.refusal.is_none() && missing_bytes(&plan) >= Self::LARGE_BYTES {
            // An estimate may be too high.
            for job in specs.iter().flat_map(|spec| spec.recipe.distinct_jobs()) {
                job.measure(self.builder.available_memory())?;
            }
            plan = self.builder.estimate(self.store.root(), specs)?;
        }
        if let Some(refusal) = plan.refusal {
            return Err(refusal);
        }
        let bytes = missing_bytes(&plan);
        if self.refuses_large && bytes >= Self::LARGE_BYTES {
            fail!(
                TooLarge,
                "{}: the tables for {purpose} are not built in {}, and would take {} of disk, and perhaps minutes\n\
                 to build them, run `pdbforge solve` with --allow-large, or Python's `solve` with allow_large=True",
                self.reference,
                self.store.place(),
                units::bytes(bytes)
            );
        }
        Ok(plan)
    }
}

/// The length, unpacked, of the databases that lack a table.
fn missing_bytes(plan: &Plan) -> u64 {
    let unbuilt = plan.databases.iter().filter(|database| database.missing > 0);
    unbuilt.map(|database| database.disk_bytes).fold(0, u64::saturating_add)
}

fn bytes_when_open(spec: &Spec) -> u64 {
    let mut bytes = BYTES_OF_ANY_DATABASE;
    for job in spec.recipe.distinct_jobs() {
        bytes += job.needs().bytes + job.index_bytes();
    }
    bytes
}

impl FurtherTables for Companions<'_> {
    fn for_goal(&self, goal: &[u8]) -> Result<Arc<Database>, problem::Error> {
        let mut goals = self.opened.goals.lock().unwrap_or_else(PoisonError::into_inner);
        self.open_for_goal(goal, &mut goals).map_err(for_solver)
    }

    fn stages(&self) -> Result<Vec<Arc<Database>>, problem::Error> {
        let mut known = self.opened.stages.lock().unwrap_or_else(PoisonError::into_inner);
        match &*known {
            Some(stages) => Ok(stages.clone()),
            None => Ok(known.insert(self.open_stages().map_err(for_solver)?).clone()),
        }
    }
}

fn for_solver(error: Error) -> problem::Error {
    match error.kind() {
        ErrorKind::Spec | ErrorKind::Unsupported | ErrorKind::TooLarge => problem::Error::Refused(error.to_string()),
        _ => problem::Error::Tables(error.to_string()),
    }
}
