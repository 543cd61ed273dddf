//! Brings a published database into a store. Nothing gets its name before its hash has been checked.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::PathBuf;

use pdbforge_core::format::Packed;
use pdbforge_core::{Error, ErrorKind, Id, Progress, Result, units};

use super::remote::Remote;
use super::retry::Failure;
use super::signature::{PublicKey, signature_name, signed_names};
use crate::draft::Draft;
use crate::files::{Blame, damaged, file_names};
use crate::object::Object;
use crate::store::Store;
use crate::temporary::{PARTIAL, Role, Temporary};
use crate::writing::{Pins, free_disk};

/// After this many bytes a table's header must have come, and then it limits the rest.
const HEADER_WITHIN: u64 = 1 << 20;

/// One published store, and the store that it is fetched into.
pub struct Download<'a> {
    remote: &'a Remote,
    store: &'a Store,
    key: Option<&'a PublicKey>,
    unpack: bool,
}

impl<'a> Download<'a> {
    /// From `remote` into `store`.
    pub fn new(remote: &'a Remote, store: &'a Store) -> Self {
        Self { remote, store, key: None, unpack: false }
    }

    /// Refuses whatever this key did not sign.
    #[must_use]
    pub fn key(self, key: Option<&'a PublicKey>) -> Self {
        Self { key, ..self }
    }

    /// Writes each table's unpacked copy while it is checked.
    #[must_use]
    pub fn unpack(self, unpack: bool) -> Self {
        Self { unpack, ..self }
    }

    /// Gets what the store lacks of a database, then gives it `name`. Counts the tables that it got.
    pub fn database(&self, name: Option<&str>, id: Id, progress: &dyn Progress) -> Result<usize> {
        let manifest = self.remote.manifest(id)?;
        self.check_signature(Object::Manifest(id), manifest.to_text().as_bytes(), name)?;
        let pins = Pins::new(self.store);
        pins.pin(id)?;
        let mut fetched = 0;
        for table in manifest.distinct_tables() {
            pins.pin(table)?;
            self.store.mend_unpacked(table)?;
            if !self.store.holds(table) {
                self.table(table, progress)?;
                fetched += 1;
            }
        }
        let file = Object::Manifest(id).file_name();
        self.store.check_headers(&manifest).map_err(|error| self.remote.blame(&file, error))?;
        self.store.put_database(&manifest, self.missing_spec(id).as_deref())?;
        if let Some(name) = name {
            self.store.set_name(name, id)?;
        }
        Ok(fetched)
    }

    /// A database's spec, if the store lacks it. It is only a note, so one that cannot be had is left out.
    fn missing_spec(&self, id: Id) -> Option<Vec<u8>> {
        let spec = Object::Spec(id);
        if self.store.path(spec).exists() {
            return None;
        }
        let text = self.remote.read(&spec.file_name(), |bytes| Ok(bytes.to_vec())).ok()??;
        self.check_signature(spec, &text, None).ok()?;
        Some(text)
    }

    fn check_signature(&self, object: Object, content: &[u8], name: Option<&str>) -> Result<()> {
        let (Some(key), file) = (self.key, object.file_name()) else { return Ok(()) };
        let signature = self.remote.read(&signature_name(&file), |bytes| Ok(bytes.to_vec()))?;
        let names = signature
            .ok_or_else(|| "it has no signature".to_owned())
            .and_then(|signature| signed_names(key, content, &signature));
        let cause = match (names, name) {
            (Err(cause), _) => cause,
            (Ok(names), Some(name)) if !names.iter().any(|signed| signed == name) => {
                format!("it was signed as {}, not as {name}", names.join(" and "))
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Signature, format!("{}: refused, because {cause}", self.remote.place_of(&file))))
    }

    fn table(&self, id: Id, progress: &dyn Progress) -> Result<()> {
        let (file, path) = (Object::Table(id).file_name(), self.store.path(Object::Table(id)));
        let draft = Draft::named(self.store.root(), &format!("{id}."), PARTIAL).at(&path)?;
        self.adopt_partial(id, &draft)?;
        let mut result = self.complete(id, &draft, progress);
        if let Err((_, Resumed(true))) = result {
            // The part that was here may have been damaged, or of a file that has been packed anew.
            truncate(&draft)?;
            result = self.complete(id, &draft, progress);
        }
        match result {
            Ok(()) => {
                // A damaged file that is replaced was this same table, which keeps its standing.
                if !path.exists() {
                    self.store.mark_unproved(id)?;
                }
                match draft.keep(&path) {
                    // Another process has finished first, and cleared the partial files away.
                    Err(_) if self.store.holds(id) => {}
                    kept => kept.at(&path)?,
                }
            }
            Err((error, _))
                if error.kind() == ErrorKind::Remote && draft.file().metadata().is_ok_and(|file| file.len() > 0) =>
            {
                draft.leave();
                return Err(error);
            }
            Err((error, _)) => return Err(self.remote.blame(&file, error)),
        }
        self.partials(id)?.iter().for_each(|partial| drop(fs::remove_file(partial)));
        Ok(())
    }

