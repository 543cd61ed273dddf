//! Refuses a build that cannot fit before any of it is done.

use pdbforge_core::units;
use pdbforge_store::Store;
use pdbforge_store::writing::free_disk;

use super::budget::{Budget, SMALL_TABLE_BYTES};
use super::reusable::Reusable;
use super::tables::NeededTable;
use crate::error::{Result, fail};

/// Refuses if the tables that the store lacks do not fit in memory or on the disk. Returns a warning for
/// each that may not.
pub fn check_room(
    store: &Store,
    budget: &Budget<'_>,
    reusable: &mut Reusable<'_>,
    tables: &[NeededTable<'_>],
) -> Result<Vec<String>> {
    let room = free_disk(store.root());
    let mut disk = 0_u64;
    let mut warnings = Vec::new();
    for table in tables {
        if reusable.find(table.spec.name(), &table.job.recipe())?.is_some() {
            continue;
        }
        let disk_left = room - disk;
        if table.job.needs().bytes >= SMALL_TABLE_BYTES {
            // Its size decides how it is packed and whether it spills.
            budget.measure_quickly(table.job)?;
        }
        let estimate = budget.needs(table.job);
        budget.measure_if_short(table.job, estimate.memory, budget.memory)?;
        budget.measure_if_short(table.job, estimate.bytes, disk_left)?;
        let needs = budget.needs(table.job);
        let title = table.title(needs.entries);
        warnings.extend(budget.check(table.job, needs, &title)?);
        disk = disk.saturating_add(needs.bytes);
        if disk > room {
            let root = store.root().display();
            let [disk, room] = [disk, room].map(units::bytes);
            let remedy = budget.remedy(table.job, disk_left);
            fail!(
                TooLarge,
                "{title} is too large: with it the build needs up to {disk} of disk, and {root} has {room} free{remedy}"
            );
        }
    }
    Ok(warnings)
}
