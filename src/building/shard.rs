//! One job's share of the tables of some specs, when several share a store.

use std::cmp::Reverse;
use std::str::FromStr;

use super::tables::NeededTable;

/// The I-th of N shares of some specs' tables. It is parsed from `I/N`.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Shard N is shard 0, so jobs may be numbered from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const USAGE: &str = "write I/N, such as 2/8, with I from 1 to N or from 0 to N - 1";
        let (index, count) = text.split_once('/').ok_or(USAGE)?;
        let index: usize = index.trim().parse().map_err(|_| USAGE)?;
        let count: usize = count.trim().parse().map_err(|_| USAGE)?;
        if !(1..=1_000_000).contains(&count) || index > count {
            return Err(USAGE);
        }
        Ok(Self { index: index % count, count })
    }
}

impl Shard {
    /// Its tables. Each, from the largest down, goes to the shard with the least so far, so the
    /// split depends on nothing but the set of tables.
    pub(super) fn share_of(self, mut tables: Vec<NeededTable<'_>>) -> Vec<NeededTable<'_>> {
        tables.sort_by_cached_key(|table| (Reverse(table.job.needs().entries), table.job.recipe().key()));
        let mut loads = vec![0_u64; self.count.min(tables.len())];
        let mut own = Vec::new();
        for table in tables {
            let lightest = (0..loads.len()).min_by_key(|&shard| loads[shard]).unwrap_or(0);
            loads[lightest] = loads[lightest].saturating_add(table.job.needs().entries.max(1));
            if lightest == self.index {
                own.push(table);
            }
        }
        own
    }
}
