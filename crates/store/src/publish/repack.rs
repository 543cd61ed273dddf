//! Packs a table again for those who download it. Its id stays, and so do its pieces and its seal.

use std::io::Read;

use pdbforge_core::format::hash::PIECE;
use pdbforge_core::{Id, Progress, Result};

use crate::files::{Blame, damaged};
use crate::object::Object;
use crate::store::Store;
use crate::writing::{Packer, Packing, StagedTable};

/// The bits of the longest window that `zstd --long` uses on any machine.
const LONGEST_WINDOW: u32 = if usize::BITS > 32 { 31 } else { 30 };

/// The published file that holds the length of a table's tightest packing, in decimal.
pub fn length_note(table: Id) -> String {
    format!("{table}.smallest")
}

/// A table of the store, packed as tightly as zstd can, in a temporary file.
pub fn repack(store: &Store, table: Id, progress: &dyn Progress) -> Result<StagedTable> {
    let object = Object::Table(table);
    let path = store.path(object);
    progress.stage(&format!("packing table {table:.12}"), store.claimed_header(table)?.table_bytes());
    // A store that cannot be written can still be published.
    let elsewhere = Store::new(std::env::temp_dir()).threads(store.threads.0);
    let mut packer = Packer::new(store, Packing::Tightest).or_else(|_| Packer::new(&elsewhere, Packing::Tightest))?;
    let mut content = zstd::Decoder::new(store.open_object(object)?).at(&path)?;
    content.window_log_max(LONGEST_WINDOW).at(&path)?;
    let mut piece = Vec::new();
    while content.by_ref().take(PIECE as u64).read_to_end(&mut piece).at(&path)? > 0 {
        packer.write(&piece)?;
        progress.advance(piece.len() as u64);
        piece.clear();
    }
    let repacked = packer.finish()?;
    if repacked.id() != table {
        return Err(damaged(format!("its content hashes to {:.12}", repacked.id()))).at(&path);
    }
    Ok(repacked)
}
