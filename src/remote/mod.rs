//! Published stores: folders, S3 buckets and, for fetching, any static host. `docs/publishing.md`
//! is their manual. The loader does the downloading.

mod bucket;
mod catalogue;
mod credentials;
mod folder;
mod publish;
mod signer;

use std::fs::File;

use pdbforge_loader::Id;
use pdbforge_loader::internal::fetch::{Patience, Remote, open_source};

pub use publish::Publisher;
pub use signer::Signer;

use crate::error::{Result, refuse};
use crate::progress::Progress;

/// A published store that can be written. A file appears whole or not at all.
pub trait Destination {
    /// Every file, with its length.
    fn files(&self) -> Result<Vec<(String, u64)>>;

    fn put(&self, name: &str, content: &[u8]) -> Result<()>;

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()>;

    /// Makes `id` the current version of `name`, and loses no version that another publisher adds.
    fn set_name(&self, name: &str, id: Id) -> Result<()>;

    /// The address that readers would use, as far as is known.
    fn address(&self) -> String;
}

fn scheme(remote: &str) -> Option<String> {
    remote.split_once("://").map(|(scheme, _)| scheme.to_lowercase())
}

pub fn reader(remote: &str, patience: Patience) -> Result<Remote> {
    let source = match scheme(remote).as_deref() {
        Some("s3") => Box::new(bucket::Bucket::new(remote, patience)?),
        _ => open_source(remote, patience)?,
    };
    Ok(Remote::new(source, patience))
}

pub fn destination(remote: &str, patience: Patience) -> Result<Box<dyn Destination>> {
    Ok(match scheme(remote).as_deref() {
        Some("s3") => Box::new(bucket::Bucket::new(remote, patience)?),
        None | Some("file") => Box::new(folder::Folder::new(open_source(remote, patience)?.place().as_ref())),
        Some(scheme) => refuse!(
            "cannot publish over {scheme}://; publish to s3://BUCKET/PREFIX, or to a folder that a web server serves"
        ),
    })
}
