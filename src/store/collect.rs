//! Removes what no lock file leads to, beside running builds, fetches and other collectors.
//!
//! A file that seems unused is first renamed to trash. Only then are the pins and lock files read
//! for the verdict, so a writer either has pinned it in time, and it is put back, or finds it
//! missing, and writes it anew. Readers look in the trash meanwhile.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use pdbforge_loader::internal::{
    Catalogue, Lock, Object, Owner, Pins, Role, TRASH, Temporary, file_names, is_checkpoint, sync_folder, unique_word,
    update_name,
};
use pdbforge_loader::{ErrorKind, Id};

use super::{Store, pause, remove, turns};
use crate::error::{Error, OnFile, Result};

/// A process on another machine is taken for dead when none of its files has changed for this long.
const SILENCE: Duration = Duration::from_secs(60 * Pins::HEARTBEAT.as_secs());

/// The files that were removed, or would be, and their sizes.
pub type Removed = Vec<(PathBuf, u64)>;

impl Store {
    /// With `keep`, first forgets all but so many of each name's newest versions. With `checkpoints`,
    /// those of stopped builds go too.
    pub fn collect(&self, keep: Option<usize>, checkpoints: bool, dry_run: bool) -> Result<Removed> {
        let (root, keep) = (self.root(), keep.unwrap_or(usize::MAX));
        // A lock file or manifest that cannot be read stops everything, before anything has changed.
        self.roots(usize::MAX, &[])?;
        for name in self.shelf.names()?.iter().filter(|_| !dry_run) {
            let shortened =
                |versions: Vec<Id>| (versions.len() > keep).then(|| Lock::new(versions[0], versions[..keep].to_vec()));
            if self.shelf.lock(name)?.is_some_and(|lock| lock.versions().len() > keep) {
                update_name(&self.shelf, name, shortened)?;
            }
        }

        let (abandoned, objects) = (self.abandoned()?, self.shelf.objects()?);
        let roots = self.roots(if dry_run { keep } else { usize::MAX }, &abandoned)?;
        let mut trash = Vec::new();
        let mut doomed = Vec::new();
        for path in &abandoned {
            let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
            match Temporary::from_file_name(name) {
                Some(Temporary { role: Role::Trash(object), .. }) => trash.push((object, path.clone())),
                _ => doomed.push(path.clone()),
            }
        }
        if checkpoints {
            doomed.extend(file_names(root)?.into_iter().filter(|name| is_checkpoint(name)).map(|name| root.join(name)));
        }
        for object in objects.into_iter().filter(|object| !roots.contains(&object.id())) {
            let (path, binned) =
                (self.shelf.path(object), root.join(format!("{}.{}.{TRASH}", object.file_name(), unique_word())));
            pause("before-trashing");
            match if dry_run { Ok(path.clone()) } else { fs::rename(&path, &binned).map(|()| binned) } {
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => {}
                binned => trash.push((object, binned.on_file("remove", &path)?)),
            }
        }
        pause("after-trashing");

        let roots = if dry_run { roots } else { self.roots(usize::MAX, &abandoned)? };
        let mut removed = Vec::new();
        let mut discard = |path: &PathBuf, shown: PathBuf| {
            removed.extend(path.metadata().map(|file| (shown, file.len())));
            if dry_run { Ok(()) } else { remove(path) }
        };
        // A table must never be there without its mark, even if this process is killed.
        trash.sort_by_key(|&(object, _)| matches!(object, Object::Unproved(_)) != roots.contains(&object.id()));
        for (object, binned) in trash {
            let path = self.shelf.path(object);
            if !roots.contains(&object.id()) || path.exists() {
                discard(&binned, path)?;
            } else if !dry_run {
                fs::rename(&binned, &path)
                    .or_else(|error| if path.exists() { Ok(()) } else { Err(error) })
                    .on_file("put back", &path)?;
                sync_folder(root).on_file("sync", root)?;
            }
        }
        let copies = file_names(&self.shelf.unpacked_folder()).unwrap_or_default();
        let unused =
            copies.iter().filter_map(|name| name.strip_suffix(".table")?.parse().ok()).filter(|id| !roots.contains(id));
        for path in doomed.into_iter().chain(unused.map(|id| self.shelf.unpacked_path(id))) {
            discard(&path, path.clone())?;
        }
        Ok(removed)
    }

    /// The ids that are pinned, or that each name's newest `versions` lead to. A writer drops its
    /// pins after it writes its lock file, so they are read in that order.
    fn roots(&self, versions: usize, abandoned: &[PathBuf]) -> Result<BTreeSet<Id>> {
        let unknown = |error: pdbforge_loader::Error| {
            Error::Failed(format!("cannot tell what is in use, so nothing more was removed: {error}"))
        };
        let mut roots = BTreeSet::new();
        for name in file_names(self.root())? {
            if let Some(Temporary { role: Role::Pin(id), .. }) = Temporary::from_file_name(&name)
                && !abandoned.contains(&self.root().join(name))
            {
                roots.insert(id);
            }
        }
        for name in self.shelf.names()? {
            for &id in self.shelf.lock(&name).map_err(unknown)?.iter().flat_map(Lock::versions).take(versions) {
                roots.insert(id);
                match self.shelf.manifest(id) {
                    Err(error) if error.kind() == ErrorKind::Missing => {}
                    manifest => roots.extend(manifest.map_err(unknown)?.tables),
                }
            }
        }
        Ok(roots)
    }

    /// The temporary files whose owners have gone.
    fn abandoned(&self) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for folder in
            [self.root().to_owned(), self.shelf.unpacked_folder()].into_iter().filter(|folder| folder.is_dir())
        {
            for name in file_names(&folder)? {
                if let Some(file) = Temporary::from_file_name(&name) {
                    files.push((file.owner, folder.join(name)));
                }
            }
        }
        let is_fresh = |path: &PathBuf| {
            path.metadata()
                .and_then(|file| file.modified())
                .is_ok_and(|time| time.elapsed().unwrap_or_default() < SILENCE)
        };
        let heard: HashSet<Owner> = files.iter().filter(|(_, path)| is_fresh(path)).map(|&(owner, _)| owner).collect();
        files.retain(|(owner, _)| !owner.is_running().unwrap_or(heard.contains(owner)));
        Ok(files.into_iter().map(|(_, path)| path).chain(turns::abandoned(self.root())?).collect())
    }
}
