//! Gets databases from a published store: the `fetch` feature.

mod download;
mod http;
mod remote;
mod retry;
mod signature;
mod source;

use std::path::PathBuf;

use crate::reference::Catalogue;
use crate::shelf::Shelf;
use crate::{Database, Error, ErrorKind, Id, Options, Result};
use download::Download;
use remote::Remote;
use retry::Patience;
use signature::PublicKey;

#[doc(hidden)]
pub mod internal {
    pub use super::download::{Download, Moved};
    pub use super::http::{Client, escape};
    pub use super::remote::{INDEX, Remote, index_text};
    pub use super::retry::{Failure, Patience};
    pub use super::signature::{PublicKey, signature_name, signed_names, trusted_comment};
    pub use super::source::{Body, Source, open as open_source};
}

/// Opens a database of the store that is published at `url`, and first gets whatever the user's
/// cache folder lacks. See [`Fetch`] for choices.
///
/// ```no_run
/// let database = pdbforge_loader::fetch("https://example.org/pdbs", "fifteen-7-8@cbe02fb7be12")?;
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
pub fn fetch(url: &str, reference: &str) -> Result<Database> {
    Fetch::new(url).open(reference)
}

/// Where and how to fetch databases.
///
/// ```
/// # let url = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
/// # let folder = std::env::temp_dir().join(format!("pdbforge-example-{}", std::process::id()));
/// let database = pdbforge_loader::Fetch::new(url).cache(&folder).open("eight-4-4")?;
/// assert_eq!(database.estimate(&[1, 0, 2, 3, 4, 5, 6, 7, 8])?, 1);
/// # std::fs::remove_dir_all(folder).unwrap();
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fetch {
    url: String,
    cache: Option<PathBuf>,
    public_key: Option<String>,
    options: Options,
}

impl Fetch {
    /// From the store at `url`: an HTTP or HTTPS address, or a folder.
    pub fn new(url: &str) -> Self {
        Self { url: url.trim_end_matches('/').to_owned(), cache: None, public_key: None, options: Options::new() }
    }

    /// Keeps what is fetched under this folder. By default that is `PDBFORGE_CACHE`, or else
    /// `pdbforge` in the user's cache folder.
    #[must_use]
    pub fn cache(self, folder: impl Into<PathBuf>) -> Self {
        Self { cache: Some(folder.into()), ..self }
    }

    /// Refuses whatever this minisign public key did not sign. Give the key's line or its file's text.
    #[must_use]
    pub fn public_key(self, key: &str) -> Self {
        Self { public_key: Some(key.to_owned()), ..self }
    }

    /// Opens databases with these options.
    #[must_use]
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Opens a database, and first gets whatever the cache lacks or has damaged.
    ///
    /// `name@id-prefix`, or 12 digits or more of an id, uses no network once it is in the cache. Any
    /// other word may be a name, so the host is asked, and the cache serves if it cannot be reached.
    pub fn open(&self, reference: &str) -> Result<Database> {
        let key = self.public_key.as_deref().map(PublicKey::parse).transpose()?;
        let shelf = Shelf::new(&self.store()?);
        let cached = cached_id(&shelf, reference);
        if let Some(id) = cached
            && pins(reference, id)
            && let Ok(database) = self.options.open_id(&shelf, id)
        {
            return Ok(database);
        }
        let fallback = cached.filter(|&id| !pins(reference, id));
        let patience = Patience::default();
        let asking = if fallback.is_some() { Patience { retries: 0, ..patience } } else { patience };
        let remote = |patience| Ok::<_, Error>(Remote::new(source::open(&self.url, patience)?, patience));
        let (name, id) = match (remote(asking)?.find(reference), fallback) {
            (Err(error), Some(id)) if error.kind() == ErrorKind::Remote => {
                return self.options.open_id(&shelf, id).map_err(|_| error);
            }
            (found, _) => found?,
        };
        let (remote, unpack) = (remote(patience)?, !self.options.in_memory);
        Download {
            remote: &remote,
            shelf: &shelf,
            options: &self.options,
            key: key.as_ref(),
            unpack,
            watch: &|_| Ok(()),
        }
        .database(name.as_deref(), id)?;
        self.options.open_id(&shelf, id)
    }

    /// Each address and key has a store of its own, so that no publisher's names replace another's.
    fn store(&self) -> Result<PathBuf> {
        let given = self
            .cache
            .clone()
            .or_else(|| std::env::var_os("PDBFORGE_CACHE").filter(|folder| !folder.is_empty()).map(PathBuf::from));
        let cache = given.or_else(|| Some(dirs::cache_dir()?.join("pdbforge")));
        let cache =
            cache.ok_or_else(|| Error::new(ErrorKind::Io, "this user has no cache folder; set PDBFORGE_CACHE"))?;
        let publisher = format!("{}\n{}", self.url, self.public_key.as_deref().unwrap_or_default());
        Ok(cache.join(format!("{:.16}", Id::of(publisher.as_bytes()))))
    }
}

/// The cached database that a reference stands for. A whole id stands for no other.
fn cached_id(shelf: &Shelf, reference: &str) -> Option<Id> {
    match reference.parse() {
        Ok(id) => Some(id),
        Err(_) => shelf.resolve(reference).ok(),
    }
}

/// Whether a reference means `id`, whatever names the host has by now.
fn pins(reference: &str, id: Id) -> bool {
    /// A name may happen to be the start of an id, as `cafe` may, but not to this many digits.
    const UNMISTAKABLE_DIGITS: usize = 12;
    let is_long_prefix =
        reference.len() >= UNMISTAKABLE_DIGITS && id.to_string().starts_with(&reference.to_ascii_lowercase());
    reference.contains('@') || is_long_prefix
}
