//! Adds one key's signature to a published file, and loses none that is there: neither another key's,
//! nor a name in this key's.

use pdbforge_core::Result;

use super::destination::Destination;
use super::signer::Signer;
use crate::fetch::Remote;
use crate::fetch::signature::{KeyId, first_signature, signature_by};

/// One published file, and the key that signs it.
pub struct Signing<'a> {
    pub signer: &'a Signer,
    pub destination: &'a dyn Destination,
    /// The same place, for reading.
    pub remote: &'a Remote,
    pub file: &'a str,
    pub content: &'a [u8],
}

impl Signing<'_> {
    /// Signs the file as `name`'s. Its first signature stays another key's, unless this one `takes_over`.
    pub fn run(&self, name: &str, takes_over: bool) -> Result<()> {
        let own_id = self.signer.public.id;
        let first_file = first_signature(self.file);
        let own_file = signature_by(self.file, own_id);

        // pdbforge 0.1 wrote the first signature alone.
        let first = self.remote.bytes(&first_file)?;
        let mut names = self.names_in(first.as_deref());
        names.push(name.to_owned());
        self.destination.update(&own_file, &|old| self.with_names(old, &names))?;

        let names = self.names_in(self.remote.bytes(&own_file)?.as_deref());
        self.destination.update(&first_file, &|old| {
            if let Some(old) = old
                && let Some(other) = signer_of(old)
                && other != own_id
            {
                if !takes_over {
                    return Ok(None);
                }
                self.keep_for(other, old)?;
            }
            self.with_names(old, &names)
        })
    }

    /// Gives another key's signature its own file, unless that key has one.
    fn keep_for(&self, key: KeyId, signature: &[u8]) -> Result<()> {
        self.destination.update(&signature_by(self.file, key), &|old| Ok(old.is_none().then(|| signature.to_vec())))
    }

    /// The names under which a signature shows that this key has signed the content.
    fn names_in(&self, signature: Option<&[u8]>) -> Vec<String> {
        signature.and_then(|signature| self.signer.signed_names(self.content, signature)).unwrap_or_default()
    }

    /// A signature with the `old` one's names and these; `None` if the old one has them all.
    fn with_names(&self, old: Option<&[u8]>, wanted: &[String]) -> Result<Option<Vec<u8>>> {
        let mut names = self.names_in(old);
        let count_before = names.len();
        for name in wanted {
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        if names.len() == count_before {
            return Ok(None);
        }
        self.signer.sign(self.content, &names).map(Some)
    }
}

/// The key that a signature claims to be by.
pub fn signer_of(signature: &[u8]) -> Option<KeyId> {
    KeyId::in_line(String::from_utf8_lossy(signature).lines().nth(1)?)
}
