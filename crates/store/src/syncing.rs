//! Makes what has been written survive a power cut.
//!
//! On macOS the standard library syncs with `F_FULLFSYNC`, which also empties the disk's own cache. SMB shares and some
//! other file systems refuse that request, and take a plain `fsync` instead.

use std::fs::File;
use std::io;
use std::path::Path;

/// Syncs a file's content and its metadata.
pub fn sync_file(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| after_refusal(file, error))
}

/// Syncs a file's content, and only the metadata that is needed to read it.
pub fn sync_content(file: &File) -> io::Result<()> {
    file.sync_data().or_else(|error| after_refusal(file, error))
}

/// Syncs the latest changes to a folder's names.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    match sync_file(&File::open(folder)?) {
        // Some network file systems cannot sync a folder, and have no need to.
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        result => result,
    }
}

#[cfg(target_vendor = "apple")]
#[allow(unsafe_code)]
fn after_refusal(file: &File, error: io::Error) -> io::Result<()> {
    use std::ffi::c_int;
    use std::os::fd::AsRawFd;

    /// EINVAL, ENOTTY, ENOTSUP and EOPNOTSUPP. Any other error is a failure to write, which must not be hidden.
    const REFUSALS: [c_int; 4] = [22, 25, 45, 102];

    unsafe extern "C" {
        safe fn fsync(descriptor: c_int) -> c_int;
    }

    if !error.raw_os_error().is_some_and(|code| REFUSALS.contains(&code)) {
        return Err(error);
    }
    if fsync(file.as_raw_fd()) == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

#[cfg(not(target_vendor = "apple"))]
fn after_refusal(_: &File, error: io::Error) -> io::Result<()> {
    Err(error)
}
