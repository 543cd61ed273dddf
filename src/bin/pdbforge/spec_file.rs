//! The new file that a spec is written to.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{OnFile, Result, refuse};

/// The path that a user's stands for, unless that is taken or has no folder.
pub fn vacant(path: PathBuf) -> Result<PathBuf> {
    let path = if path.extension().is_none() { path.with_extension("toml") } else { path };
    if path.exists() {
        refuse!("{} is there already; choose another name", path.display());
    }
    if let Some(folder) = path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        refuse!("there is no folder {}", folder.display());
    }
    Ok(path)
}

/// Writes all of it, or nothing.
pub fn write(path: &Path, text: &str) -> Result<()> {
    let mut file = File::create_new(path).on_file("write", path)?;
    file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path))).on_file("write", path)
}
