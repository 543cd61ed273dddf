//! What this machine has to spare.

use sysinfo::System;

/// The memory that is free or can be freed, within the process's cgroup if it has one.
pub fn free_memory() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0).unwrap_or(u64::MAX);
    // A cgroup's own figure for free memory counts the page cache as taken.
    let cgroup = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory.saturating_sub(limits.rss));
    machine.min(cgroup)
}
