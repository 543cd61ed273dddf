//! A file of results that a command writes when its work is done.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{OnFile, Result, refuse};

pub struct NewFile {
    path: PathBuf,
    /// Has the text until it is whole.
    temporary: PathBuf,
}

impl NewFile {
    /// Refuses a path that is taken or cannot be written, so that no search is in vain.
    pub fn new(path: &Path) -> Result<Self> {
        if path.exists() {
            refuse!("{} is there already; choose another name", path.display());
        }
        let mut temporary = path.as_os_str().to_owned();
        temporary.push(format!(".{}.part", std::process::id()));
        fs::write(&temporary, "").and_then(|()| fs::remove_file(&temporary)).on_file("write", path)?;
        Ok(Self { path: path.to_owned(), temporary: temporary.into() })
    }

    /// Whether two paths name one file, however each names its folder.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let folder = |file: &Self| Path::new(".").join(&file.path).parent().and_then(|path| path.canonicalize().ok());
        self.path.file_name() == other.path.file_name() && folder(self) == folder(other)
    }

    /// Writes all of the text, or nothing.
    pub fn write(&self, text: &str) -> Result<()> {
        let written = fs::write(&self.temporary, text).and_then(|()| fs::rename(&self.temporary, &self.path));
        written.inspect_err(|_| drop(fs::remove_file(&self.temporary))).on_file("write", &self.path)
    }
}

impl fmt::Display for NewFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.display().fmt(f)
    }
}

/// A text as one cell of a CSV file.
pub fn csv_cell(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.to_owned() }
}
