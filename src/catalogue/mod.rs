//! Databases as web pages show them: a published store's catalogue, its playground's list, and a notebook's view.

mod figures;
mod notebook;
mod page;
mod playground;
mod usage;

use pdbforge_store::publish::Listing;

use crate::inspect::describe;

/// The name and the text of each file that tells of a published store: the catalogue page, which has its readers fetch
/// from `address`, and the playground's list, if the playground is there.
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
