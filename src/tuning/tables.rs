//! The tables of candidates. They are built in memory, and the latest are kept there.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use pdbforge_core::{Database, Table};

use super::notebook::Notebook;
use crate::building::Builder;
use crate::error::Result;
use crate::jobs::Job;
use crate::proposer::Tables;
use crate::spec::Spec;

pub struct TableCache<'a> {
    pub builder: Builder<'a>,
    pub notebook: Notebook,
    /// The text that a candidate follows.
    problem: String,
    most_bytes: u64,
    /// By their recipes' keys, the least recently used first.
    kept: Vec<(Vec<u8>, Table)>,
    most_kept_bytes: u64,
    sizes: HashMap<Vec<u8>, u64>,
}

impl<'a> TableCache<'a> {
    pub fn new(builder: Builder<'a>, notebook: Notebook, problem: String, most_bytes: u64) -> Self {
        let most_kept_bytes = (crate::machine::free_memory() / 4).min(4 << 30);
        Self { builder, notebook, problem, most_bytes, kept: Vec::new(), most_kept_bytes, sizes: HashMap::new() }
    }

    pub fn spec(&self, candidate: &str) -> Result<Spec> {
        Spec::parse("candidate", &format!("{}{candidate}", self.problem))
    }

    /// The length of a spec's distinct tables, unpacked.
    pub fn bytes(&mut self, spec: &Spec) -> Result<u64> {
        let mut total = 0_u64;
        for job in spec.recipe.distinct_jobs() {
            let bytes = match self.sizes.entry(job.recipe().key()) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(place) => {
                    job.measure(u64::MAX)?;
                    *place.insert(job.needs().bytes)
                }
            };
            total = total.saturating_add(bytes);
        }
        Ok(total)
    }

    /// Takes in the tables of a database that is there already.
    pub fn add(&mut self, spec: &Spec, database: &Database) {
        for (job, table) in spec.recipe.jobs.iter().zip(database.tables()) {
            if job.recipe().makes(table.header()) {
                self.kept.push((job.recipe().key(), table.clone()));
            }
        }
    }

    pub fn database(&mut self, spec: &Spec) -> Result<Database> {
        let tables: Result<Vec<Table>> = spec.recipe.jobs.iter().map(|job| self.table(&**job)).collect();
        spec.database(&tables?)
    }

    fn table(&mut self, job: &dyn Job) -> Result<Table> {
        let key = job.recipe().key();
        let table = match self.kept.iter().position(|(known, _)| *known == key) {
            Some(at) => self.kept.remove(at).1,
            None => self.builder.build_table(job)?,
        };
        while self.kept.iter().map(|(_, table)| table.header().table_bytes()).sum::<u64>() > self.most_kept_bytes {
            self.kept.remove(0);
        }
        self.kept.push((key, table.clone()));
        Ok(table)
    }

    fn eta_of_table(&mut self, job: &dyn Job, branching: f64) -> Result<f64> {
        let subject: [&[u8]; 3] = [b"eta", &job.recipe().key(), &branching.to_le_bytes()];
        if let Some(eta) = self.notebook.get(&subject) {
            return Ok(eta);
        }
        let table = self.table(job)?;
        let mut sum = 0.0;
        for &count in table.histogram().iter().rev() {
            sum = sum / branching + count as f64;
        }
        Ok(self.notebook.add(&subject, sum / table.histogram().iter().sum::<u64>() as f64))
    }
}

impl Tables for TableCache<'_> {
    fn fits(&mut self, candidate: &str) -> bool {
        self.spec(candidate).and_then(|spec| self.bytes(&spec)).is_ok_and(|bytes| bytes <= self.most_bytes)
    }

    fn eta(&mut self, candidate: &str, branching: f64) -> Result<f64> {
        let mut product = 1.0;
        for job in &self.spec(candidate)?.recipe.jobs {
            product *= self.eta_of_table(&**job, branching)?;
        }
        Ok(product)
    }
}
