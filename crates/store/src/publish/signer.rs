//! Signs what is published with a minisign secret key.

use std::io::IsTerminal;
use std::path::Path;

use minisign::{SecretKey, SecretKeyBox};
use pdbforge_core::{Error, ErrorKind, Result};

use super::text::read_text;
use crate::fetch::signature::{PublicKey, signed_names, trusted_comment};

/// A minisign secret key.
pub struct Signer {
    secret: SecretKey,
    /// The public key's line.
    pub(super) public: String,
}

impl Signer {
    /// Reads a key's file. Its password is `PDBFORGE_KEY_PASSWORD`, or is asked for on a terminal.
    pub fn load(path: &Path) -> Result<Self> {
        let unusable = |cause: &dyn std::fmt::Display| {
            Error::new(
                ErrorKind::Reference,
                format!("{}: cannot use it as a minisign secret key: {cause}", path.display()),
            )
        };
        let text = read_text(path).map_err(|cause| unusable(&cause))?;
        let boxed = || SecretKeyBox::from_string(&text);
        let secret = match (
            boxed().and_then(SecretKeyBox::into_unencrypted_secret_key),
            std::env::var("PDBFORGE_KEY_PASSWORD").ok(),
        ) {
            (Ok(secret), _) => secret,
            (Err(cause), None) if !std::io::stdin().is_terminal() => {
                return Err(unusable(&format!("{cause}; if it has a password, set PDBFORGE_KEY_PASSWORD")));
            }
            (Err(_), password) => {
                boxed().and_then(|boxed| boxed.into_secret_key(password)).map_err(|cause| unusable(&cause))?
            }
        };
        Ok(Self {
            public: minisign::PublicKey::from_secret_key(&secret).map_err(|cause| unusable(&cause))?.to_base64(),
            secret,
        })
    }

    /// A signature of `content` as `name`'s, and as that of any names that the `old` one has from
    /// this key; `None` if the old one serves.
    pub(super) fn sign(&self, content: &[u8], name: &str, old: Option<&[u8]>) -> Result<Option<String>> {
        let key = PublicKey::parse(&self.public)?;
        let mut names = old.and_then(|old| signed_names(&key, content, old).ok()).unwrap_or_default();
        if names.iter().any(|signed| signed == name) {
            return Ok(None);
        }
        names.push(name.to_owned());
        let signature = minisign::sign(
            None,
            &self.secret,
            content,
            Some(&trusted_comment(&names)),
            Some("signature of a pdbforge database"),
        );
        signature
            .map(|signature| Some(signature.into_string()))
            .map_err(|cause| Error::new(ErrorKind::Remote, format!("cannot sign {name}: {cause}")))
    }
}
