//! Reads a file of settings as people save it.

use std::io;
use std::path::Path;

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark, with `\n` for every line end.
pub fn read_text(path: &Path) -> io::Result<String> {
    let bytes = std::fs::read(path)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
