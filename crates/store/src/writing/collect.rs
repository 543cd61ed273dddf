//! Removes what no lock file leads to, beside running builds, fetches and other collectors.
//!
//! A file that seems unused is first renamed to trash. Only then are the pins and lock files read
//! for the verdict, so a writer either has pinned it in time, and it is put back, or finds it
//! missing, and writes it anew. Readers look in the trash meanwhile.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use pdbforge_core::format::Lock;
use pdbforge_core::{Error, ErrorKind, Id, Result};

use super::checkpoints::is_checkpoint;
use super::disk::{OnFile, remove_if_there};
use super::pause::pause;
use super::pins::HEARTBEAT;
use super::work_lock;
use crate::files::file_names;
use crate::object::Object;
use crate::owner::unique_word;
use crate::resolver::Resolver;
use crate::store::Store;
use crate::syncing::sync_folder;
use crate::temporary::{Role, TRASH, Temporary};

/// A process on another machine is taken for dead when none of its files has changed for this long.
const SILENCE: Duration = Duration::from_secs(60 * HEARTBEAT.as_secs());

/// What a collection removes beside unused and abandoned files.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Collection {
    /// First forget all but so many of each name's newest versions.
    pub keep: Option<usize>,
    /// Remove the checkpoints of stopped builds too.
    pub checkpoints: bool,
    /// Only say what would be removed.
    pub dry_run: bool,
}

/// A file that was removed, or would be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Removed {
    /// Where it was.
    pub path: PathBuf,
    /// Its length.
    pub bytes: u64,
}

impl Store {
    /// Removes what no lock file leads to, and temporary files whose writers have gone.
    pub fn collect(&self, collection: Collection) -> Result<Vec<Removed>> {
        let mut collector = Collector {
            store: self,
            dry_run: collection.dry_run,
            versions: usize::MAX,
            abandoned: Vec::new(),
            removed: Vec::new(),
        };
        // A lock file or manifest that cannot be read stops everything, before anything has changed.
        collector.roots()?;
        if let Some(keep) = collection.keep {
            collector.forget_old_versions(keep.max(1))?;
        }
        collector.abandoned = abandoned_files(self)?;

        let trash = collector.move_to_trash()?;
        pause("after-trashing");
        let roots = collector.roots()?;
        collector.settle_trash(trash, &roots)?;
        collector.remove_abandoned()?;
        if collection.checkpoints {
            collector.remove_checkpoints()?;
        }
        collector.remove_unpacked_copies(&roots)?;
        Ok(collector.removed)
    }
}

struct Collector<'a> {
    store: &'a Store,
    dry_run: bool,
    /// How many of each name's versions count. A dry run forgets the others only here.
    versions: usize,
    /// The files whose owners have gone, with what each temporary one was for.
    abandoned: Vec<(PathBuf, Option<Role>)>,
    removed: Vec<Removed>,
}

