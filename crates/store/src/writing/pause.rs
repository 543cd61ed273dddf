//! Named points at which a test can hold a process, to stage a race.

use std::path::Path;
use std::time::Duration;

/// If `PDBFORGE_PAUSE` names a folder with a file called `point`, this fills that file, and waits
/// until it is removed.
pub fn pause(point: &str) {
    let Some(folder) = std::env::var_os("PDBFORGE_PAUSE") else { return };
    let path = Path::new(&folder).join(point);
    if !path.exists() {
        return;
    }
    let _ = std::fs::write(&path, "reached");
    while path.exists() {
        std::thread::sleep(Duration::from_millis(2));
    }
}
