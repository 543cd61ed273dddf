//! What hosts and tools make of a published file on its way: they gzip it, change its line ends, or send
//! something else under its name. The first two are undone, and the last is named.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use pdbforge_core::{Error, ErrorKind};

use super::retry::Failure;
use super::source::{Answer, Body};

/// How much of a file tells what it is.
const TELLING_BYTES: u64 = 64;
/// None of a store's own files starts so.
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The file that was published as `file`, from a body that starts with its first byte.
pub fn unwrap(place: &str, file: &str, mut body: Body) -> Result<Answer<Body>, Failure> {
    let stopped = |error| Failure::passing(place, format!("the download stopped at byte 0: {error}"));
    let mut start = peek(&mut body).map_err(stopped)?;
    if start.starts_with(&GZIP_MAGIC) {
        body = Body { reader: Box::new(MultiGzDecoder::new(body.reader)), start: 0, length: None, shows_cuts: true };
        start = peek(&mut body).map_err(stopped)?;
    }
    let start = String::from_utf8_lossy(&start).trim_start_matches('\u{feff}').trim_start().to_ascii_lowercase();
    if let Some(cause) = pointer(&start) {
        return Err(Failure::lasting(place, cause));
    }
    let is_web_page = ["<!doctype html", "<html", "<head"].iter().any(|tag| start.starts_with(tag));
    if is_web_page && !file.ends_with(".html") {
        let cause = "the host sends a web page in its place, such as one for logging in or for viewing the file";
        let remedy = "use the address under which the files themselves are served";
        return Ok(Answer::Withheld(Error::new(ErrorKind::Remote, format!("{place}: {cause}; {remedy}"))));
    }
    Ok(Answer::File(body))
}

/// A body's first bytes, which are left to be read again.
fn peek(body: &mut Body) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    body.reader.by_ref().take(TELLING_BYTES).read_to_end(&mut start)?;
    let rest = std::mem::replace(&mut body.reader, Box::new(io::empty()));
    body.reader = Box::new(Cursor::new(start.clone()).chain(rest));
    Ok(start)
}

/// What is wrong with a file that starts so, if it only says where a tool keeps the real one.
fn pointer(start: &str) -> Option<&'static str> {
    if start.starts_with("version https://git-lfs") {
        return Some(
            "it is a Git LFS pointer, and not the file; in a clone run `git lfs pull`, and otherwise use an address \
             that serves what LFS holds",
        );
    }
    if start.starts_with("/annex/objects/") || start.starts_with(".git/annex/objects/") {
        return Some("it is a git-annex pointer, and not the file; in a clone run `git annex get`");
    }
    None
}
