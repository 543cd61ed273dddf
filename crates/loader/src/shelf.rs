//! A store as a reader sees it: where each file lies, and how it is opened.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};

use memmap2::Mmap;

use crate::error::{Blame, ensure_sound};
use crate::format::hash::PIECE;
use crate::format::packed::{self, Packed};
use crate::format::{Lock, Manifest};
use crate::layout::Layout;
use crate::reference::Catalogue;
use crate::writing::{Draft, Role, Temporary};
use crate::{Error, ErrorKind, Id, Options, Result, Table, memory};

/// The extension of a file that a collector is about to remove or put back.
pub const TRASH: &str = "trash";

/// A file that is named by an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Object {
    /// A packed table.
    Table(Id),
    /// A database's manifest.
    Manifest(Id),
    /// The spec that a database was built from. Its bytes are no part of any id.
    Spec(Id),
    /// An empty file, which says that this store has neither computed nor proved a table.
    Unproved(Id),
}

impl Object {
    /// The id that names it.
    pub fn id(self) -> Id {
        let (Self::Table(id) | Self::Manifest(id) | Self::Spec(id) | Self::Unproved(id)) = self;
        id
    }

    /// Its name in a store, local or published.
    pub fn file_name(self) -> String {
        match self {
            Self::Table(id) => format!("{id}.zst"),
            Self::Manifest(id) => format!("{id}.manifest"),
            Self::Spec(id) => format!("{id}.toml"),
            Self::Unproved(id) => format!("{id}.unproved"),
        }
    }

    /// The object that has this file name.
    pub fn from_file_name(name: &str) -> Option<Self> {
        let id = name.get(..64)?.parse().ok()?;
        [Self::Table(id), Self::Manifest(id), Self::Spec(id), Self::Unproved(id)]
            .into_iter()
            .find(|object| object.file_name() == name)
    }
}

/// The files of a store.
#[derive(Clone, Debug)]
pub struct Shelf {
    root: PathBuf,
}

