//! Every temporary file's name says which process it belongs to.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use pdbforge_core::Id;

/// A process, on this machine or on another that shares the store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Owner {
    /// Stands for one boot of one machine, and one set of process ids; 0 where the system does not say.
    machine: u64,
    process: u32,
}

static THIS_MACHINE: LazyLock<u64> = LazyLock::new(|| this_machine().unwrap_or(0));

fn this_machine() -> Option<u64> {
    let hash = Id::of(&system::identity()?);
    // The hash's first eight bytes, little-endian.
    u64::from_str_radix(&format!("{hash:.16}"), 16).ok().map(u64::swap_bytes)
}

/// A word that no other process or thread comes up with. It goes last in a temporary file's name,
/// before the extension.
pub fn unique_word() -> String {
    let noise = RandomState::new().hash_one(std::time::SystemTime::now());
    format!("{:016x}-{}-{noise:016x}", *THIS_MACHINE, std::process::id())
}

impl Owner {
    /// The process that came up with `word`, if that is a [`unique_word`].
    pub fn of(word: &str) -> Option<Self> {
        let parts: Vec<&str> = word.split('-').collect();
        let [machine, process, noise] = parts[..] else { return None };
        if !is_hex(machine, 16) || !is_decimal(process) || !is_hex(noise, 16) {
            return None;
        }
        Some(Self { machine: u64::from_str_radix(machine, 16).ok()?, process: process.parse().ok()? })
    }

    /// Whether the process still runs, if this machine can tell.
    #[cfg(feature = "write")]
    pub fn is_running(self) -> Option<bool> {
        if self.machine != 0 && self.machine == *THIS_MACHINE { system::is_running(self.process) } else { None }
    }
}

/// Linux's `/proc`. Where there is none, it says nothing.
#[cfg(not(all(feature = "write", any(windows, target_os = "macos"))))]
mod system {
    use std::fs;

    pub fn identity() -> Option<Vec<u8>> {
        let boot = fs::read("/proc/sys/kernel/random/boot_id").ok()?;
        let processes = fs::read_link("/proc/self/ns/pid").ok()?;
        Some([&boot, processes.as_os_str().as_encoded_bytes()].concat())
    }

    #[cfg(feature = "write")]
    pub fn is_running(process: u32) -> Option<bool> {
        // Where other users' processes are hidden, so is the first.
        let visible = |process: u32| std::path::Path::new("/proc").join(process.to_string()).exists();
        visible(1).then(|| visible(process))
    }
}

#[cfg(all(feature = "write", any(windows, target_os = "macos")))]
mod system {
    use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

    /// Windows only reckons when it was started, to within a second, but machines that share folders have names of
    /// their own. An owner from before a restart may then seem to run, which only keeps its files for longer.
    pub fn identity() -> Option<Vec<u8>> {
        let boot = if cfg!(windows) { 0 } else { System::boot_time() };
        Some(format!("{} {} {boot}", std::env::consts::OS, System::host_name()?).into_bytes())
    }

    pub fn is_running(process: u32) -> Option<bool> {
        let mut system = System::new();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, ProcessRefreshKind::nothing());
        // A list without this process has failed, and one without the Mac's first leaves other users' out.
        let visible = |process: u32| system.process(Pid::from_u32(process)).is_some();
        (visible(std::process::id()) && (cfg!(windows) || visible(1))).then(|| visible(process))
    }
}

/// Whether a word is so many hex digits in lower case.
pub fn is_hex(word: &str, digits: usize) -> bool {
    word.len() == digits && word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}

/// Whether a word is a number as we write one.
pub fn is_decimal(word: &str) -> bool {
    word.parse::<u32>().is_ok_and(|number| number.to_string() == word)
}
