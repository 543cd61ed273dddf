//! Specs for state spaces in PSVN.

mod groups;

use pdbforge_core::units;
use pdbforge_core::weighted::Puzzle;
use pdbforge_read::rules::{read_abstraction, read_psvn};
use pdbforge_rules::{Partition, Share};

use super::design::Vocabulary;
use super::spec::psvn_value;
use crate::building::Budget;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::files;
use crate::spec::Spec;

impl Spec {
    /// A spec for a state space in PSVN, with groups that can be built, and then all be held, in so much `memory`. Errors
    /// call the text `origin`.
    ///
    /// With `abstractions`, it has their groups instead. Each is the text of a `.abst` file, after what errors call it.
    pub fn from_psvn(
        name: &str,
        origin: &str,
        psvn: &str,
        abstractions: &[(String, String)],
        memory: u64,
    ) -> Result<Self> {
        let placed = |origin: &str, cause| Error::new(ErrorKind::Spec, format!("{origin}, {cause}"));
        let system = read_psvn(psvn).map_err(|cause| placed(origin, cause))?;
        let puzzle = Puzzle::Rules(system.clone());
        let vocabulary = Vocabulary::new(&puzzle, &system);
        let problem = format!("[problem]\nkind = \"rules\"\npsvn = {}\n\n", psvn_value(psvn));
        let spec_with = |remark: &str, partitions: &[Partition]| {
            let mut text = format!("{remark}{problem}");
            for partition in partitions {
                let designs = Vec::from_iter(partition.groups.iter().map(|group| vocabulary.design(group)));
                text += &vocabulary.partition_text(&designs, Share::Affected, false);
            }
            Self::parse(name, &format!("{}\n", text.trim_end()))
        };
        if problem.len() as u64 > files::MOST_SPEC_BYTES - (1 << 16) {
            fail!(
                TooLarge,
                "{origin} is too long for a spec of 1 MiB; write one that names it, with `file` under [problem]"
            );
        }

        if !abstractions.is_empty() {
            let mut groups = Vec::new();
            for (origin, text) in abstractions {
                groups.push(read_abstraction(text, &system).map_err(|cause| placed(origin, cause))?);
            }
            return spec_with("", &groups::partitions(&system, groups));
        }

        let remark = format!("# Its groups are chosen for {} of memory.\n", units::bytes(memory));
        let mut table_bytes = memory;
        let mut least = u64::MAX;
        while table_bytes > 0 {
            if let Some(partitions) = groups::choose(&system, table_bytes)? {
                let spec = spec_with(&remark, &partitions)?;
                least = least.min(spec.memory_to_build_and_use(memory)?);
                if least <= memory {
                    return Ok(spec);
                }
            }
            table_bytes /= 2;
        }
        if least == u64::MAX {
            fail!(TooLarge, "{origin}: no group was found whose table can be built; write the groups by hand");
        }
        fail!(TooLarge, "even the smallest groups need {} of memory", units::bytes(least))
    }

    fn memory_to_build_and_use(&self, memory: u64) -> Result<u64> {
        let budget = Budget::new(Some(memory), None);
        let mut building = 0;
        let mut using = 0_u64;
        for job in self.recipe.distinct_jobs() {
            if budget.needs(job).memory > memory {
                budget.measure_quickly(job)?;
            }
            let needs = budget.needs(job);
            building = if job.doubt().is_some() { u64::MAX - 1 } else { needs.memory.max(building) };
            using = using.saturating_add(needs.bytes);
        }
        Ok(building.max(using))
    }
}
