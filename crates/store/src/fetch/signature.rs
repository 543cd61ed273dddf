//! Minisign signatures on a published store's manifests, which vouch for their tables by their ids.
//!
//! A signature's trusted comment lists the names that the database was published under, so a host
//! cannot pass one signed database off as another.

use minisign_verify::Signature;

use pdbforge_core::{Error, ErrorKind, Result};

const NAMES: &str = "pdbforge names:";

/// The name of a file's signature.
pub fn signature_name(file: &str) -> String {
    format!("{file}.minisig")
}

/// The trusted comment for a database with these names, none of which can hold a slash.
#[cfg(feature = "publish")]
pub fn trusted_comment(names: &[String]) -> String {
    format!("{NAMES}{}", names.join("/"))
}

/// The names in the signature of `content`, if `key` made it.
pub fn signed_names(key: &PublicKey, content: &[u8], signature: &[u8]) -> Result<Vec<String>, String> {
    let signature =
        Signature::decode(&String::from_utf8_lossy(signature)).map_err(|_| "its signature cannot be read")?;
    key.0.verify(content, &signature, false).map_err(|error| match error {
        minisign_verify::Error::UnexpectedKeyId => "it was signed by another key",
        _ => "its signature is not valid",
    })?;
    let names = signature.trusted_comment().strip_prefix(NAMES).unwrap_or_default();
    Ok(names.split_terminator('/').map(str::to_owned).collect())
}

/// A minisign public key.
#[derive(Debug)]
pub struct PublicKey(minisign_verify::PublicKey);

impl PublicKey {
    /// Reads a key's line, or the text of its file.
    pub fn parse(text: &str) -> Result<Self> {
        let key = minisign_verify::PublicKey::from_base64(text.split_whitespace().last().unwrap_or_default());
        key.map(Self).map_err(|_| Error::new(ErrorKind::Reference, "this is not a minisign public key"))
    }
}
