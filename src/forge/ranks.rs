//! What the ranks other than the leader do. The leader sends a table's recipe when it needs them,
//! and nothing when it is done.

use super::{Means, Order};
use crate::build::{Kernel, Workshop};
use crate::error::{Error, Result};
use crate::progress::Unwatched;

/// Helps with each table that the leader asks for. The specs are read only then, so that the leader
/// alone complains of a bad one.
pub fn follow(means: &Means<'_>, orders: impl Fn() -> Result<Vec<Order>>) -> Result<()> {
    let (mut recipe, mut finished) = (means.cluster.broadcast(&[]), Vec::new());
    while !recipe.is_empty() {
        let orders = orders()?;
        let Some((_, job)) = super::jobs(&orders).into_iter().find(|(_, job)| job.recipe().key() == recipe) else {
            return Err(Error::Failed(format!("rank {} has other specs than rank 0", means.cluster.rank())));
        };
        let scratch = means.scratch_of(job);
        let workshop =
            Workshop { kernel: Kernel::choose()?, progress: &Unwatched, spill: Some((&scratch, means.cluster)) };
        job.run(&workshop, &mut |_| Ok(()))?;
        recipe = means.cluster.broadcast(&[]);
        finished.push(scratch);
        // The leader holds such a table back until the spec's others are done.
        if !job.recipe().may_overflow() || recipe.is_empty() {
            finished.drain(..).for_each(|scratch| scratch.clear());
        }
    }
    Ok(())
}
