//! One table, unpacked and checked.

use std::fmt;
use std::sync::Arc;

use memmap2::Mmap;

use crate::format::Header;
use crate::format::hash::{self, PIECE};
use crate::format::packed::{self, Packed};
use crate::{Id, Options, Result, memory};

enum Bytes {
    Mapped(Mmap),
    Given(Box<dyn AsRef<[u8]> + Send + Sync>),
}

impl Bytes {
    #[inline]
    fn get(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Given(bytes) => (**bytes).as_ref(),
        }
    }
}

/// The costs of one pattern. A clone shares the bytes, and threads may share a table.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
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
        let options = Options::new();
        if packed::is_packed(bytes.as_ref()) {
            return Self::unpack(&Packed::parse(bytes.as_ref(), id)?, id, &options);
        }
        Self::new(Bytes::Given(Box::new(bytes)), id, &options)
    }

    pub(crate) fn from_map(map: Mmap, id: Id, options: &Options) -> Result<Self> {
        Self::new(Bytes::Mapped(map), id, options)
    }

    /// Unpacks a table into memory.
    pub(crate) fn unpack(packed: &Packed<'_>, id: Id, options: &Options) -> Result<Self> {
        let mut memory = memory::allocate(packed.header().table_bytes())?;
        packed.unpack(options.threads, memory.chunks_mut(PIECE), |place, piece| {
            place.copy_from_slice(piece);
            Ok(())
        })?;
        Self::from_map(memory.make_read_only()?, id, &options.clone().verify(false))
    }

    fn new(bytes: Bytes, id: Id, options: &Options) -> Result<Self> {
        let header = Header::parse(bytes.get())?;
        header.check_length(bytes.get().len() as u64)?;
        if options.verify {
            hash::expect(hash::of(bytes.get(), options.threads), id)?;
        }
        Ok(Self(Arc::new(Contents { id, payload_offset: header.payload_offset(), header, bytes })))
    }

    /// The hash of the table's unpacked bytes.
    pub fn id(&self) -> Id {
        self.0.id
    }

    /// The count of entries, those without a solution included.
    pub fn entries(&self) -> u64 {
        self.0.header.entries
    }

    /// The bits that hold one entry: 1, 4, 8 or 16.
    pub fn entry_bits(&self) -> u32 {
        self.0.header.encoding as u32
    }

    /// How many entries have each cost, from 0 to the largest.
    pub fn histogram(&self) -> &[u64] {
        &self.0.header.histogram
    }

    /// The entries as they are stored; `docs/format.md` says how to read them.
    pub fn payload(&self) -> &[u8] {
        &self.padded_payload()[..self.0.header.payload_bytes as usize]
    }

    /// An entry's code.
    #[doc(hidden)]
    #[inline]
    pub fn code(&self, entry: u64) -> u32 {
        self.0.header.encoding.read(self.padded_payload(), entry)
    }

    /// The payload and the zeros after it.
    #[inline]
    pub(crate) fn padded_payload(&self) -> &[u8] {
        &self.0.bytes.get()[self.0.payload_offset..]
    }

    #[doc(hidden)]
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
