//! Publishes databases to a folder or an S3 bucket: the `publish` feature. `docs/publishing.md` is its manual.

mod bucket;
mod credentials;
mod destination;
mod folder;
mod open;
mod publisher;
mod signer;
mod text;

pub use open::open_remote;
pub use publisher::{Entry, Listing, PublishedTable, Publisher, Sent, Version};
pub use signer::Signer;
