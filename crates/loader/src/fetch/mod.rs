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
    /// `name@id-prefix` or an id uses no network once it is in the cache. A bare name asks the host
    /// for its current version, and takes the cached one if the host cannot be reached.
    pub fn open(&self, reference: &str) -> Result<Database> {
        let key = self.public_key.as_deref().map(PublicKey::parse).transpose()?;
        let shelf = Shelf::new(&self.store()?);
        let cached = || self.options.open(shelf.root(), reference);
        let is_name = !reference.contains('@') && !matches!(shelf.lock(reference), Ok(None));
        if let Some(Ok(database)) = (!is_name).then(cached) {
            return Ok(database);
        }
        let patience = Patience::default();
        let asking = if is_name { Patience { retries: 0, ..patience } } else { patience };
        let remote = |patience| Ok::<_, Error>(Remote::new(source::open(&self.url, patience)?, patience));
        let (name, id) = match remote(asking)?.find(reference) {
            Err(error) if is_name && error.kind() == ErrorKind::Remote => return cached().map_err(|_| error),
            found => found?,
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
