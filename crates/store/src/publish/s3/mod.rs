//! A folder in a bucket of S3, or of a host that speaks its protocol.

mod bucket;
mod connection;
mod ini;
mod list;
mod page;
mod settings;
mod update;
mod upload;
mod xml;

pub use bucket::Bucket;
