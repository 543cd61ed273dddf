//! Brings a published database into a store. Nothing gets its name before its hash has been checked.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use pdbforge_core::{ErrorKind, Id, Progress, Result};

use super::remote::Remote;
use super::signature::PublicKey;
use super::transfer::{Transfer, start_again};
use crate::draft::Draft;
use crate::files::{Blame, file_names, shows_damage};
use crate::mapping::Residence;
use crate::object::Object;
use crate::store::Store;
use crate::syncing::sync_content;
use crate::temporary::{PARTIAL, Role, Temporary};
use crate::writing::Pins;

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
        self.spec(name, id)?;
        self.store.put_database(&manifest, None)?;
        if let Some(name) = name {
            self.store.set_name(name, id)?;
        }
        Ok(fetched)
    }

    /// Gets a database's spec, unless the store has this name's. The tables serve without one, so a spec that cannot be
    /// had is left out.
    fn spec(&self, name: Option<&str>, id: Id) -> Result<()> {
        let common = Object::Spec(id);
        let has_common = self.store.path(common).exists();
        let Some(name) = name else {
            if !has_common && let Some(text) = self.first_published(&[common]) {
                self.store.put(common, &text)?;
            }
            return Ok(());
        };
        let own = Object::spec_of_name(name, id);
        if self.store.path(own).exists() || (has_common && !self.store.has_other_name(id, name)?) {
            return Ok(());
        }
        match self.first_published(&[own, common]) {
            Some(text) => self.store.put_spec(name, id, &text),
            None => Ok(()),
        }
    }

    /// The content of the first of some small objects that the host gives, unless it lacks the key's signature.
    fn first_published(&self, objects: &[Object]) -> Option<Vec<u8>> {
        for &object in objects {
            if let Ok(Some(text)) = self.remote.bytes(&object.file_name()) {
                return self.check_signature(object, &text, None).is_ok().then_some(text);
            }
        }
        None
    }

    fn check_signature(&self, object: Object, content: &[u8], name: Option<&str>) -> Result<()> {
        match self.key {
            Some(key) => key.check(self.remote, &object.file_name(), content, name),
            None => Ok(()),
        }
    }

    fn table(&self, id: Id, progress: &dyn Progress) -> Result<()> {
        let object = Object::Table(id);
        let draft = Draft::named(self.store.root(), &format!("{id}."), PARTIAL).at(&self.store.path(object))?;
        self.adopt_partial(id, &draft)?;
        if let Err(error) = self.complete(id, &draft, progress) {
            let has_bytes = draft.file().metadata().is_ok_and(|file| file.len() > 0);
            if error.kind() == ErrorKind::Remote && has_bytes {
                draft.leave();
            }
            return Err(self.remote.blame(&object.file_name(), error));
        }
        self.keep(id, draft)?;
        for partial in self.partials(id)? {
            let _ = fs::remove_file(partial);
        }
        Ok(())
    }

    /// Downloads the rest of a table, and checks the whole.
    fn complete(&self, id: Id, draft: &Draft, progress: &dyn Progress) -> Result<()> {
        let mut has_started_again = false;
        loop {
            let mut transfer = Transfer::new(self.remote, self.store, id, draft, progress);
            let Err(error) = transfer.run().and_then(|()| self.check(id, draft)) else { return Ok(()) };
            // The part that was here may have been damaged, or of a file that has been packed anew.
            let is_suspect = transfer.is_doubtful && shows_damage(&error);
            if !is_suspect || has_started_again {
                return Err(error);
            }
            start_again(draft)?;
            has_started_again = true;
        }
    }

    fn check(&self, id: Id, draft: &Draft) -> Result<()> {
        let store = self.store;
        std::thread::scope(|scope| {
            // The disk works while the processors do.
            scope.spawn(|| sync_content(draft.file()));
            store.with_packed_file(draft.file(), id, |packed| {
                packed.check_seal(&store.threads)?;
                if !self.unpack {
                    return packed.check_content(&store.threads);
                }
                store.unpack(packed, Residence::of(packed.header().table_bytes())).map(drop)
            })
        })
    }

    fn keep(&self, id: Id, draft: Draft) -> Result<()> {
        let path = self.store.path(Object::Table(id));
        // A damaged file that is replaced was this same table, which keeps its standing.
        if !path.exists() {
            self.store.mark_unproved(id)?;
        }
        match draft.keep_unless_sound(&path, || self.store.holds(id)) {
            // Another process has finished first, and cleared the partial files away.
            Err(_) if self.store.holds(id) => Ok(()),
            kept => kept.map(drop).at(&path),
        }
    }

    fn partials(&self, id: Id) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for name in file_names(self.store.root())? {
            if Temporary::from_file_name(&name).is_some_and(|file| file.role == Role::Partial(id)) {
                paths.push(self.store.root().join(name));
            }
        }
        Ok(paths)
    }

    /// Starts from the longest part that an earlier download left. It is copied, because its owner
    /// may still be writing.
    fn adopt_partial(&self, id: Id, draft: &Draft) -> Result<()> {
        let mut others = self.partials(id)?;
        others.retain(|path| path != draft.path());
        let length = |path: &&PathBuf| path.metadata().map_or(0, |file| file.len());
        let Some(longest) = others.iter().max_by_key(length) else { return Ok(()) };
        let Ok(mut file) = File::open(longest) else { return Ok(()) };
        io::copy(&mut file, &mut draft.file()).at(draft.path())?;
        if owner_has_ended(longest) {
            let _ = fs::remove_file(longest);
        }
        Ok(())
    }
}

fn owner_has_ended(partial: &Path) -> bool {
    let name = partial.file_name().unwrap_or_default().to_string_lossy();
    Temporary::from_file_name(&name).is_some_and(|file| file.owner.is_running() == Some(false))
}
