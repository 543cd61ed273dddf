//! A minisign secret key, and the signatures that it makes.

use std::fmt::Display;
use std::io::IsTerminal;
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use minisign::{SecretKey, SecretKeyBox};
use pdbforge_core::{Error, ErrorKind, Result};

use super::text::read_text;
use crate::fetch::signature::{NAMES, PublicKey, other_algorithm, parse_signature};

/// Stock minisign reads no line of 8,192 bytes.
const LONGEST_COMMENT: usize = 8000;

/// A minisign secret key.
pub struct Signer {
    secret: SecretKey,
    pub(super) public: PublicKey,
    /// The public key's line.
    pub(super) public_line: String,
}

impl Signer {
    /// Reads a key's file. Any password is `PDBFORGE_KEY_PASSWORD`, or is asked for on a terminal.
    pub fn load(path: &Path) -> Result<Self> {
        let unusable = |cause: &dyn Display| {
            let cause = format!("{}: cannot use it as a minisign secret key: {cause}", path.display());
            Error::new(ErrorKind::Reference, cause)
        };
        let text = read_text(path).map_err(|cause| unusable(&cause))?;
        let secret = unlock(&text).map_err(|cause| unusable(&cause))?;
        let public_line = minisign::PublicKey::from_secret_key(&secret).map_err(|cause| unusable(&cause))?.to_base64();
        let signer = Self { secret, public: PublicKey::parse(&public_line)?, public_line };
        // A key without a password has no checksum either, so only a trial shows that it is whole.
        if signer.signed_names(b"", &signer.sign(b"", &[])?).is_none() {
            return Err(unusable(&"it is damaged"));
        }
        Ok(signer)
    }

    /// The public key's file, as minisign writes it.
    pub(super) fn public_file(&self) -> String {
        format!("untrusted comment: minisign public key {}\n{}\n", self.public.id, self.public_line)
    }

    /// The names in a signature, if this key made it of `content`.
    pub(super) fn signed_names(&self, content: &[u8], signature: &[u8]) -> Option<Vec<String>> {
        self.public.signed_names(content, &parse_signature(signature).ok()?).ok()
    }

    /// A signature of `content`, as published under `names`.
    pub(super) fn sign(&self, content: &[u8], names: &[String]) -> Result<Vec<u8>> {
        let cannot = |cause: &dyn Display| Error::new(ErrorKind::Remote, format!("cannot sign: {cause}"));
        let comment = format!("{NAMES}{}", names.join("/"));
        if comment.len() > LONGEST_COMMENT {
            return Err(cannot(&format!("one database's names may take at most {LONGEST_COMMENT} bytes together")));
        }
        let signature =
            minisign::sign(None, &self.secret, content, Some(&comment), Some("signature of a pdbforge database"));
        Ok(signature.map_err(|cause| cannot(&cause))?.into_string().into_bytes())
    }
}

/// The secret key in a file's text, whose last word is the key itself.
fn unlock(text: &str) -> Result<SecretKey, String> {
    let line = text.split_whitespace().last().unwrap_or_default();
    if PublicKey::parse(line).is_ok() {
        return Err("it is a public key".to_owned());
    }
    if let Some(cause) = other_algorithm(line) {
        return Err(cause);
    }
    let bytes = BASE64_STANDARD.decode(line).unwrap_or_default();
    let Ok(key) = SecretKey::from_bytes(&bytes) else { return Err("its last line is no such key".to_owned()) };
    if !key.is_encrypted() {
        return Ok(key);
    }
    let password = std::env::var("PDBFORGE_KEY_PASSWORD").ok();
    if password.is_none() && !std::io::stdin().is_terminal() {
        return Err("it has a password, so set PDBFORGE_KEY_PASSWORD".to_owned());
    }
    let boxed = SecretKeyBox::from_string(&format!("untrusted comment: key\n{line}\n"));
    boxed.and_then(|boxed| boxed.into_secret_key(password)).map_err(|cause| cause.to_string())
}