    fn partials(&self, id: Id) -> Result<Vec<PathBuf>> {
        let is_partial =
            |name: &&String| Temporary::from_file_name(name).is_some_and(|file| file.role == Role::Partial(id));
        Ok(file_names(self.store.root())?.iter().filter(is_partial).map(|name| self.store.root().join(name)).collect())
    }

    /// Starts from the longest part that an earlier download left. It is copied, because its owner
    /// may still be writing.
    fn adopt_partial(&self, id: Id, draft: &Draft) -> Result<()> {
        let others = self.partials(id)?.into_iter().filter(|path| path != draft.path());
        if let Some((path, mut file)) = others
            .max_by_key(|path| path.metadata().map_or(0, |file| file.len()))
            .and_then(|path| File::open(&path).ok().map(|file| (path, file)))
        {
            io::copy(&mut file, &mut draft.file()).at(draft.path())?;
            if path.file_name().and_then(|name| Temporary::from_file_name(name.to_str()?)?.owner.is_running())
                == Some(false)
            {
                let _ = fs::remove_file(path);
            }
        }
        Ok(())
    }

    /// Downloads the rest of a table and checks the whole.
    fn complete(&self, id: Id, draft: &Draft, progress: &dyn Progress) -> Result<(), (Error, Resumed)> {
        let mut transfer = Transfer { download: self, id, draft, progress, furthest: 0, resumed: false };
        let checked = self.remote.retry.run(|| transfer.attempt()).and_then(|()| {
            std::thread::scope(|scope| {
                // The disk works while the processors do.
                scope.spawn(|| draft.file().sync_data());
                self.store.with_packed_file(draft.file(), id, |packed| {
                    packed.check_seal(&self.store.threads)?;
                    if self.unpack {
                        self.store.unpack(packed).map(drop)
                    } else {
                        packed.check_content(&self.store.threads)
                    }
                })
            })
        });
        checked.map_err(|error| {
            let suspect = transfer.resumed && matches!(error.kind(), ErrorKind::Damaged | ErrorKind::NewerFormat);
            (error, Resumed(suspect))
        })
    }
}

/// Whether the fault may lie in bytes that an earlier connection brought.
struct Resumed(bool);

fn truncate(draft: &Draft) -> Result<()> {
    draft.file().set_len(0).and_then(|()| draft.file().rewind()).at(draft.path())
}

struct Transfer<'a> {
    download: &'a Download<'a>,
    id: Id,
    draft: &'a Draft,
    progress: &'a dyn Progress,
    furthest: u64,
    resumed: bool,
}

impl Transfer<'_> {
    fn attempt(&mut self) -> Result<(), Failure> {
        let (remote, name, mut file) = (self.download.remote, Object::Table(self.id).file_name(), self.draft.file());
        let have = file.seek(io::SeekFrom::End(0)).at(self.draft.path())?;
        self.furthest = self.furthest.max(have);
        let mut body = remote.source.get(&name, have)?.ok_or_else(|| remote.missing(&name))?;
        if body.start == 0 {
            truncate(self.draft)?;
        }
        self.resumed = body.start > 0;
        let (mut done, mut limit, mut buffer) = (body.start, None, vec![0; 1 << 18]);
        self.announce(done, body.length)?;
        let broken = loop {
            if limit.is_none() && done >= HEADER_WITHIN {
                limit = Some(self.limit(body.length)?);
                if body.length.is_none() {
                    self.announce(done, limit)?;
                }
            }
            if let Some(limit) = limit.or(body.length).filter(|&limit| done > limit) {
                return Err(damaged(format!("it goes on past the {limit} bytes that it can have")).into());
            }
            match body.reader.read(&mut buffer) {
                Ok(0) if body.length.is_some_and(|length| done < length) => {
                    break "the connection closed early".to_owned();
                }
                Ok(0) if body.length.is_none() && self.looks_cut() => {
                    break "it ends in the middle of a frame".to_owned();
                }
                Ok(0) => return Ok(()),
                Ok(count) => {
                    file.write_all(&buffer[..count]).at(self.draft.path())?;
                    done += count as u64;
                    self.progress.advance(count as u64);
                }
                Err(error) => break error.to_string(),
            }
        };
        match done > self.furthest {
            true => Err(Failure::Interrupted),
            false => {
                Err(Failure::passing(&remote.place_of(&name), format!("the download stopped at byte {done}: {broken}")))
            }
        }
    }

    /// Says how long the table is, or can be, and refuses it if the rest would not fit on the disk.
    fn announce(&self, done: u64, total: Option<u64>) -> Result<()> {
        let root = self.download.store.root();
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

    /// Whether a file whose length the host did not give starts well but is not whole.
    fn looks_cut(&self) -> bool {
        let mut magic = [0; 4];
        let starts_well = File::open(self.draft.path()).and_then(|mut file| file.read_exact(&mut magic)).is_err()
            || Packed::starts(&magic);
        let whole = self.download.store.with_packed_file(self.draft.file(), self.id, |_| Ok(()));
        starts_well && whole.is_err()
    }
}
