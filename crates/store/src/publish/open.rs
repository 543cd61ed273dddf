//! Chooses how an address is read and written, now that it may be a bucket's.

use pdbforge_core::{Error, ErrorKind, Result};

use super::destination::Destination;
use super::folder::Folder;
use super::s3::Bucket;
use crate::fetch::{Place, Remote, RetryPolicy};

/// The published store at any address that [`Remote::open`] takes, or at `s3://BUCKET/PREFIX`.
pub fn open_remote(address: &str, retry: RetryPolicy) -> Result<Remote> {
    match Place::of(address) {
        Place::Other(scheme) if scheme == "s3" => Ok(Remote { source: Box::new(Bucket::new(address, retry)?), retry }),
        Place::Other(_) | Place::Folder(_) | Place::Website => Remote::open(address, retry),
    }
}

pub fn open_destination(address: &str, retry: RetryPolicy) -> Result<Box<dyn Destination>> {
    match Place::of(address) {
        Place::Folder(path) => Ok(Box::new(Folder::new(&path))),
        Place::Other(scheme) if scheme == "s3" => Ok(Box::new(Bucket::new(address, retry)?)),
        Place::Other(_) | Place::Website => {
            let (scheme, _) = address.split_once("://").unwrap_or_default();
            let remedy = "publish to s3://BUCKET/PREFIX, or to a folder that a web server serves";
            Err(Error::new(ErrorKind::Reference, format!("cannot publish over {}://; {remedy}", scheme.to_lowercase())))
        }
    }
}
