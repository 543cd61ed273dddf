//! The database that is to be bettered, and the limits that follow from it.

use std::collections::HashMap;

use pdbforge_core::Table;
use pdbforge_store::{Resolver, Store};

use super::duel::Contestant;
use crate::error::{Result, fail};
use crate::kinds;
use crate::proposer::{Proposer, Start};
use crate::spec::Spec;

const USUAL_PARTITIONS: usize = 8;

pub struct Reference {
    pub title: String,
    pub contestant: Contestant,
    /// The length of its distinct tables, unpacked.
    pub bytes: u64,
    /// What a candidate's may take.
    pub most_bytes: u64,
    /// Whether it would be a candidate itself.
    pub is_within_limits: bool,
    pub proposer: Box<dyn Proposer>,
}

impl Reference {
    /// Its spec gets this `name`. Candidates may have `size` bytes, in so many `partitions`.
    pub fn open(
        store: &Store,
        reference: &str,
        name: &str,
        size: Option<u64>,
        partitions: Option<usize>,
    ) -> Result<Self> {
        let found = store.find(reference)?;
        let title = found.title();
        let manifest = store.manifest(found.id)?;
        let database = store.database(found.id)?;
        let headers: Vec<_> = database.tables().iter().map(Table::header).cloned().collect();
        let distinct: HashMap<_, _> =
            database.tables().iter().map(|own| (own.id(), own.header().table_bytes())).collect();
        let bytes: u64 = distinct.values().sum();
        // A plan may put a table at a byte more than it takes.
        let most_bytes = size.unwrap_or(bytes + distinct.len() as u64);
        let most_partitions = partitions.unwrap_or(USUAL_PARTITIONS);
        let start = Start { manifest: &manifest, headers: &headers, most_bytes, most_partitions };
        let proposer = kinds::of_manifest(&manifest)?.proposer(&start)?;

        let Some(Ok(spec)) = store.spec_of(&found)?.map(|text| Spec::parse(name, &text)) else {
            fail!(Unsupported, "the store has no spec of {title}; give the spec's path");
        };
        if spec.manifest_body() != manifest.body {
            fail!(Unsupported, "the store's spec of {title} is another database's; give the spec's path");
        }
        let is_within_limits =
            bytes <= most_bytes && partitions.is_none_or(|most| proposer.partitions_at_start() <= most);
        Ok(Self { title, contestant: Contestant { spec, database }, bytes, most_bytes, is_within_limits, proposer })
    }
}
