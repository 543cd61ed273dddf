//! Publishes databases to a folder or an S3 bucket: the `publish` feature. `docs/publishing.md` is its manual.

mod destination;
mod folder;
mod listing;
mod notes;
mod open;
mod publisher;
mod repack;
mod s3;
mod signer;
mod signing;
mod text;

pub use listing::{Entry, Listing, PublishedTable, Version};
pub use open::open_remote;
pub use publisher::{Publisher, Sent};
pub use signer::Signer;
