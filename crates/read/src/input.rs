//! What every reader takes and gives: a file's text, and instances or errors with their lines.

use std::borrow::Cow;
use std::fmt;

use crate::faults::{Fault, LineFault};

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
    /// What it is to be taken to, if `Problem::read_with_goals` has read it and
    /// that is not the problem's own goal.
    pub goal: Option<State>,
    /// How it was read, where its writer may have meant something else. Lines that were read alike have equal notes.
    pub note: Option<String>,
    /// How many stickers its file allows a solution to leave wrong. No search makes use of that.
    pub wildcards: usize,
}

impl<State> Instance<State> {
    pub(crate) fn new(line: usize, label: Option<String>, state: State) -> Self {
        Self { line, label, state, goal: None, note: None, wildcards: 0 }
    }

    pub(crate) fn add_note(&mut self, note: &str) {
        self.note = Some(match &self.note {
            Some(earlier) => format!("{earlier}; {note}"),
            None => note.to_owned(),
        });
    }
}

/// Why a place in a file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
    pub(crate) fault: Box<Fault>,
}

impl ReadError {
    pub(crate) fn new(line: usize, fault: impl Into<Fault>) -> Self {
        let fault = fault.into();
        Self { line, cause: fault.to_string(), fault: Box::new(fault) }
    }
}

/// An error's cause as a value, for a front end that has words of its own.
pub fn fault_of(error: &ReadError) -> &Fault {
    &error.fault
}

/// An error for a reader of another crate, which has its own words.
pub fn error_in_words(line: usize, cause: impl Into<String>) -> ReadError {
    ReadError::new(line, Fault::InWords(cause.into()))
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
    tidy(&decode(bytes))
}

/// The same, for a text that has been decoded.
pub fn tidy(decoded: &str) -> Result<String, ReadError> {
    let mut text = decoded.trim_end_matches('\u{1a}').to_owned();
    // Files that were joined have a byte-order mark at each seam.
    for (found, wanted) in [("\u{feff}", ""), ("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\u{a0}", " ")] {
        if text.contains(found) {
            text = text.replace(found, wanted);
        }
    }
    if let Some(at) = text.find('\0') {
        let line = text[..at].matches('\n').count() + 1;
        return Err(ReadError::new(line, LineFault::ZeroByte));
    }
    Ok(text)
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => decode_utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, ..] => decode_utf32(bytes, u32::from_be_bytes).into(),
        // `decode` follows a byte-order mark, whichever encoding it is called on.
        _ if encoding_rs::Encoding::for_bom(bytes).is_some() => encoding_rs::UTF_8.decode(bytes).0,
        _ if every_other_byte_is_zero(bytes, 1) => encoding_rs::UTF_16LE.decode(bytes).0,
        _ if every_other_byte_is_zero(bytes, 0) => encoding_rs::UTF_16BE.decode(bytes).0,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => encoding_rs::WINDOWS_1252.decode(bytes).0,
        },
    }
}

/// A unit that is no character becomes a zero, which [`decode_text`] refuses.
fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, _) = bytes.as_chunks();
    units.iter().map(|&bytes| char::from_u32(unit(bytes)).unwrap_or('\0')).collect()
}

/// Whether zeros crowd the even or the odd bytes of a file's start, as those of plain letters do in UTF-16.
fn every_other_byte_is_zero(bytes: &[u8], parity: usize) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    let mut zeros = [0, 0];
    for (at, &byte) in start.iter().enumerate() {
        if byte == 0 {
            zeros[at % 2] += 1;
        }
    }
    4 * zeros[parity] > start.len() && zeros[parity] > 4 * zeros[1 - parity]
}

/// The lines that hold more than a comment, without it, and their numbers.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(without_comment)).filter(|(_, line)| !line.trim().is_empty())
}

fn without_comment(mut line: &str) -> &str {
    for mark in ["#", "//", "%"] {
        if let Some((content, _)) = line.split_once(mark) {
            line = content;
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let clean = "café 1 2\n3 4\n";
        let windows = "café 1 2\r\n3 4\r\n";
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
