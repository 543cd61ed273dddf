//! What this machine has to spare.

use sysinfo::System;

/// The memory that is free or can be freed, within the least limit of any cgroup that the process is in.
pub fn free_memory() -> u64 {
    if let Some(bytes) = pdbforge_store::free_memory() {
        return bytes;
    }
    let mut system = System::new();
    system.refresh_memory();
    match system.available_memory() {
        // The system does not say.
        0 => u64::MAX,
        bytes => bytes,
    }
}
