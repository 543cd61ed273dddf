//! Gets databases from a published store into the user's cache: the `fetch` feature.

use std::path::PathBuf;

use pdbforge_core::{Error, ErrorKind, Id, Result, Unwatched};
use pdbforge_store::fetch::{Download, PublicKey, Remote, RetryPolicy};
use pdbforge_store::{Resolver, Store};

use crate::database::Database;
use crate::options::Options;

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
        let cache = self.options.store(&self.folder()?);
        let open = |id| cache.database(id).map(Database::from);

        let mut fallback = None;
        match cached_id(&cache, reference) {
            Some(id) if pins(reference, id) => {
                if let Ok(database) = open(id) {
                    return Ok(database);
                }
            }
            cached => fallback = cached,
        }

        let retry = RetryPolicy::default();
        let asking = if fallback.is_some() { retry.retries(0) } else { retry };
        let found = match (Remote::open(&self.url, asking)?.find(reference), fallback) {
            (Err(error), Some(id)) if error.kind() == ErrorKind::Remote => return open(id).map_err(|_| error),
            (found, _) => found?,
        };
        let remote = Remote::open(&self.url, retry)?;
        let download = Download::new(&remote, &cache).key(key.as_ref()).unpack(self.options.maps_files());
        download.database(found.name.as_deref(), found.id, &Unwatched)?;
        open(found.id)
    }

    /// The store, within the cache, that it fetches into. Each address and key has its own, so that no publisher's names
    /// replace another's.
    pub fn folder(&self) -> Result<PathBuf> {
        let all = match &self.cache {
            Some(folder) => folder.clone(),
            None => default_cache()?,
        };
        let publisher = format!("{}\n{}", self.url, self.public_key.as_deref().unwrap_or_default());
        Ok(all.join(format!("{:.16}", Id::of(publisher.as_bytes()))))
    }
}

fn default_cache() -> Result<PathBuf> {
    if let Some(folder) = std::env::var_os("PDBFORGE_CACHE")
        && !folder.is_empty()
    {
        return Ok(folder.into());
    }
    match dirs::cache_dir() {
        Some(folder) => Ok(folder.join("pdbforge")),
        None => Err(Error::new(ErrorKind::Io, "this user has no cache folder; set PDBFORGE_CACHE")),
    }
}

/// The cached database that a reference stands for. A whole id stands for no other.
fn cached_id(cache: &Store, reference: &str) -> Option<Id> {
    match reference.parse() {
        Ok(id) => Some(id),
        Err(_) => cache.find(reference).ok().map(|found| found.id),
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
