//! Minisign signatures on a published store's manifests, which vouch for their tables by their ids.
//!
//! A signature's trusted comment lists the names that the database was published under, so a host
//! cannot pass one signed database off as another. Each key's signature of FILE is `FILE.KEYID.minisig`.
//! The first key's is also `FILE.minisig`, where `minisign -V` and pdbforge 0.1 look.

use std::fmt;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use minisign_verify::Signature;
use pdbforge_core::format::plain_text;
use pdbforge_core::{Error, ErrorKind, Result};

use super::remote::Remote;
use super::source::Answer;

/// How a trusted comment starts. The names follow, with slashes between them, which no name holds.
pub const NAMES: &str = "pdbforge names:";

/// The number by which minisign tells keys apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyId(u64);

impl KeyId {
    /// From a public key's line or a signature's, in each of which it follows two bytes that name the method.
    pub fn in_line(line: &str) -> Option<Self> {
        let bytes = BASE64_STANDARD.decode(line.trim()).ok()?;
        Some(Self(u64::from_le_bytes(*bytes.get(2..)?.first_chunk()?)))
    }
}

impl fmt::Display for KeyId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:016X}", self.0)
    }
}

/// The name of the first signature of a file.
pub fn first_signature(file: &str) -> String {
    format!("{file}.minisig")
}

/// The name of one key's signature of a file.
pub fn signature_by(file: &str, key: KeyId) -> String {
    format!("{file}.{key}.minisig")
}

/// A minisign public key.
#[derive(Debug)]
pub struct PublicKey {
    key: minisign_verify::PublicKey,
    pub(crate) id: KeyId,
}

impl PublicKey {
    /// Reads a key's line, or the text of its file.
    pub fn parse(text: &str) -> Result<Self> {
        let line = text.split_whitespace().last().unwrap_or_default();
        if let Some(cause) = other_algorithm(line).filter(|_| text.contains("minisign") || text.trim() == line) {
            return Err(Error::new(ErrorKind::Reference, format!("this key cannot be used: {cause}")));
        }
        match (minisign_verify::PublicKey::from_base64(line), KeyId::in_line(line)) {
            (Ok(key), Some(id)) => Ok(Self { key, id }),
            _ => Err(Error::new(ErrorKind::Reference, "this is not a minisign public key")),
        }
    }

    /// The names in a signature of `content`, if this key made it, or else why not.
    pub(crate) fn signed_names(&self, content: &[u8], signature: &Signature) -> Result<Vec<String>, &'static str> {
        self.key.verify(content, signature, false).map_err(|error| match error {
            minisign_verify::Error::UnexpectedKeyId => "it was signed by another key",
            _ => "its signature is not valid",
        })?;
        let names = signature.trusted_comment().strip_prefix(NAMES).unwrap_or_default();
        Ok(names.split_terminator('/').map(str::to_owned).collect())
    }

    /// Refuses a published file unless this key has signed its `content`, and under `name` if one is given.
    pub(crate) fn check(&self, remote: &Remote, file: &str, content: &[u8], name: Option<&str>) -> Result<()> {
        let mut cause = None;
        let mut withheld = None;
        for signature in [first_signature(file), signature_by(file, self.id)] {
            match remote.look_for(&signature, parse_signature) {
                Ok(Answer::File(signature)) => match self.objection(content, &signature, name) {
                    Some(objection) => cause = Some(objection),
                    None => return Ok(()),
                },
                Ok(Answer::Missing) => {}
                Ok(Answer::Withheld(error)) => withheld = withheld.or(Some(error)),
                Err(error) if error.kind() == ErrorKind::Signature => cause = Some(error.to_string()),
                Err(error) => return Err(error),
            }
        }
        let cause = match (cause, withheld) {
            (Some(cause), _) => cause,
            (None, Some(error)) => format!("it has no signature that the host will give ({error})"),
            (None, None) => "it has no signature".to_owned(),
        };
        Err(Error::new(ErrorKind::Signature, format!("{}: refused, because {cause}", remote.place_of(file))))
    }

    /// Why a signature does not vouch for `content` under `name`, if it does not.
    fn objection(&self, content: &[u8], signature: &Signature, name: Option<&str>) -> Option<String> {
        match (self.signed_names(content, signature), name) {
            (Err(cause), _) => Some(cause.to_owned()),
            (Ok(names), Some(name)) if !names.iter().any(|signed| signed == name) => {
                Some(format!("it was signed as {}, not as {name}", names.join(" and ")))
            }
            (Ok(_), _) => None,
        }
    }
}

pub fn parse_signature(bytes: &[u8]) -> Result<Signature> {
    let text = plain_text(bytes);
    let text = String::from_utf8_lossy(&text);
    Signature::decode(&text).map_err(|_| {
        let cause = match text.lines().nth(1).and_then(other_algorithm) {
            Some(cause) => format!("its signature cannot be checked: {cause}"),
            None => "its signature cannot be read".to_owned(),
        };
        Error::new(ErrorKind::Signature, cause)
    })
}

/// Why the line of a key or a signature cannot be used, if its first two bytes name another algorithm than Ed25519.
pub fn other_algorithm(line: &str) -> Option<String> {
    /// The algorithm, the key's id, and 32 bytes of a key.
    const SHORTEST_KEY: usize = 42;
    let bytes = BASE64_STANDARD.decode(line.trim()).ok().filter(|bytes| bytes.len() >= SHORTEST_KEY)?;
    let algorithm = str::from_utf8(&bytes[..2]).ok()?;
    let is_other = algorithm.chars().all(|c| c.is_ascii_alphanumeric()) && !["Ed", "ED"].contains(&algorithm);
    is_other
        .then(|| format!("its algorithm is {algorithm:?}, and pdbforge has only minisign's \"Ed\", which is Ed25519"))
}
