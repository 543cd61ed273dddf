//! The small files' text, as it arrives.

/// A text as it was before git or an editor gave it a byte-order mark or other line ends.
pub fn plain_text(bytes: &[u8]) -> Vec<u8> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.trim_start_matches('\u{feff}').replace("\r\n", "\n").into_bytes(),
        Err(_) => bytes.to_vec(),
    }
}
