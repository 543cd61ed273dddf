//! Opens a published database.

use std::ffi::c_char;
use std::ptr::null_mut;

use pdbforge_loader::{Database, Options};

use crate::database::{PdbforgeDatabase, options_of};
use crate::guard::{Result, give, guarded, text};
use crate::status::PdbforgeStatus;

/// Opens a database of the store that is published at `url`, and first gets whatever the folder `cache`
/// lacks. If `cache` is null, it is `PDBFORGE_CACHE` or the user's own. If `public_key` is not null, whatever
/// that minisign key did not sign is refused. The rest is as for `pdbforge_open`.
///
/// It gives PDBFORGE_ERROR_UNSUPPORTED unless the library was built with `make install-c C_FEATURES=fetch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pdbforge_fetch(
    url: *const c_char,
    reference: *const c_char,
    cache: *const c_char,
    public_key: *const c_char,
    flags: u32,
    database: *mut *mut PdbforgeDatabase,
) -> PdbforgeStatus {
    guarded(|| unsafe {
        give(database, "database", null_mut())?;
        let options = options_of(flags)?;
        let url = text(url, "url")?;
        let reference = text(reference, "reference")?;
        let cache = if cache.is_null() { None } else { Some(text(cache, "cache")?) };
        let public_key = if public_key.is_null() { None } else { Some(text(public_key, "public_key")?) };
        let fetched = PdbforgeDatabase::new(fetch(url, reference, cache, public_key, options)?);
        give(database, "database", Box::into_raw(Box::new(fetched)))
    })
}

#[cfg(feature = "fetch")]
fn fetch(url: &str, reference: &str, cache: Option<&str>, key: Option<&str>, options: Options) -> Result<Database> {
    let mut fetch = pdbforge_loader::Fetch::new(url).options(options);
    if let Some(cache) = cache {
        fetch = fetch.cache(cache);
    }
    if let Some(key) = key {
        fetch = fetch.public_key(key);
    }
    Ok(fetch.open(reference)?)
}

#[cfg(not(feature = "fetch"))]
fn fetch(_url: &str, _reference: &str, _cache: Option<&str>, _key: Option<&str>, _: Options) -> Result<Database> {
    Err(crate::status::Failure::unsupported(
        "this libpdbforge cannot fetch; `make install-c C_FEATURES=fetch` builds one that can",
    ))
}
