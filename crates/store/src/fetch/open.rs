//! Chooses the source for an address.

use pdbforge_core::{Error, ErrorKind, Result};

use super::http::Website;
use super::retry::RetryPolicy;
use super::source::{Folder, Source};

/// The source at an HTTP or HTTPS address, or in a folder.
pub fn source_at(url: &str, retry: RetryPolicy) -> Result<Box<dyn Source>> {
    match url.split_once("://").map(|(scheme, rest)| (scheme.to_ascii_lowercase(), rest)) {
        None => Ok(Box::new(Folder(url.into()))),
        Some((scheme, path)) if scheme == "file" => {
            Ok(Box::new(Folder(percent_encoding::percent_decode_str(path).decode_utf8_lossy().as_ref().into())))
        }
        Some((scheme, _)) if scheme == "http" || scheme == "https" => Ok(Box::new(Website::new(url, retry)?)),
        Some((scheme, _)) => {
            Err(Error::new(ErrorKind::Reference, format!("a store cannot be fetched over {scheme}://")))
        }
    }
}
