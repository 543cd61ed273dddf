//! Renames and removes files that others may have open or mapped.
//!
//! Unix lets anyone do so at any time. Windows may refuse while a file is open, and does while it is mapped, though a
//! mapped file can still be renamed.

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use crate::owner::unique_word;
use crate::temporary::DRAFT;

/// A reader or a virus scanner has a small file open for far less than this in all.
const TRIES: u32 = 100;
const PAUSE: Duration = Duration::from_millis(20);

/// Windows's ERROR_SHARING_VIOLATION.
const IN_USE: i32 = 32;

/// Gives the file at `from` the name `to` in one step, and waits for any reader that is in the way.
#[cfg(feature = "write")]
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(is_refused_for_now, || fs::rename(from, to))
}

/// The same, where the file at `to` is of no use, and may be mapped.
pub fn rename_over_damaged(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        Err(error) if is_refused_for_now(&error) => remove(to).and_then(|()| fs::rename(from, to)),
        result => result,
    }
}

/// Frees a file's name. One that is mapped stays as a draft of this process, for a later collector.
pub fn remove(path: &Path) -> io::Result<()> {
    if !cfg!(windows) {
        return fs::remove_file(path);
    }
    // A file that is removed while it is open may keep its name until it is closed.
    let aside = path.with_file_name(format!("{}.{DRAFT}", unique_word()));
    patiently(is_in_use, || fs::rename(path, &aside))?;
    let _ = fs::remove_file(aside);
    Ok(())
}

/// Removes another writer's draft, so that either this or that writer's [`rename`] finds it missing.
#[cfg(feature = "write")]
pub fn remove_draft(path: &Path) -> io::Result<()> {
    #[cfg(windows)]
    {
        // Windows opens a file first and then renames or removes it, so both could succeed, and the renamed file would
        // go. A handle that shares no right to delete keeps the rename out. The writer closes its draft before it
        // renames it, and the last handle to close removes it.
        use std::os::windows::fs::OpenOptionsExt;
        const DELETE: u32 = 0x1_0000;
        const SHARE_READ_AND_WRITE: u32 = 3;
        const DELETE_ON_CLOSE: u32 = 0x400_0000;
        let mut options = fs::File::options();
        options.access_mode(DELETE).share_mode(SHARE_READ_AND_WRITE).custom_flags(DELETE_ON_CLOSE);
        match patiently(is_in_use, || options.open(path).map(drop)) {
            // A third writer has done so already.
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(()),
            result => result,
        }
    }
    #[cfg(not(windows))]
    fs::remove_file(path)
}

fn patiently(may_pass: fn(&io::Error) -> bool, attempt: impl Fn() -> io::Result<()>) -> io::Result<()> {
    for _ in 1..TRIES {
        match attempt() {
            Err(error) if may_pass(&error) => std::thread::sleep(PAUSE),
            result => return result,
        }
    }
    attempt()
}

fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows) && error.raw_os_error() == Some(IN_USE)
}

fn is_refused_for_now(error: &io::Error) -> bool {
    is_in_use(error) || (cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied)
}
