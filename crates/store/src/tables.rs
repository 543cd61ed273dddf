//! Opens and checks a store's tables, and keeps their unpacked copies.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError, mpsc};

use pdbforge_core::format::hash::PIECE;
use pdbforge_core::format::{Header, Packed};
use pdbforge_core::{ErrorKind, Id, Result, Table};

use crate::draft::Draft;
use crate::files::{Blame, shows_damage};
use crate::mapping::{FileBytes, Residence};
use crate::object::Object;
use crate::store::Store;
use crate::syncing::sync_content;

/// A stored table whose seal has been checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableFacts {
    /// Its id.
    pub id: Id,
    /// Its header.
    pub header: Header,
    /// Its file.
    pub path: PathBuf,
    /// That file's length.
    pub stored_bytes: u64,
}

impl Store {
    /// Opens a table: from its unpacked copy, which is made if the store has room and may be
    /// written, and otherwise in memory. The copy is only a cache, so a damaged one is made again.
    pub fn table(&self, id: Id) -> Result<Table> {
        self.table_with(id, self.residence(&[id]))
    }

    pub(crate) fn table_with(&self, id: Id, residence: Residence) -> Result<Table> {
        self.with_packed(id, |packed| {
            if self.verify {
                packed.check_seal(&self.threads)?;
            }
            match self.unpacked(id, residence, self.verify) {
                Ok(Some(table)) => Ok(table),
                Ok(None) | Err(_) => self.unpack(packed, residence),
            }
        })
    }

    /// Whether these tables can all stay in memory. One that cannot be read is refused when it is opened.
    pub(crate) fn residence(&self, tables: &[Id]) -> Residence {
        let mut bytes: u64 = 0;
        for &id in tables {
            if let Ok(copy) = fs::metadata(self.unpacked_path(id)) {
                bytes = bytes.saturating_add(copy.len());
            } else if let Ok(header) = self.claimed_header(id) {
                bytes = bytes.saturating_add(header.table_bytes());
            }
        }
        Residence::of(bytes)
    }

    /// What is known of a table without unpacking it.
    pub fn facts(&self, id: Id) -> Result<TableFacts> {
        let header = self.with_packed(id, |packed| {
            packed.check_seal(&self.threads)?;
            Ok(packed.header().clone())
        })?;
        let path = self.path(Object::Table(id));
        let stored_bytes = fs::metadata(&path).at(&path)?.len();
        Ok(TableFacts { id, header, path, stored_bytes })
    }

    /// What each stored table claims to be. A table describes itself, so no index can go stale.
    pub fn claims(&self) -> Result<Vec<(Id, Header)>> {
        let mut claims = Vec::new();
        for object in self.objects()? {
            if let Object::Table(id) = object
                && let Ok(header) = self.claimed_header(id)
            {
                claims.push((id, header));
            }
        }
        Ok(claims)
    }

    /// A table's header, read without checking the rest of its file.
    pub fn claimed_header(&self, id: Id) -> Result<Header> {
        let object = Object::Table(id);
        Packed::peek_header(self.open_object(object)?).at(&self.path(object))
    }

    /// Whether a table is sound and under its own name, where a pin now keeps it.
    pub fn holds(&self, id: Id) -> bool {
        let Ok(file) = File::open(self.path(Object::Table(id))) else { return false };
        self.with_packed_file(&file, id, |packed| packed.check_seal(&self.threads)).is_ok()
    }

    /// Checks every byte of a stored table against its id.
    pub fn check_stored(&self, id: Id) -> Result<()> {
        self.with_packed(id, |packed| {
            packed.check_seal(&self.threads)?;
            packed.check_content(&self.threads)
        })
    }

    /// Checks a table's unpacked copy, if it has one, as an opening would.
    pub fn check_unpacked(&self, id: Id) -> Result<()> {
        self.unpacked(id, self.residence(&[id]), self.verify).map(drop)
    }

    fn with_packed<T>(&self, id: Id, read: impl FnOnce(&Packed<'_>) -> Result<T>) -> Result<T> {
        let object = Object::Table(id);
        self.with_packed_file(&self.open_object(object)?, id, read).at(&self.path(object))
    }

    /// Gives `read` the packed table in `file`. Neither its seal nor its content has been checked.
    pub(crate) fn with_packed_file<T>(
        &self,
        file: &File,
        id: Id,
        read: impl FnOnce(&Packed<'_>) -> Result<T>,
    ) -> Result<T> {
        let bytes = self.bytes_of(file, Residence::Whole)?;
        read(&Packed::parse(bytes.as_ref(), id)?)
    }

    fn bytes_of(&self, file: &File, residence: Residence) -> Result<FileBytes> {
        if self.in_memory { FileBytes::read(file) } else { FileBytes::map(file, residence) }
    }

    /// Opens a table's unpacked copy, if it has one, and hashes it if asked to `verify`.
    fn unpacked(&self, id: Id, residence: Residence, verify: bool) -> Result<Option<Table>> {
        let path = self.unpacked_path(id);
        // Whatever keeps us from the cache, the stored table will do.
        let Ok(file) = File::open(&path) else { return Ok(None) };
        let bytes = self.bytes_of(&file, residence).at(&path)?;
        let mapping = bytes.mapping();
        let table = Table::unchecked(bytes, id).at(&path)?;
        if verify {
            table.check(&self.threads).at(&path)?;
        }
        mapping.expect_lookups();
        Ok(Some(table))
    }

    /// Unpacks a table and checks it: to disk if that is wanted and can be done, and otherwise into memory.
    pub(crate) fn unpack(&self, packed: &Packed<'_>, residence: Residence) -> Result<Table> {
        if !self.in_memory {
            match self.unpack_to_disk(packed, residence) {
                Ok(Some(table)) => return Ok(table),
                Err(error) if !matches!(error.kind(), ErrorKind::Io | ErrorKind::Missing) => return Err(error),
                Ok(None) | Err(_) => {}
            }
        }
        Table::unpack(packed, &self.threads)
    }

    /// `None` if the copy cannot be opened after all.
    fn unpack_to_disk(&self, packed: &Packed<'_>, residence: Residence) -> Result<Option<Table>> {
        let id = packed.id();
        let draft = Draft::new(&self.unpacked_folder())?;
        self.write_unpacked(packed, draft.file())?;
        // Another process may have made a copy meanwhile.
        let is_sound = || !self.unpacked(id, residence, true).is_err_and(|error| shows_damage(&error));
        let is_ours = draft.keep_unless_sound(&self.unpacked_path(id), is_sound)?;
        self.unpacked(id, residence, self.verify && !is_ours)
    }

    /// The disk takes what is written while the rest is unpacked.
    fn write_unpacked(&self, packed: &Packed<'_>, file: &File) -> Result<()> {
        let writer = Mutex::new(file);
        let (ask_for_sync, requests) = mpsc::sync_channel(1);
        let write_piece = move |offset: u64, piece: &[u8]| {
            let mut writer = writer.lock().unwrap_or_else(PoisonError::into_inner);
            writer.seek(SeekFrom::Start(offset))?;
            writer.write_all(piece)?;
            let _ = ask_for_sync.try_send(());
            Ok(())
        };
        std::thread::scope(|scope| {
            let syncer = scope.spawn(move || -> io::Result<()> {
                for () in requests {
                    sync_content(file)?;
                }
                Ok(())
            });
            packed.unpack(&self.threads, (0..).step_by(PIECE), write_piece)?;
            syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            Ok(())
        })
    }
}
