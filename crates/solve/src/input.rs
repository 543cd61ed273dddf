//! What all readers of instances share.

use std::fmt;

/// One problem of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance<State> {
    /// The line where it starts, from 1.
    pub line: usize,
    /// The number or name that the file gives it.
    pub label: Option<String>,
    /// What is to be solved.
    pub state: State,
}

/// Why a place in a file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl ReadError {
    pub(crate) fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for ReadError {}

/// The text of a file as people save it, with `\n` for every line end.
///
/// It may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is read as
/// Windows-1252, which agrees with every other code page on digits and plain letters.
///
/// ```
/// assert_eq!(pdbforge_solve::decode_text(b"\xff\xfe1\0\r\0\n\0")?, "1\n");
/// # Ok::<(), pdbforge_solve::ReadError>(())
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String, ReadError> {
    let zeros = |first: usize| bytes.iter().take(4096).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly_zeros = |first| 4 * zeros(first) > bytes.len().min(4096) && zeros(first) > 4 * zeros(1 - first);
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        bytes.as_chunks().0.iter().map(|&bytes| char::from_u32(unit(bytes)).unwrap_or('\0')).collect::<String>().into()
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        _ if encoding_rs::Encoding::for_bom(bytes).is_some() => encoding_rs::UTF_8.decode(bytes).0,
        _ if mostly_zeros(1) => encoding_rs::UTF_16LE.decode(bytes).0,
        _ if mostly_zeros(0) => encoding_rs::UTF_16BE.decode(bytes).0,
        _ => str::from_utf8(bytes).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(bytes).0, Into::into),
    };
    let mut text = text.trim_end_matches('\u{1a}').to_owned();
    // Files that were joined have a byte-order mark at each seam.
    for (found, wanted) in [("\u{feff}", ""), ("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\u{a0}", " ")] {
        if text.contains(found) {
            text = text.replace(found, wanted);
        }
    }
    match text.find('\0') {
        Some(at) => Err(ReadError::new(text[..at].matches('\n').count() + 1, "this is not text: it holds a zero byte")),
        None => Ok(text),
    }
}

/// The lines that hold more than a comment, without it, and their numbers.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(|line| {
        let comment = ["#", "//", "%"].iter().filter_map(|start| line.find(start)).min();
        &line[..comment.unwrap_or(line.len())]
    });
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let (clean, windows) = ("café 1 2\n3 4\n", "café 1 2\r\n3 4\r\n");
        let marked = format!("\u{feff}{windows}");
        let files: [Vec<u8>; 9] = [
            marked.clone().into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            windows.chars().map(|c| c as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for file in files {
            assert_eq!(decode_text(&file).unwrap(), clean, "{file:?}");
        }
        assert_eq!(decode_text(b"some text\nand then\0 not").unwrap_err().line, 2);
    }
}