impl Shelf {
    /// The store in the folder `root`, which need not exist.
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_owned() }
    }

    /// The store's folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where an object lies.
    pub fn path(&self, object: Object) -> PathBuf {
        self.root.join(object.file_name())
    }

    /// Where a name's lock file lies.
    pub fn lock_path(&self, name: &str) -> PathBuf {
        self.root.join(format!("{name}.lock"))
    }

    /// The folder of unpacked copies, which is only a cache.
    pub fn unpacked_folder(&self) -> PathBuf {
        self.root.join("unpacked")
    }

    /// Where a table's unpacked copy lies.
    pub fn unpacked_path(&self, id: Id) -> PathBuf {
        self.unpacked_folder().join(format!("{id}.table"))
    }

    /// Every object in the store.
    pub fn objects(&self) -> Result<Vec<Object>> {
        Ok(file_names(&self.root)?.iter().filter_map(|name| Object::from_file_name(name)).collect())
    }

    /// Opens an object's file, even while a collector has it in the trash.
    pub fn open(&self, object: Object) -> Result<File> {
        let path = self.path(object);
        let binned = || {
            let is_it =
                |name: &&String| Temporary::from_file_name(name).is_some_and(|file| file.role == Role::Trash(object));
            file_names(&self.root).ok()?.iter().filter(is_it).find_map(|name| File::open(self.root.join(name)).ok())
        };
        // It may be put back between one look and the next.
        (0..3).find_map(|_| File::open(&path).ok().or_else(binned)).map_or_else(|| File::open(&path), Ok).at(&path)
    }

    /// Whether a table is sound and under its own name, where a pin now keeps it.
    pub fn holds(&self, id: Id, options: &Options) -> bool {
        File::open(self.path(Object::Table(id)))
            .is_ok_and(|file| with_packed_file(&file, id, &options.clone().verify(true), |_| Ok(())).is_ok())
    }

    /// Whether this store computed or proved a table, as far as it knows: only its hash vouches for
    /// any other, and a hash says nothing of the values.
    pub fn vouches_for(&self, id: Id) -> bool {
        self.open(Object::Unproved(id)).is_err_and(|error| error.kind() == ErrorKind::Missing)
    }

    /// Notes that a table comes from elsewhere. Do so before it gets its name.
    pub fn mark_unproved(&self, id: Id) -> Result<()> {
        self.put(Object::Unproved(id), &[])
    }

    /// Notes that a table has been computed or proved here.
    pub fn mark_proved(&self, id: Id) -> Result<()> {
        let path = self.path(Object::Unproved(id));
        if !path.exists() {
            return Ok(());
        }
        match fs::remove_file(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error).at(&path),
            _ => Ok(()),
        }
    }

    /// Gives a small object this content, unless it has it.
    pub fn put(&self, object: Object, content: &[u8]) -> Result<()> {
        let path = self.path(object);
        match File::open(&path).map(|file| read_at_most(file, content.len() as u64)) {
            Ok(Ok(old)) if old == content => Ok(()),
            _ => Draft::write(&path, content).at(&path),
        }
    }

    /// Removes a table's unpacked copy if it is damaged, and says whether it was.
    pub fn mend_unpacked(&self, id: Id, options: &Options) -> Result<bool> {
        let (damaged, path) = (self.unpacked(id, options).is_err(), self.unpacked_path(id));
        match damaged.then(|| fs::remove_file(&path)) {
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => Err(error).at(&path),
            _ => Ok(damaged),
        }
    }

    /// Refuses a manifest that would not make an admissible heuristic of its tables. It reads only
    /// their headers.
    pub fn check_tables(&self, manifest: &Manifest) -> Result<()> {
        let layout = Layout::parse(manifest)?;
        let mut headers = Vec::new();
        for &table in &manifest.tables {
            let object = Object::Table(table);
            headers.push(packed::peek_header(io::BufReader::new(self.open(object)?)).at(&self.path(object))?);
        }
        let tables: Vec<_> = manifest.tables.iter().copied().zip(&headers).collect();
        layout.check_tables(&tables)
    }

    /// Reads a manifest, and holds it and its tables' headers to every rule.
    pub fn checked_manifest(&self, id: Id) -> Result<Manifest> {
        let manifest = self.manifest(id)?;
        self.check_tables(&manifest).at(&self.path(Object::Manifest(id)))?;
        Ok(manifest)
    }

    /// Reads a manifest and checks it against its id, but not what its kind's own lines say.
    pub fn manifest(&self, id: Id) -> Result<Manifest> {
        let object = Object::Manifest(id);
        let bytes = read_at_most(self.open(object)?, Manifest::MAX_BYTES);
        bytes.and_then(|bytes| Manifest::parse(&bytes, id)).at(&self.path(object))
    }

    /// Gives `read` a stored table, whose seal is checked unless `options` say otherwise.
    pub fn with_packed<T>(&self, id: Id, options: &Options, read: impl FnOnce(&Packed<'_>) -> Result<T>) -> Result<T> {
        let object = Object::Table(id);
        with_packed_file(&self.open(object)?, id, options, read).at(&self.path(object))
    }

    /// Opens and checks a table's unpacked copy, if it has one.
    pub fn unpacked(&self, id: Id, options: &Options) -> Result<Option<Table>> {
        let path = self.unpacked_path(id);
        match File::open(&path) {
            Ok(file) => load(&file, options).and_then(|map| Table::from_map(map, id, options)).map(Some).at(&path),
            // Whatever keeps us from the cache, the stored table will do.
            Err(_) => Ok(None),
        }
    }

    /// Opens a table: from its unpacked copy, which is made if the store has room and may be
    /// written, and otherwise in memory. The copy is only a cache, so a damaged one is made again.
    pub fn table(&self, id: Id, options: &Options) -> Result<Table> {
        self.with_packed(id, options, |packed| match self.unpacked(id, options) {
            Ok(Some(table)) => Ok(table),
            Ok(None) | Err(_) => self.unpack(packed, id, options),
        })
    }

    pub(crate) fn unpack(&self, packed: &Packed<'_>, id: Id, options: &Options) -> Result<Table> {
        if !options.in_memory {
            match self.unpack_to_disk(packed, id, options) {
                Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::Missing) => {}
                result => return result,
            }
        }
        Table::unpack(packed, id, options)
    }

    fn unpack_to_disk(&self, packed: &Packed<'_>, id: Id, options: &Options) -> Result<Table> {
        let draft = Draft::new(&self.unpacked_folder())?;
        let file = Mutex::new(draft.file());
        std::thread::scope(|scope| {
            // The disk takes what is written while the rest is unpacked.
            let (written, writes) = mpsc::sync_channel(1);
            let syncer = scope.spawn(|| writes.into_iter().try_for_each(|()| draft.file().sync_data()));
            packed.unpack(options.threads, (0..).step_by(PIECE), move |offset, piece| {
                let mut file = file.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                file.seek(SeekFrom::Start(offset))?;
                file.write_all(piece)?;
                let _ = written.try_send(());
                Ok(())
            })?;
            syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(Error::from)
        })?;
        let map = memory::map(draft.file())?;
        draft.keep(&self.unpacked_path(id))?;
        Table::from_map(map, id, &options.clone().verify(false))
    }
}

