//! The tables that some specs need.

use std::collections::HashSet;

use pdbforge_core::units;

use crate::error::{Result, fail};
use crate::jobs::Job;
use crate::spec::Spec;

/// A table, and a spec that needs it.
#[derive(Clone, Copy)]
pub struct NeededTable<'a> {
    pub spec: &'a Spec,
    pub job: &'a dyn Job,
}

impl NeededTable<'_> {
    /// What errors call it.
    pub fn title(&self, entries: u64) -> String {
        format!("{}: the table of {} ({} entries)", self.spec.origin, self.job.label(), units::count(entries))
    }
}

/// The specs without those that are given twice. Two different ones cannot have one name.
pub fn distinct_specs(specs: &[Spec]) -> Result<Vec<&Spec>> {
    let mut distinct: Vec<&Spec> = Vec::new();
    for spec in specs {
        match distinct.iter().find(|other| other.name() == spec.name()) {
            None => distinct.push(spec),
            Some(other) if other.text() == spec.text() => {}
            Some(other) => {
                fail!(Spec, "{} and {} would both be named {}; rename one", other.origin, spec.origin, spec.name())
            }
        }
    }
    Ok(distinct)
}

/// Each distinct table of some specs, with the first of them to have it.
pub fn needed_tables<'a>(specs: &[&'a Spec]) -> Vec<NeededTable<'a>> {
    let mut keys = HashSet::new();
    let mut tables = Vec::new();
    for &spec in specs {
        for job in &spec.recipe.jobs {
            if keys.insert(job.recipe().key()) {
                tables.push(NeededTable { spec, job: &**job });
            }
        }
    }
    tables
}
