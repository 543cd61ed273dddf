//! Chooses how an address is read and written, now that it may be a bucket's.

use pdbforge_core::{Error, ErrorKind, Result};

use super::bucket::Bucket;
use super::destination::Destination;
use super::folder::Folder;
use crate::fetch::{Remote, RetryPolicy, source_at};

fn scheme(address: &str) -> Option<String> {
    address.split_once("://").map(|(scheme, _)| scheme.to_lowercase())
}

/// The published store at any address that [`Remote::open`] takes, or at `s3://BUCKET/PREFIX`.
pub fn open_remote(address: &str, retry: RetryPolicy) -> Result<Remote> {
    if scheme(address).as_deref() == Some("s3") {
        return Ok(Remote { source: Box::new(Bucket::new(address, retry)?), retry });
    }
    Remote::open(address, retry)
}

pub fn open_destination(address: &str, retry: RetryPolicy) -> Result<Box<dyn Destination>> {
    match scheme(address).as_deref() {
        Some("s3") => Ok(Box::new(Bucket::new(address, retry)?)),
        None | Some("file") => Ok(Box::new(Folder::new(source_at(address, retry)?.place().as_ref()))),
        Some(scheme) => {
            let remedy = "publish to s3://BUCKET/PREFIX, or to a folder that a web server serves";
            Err(Error::new(ErrorKind::Reference, format!("cannot publish over {scheme}://; {remedy}")))
        }
    }
}
