//! Databases as web pages show them: a published store's catalogue, its playground's list, and a notebook's view.

mod figures;
mod notebook;
mod overview;
mod page;
mod playground;
mod usage;

use pdbforge_core::units;
use pdbforge_store::publish::{Entry, Listing, Version};

use crate::inspect::describe;

/// The name and the text of each file that tells of a published store: the catalogue page, which has its readers fetch
/// from `address`, and the playground's list, if the playground is there. With an empty address, the page tells its
/// readers to take its own.
pub fn catalogue_files(listing: &Listing, address: &str) -> Vec<(&'static str, String)> {
    let mut entries = Vec::new();
    for entry in &listing.entries {
        // A listing's manifests have been checked, so each has a description.
        if let Ok(description) = describe(&entry.manifest) {
            entries.push((entry, description));
        }
    }
    let has_playground = listing.files.iter().any(|file| file == playground::PAGE);
    let mut files = Vec::new();
    if has_playground {
        files.push((playground::LIST, playground::list(&entries)));
    }
    files.push(("index.html", page::page(&entries, address, has_playground)));
    files
}

/// The memory that a database's tables take.
fn unpacked_bytes(entry: &Entry) -> u64 {
    let mut bytes = 0;
    for (number, table) in entry.tables.iter().enumerate() {
        if entry.tables[..number].iter().all(|earlier| earlier.id != table.id) {
            bytes += table.header.table_bytes();
        }
    }
    bytes
}

fn download_in_words(version: &Version) -> String {
    match version.stored_bytes {
        Some(bytes) => units::bytes(bytes),
        None => "missing".to_owned(),
    }
}