impl Catalogue for Shelf {
    const REMEDY: &str = "make it with `pdbforge build SPEC`, or get it with `pdbforge fetch`";
    const IS_TRUSTED: bool = true;

    fn place(&self) -> String {
        std::path::absolute(&self.root).as_ref().unwrap_or(&self.root).display().to_string()
    }

    fn names(&self) -> Result<Vec<String>> {
        let files = file_names(&self.root)?;
        let names = files.iter().filter_map(|file| file.strip_suffix(".lock"));
        let mut names: Vec<_> = names.filter(|name| !name.starts_with('.')).map(str::to_owned).collect();
        names.sort_unstable();
        Ok(names)
    }

    fn lock(&self, name: &str) -> Result<Option<Lock>> {
        let path = self.lock_path(name);
        match File::open(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            file => {
                read_at_most(file.at(&path)?, Lock::MAX_BYTES).and_then(|bytes| Lock::parse(&bytes)).map(Some).at(&path)
            }
        }
    }

    fn ids(&self) -> Result<Vec<Id>> {
        let manifests = self.objects()?.into_iter().filter_map(|object| match object {
            Object::Manifest(id) => Some(id),
            _ => None,
        });
        let locks = self.names()?.into_iter().filter_map(|name| self.lock(&name).ok().flatten());
        Ok(locks.flat_map(|lock| lock.versions().to_vec()).chain(manifests).collect())
    }
}

/// Gives `read` the packed table in `file`, whose seal is checked unless `options` say otherwise.
pub(crate) fn with_packed_file<T>(
    file: &File,
    id: Id,
    options: &Options,
    read: impl FnOnce(&Packed<'_>) -> Result<T>,
) -> Result<T> {
    let bytes = load(file, options)?;
    let packed = Packed::parse(&bytes, id)?;
    if options.verify {
        packed.check_seal(options.threads)?;
    }
    read(&packed)
}

/// The names in a folder, in order; none if there is no such folder.
pub fn file_names(folder: &Path) -> Result<Vec<String>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.at(folder)?,
    };
    let mut names = Vec::new();
    for entry in entries {
        names.extend(entry.at(folder)?.file_name().into_string());
    }
    names.sort_unstable();
    Ok(names)
}

/// Reads a small file whole, and refuses one that is not small.
fn read_at_most(source: impl Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes)?;
    ensure_sound!(bytes.len() as u64 <= limit, "it is longer than the {limit} bytes that such a file may have");
    Ok(bytes)
}

fn load(mut file: &File, options: &Options) -> Result<Mmap, Error> {
    let length = file.metadata()?.len();
    ensure_sound!(length > 0, "it is empty");
    if !options.in_memory {
        return Ok(memory::map(file)?);
    }
    let mut memory = memory::allocate(length)?;
    file.rewind()?;
    file.read_exact(&mut memory)?;
    Ok(memory.make_read_only()?)
}
