//! What this machine has to spare, and what its processor runs.

use pdbforge_core::Kernel;
use sysinfo::System;

use crate::error::{Result, fail};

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

/// The vector code that `PDBFORGE_KERNEL` names, or else the fastest that this processor runs.
pub fn chosen_kernel() -> Result<Kernel> {
    let name = std::env::var("PDBFORGE_KERNEL").unwrap_or_default();
    let Some(kernel) = Kernel::named(&name) else {
        let names: Vec<_> = Kernel::available().map(Kernel::name).collect();
        fail!(Unsupported, "PDBFORGE_KERNEL is {name:?}, and this processor runs {}", names.join(", "));
    };
    Ok(kernel)
}

/// What a search that stores its nodes may take, unless it is told otherwise.
pub fn memory_for_searches() -> u64 {
    free_memory() / 10 * 9
}