impl Collector<'_> {
    fn forget_old_versions(&mut self, keep: usize) -> Result<()> {
        if self.dry_run {
            self.versions = keep;
            return Ok(());
        }
        let shortened =
            |versions: Vec<Id>| (versions.len() > keep).then(|| Lock::new(versions[0], versions[..keep].to_vec()));
        for name in self.store.names()? {
            if self.store.lock(&name)?.is_some_and(|lock| lock.versions().len() > keep) {
                self.store.update_name(&name, shortened)?;
            }
        }
        Ok(())
    }

    /// The ids that are pinned, or that a name leads to. A writer drops its pins after it writes its
    /// lock file, so they are read in that order.
    fn roots(&self) -> Result<BTreeSet<Id>> {
        let unknown = |error: Error| {
            Error::new(ErrorKind::Io, format!("cannot tell what is in use, so nothing more was removed: {error}"))
        };
        let mut roots = BTreeSet::new();
        for name in file_names(self.store.root())? {
            let Some(Temporary { role: Role::Pin(id), .. }) = Temporary::from_file_name(&name) else { continue };
            let path = self.store.root().join(name);
            if !self.abandoned.iter().any(|(abandoned, _)| *abandoned == path) {
                roots.insert(id);
            }
        }
        for name in self.store.names()? {
            let Some(lock) = self.store.lock(&name).map_err(unknown)? else { continue };
            for &id in lock.versions().iter().take(self.versions) {
                roots.insert(id);
                match self.store.manifest(id) {
                    Err(error) if error.kind() == ErrorKind::Missing => {}
                    manifest => roots.extend(manifest.map_err(unknown)?.tables),
                }
            }
        }
        Ok(roots)
    }

    /// Renames each object that seems unused. Returns those, and what dead collectors left in the trash.
    fn move_to_trash(&self) -> Result<Vec<(Object, PathBuf)>> {
        let mut trash = Vec::new();
        for (path, role) in &self.abandoned {
            if let Some(Role::Trash(object)) = role {
                trash.push((*object, path.clone()));
            }
        }
        let objects = self.store.objects()?;
        let roots = self.roots()?;
        for object in objects {
            if roots.contains(&object.id()) {
                continue;
            }
            let path = self.store.path(object);
            pause("before-trashing");
            if self.dry_run {
                trash.push((object, path));
                continue;
            }
            let binned = self.store.root().join(format!("{}.{}.{TRASH}", object.file_name(), unique_word()));
            match fs::rename(&path, &binned) {
                Ok(()) => trash.push((object, binned)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error).on_file("remove", &path),
            }
        }
        Ok(trash)
    }

    /// Puts back what has turned out to be in use, and removes the rest.
    fn settle_trash(&mut self, mut trash: Vec<(Object, PathBuf)>, roots: &BTreeSet<Id>) -> Result<()> {
        // A mark is put back before its table and removed after it, so that no table is ever there without it.
        trash.sort_by_key(|&(object, _)| {
            let is_mark = matches!(object, Object::Unproved(_));
            if roots.contains(&object.id()) { !is_mark } else { is_mark }
        });
        for (object, binned) in trash {
            let path = self.store.path(object);
            if !roots.contains(&object.id()) || path.exists() {
                self.remove(&binned, &path)?;
            } else if !self.dry_run {
                let put_back = fs::rename(&binned, &path);
                if !path.exists() {
                    put_back.on_file("put back", &path)?;
                }
                sync_folder(self.store.root()).on_file("sync", self.store.root())?;
            }
        }
        Ok(())
    }

    fn remove_abandoned(&mut self) -> Result<()> {
        for (path, role) in std::mem::take(&mut self.abandoned) {
            if !matches!(role, Some(Role::Trash(_))) {
                self.remove(&path, &path)?;
            }
        }
        Ok(())
    }

    fn remove_checkpoints(&mut self) -> Result<()> {
        for name in file_names(self.store.root())? {
            if is_checkpoint(&name) {
                let path = self.store.root().join(name);
                self.remove(&path, &path)?;
            }
        }
        Ok(())
    }

    fn remove_unpacked_copies(&mut self, roots: &BTreeSet<Id>) -> Result<()> {
        for name in file_names(&self.store.unpacked_folder()).unwrap_or_default() {
            if let Some(Ok(id)) = name.strip_suffix(".table").map(str::parse)
                && !roots.contains(&id)
            {
                let path = self.store.unpacked_path(id);
                self.remove(&path, &path)?;
            }
        }
        Ok(())
    }

    /// Removes a file, and notes it under the path that the user knows it by.
    fn remove(&mut self, path: &Path, shown: &Path) -> Result<()> {
        if let Ok(file) = path.metadata() {
            self.removed.push(Removed { path: shown.to_owned(), bytes: file.len() });
        }
        if self.dry_run { Ok(()) } else { remove_if_there(path) }
    }
}

/// The temporary files whose owners have gone, and the work locks that nobody has.
fn abandoned_files(store: &Store) -> Result<Vec<(PathBuf, Option<Role>)>> {
    let mut files = Vec::new();
    let mut heard_from = HashSet::new();
    for folder in [store.root().to_owned(), store.unpacked_folder()] {
        if !folder.is_dir() {
            continue;
        }
        for name in file_names(&folder)? {
            let Some(file) = Temporary::from_file_name(&name) else { continue };
            let path = folder.join(name);
            if is_fresh(&path) {
                heard_from.insert(file.owner);
            }
            files.push((path, file));
        }
    }

    let mut abandoned = Vec::new();
    for (path, Temporary { owner, role }) in files {
        let lives = owner.is_running().unwrap_or(heard_from.contains(&owner));
        if !lives {
            abandoned.push((path, Some(role)));
        }
    }
    for path in work_lock::abandoned(store.root())? {
        abandoned.push((path, None));
    }
    Ok(abandoned)
}

fn is_fresh(path: &Path) -> bool {
    let Ok(modified) = path.metadata().and_then(|file| file.modified()) else { return false };
    modified.elapsed().unwrap_or_default() < SILENCE
}
