//! Copies a published table's bytes into a draft, over as many connections as that takes.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};

use pdbforge_core::format::Packed;
use pdbforge_core::{Error, ErrorKind, Id, Progress, Result, units};

use super::remote::Remote;
use super::retry::Failure;
use super::source::Body;
use crate::draft::Draft;
use crate::files::{Blame, damaged};
use crate::object::Object;
use crate::store::Store;
use crate::writing::free_disk;

/// After this many bytes a table's header must have come, and then it limits the rest.
const HEADER_WITHIN: u64 = 1 << 20;
const BUFFER_BYTES: usize = 1 << 18;

pub struct Transfer<'a> {
    remote: &'a Remote,
    store: &'a Store,
    id: Id,
    draft: &'a Draft,
    progress: &'a dyn Progress,
    /// The most bytes that the draft has held.
    furthest: u64,
    /// The file's length, as the host last gave it.
    length: Option<u64>,
    /// Whether a fault in the draft may not be the published file's: some of its bytes came over an earlier
    /// connection, or a cut would not have shown.
    pub is_doubtful: bool,
}

/// How the bytes of one connection ended.
enum Ending {
    Whole,
    Cut { at: u64, cause: String },
}

impl<'a> Transfer<'a> {
    pub fn new(remote: &'a Remote, store: &'a Store, id: Id, draft: &'a Draft, progress: &'a dyn Progress) -> Self {
        Self { remote, store, id, draft, progress, furthest: 0, length: None, is_doubtful: false }
    }

    /// Adds what the draft lacks. Nothing but its length is checked.
    pub fn run(&mut self) -> Result<()> {
        self.remote.retry.run(|| self.attempt())
    }

    fn attempt(&mut self) -> Result<(), Failure> {
        let name = Object::Table(self.id).file_name();
        let held = self.draft.file().seek(io::SeekFrom::End(0)).at(self.draft.path())?;
        self.furthest = self.furthest.max(held);
        let mut body = self.remote.body(&name, held)?;
        if body.start > 0 && self.length.is_some_and(|length| body.length.is_some_and(|now| now != length)) {
            // The table has been packed anew, so the bytes that are here are another file's.
            body = self.remote.body(&name, 0)?;
        }
        self.length = body.length;
        if body.start == 0 {
            start_again(self.draft)?;
        }
        self.is_doubtful = body.start > 0 || !body.shows_cuts;
        match self.copy(body)? {
            Ending::Whole => Ok(()),
            Ending::Cut { at, .. } if at > self.furthest => Err(Failure::Interrupted),
            Ending::Cut { at, cause } => Err(Failure::passing(
                &self.remote.place_of(&name),
                format!("the download stopped at byte {at}: {cause}"),
            )),
        }
    }

    fn copy(&self, mut body: Body) -> Result<Ending> {
        let mut done = body.start;
        let mut limit = None;
        let mut buffer = vec![0; BUFFER_BYTES];
        self.announce(done, body.length)?;
        loop {
            if limit.is_none() && done >= HEADER_WITHIN {
                limit = Some(self.limit(body.length)?);
                if body.length.is_none() {
                    self.announce(done, limit)?;
                }
            }
            if let Some(limit) = limit.or(body.length)
                && done > limit
            {
                return Err(damaged(format!("it goes on past the {limit} bytes that it can have")));
            }
            let count = match body.reader.read(&mut buffer) {
                Ok(0) => return Ok(self.ending(done, body.length)),
                Ok(count) => count,
                Err(error) => return Ok(Ending::Cut { at: done, cause: error.to_string() }),
            };
            self.draft.file().write_all(&buffer[..count]).at(self.draft.path())?;
            done += count as u64;
            self.progress.advance(count as u64);
        }
    }

    /// Whether a connection that has closed in good order after `done` bytes brought them all.
    fn ending(&self, done: u64, length: Option<u64>) -> Ending {
        let cause = match length {
            Some(length) if done < length => "the connection closed early",
            None if self.looks_cut() => "it ends in the middle of a frame",
            _ => return Ending::Whole,
        };
        Ending::Cut { at: done, cause: cause.to_owned() }
    }

    /// Whether a file whose length the host did not give starts well but is not whole.
    fn looks_cut(&self) -> bool {
        let mut magic = [0; 4];
        let is_too_short_to_tell =
            File::open(self.draft.path()).and_then(|mut file| file.read_exact(&mut magic)).is_err();
        let is_whole = self.store.with_packed_file(self.draft.file(), self.id, |_| Ok(())).is_ok();
        (is_too_short_to_tell || Packed::starts(&magic)) && !is_whole
    }

    /// Says how long the table is, or can be, and refuses it if the rest would not fit on the disk.
    fn announce(&self, done: u64, total: Option<u64>) -> Result<()> {
        let root = self.store.root();
        let total = total.unwrap_or(0);
        let needed = total.saturating_sub(done);
        let free = free_disk(root);
        if needed > free {
            let [needed, free] = [needed, free].map(units::bytes);
            let cause = format!("table {:.12} needs {needed} of disk, and {} has {free} free", self.id, root.display());
            return Err(Error::new(ErrorKind::Io, cause));
        }
        self.progress.stage(&format!("table {:.12}", self.id), total);
        self.progress.advance(done);
        Ok(())
    }

    /// The most bytes that the table can be stored in, by the header that has come.
    fn limit(&self, length: Option<u64>) -> Result<u64> {
        let start = File::open(self.draft.path()).at(self.draft.path())?;
        let limit = Packed::most_bytes(&Packed::peek_header(BufReader::new(start))?);
        if length.is_some_and(|length| length > limit) {
            return Err(damaged(format!("it is longer than the {limit} bytes that its header allows")));
        }
        Ok(limit)
    }
}

/// Empties a draft.
pub fn start_again(draft: &Draft) -> Result<()> {
    draft.file().set_len(0).at(draft.path())?;
    draft.file().rewind().at(draft.path())
}
