//! The ways to say which database is meant.

use pdbforge_core::format::{Lock, check_name};
use pdbforge_core::{Error, ErrorKind, Id, Result};

/// A word that is no name is taken as the start of an id only if it has so many digits.
const SHORTEST_BARE_PREFIX: usize = 4;

/// The database that a reference stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// A name that it is a version of, if there is one.
    pub name: Option<String>,
    /// Its id.
    pub id: Id,
}

impl Found {
    /// What to call it: its name, or else the start of its id.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{:.12}", self.id))
    }
}

fn unresolved(cause: String) -> Error {
    Error::new(ErrorKind::Reference, cause)
}

/// Something that knows databases by name and by id: a store, here or far away.
pub trait Resolver {
    /// What to do about a name that it does not have.
    const REMEDY: &str;

    /// Whether a name of 64 hex digits may be taken where no database has that id. A host that could
    /// do so could pass any database off as the one that a reader has pinned.
    const IS_TRUSTED: bool;

    /// Where it is, for errors.
    fn place(&self) -> String;

    /// Every name, in order.
    fn names(&self) -> Result<Vec<String>>;

    /// The versions of `name`, if that is one of its names.
    fn lock(&self, name: &str) -> Result<Option<Lock>>;

    /// Every database id that it knows; by default, the versions of its names.
    fn ids(&self) -> Result<Vec<Id>> {
        let mut ids = Vec::new();
        for name in self.names()? {
            if let Some(lock) = self.lock(&name)? {
                ids.extend(lock.versions());
            }
        }
        Ok(ids)
    }

    /// What `name`, `name@id-prefix` or an id prefix stands for. A whole id comes before a name, so that
    /// no name can stand in for it, and a name comes before a prefix.
    fn find(&self, reference: &str) -> Result<Found> {
        if let Some((name, prefix)) = reference.split_once('@') {
            return Ok(Found { name: Some(name.to_owned()), id: version(self, name, prefix)? });
        }
        check_name(reference)?;
        if let Ok(id) = reference.parse::<Id>() {
            if self.ids()?.contains(&id) {
                return with_any_name(self, id);
            }
            if !Self::IS_TRUSTED {
                return Err(unknown(self, reference));
            }
        }
        if let Some(lock) = self.lock(reference)? {
            return Ok(Found { name: Some(reference.to_owned()), id: lock.current() });
        }
        if reference.len() >= SHORTEST_BARE_PREFIX
            && let Some(id) = with_prefix(&self.ids()?, reference)?
        {
            return with_any_name(self, id);
        }
        Err(unknown(self, reference))
    }

    /// The current version of every name, in order.
    fn find_all(&self) -> Result<Vec<Found>> {
        let mut all = Vec::new();
        for name in self.names()? {
            let lock = self.lock(&name)?.ok_or_else(|| unknown(self, &name))?;
            all.push(Found { name: Some(name), id: lock.current() });
        }
        Ok(all)
    }
}

/// The version of `name` whose id starts with `prefix`.
fn version<R: Resolver + ?Sized>(resolver: &R, name: &str, prefix: &str) -> Result<Id> {
    check_name(name)?;
    let Some(lock) = resolver.lock(name)? else { return Err(unknown(resolver, name)) };
    if let Some(id) = with_prefix(lock.versions(), prefix)? {
        return Ok(id);
    }
    let versions: Vec<_> = lock.versions().iter().map(|id| format!("{id:.12}")).collect();
    let place = resolver.place();
    Err(unresolved(format!("{name} has no version {prefix:?} in {place}; it has {}", versions.join(", "))))
}

/// Whether `id` is a version of `name`. A lock file that cannot be read may have any.
#[cfg(feature = "write")]
pub(crate) fn may_have_version(resolver: &impl Resolver, name: &str, id: Id) -> bool {
    match resolver.lock(name) {
        Ok(lock) => lock.is_some_and(|lock| lock.versions().contains(&id)),
        Err(_) => true,
    }
}

/// `id`, with the first name that has it among its versions.
fn with_any_name<R: Resolver + ?Sized>(resolver: &R, id: Id) -> Result<Found> {
    for name in resolver.names()? {
        if let Ok(Some(lock)) = resolver.lock(&name)
            && lock.versions().contains(&id)
        {
            return Ok(Found { name: Some(name), id });
        }
    }
    Ok(Found { name: None, id })
}

/// The error for a word that stands for no database.
fn unknown<R: Resolver + ?Sized>(resolver: &R, word: &str) -> Error {
    let names = match resolver.names() {
        Ok(names) if names.is_empty() => "none".to_owned(),
        Ok(names) => names.join(", "),
        Err(error) => return error,
    };
    let mut cause = format!("there is no database {word:?} in {}, which has {names}; {}", resolver.place(), R::REMEDY);
    if word.len() < SHORTEST_BARE_PREFIX && word.chars().all(|c| c.is_ascii_hexdigit()) {
        cause += &format!(" (an id prefix needs {SHORTEST_BARE_PREFIX} digits)");
    }
    unresolved(cause)
}

fn with_prefix(ids: &[Id], prefix: &str) -> Result<Option<Id>> {
    if prefix.is_empty() {
        return Ok(None);
    }
    let prefix = prefix.to_ascii_lowercase();
    let mut found: Vec<Id> = ids.iter().copied().filter(|id| id.to_string().starts_with(&prefix)).collect();
    found.sort_unstable();
    found.dedup();
    if let [first, second, ..] = found[..] {
        return Err(unresolved(format!("both {first:.16} and {second:.16} start with {prefix:?}; give more digits")));
    }
    Ok(found.pop())
}
