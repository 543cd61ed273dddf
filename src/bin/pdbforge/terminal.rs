//! Text on its way to a terminal.

use std::io::{self, Write};

/// Prints to standard error, which may be closed.
pub fn say(message: &str) {
    let _ = io::stderr().write_all((printable(message) + "\n").as_bytes());
}

/// Keeps users' text from steering the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}
