//! One job's share of the tables of some specs, when several share a store.

use std::str::FromStr;

use super::Order;
use crate::build::Job;

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Reads `I/N`. Shard N is shard 0, so jobs may be numbered from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.trim().parse::<usize>(), count.trim().parse())) {
            Some((Ok(index), Ok(count @ 1..=1_000_000))) if index <= count => Ok(Self { index: index % count, count }),
            _ => Err("write I/N, such as 2/8, with I from 1 to N or from 0 to N - 1"),
        }
    }
}

impl Shard {
    /// Its tables. Each, from the largest down, goes to the shard with the least so far, so the
    /// split depends on nothing but the set of tables.
    pub fn jobs(self, orders: &[Order]) -> Vec<(&Order, &dyn Job)> {
        let mut jobs = super::jobs(orders);
        jobs.sort_by_cached_key(|(_, job)| (std::cmp::Reverse(job.needs().entries), job.recipe().key()));
        let mut loads = vec![0_u64; self.count.min(jobs.len())];
        jobs.retain(|(_, job)| {
            let lightest = (0..loads.len()).min_by_key(|&shard| loads[shard]).unwrap_or(0);
            loads[lightest] = loads[lightest].saturating_add(job.needs().entries.max(1));
            lightest == self.index
        });
        jobs
    }
}
