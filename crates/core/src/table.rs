//! One table, unpacked and checked.

use std::fmt;
use std::sync::Arc;

use crate::format::hash::{self, PIECE};
use crate::format::{Header, Packed};
use crate::memory::{Bytes, Memory};
use crate::threads::{OneThread, Threads};
use crate::{Id, Result};

/// The costs of one pattern. A clone shares the bytes, and threads may share a table.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let table = pdbforge_loader::Database::open(store, "hanoi-4-2")?.tables()[0].clone();
/// assert_eq!((table.entries(), table.entry_bits(), table.payload().len()), (256, 4, 128));
/// assert_eq!(table.histogram()[..3], [1, 3, 6]);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone)]
pub struct Table(Arc<Contents>);

struct Contents {
    id: Id,
    header: Header,
    payload_offset: usize,
    bytes: Bytes,
}

impl Table {
    /// Reads the table `id` from the bytes of its `.zst` file or of its unpacked copy, and checks
    /// them against that id. Unpacked bytes are not copied.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static, id: Id) -> Result<Self> {
        if Packed::starts(bytes.as_ref()) {
            return Self::unpack(&Packed::parse(bytes.as_ref(), id)?, &OneThread);
        }
        let table = Self::unchecked(bytes, id)?;
        table.check(&OneThread)?;
        Ok(table)
    }

    /// Takes unpacked bytes as the table `id` without hashing them. If they have changed, it may give
    /// wrong values, but no undefined behaviour.
    pub fn unchecked(bytes: impl AsRef<[u8]> + Send + Sync + 'static, id: Id) -> Result<Self> {
        let bytes = Bytes::new(bytes);
        let header = Header::parse(bytes.get())?;
        header.check_length(bytes.get().len() as u64)?;
        Ok(Self(Arc::new(Contents { id, payload_offset: header.payload_offset(), header, bytes })))
    }

    /// Checks every byte against the id.
    pub fn check(&self, threads: &dyn Threads) -> Result<()> {
        hash::expect(hash::of(self.0.bytes.get(), threads), self.id())
    }

    /// Unpacks a table into memory, and checks it against its id.
    pub fn unpack(packed: &Packed<'_>, threads: &dyn Threads) -> Result<Self> {
        let mut memory = Memory::zeroed(packed.header().table_bytes())?;
        packed.unpack(threads, memory.chunks_mut(PIECE), |place, piece| {
            place.copy_from_slice(piece);
            Ok(())
        })?;
        Self::unchecked(memory, packed.id())
    }

    /// The hash of the table's unpacked bytes.
    pub fn id(&self) -> Id {
        self.0.id
    }

    /// The count of entries, those without a solution included.
    pub fn entries(&self) -> u64 {
        self.0.header.entries
    }

    /// The bits that hold one entry: 1, 2, 4, 8 or 16.
    pub fn entry_bits(&self) -> u32 {
        self.0.header.encoding as u32
    }

    /// How many states have each cost, from 0 to the largest. Without symmetry, each is an entry.
    pub fn histogram(&self) -> &[u64] {
        &self.0.header.histogram
    }

    /// The entries as they are stored; `docs/format.md` says how to read them.
    pub fn payload(&self) -> &[u8] {
        &self.padded_payload()[..self.0.header.payload_bytes as usize]
    }

    /// An entry's code, which `docs/format.md` turns into its cost.
    ///
    /// # Panics
    ///
    /// It may, if there is no such entry.
    #[inline]
    pub fn code(&self, entry: u64) -> u32 {
        self.0.header.encoding.read(self.padded_payload(), entry)
    }

    /// The payload and the zeros after it.
    #[inline]
    pub(crate) fn padded_payload(&self) -> &[u8] {
        &self.0.bytes.get()[self.0.payload_offset..]
    }

    /// All that comes before the payload.
    #[inline]
    pub fn header(&self) -> &Header {
        &self.0.header
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("id", &self.id()).field("entries", &self.entries()).finish_non_exhaustive()
    }
}
